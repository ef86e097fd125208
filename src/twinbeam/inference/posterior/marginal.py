"""The likelihood of a shared geometry, with the bands' beam shapes integrated out."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.kernel.bands import CENTRE, MEAN, SPREAD, make_bands
from twinbeam.fit.kernel.discrepancy import FACTOR, JITTER, LEFT, MEMORY, OFFSET, RIGHT, STIFFNESS
from twinbeam.fit.kernel.marginal import marginalise
from twinbeam.fit.limits import require_enough_bins
from twinbeam.fit.result import most_overlapping
from twinbeam.inference.posterior.bins import cells_for, merged, summed
from twinbeam.inference.posterior.shapes import falling_shape, shape_correlations, shape_priors
from twinbeam.inference.posterior.space import ERROR, Space
from twinbeam.model.kernel.pivoted import BACKGROUND, WIDTH
from twinbeam.model.kernel.workspace import workspaces
from twinbeam.model.parameters import Model
from twinbeam.model.working import Working

_STEP = 1e-5
_TOLERANCE = 0.6
"""The shapes' descent ends when a step promises less than this gain in -2 ln L."""


@dataclass
class Points:
    """Geometries `y`, with the most probable shapes `u` and -2 ln L, `values`."""

    y: Array
    u: Array
    values: Array
    ln_prior: Array

    @property
    def cost(self) -> Array:
        """-2 ln of the posterior density, up to the evidence."""
        return self.values - 2 * self.ln_prior

    def __len__(self) -> int:
        return len(self.y)

    def __getitem__(self, chosen: np.ndarray | int) -> Self:
        return type(self)(*(part[chosen] for part in vars(self).values()))

    def __setitem__(self, chosen: np.ndarray | int, new: Self) -> None:
        for name, part in vars(self).items():
            part[chosen] = getattr(new, name)

    @classmethod
    def joined(cls, several: Sequence[Self]) -> Self:
        parts = zip(*(vars(each).values() for each in several), strict=True)
        return cls(*map(np.concatenate, parts))


