"""The likelihood of a shared geometry, with every band's beam shape integrated out.

The model's own error is a systematic error added in quadrature: the pulsed counts in each
fiftieth of a turn may miss by a fraction f, which is inferred too. With the variance's logarithm
this is the extended quasi-likelihood of Nelder & Pregibon (1987).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.kernel import marginal as of
from twinbeam.fit.merging import merge_bins
from twinbeam.fit.statistic import variance_scale
from twinbeam.inference.posterior.shapes import shape_priors
from twinbeam.inference.posterior.space import ERROR, Space
from twinbeam.model.equations import relative_widths
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.pivoted import WIDTH
from twinbeam.model.parameters import Model
from twinbeam.model.working import workspaces

STRETCH = 0.02
"""In turns."""
_BINS, _CELLS = 56, 55
_STEP, _SLACK = 1e-5, 8.0


@dataclass
class Points:
    """Geometries `y`, with each band's most probable shape `u` and its -2 ln L, `values`."""

    y: Array
    u: Array
    values: Array
    ln_prior: Array

    @property
    def cost(self) -> Array:
        """-2 ln of the posterior density, up to the evidence."""
        return np.asarray(self.values.sum(axis=1) - 2 * self.ln_prior)

    def __len__(self) -> int:
        return len(self.y)

    def __getitem__(self, chosen: np.ndarray) -> Self:
        return type(self)(*(part[chosen] for part in vars(self).values()))

    def __setitem__(self, chosen: np.ndarray, new: Self) -> None:
        for name, part in vars(self).items():
            part[chosen] = getattr(new, name)

    @classmethod
    def joined(cls, several: Sequence[Self]) -> Self:
        parts = zip(*(vars(each).values() for each in several), strict=True)
        return cls(*map(np.concatenate, parts))


class BandLikelihood:
    """On a few dozen bins, set closest where the profile is steepest."""

    def __init__(self, data: Phaseogram, model: Model, space: Space) -> None:
        scale, size = variance_scale(data), data.counts.size
        rate = data.counts / relative_widths(data.edges)
        width = np.clip(4 * scale.mean() / rate.mean(), size / 200, size / 50)
        smooth = gaussian_filter1d(rate, width, mode="wrap")
        floor = max(float(np.quantile(smooth, 0.1)), 0.02 * rate.mean())
        edges, counts, scale = merge_bins(data, scale, smooth, _BINS)
        firsts, widths = np.searchsorted(data.edges, edges[:-1]), relative_widths(edges)
        level = np.add.reduceat(smooth * np.diff(data.edges), firsts) / np.diff(edges)
        pulsed = np.maximum(level - floor, 0)

        self.works = workspaces(model, edges, _CELLS, size=space.pairs * at.WIDE_SIZE)
        self.band = of.make_band(self.works)
        self.counts, bins = counts, self.band.bins
        bins[of.SCALE], bins[of.WIDTHS] = scale, widths
        bins[of.MISFIT_SCALE] = STRETCH * counts.size * pulsed**2 / np.maximum(level, floor)
        self.set_counts(counts)
        height = max(rate.mean() - floor, 0.01 * rate.mean())
        self.mean, self.spread = shape_priors(space.priors, model, space.pairs, height, floor)
        self.band.vectors[of.MEAN], self.band.vectors[of.SPREAD] = self.mean, self.spread
        self.strength = float(widths @ (pulsed**2 / (level * scale + 1e-30)))
        """About the deviance of a flat profile."""

    def set_counts(self, counts: Array) -> None:
        self.band.bins[of.COUNTS] = counts
        self.band.bins[of.LN_COUNTS] = np.log(np.where(counts > 0, counts, 1))


