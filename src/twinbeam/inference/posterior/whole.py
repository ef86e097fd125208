"""The physical solution's likelihood and prior, as functions of one vector of the geometry."""

from collections.abc import Sequence

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior.anchored import AnchoredLikelihood
from twinbeam.inference.posterior.bins import pedestal
from twinbeam.inference.posterior.marginal import Points
from twinbeam.inference.posterior.shapes import band_parameters
from twinbeam.inference.posterior.space import ERROR, SPEED, THETA_A, THETA_Q
from twinbeam.model.equations import beam_counts, relative_widths
from twinbeam.model.form import Form
from twinbeam.model.layout import Layout
from twinbeam.model.parameters import PREFIXES, BandParameters
from twinbeam.model.table import GEOMETRY

_STEP = 1e-5
"""Of finite differences, as a share of a parameter's range or size.

A shorter one meets the rounding of ln L, and a longer one its jumps.
"""


class GeometryLikelihood:
    """In the units of the draws' columns."""

    def __init__(self, likelihood: AnchoredLikelihood) -> None:
        self._likelihood, self._space = likelihood, (space := likelihood.whole_space)
        self._bands, self._model = likelihood.bands, likelihood.model
        self._logarithmic = np.array([key.startswith("ln_") for key in space.keys])
        self.names = [key.removeprefix("ln_").replace("speed", "gamma") for key in space.keys]
        for pair in range(space.pairs):
            own = space.of_pair(pair)
            self.names[own] = [PREFIXES[pair] + name for name in self.names[own]]
        self.bounds = self._from_natural(np.array([space.marginals.low, space.marginals.high])).T
        self.bounds[THETA_Q] = 0, 360

    def _from_natural(self, values: Array) -> Array:
        x = values.copy()
        x[..., self._logarithmic] = np.exp(values[..., self._logarithmic])
        x[..., SPEED] = 1 / np.sqrt(1 - values[..., SPEED] ** 2)
        x[..., THETA_Q] %= 360
        return x

    def _natural(self, x: Array) -> Array:
        values, low = x.copy(), self._space.marginals.low[THETA_Q]
        values[..., self._logarithmic] = np.log(x[..., self._logarithmic])
        values[..., SPEED] = np.sqrt(1 - 1 / x[..., SPEED] ** 2)
        values[..., THETA_Q] = low + (x[..., THETA_Q] - low) % 360
        return values

    def ln_prior(self, x: Array) -> float:
        values = self._natural(x)
        ln_stretch = values[self._logarithmic].sum() + np.log(values[SPEED] * x[SPEED] ** 3).sum()
        return float(self._space.marginals.ln_density(values) - ln_stretch)

    def from_cube(self, levels: Array) -> Array:
        return self._from_natural(self._space.marginals.quantiles(levels))

    def whole_points(self, xs: Array) -> Array:
        return self._space.point(self._natural(xs))

    def points(self, xs: Array) -> Points:
        """In the space that the sampler uses, for a vector in each row."""
        y = self._likelihood.space.folded(self.whole_points(xs))
        return self._likelihood.at(y, ln_prior=np.zeros(len(y)))

    def ln_likelihood(self, x: Array) -> float:
        return -float(self.points(x[None]).values[0]) / 2

    def gradient(self, x: Array) -> Array:
        """By central differences. The function has small jumps, where a descent's path changes."""
        steps = _STEP * np.diag(np.where(self._logarithmic, x, np.ptp(self.bounds, axis=1)))
        steps[SPEED, SPEED] = _STEP * np.diag(x[SPEED] - 1)
        ahead, behind = (self.points(x + sign * steps).values for sign in (1, -1))
        return np.asarray((behind - ahead) / (4 * steps.diagonal()))

    def parameters(self, x: Array) -> tuple[float, list[BandParameters]]:
        point, y = self.points(x[None]), self.whole_points(x)
        geometry, [shapes] = (
            self._space.working(y),
            self._likelihood.folded.actual(point.y, point.u),
        )
        each = zip(shapes, map(pedestal, self._bands), strict=True)
        return x[THETA_A], [band_parameters(geometry, own, self._model, p) for own, p in each]

    def expected(self, x: Array) -> list[Array]:
        phases = [data.centres for data in self._bands]
        factors = self._likelihood.folded.error_factors(self.points(x[None]), phases)
        return [
            factor * beam_counts(data.edges, band, x[THETA_A], self._model, 20).sum(axis=0)
            + band.background * relative_widths(data.edges)
            for data, band, factor in zip(self._bands, self.parameters(x)[1], factors, strict=True)
        ]

    def vector(self, theta_a_deg: float, bands: Sequence[BandParameters]) -> Array:
        """With the model's error at its prior's median."""
        form = Form(self._space.pairs, shared=GEOMETRY)
        layout = Layout([data.name for data in self._bands], self._model, form)
        values = dict(zip(layout.names, layout.vector(theta_a_deg, bands), strict=True))
        values["model_error"] = self.from_cube(np.full(self._space.size, 0.5))[ERROR]
        return np.array([values[name] for name in self.names])