class MarginalLikelihood:
    def __init__(
        self, bands: Sequence[Phaseogram], model: Model, space: Space, power: float
    ) -> None:
        """`power` is below 1 where bands count the same photons."""
        self.space, self._power = space, power
        priors, pairs, own = space.priors, space.pairs, merged(bands, space.priors)
        self.works = workspaces(model, own[0].edges, cells_for(bands), pairs=pairs)
        self._correlations = shape_correlations(priors, pairs)
        self.bands = make_bands(
            np.array([b.edges for b in own]), self._correlations, priors.falling
        )
        self.bands.bins[:] = [band.bins for band in own]
        self.shape = np.s_[..., : self._correlations.size]
        self.background = np.s_[..., BACKGROUND]
        self.shape_of_pair = [np.s_[..., k * WIDTH : (k + 1) * WIDTH] for k in range(pairs)]
        """These three select from u."""
        self.tolerance = _TOLERANCE
        normals = [shape_priors(priors, model, pairs, band.height, band.floor) for band in own]
        self._mean, self._spread = np.swapaxes(normals, 0, 1)
        self.bands.vectors[self.shape][[MEAN, SPREAD]] = self._mean, self._spread

    def over(self, space: Space) -> Self:
        """The same, for points of another space. The two share their scratch arrays."""
        other = copy(self)
        other.space = space
        return other

    def plain_shapes(self, count: int) -> Array:
        return np.zeros((count, *self.bands.vectors.shape[1:]))

    def random_shapes(self, count: int, rng: Generator) -> Array:
        """From their prior, without any error of the model."""
        u, alike = self.plain_shapes(count), self._correlations
        common = np.sqrt(alike) * rng.normal(size=(count, 1, alike.size))
        u[self.shape] = rng.normal(common, np.sqrt(1 - alike), u[self.shape].shape)
        return u

    def in_every_band(self, u: Array) -> Array:
        """Starts from those of the `summed` band."""
        starts = np.repeat(u, len(self._mean), axis=1)
        starts[self.background] = 0
        return starts

    def actual(self, y: Array, u: Array) -> Array:
        """The shapes' parameters, for each point and band."""
        shapes = np.asarray(self._mean + self._spread * u[self.shape])
        if self.space.priors.falling:
            for geometry, own in zip(self.space.working(y), shapes, strict=True):
                own[:] = [falling_shape(geometry, *b) for b in zip(own, self._spread, strict=True)]
        return shapes

    def marginalise(
        self,
        x: Working,
        errors: Array,
        u: Array,
        iterations: int,
        ceilings: Array | None = None,
        heat: float = 1.0,
    ) -> tuple[Array, ...]:
        """The values, changes, pulls and drifts of the kernel's `marginalise`, which improves u."""
        rows = (len(x) if x.shape[1] > 1 else 1, x.shape[1])
        changes = np.empty((*rows, *self.bands.bins.shape[::2]))
        found = np.empty(len(x)), changes, *np.empty((2, *rows, *u.shape[1:]))
        ceilings = np.full(len(x), np.inf) if ceilings is None else ceilings
        given = self._power / heat, u, iterations, self.tolerance, ceilings, self.works, self.bands
        marginalise(np.asarray(x), errors, *given, *found)
        return found

    def at(
        self,
        y: Array,
        u: Array,
        iterations: int = 30,
        *,
        heat: float = 1.0,
        below: Array | float = math.inf,
        ln_prior: Array | None = None,
    ) -> Points:
        """The shapes descend from `u`, and `heat` divides ln L.

        Where a point's cost cannot come `below` a limit, it is only an upper bound. A known
        `ln_prior` saves working it out again.
        """
        ln_prior = self.space.ln_prior(y) if ln_prior is None else ln_prior
        points = Points(y, u.copy(), np.full(len(y), np.inf), ln_prior)
        alive = np.flatnonzero(points.ln_prior > -np.inf)
        ceilings = np.broadcast_to(below, len(y))[alive] + 2 * ln_prior[alive]
        x, errors, u = self.space.working(y[alive, None]), np.exp(y[alive, ERROR]), points.u[alive]
        values = self.marginalise(x, errors, u, iterations, ceilings, heat)[0]
        points.u[alive], points.values[alive] = u, np.where(values < np.inf, values, np.inf)
        return points

    def linearised(self, points: Points, heat: float = 1.0) -> list[Array]:
        """By the geometry: the curvature of cost/2, its way down, and the drift of u."""
        space = self.space
        steps = _STEP * np.vstack([np.zeros(space.size), np.eye(space.size)[space.geometric]])
        y, errors = points.y[:, None] + steps, np.exp(points.y[:, ERROR])
        _, *parts = self.marginalise(space.working(y), errors, points.u, 0, heat=heat)
        changes, pulls, drifts = (each.reshape(*y.shape[:2], -1) for each in parts)
        with np.errstate(all="ignore"):
            sums = self._power / heat * changes @ changes.mT - pulls @ drifts.mT
            scores, ln_prior = space.marginals.pulls(space.natural(y)), space.ln_prior(y)
            scores = scores[:, 1:] - scores[:, :1]
            curvature = sums[:, 1:, 1:] + scores @ scores.mT
            downhill = ln_prior[:, 1:] - ln_prior[:, :1] - sums[:, 1:, 0]
            found = curvature / _STEP**2, downhill / _STEP, parts[2][:, 1:] / _STEP
        return [np.where(np.abs(each) < 1e50, each, 0) for each in found]

    def error_factors(self, point: Points, phases: Sequence[Array]) -> list[Array]:
        """e^h at each band's phases: what the model's error multiplies its pulsed counts by."""
        self.at(point.y, point.u, 0)
        bands = self.bands
        centres = (bands.edges[:, 1:] + bands.edges[:, :-1]) / (2 * math.tau)
        return [
            np.interp(own, centres[first], bands.bins[first, FACTOR], period=1)
            for own, first in zip(phases, bands.first_alike, strict=True)
        ]

    def draw_shapes(self, points: Points, rng: Generator) -> tuple[Array, Array]:
        """For each point and band, a shape in actual values, and each beam's share of the counts.

        This is randomised maximum likelihood: the shapes are fitted to data and to centres of the
        priors that are drawn afresh.
        """
        bands, bins, u = self.bands, self.bands.bins, points.u.copy()
        x, errors = self.space.working(points.y[:, None]), np.exp(points.y[:, ERROR])
        jitters, chains = rng.normal(size=(2, len(u), *bins.shape[::2])) / math.sqrt(self._power)
        chains *= errors[:, None, None] / np.sqrt(bins[:, STIFFNESS])
        for k in range(1, chains.shape[2]):
            chains[..., k] += bins[:, MEMORY, k] * chains[..., k - 1]
        offsets = bins[:, LEFT] * np.roll(chains, 1, axis=2) + bins[:, RIGHT] * chains
        u[..., -chains.shape[2] :] -= chains
        fluxes = np.empty((len(u), *bands.fluxes.shape))
        for n, bands.vectors[CENTRE] in enumerate(self.random_shapes(len(u), rng)):
            bins[:, JITTER], bins[:, OFFSET], one = jitters[n], offsets[n], slice(n, n + 1)
            for iterations in (30, 0):  # The second leaves the fluxes at the result.
                self.marginalise(x[one], errors[one], u[one], iterations)
            fluxes[n] = np.maximum(bands.fluxes, 1e-300)
        bins[:, [JITTER, OFFSET]] = bands.vectors[CENTRE] = 0
        return self.actual(points.y, u), fluxes / fluxes.sum(axis=2, keepdims=True)


def likelihood_and_sketch(
    bands: Sequence[Phaseogram], model: Model, space: Space
) -> tuple[MarginalLikelihood, MarginalLikelihood]:
    """The second is that of the bands' sum, which is cheaper to start a search on."""
    for data in bands:
        require_enough_bins(f"band {data.name!r}", data.counts.size)
    power = 1 / most_overlapping([data.energies for data in bands])
    likelihood = MarginalLikelihood(bands, model, space, power)
    if len(bands) == 1:
        return likelihood, likelihood
    return likelihood, MarginalLikelihood([summed(bands)], model, space, power)
