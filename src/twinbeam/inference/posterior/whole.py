"""The physical solution's likelihood and prior, as functions of one vector of the geometry."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.inference.posterior.marginal import Points, likelihood_and_sketch
from twinbeam.inference.posterior.modes import find_modes
from twinbeam.inference.posterior.shapes import band_parameters
from twinbeam.inference.posterior.space import ERROR, SPEED, THETA_A, THETA_Q, Space
from twinbeam.model.equations import beam_counts, relative_widths
from twinbeam.model.form import Form
from twinbeam.model.layout import Layout
from twinbeam.model.parameters import PREFIXES, BandParameters, Model
from twinbeam.model.table import GEOMETRY

_ROUNDS = 3
_STEP = 1e-4
"""Of finite differences, as a share of a parameter's range or size."""


class GeometryLikelihood:
    """The shapes have modes of their own, so where their descent starts matters.

    A walker starts it from its last shapes. For the value to depend on x alone, this starts it from
    the prior's centre and from the shapes at each of the posterior's modes. The best end counts.
    """

    def __init__(
        self, bands: Sequence[Phaseogram], model: Model, space: Space, starts: Array | None = None
    ) -> None:
        self._bands, self._model, self._space = bands, model, space
        self._marginal, sketch = likelihood_and_sketch(bands, model, space)
        self._polishing = self._marginal.over(space)
        self._polishing.tolerance = 1e-10
        if starts is None:
            rng = np.random.default_rng(0)
            modes = find_modes(self._marginal, sketch, _ROUNDS * space.pairs, rng)
            starts = np.vstack([self._marginal.plain_shapes(1), modes.u])
        self._starts = starts
        self._logarithmic = np.array([key.startswith("ln_") for key in space.keys])
        self.names = [key.removeprefix("ln_").replace("speed", "gamma") for key in space.keys]
        for pair in range(space.pairs):
            own = space.of_pair(pair)
            self.names[own] = [PREFIXES[pair] + name for name in self.names[own]]
        self.bounds = self._from_natural(np.array([space.marginals.low, space.marginals.high])).T
        self.bounds[THETA_Q] = 0, 360

    def __reduce__(self) -> tuple[Any, ...]:
        """The kernel's arrays hold addresses, so each process makes its own."""
        return type(self), (self._bands, self._model, self._space, self._starts)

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

    def _at(self, xs: Array, u: Array, polished: bool = False) -> Points:
        y = np.broadcast_to(self._space.point(self._natural(xs)), (len(u), self._space.size))
        marginal = self._polishing if polished else self._marginal
        return marginal.at(y, u, 300 if polished else 30, ln_prior=np.zeros(len(u)))

    def _point(self, x: Array) -> Points:
        ends = self._at(x, self._starts)
        return self._at(x, ends.u[np.argsort(ends.values)[:1]], polished=True)

    def ln_likelihood(self, x: Array) -> float:
        return -float(self._point(x).values[0]) / 2

    def gradient(self, x: Array) -> Array:
        """By central differences, within the mode of the shapes that x itself has."""
        steps = _STEP * np.diag(np.where(self._logarithmic, x, np.ptp(self.bounds, axis=1)))
        steps[SPEED, SPEED] = _STEP * np.diag(x[SPEED] - 1)
        u = np.repeat(self._point(x).u, x.size, axis=0)
        ahead, behind = (self._at(x + sign * steps, u, polished=True).values for sign in (1, -1))
        return np.asarray((behind - ahead) / (4 * steps.diagonal()))

    def parameters(self, x: Array) -> tuple[float, list[BandParameters]]:
        point = self._point(x)
        geometry, [shapes] = (
            self._space.working(point.y[0]),
            self._marginal.actual(point.y, point.u),
        )
        return x[THETA_A], [band_parameters(geometry, shape, self._model) for shape in shapes]

    def expected(self, x: Array) -> list[Array]:
        factors = self._marginal.error_factors(self._point(x), [b.centres for b in self._bands])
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