class Likelihood:
    def __init__(
        self, bands: Sequence[Phaseogram], model: Model, space: Space, power: float
    ) -> None:
        """`power` is below 1 where bands count the same photons."""
        self.space, self._power = space, power
        self.bands = [BandLikelihood(data, model, space) for data in bands]
        self.order = sorted(range(len(bands)), key=lambda k: -self.bands[k].strength)
        """The strongest pulse comes first, since it rules a geometry out soonest."""

    def plain_shapes(self, count: int) -> Array:
        return np.zeros((count, len(self.bands), self.space.pairs * WIDTH))

    def of_band(
        self, k: int, y: Array, u: Array, iterations: int, ceilings: Array, heat: float = 1.0
    ) -> Array:
        """Improves `u` in place. A value above its ceiling is only an upper bound."""
        own, values = self.bands[k], np.empty(len(y))
        given = self.space.working(y), np.exp(y[:, ERROR]), self._power / heat, u, iterations
        of.marginalise(*given, ceilings, own.works, own.band, values)
        return values

    def at(
        self,
        y: Array,
        u: Array,
        iterations: int = 12,
        *,
        heat: float = 1.0,
        beside: Points | None = None,
        allowed: Array | float = 0.0,
    ) -> Points:
        """The shapes descend from `u`, and `heat` divides ln L.

        Where a point cannot come within `allowed` of the cost of the one `beside` it, the rest of
        its bands are not tried, and its cost is infinite.
        """
        points = Points(y, u.copy(), np.full(u.shape[:2], np.inf), self.space.ln_prior(y))
        alive = np.flatnonzero(points.ln_prior > -np.inf)
        old, room = np.zeros(u.shape[:2]), np.full(len(y), np.inf)
        if beside:
            old, room = beside.values, allowed + 2 * (points.ln_prior - beside.ln_prior)
        for done, k in enumerate(self.order, 1):
            ceilings = old[alive, k] + room[alive] + _SLACK * math.sqrt(len(self.bands) - done)
            shapes = points.u[alive, k]
            values = self.of_band(k, y[alive], shapes, iterations, ceilings, heat)
            points.u[alive, k], points.values[alive, k] = shapes, values
            alive = alive[np.isfinite(values) & (values <= ceilings)]
            room[alive] -= points.values[alive, k] - old[alive, k]
        return points

    def linearised(self, points: Points, heat: float = 1.0) -> tuple[Array, Array, Array]:
        """By the geometry: the curvature of cost/2, its way down, and the shapes' drift."""
        space, count, size = self.space, len(points), self.space.size - 1
        steps = _STEP * np.vstack([np.zeros(space.size), np.eye(space.size)[space.geometric]])
        y = points.y[:, None] + steps
        x, errors = space.working(y), np.exp(points.y[:, ERROR])
        sums = np.zeros((count, size, size + 1))
        drifts = np.zeros((len(self.bands), count, size, points.u.shape[2]))
        for k, own in enumerate(self.bands):
            given = x, errors, self._power / heat, points.u[:, k].copy()
            of.add_curvature(*given, own.works, own.band, sums, drifts[k])
        pulls, ln_prior = space.pulls(y), space.ln_prior(y)
        pulls = pulls[:, 1:] - pulls[:, :1]
        upper = sums[..., :-1]
        curvature = upper + np.triu(upper, 1).mT + pulls @ pulls.mT
        downhill = sums[..., -1] + ln_prior[:, 1:] - ln_prior[:, :1]
        found = curvature / _STEP**2, downhill / _STEP, drifts.swapaxes(0, 1) / _STEP
        return tuple(np.nan_to_num(each, posinf=0, neginf=0) for each in found)  # type: ignore[return-value]

    def draw_shapes(self, k: int, points: Points, rng: Generator) -> tuple[Array, Array]:
        """For each point, a shape of band k in actual values, and each beam's share of the counts.

        This is randomised maximum likelihood: the shape is fitted to counts and to centres of the
        priors that are drawn afresh.
        """
        own, u, never, value = self.bands[k], points.u[:, k].copy(), np.full(1, np.inf), np.empty(1)
        x, errors, bins = self.space.working(points.y), np.exp(points.y[:, ERROR]), own.band.bins
        scales = (bins[of.SCALE] + errors[:, None] ** 2 * bins[of.MISFIT_SCALE]) / self._power
        nodes = np.empty((len(u), len(own.works), 2, 2 * own.works[0].points))
        for n, counts in enumerate(rng.gamma(own.counts / scales, scales)):
            own.set_counts(counts)
            own.band.vectors[of.CENTRE], one = rng.normal(size=u.shape[1]), slice(n, n + 1)
            for iterations in (30, 0):  # The second leaves the workspaces at the result.
                given = x[one], errors[one], self._power, u[one], iterations, never
                of.marginalise(*given, own.works, own.band, value)
            nodes[n] = [work.nodes[[at.RATE, at.MEAN_ANOMALY]] for work in own.works]
        own.set_counts(own.counts)
        own.band.vectors[of.CENTRE] = 0
        rates, anomalies = (
            nodes[:, :, row].reshape(len(u), 2 * len(own.works), -1) for row in (0, 1)
        )
        fluxes = np.trapezoid(rates, anomalies.clip(0, math.tau)) + 1e-300
        return own.mean + own.spread * u, fluxes / fluxes.sum(axis=1, keepdims=True)
