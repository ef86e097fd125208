"""The point within the rounding of a band's tabulated values that matches our counts best.

The shape terms nearly cancel, so the rounded values themselves do not give the profile. Any point
within their rounding may be the authors' own. Only N0, the background and t0 are free.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares
from scipy.stats.qmc import Sobol

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.statistic import residual_slopes, residuals
from twinbeam.model.equations import relative_widths
from twinbeam.model.form import PAPERS
from twinbeam.model.layout import Layout
from twinbeam.model.parameters import BandParameters

_POINTS, _DESCENTS = 1024, 12
_PHASE_UNIT = 0.005


def match_table(
    land: Landscape, band: BandParameters, theta_a_deg: float, rounding: Mapping[str, float]
) -> BandParameters:
    """Bounded least squares, from the best points of a Sobol sequence. `band.t0` is a start."""
    box = _Box(land, band, theta_a_deg, rounding)
    steps = 2 * Sobol(len(rounding) + 1, scramble=False).random(_POINTS) - 1
    pulsed = float(np.clip(1 - land.floor / land.smooth.mean(), 0.01, 1))
    points = np.column_stack([steps, np.tile([pulsed, 1 - pulsed], (_POINTS, 1))])
    starts = sorted(np.clip(points, *box.bounds), key=box.deviance)[:_DESCENTS]
    return box.parameters(min(map(box.descend, starts), key=box.deviance))


class _Box:
    """A point has a step from -1 to 1 for each tabulated value, and one for t0.

    Then come the pulsed and the unpulsed counts, as shares of the data's. Unlike N0, the first does
    not have to follow the shape terms over many e-folds.
    """

    def __init__(
        self,
        land: Landscape,
        band: BandParameters,
        theta_a_deg: float,
        rounding: Mapping[str, float],
    ) -> None:
        self._land, self._layout = land, Layout([land.data.name], land.model, PAPERS)
        self._middle = self._layout.vector(theta_a_deg, [replace(band, background=0.0)])
        units = {**rounding, "t0": _PHASE_UNIT}
        self._places = [self._layout.keys.index(name) for name in units]
        self._units = np.array(list(units.values()))
        count = len(rounding)
        self.bounds = [-1] * count + [-math.inf, 1e-9, 1e-9], [1] * count + [math.inf] * 3
        self._widths, self._mean = relative_widths(land.data.edges), land.data.counts.mean()
        if land.data.gaussian:
            self.bounds[0][-1], self._mean = -math.inf, land.data.span

    def _vector(self, point: Array) -> Array:
        """With N0 such that the beams' highest rate is 1."""
        vector = self._middle.copy()
        vector[self._places] += self._units * point[:-2]
        [x] = self._layout.working(vector)
        peak = self._land.curves("coarse", x)[0].seen()[1].max()
        vector[self._layout.keys.index("ln_n0")] -= peak
        return vector

    def _beams(self, point: Array) -> Array:
        [x] = self._layout.working(self._vector(point))
        return self._land.expected("check", x) + 1e-100

    def _expected(self, point: Array, beams: Array) -> Array:
        return self._mean * (point[-2] * beams / beams.mean() + point[-1] * self._widths)

    def _residuals(self, point: Array) -> Array:
        return residuals(self._land.data, self._expected(point, self._beams(point)))

    def _slopes(self, point: Array) -> Array:
        vector = self._vector(point)
        [x] = self._layout.working(vector)
        beams, by_working = self._land.likelihood("check").linear_model(x)
        by_steps = by_working @ self._layout.slopes(vector)[self._places, 0, 0].T * self._units
        shape = beams / beams.mean()
        by_steps = point[-2] * (by_steps - np.outer(shape, by_steps.mean(axis=0))) / beams.mean()
        by_counts = residual_slopes(self._land.data, self._expected(point, beams))
        return self._mean * by_counts[:, None] * np.column_stack([by_steps, shape, self._widths])

    def deviance(self, point: Array) -> float:
        return float(np.sum(self._residuals(point) ** 2))

    def descend(self, start: Array) -> Array:
        options = {"x_scale": "jac", "ftol": 1e-6, "max_nfev": 150}
        end = least_squares(self._residuals, start, self._slopes, self.bounds, **options)
        return np.asarray(end.x)

    def parameters(self, point: Array) -> BandParameters:
        _, [band] = self._layout.parameters(self._vector(point))
        scale = self._mean * point[-2] / self._beams(point).mean()
        ln_n0, background = band.ln_n0 + math.log(scale), float(self._mean * point[-1])
        return replace(band, t0=band.t0 % 1, ln_n0=ln_n0, background=background)
