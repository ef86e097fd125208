"""A smooth curve through one band's counts, as a constant and a few bumps, with its uncertainty.

A bump is [1 + τ u²]^(-1/τ), where u is the distance from its top in units of that side's width.
It is a Gaussian as τ goes to 0, and a Lorentzian at τ = 1. Each side has its own τ too.
"""

import math
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import leastsq
from scipy.special import softmax

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.data.binned.pulsation import SIGNIFICANT_P_VALUE, h_statistic, ln_chance
from twinbeam.fit.statistic import as_counts, variance_scale

POINTS = 2000
GRID = np.arange(POINTS) / POINTS
"""The phases at which curves are given."""
_MOST_BINS, _LEAST_POINTS, _MOST_BUMPS, _DRAWS = 400, 200, 7, 300
_AS_UNIFORM = 1 / math.sqrt(2 * math.pi)
"""The width of a normal distribution whose top is as dense as a uniform one over a turn."""
_PRIOR_MEAN = np.array([0, -0.5, np.log(0.05), 0, 0.6, 0])
_PRIOR_WIDTH = np.array([_AS_UNIFORM, 2, 1.2, 0.5, 0.5, 0.4])
"""Of a bump's phase, ln height over the mean rate, ln width and its skew, √τ and its skew."""
_SIZE = _PRIOR_MEAN.size
_WORTH_GOING_ON = 2
"""Bumps are added until ln of the evidence lies this far below its highest."""
_evidence = attrgetter("ln_evidence")


class Template(NamedTuple):
    """In counts per turn, at the phases of GRID."""

    curve: Array
    draws: Array
    """Other curves that the noise allows, one in each row."""


class _Fitted(NamedTuple):
    x: Array
    """ln of the constant, then each bump's parameters."""
    ln_evidence: float
    covariance: Array


def rates(x: Array, phase: Array) -> tuple[Array, Array]:
    """The rate over its mean, and a row of its slopes for each parameter."""
    centre, *logs = x[1:].reshape(-1, _SIZE).T[..., None]
    ln_height, ln_width, skew, root_tail, tail_skew = np.clip(logs, -9, 9)
    angle = np.pi * ((phase - centre + 0.5) % 1 - 0.5)
    sine, cosine = np.sin(angle), np.cos(angle)
    side = np.sign(angle) * cosine**2  # The two sides meet smoothly half a turn away.
    steepness = np.exp(-2 * (ln_width + skew * side)) / np.pi**2
    root_tail = root_tail + tail_skew * side
    tail = root_tail**2 + 1e-3
    squared = steepness * sine**2
    ln_base = np.log1p(tail * squared)
    bumps = np.exp(ln_height - ln_base / tail)
    falls = bumps / (1 + tail * squared)
    by_width = 2 * falls * squared
    by_tail = (bumps * ln_base / tail - by_width / 2) * 2 * root_tail / tail
    by_side = by_width * skew + by_tail * tail_skew
    by_centre = 2 * np.pi * cosine * (falls * steepness * sine + by_side * np.abs(sine))
    slopes = np.stack(
        [by_centre, bumps, by_width, by_width * side, by_tail, by_tail * side], axis=1
    )
    constant = np.full(phase.size, np.exp(np.clip(x[0], -20, 9)))
    return constant + bumps.sum(axis=0), np.vstack([constant, slopes.reshape(-1, phase.size)])


class _Counts:
    """A band as effective counts, whose variance is their mean."""

    def __init__(self, data: Phaseogram) -> None:
        if (joined := math.ceil(data.counts.size / _MOST_BINS)) > 1:
            data = data.merged(joined)
        data, pedestal = as_counts(data)
        self.pedestal = pedestal * data.counts.size
        scale, widths = variance_scale(data), np.diff(data.edges)
        points = max(math.ceil(_LEAST_POINTS * widths.max() - 1e-9), min(joined, 2))
        within = (np.arange(points) + 0.5) / points
        self.phase = (data.edges[:-1, None] + widths[:, None] * within).ravel()
        self.centres, self.total = data.centres, data.counts.sum()
        self.seen, self.flat = data.counts / scale, self.total * widths / scale

    def expected(self, x: Array) -> tuple[Array, Array]:
        curve, slopes = (
            values.reshape(*values.shape[:-1], self.seen.size, -1).mean(axis=-1)
            for values in rates(x, self.phase)
        )
        return self.flat * curve, self.flat * slopes

    def _roots(self, x: Array) -> tuple[Array, Array]:
        """Signed roots of the bins' deviances, and their slopes."""
        expected, slopes = self.expected(x)
        excess, ratio = expected - self.seen, np.maximum(self.seen, 1e-200) / expected
        roots = np.sign(excess) * np.sqrt(2 * np.maximum(excess + self.seen * np.log(ratio), 0))
        near = np.abs(roots) < 1e-4
        return roots, slopes * np.where(near, expected**-0.5, excess / (expected * (roots + near)))

    def fit(self, start: Array) -> _Fitted:
        bumps = start.size // _SIZE
        means = np.append(0, np.tile(_PRIOR_MEAN, bumps))
        means[1::_SIZE] = start[1::_SIZE]
        pulls = 1 / np.append(_PRIOR_WIDTH[1], np.tile(_PRIOR_WIDTH, bumps))

        @lru_cache(1)
        def with_priors(*values: float) -> tuple[Array, Array]:
            roots, slopes = self._roots(x := np.array(values))
            return np.append(roots, pulls * (x - means)), np.hstack([slopes, np.diag(pulls)])

        x, *_ = leastsq(
            lambda x: with_priors(*x)[0],
            start,
            Dfun=lambda x: with_priors(*x)[1],
            col_deriv=True,
            full_output=True,
            ftol=0.02 / self.seen.size,
            maxfev=40,
            factor=1,
        )
        expected, slopes = self.expected(x)
        precision = slopes / expected @ slopes.T + np.diag(pulls**2)
        # Laplace's method. The bumps may come in any order.
        volume = np.log(pulls).sum() - np.linalg.slogdet(precision)[1] / 2 + math.lgamma(bumps + 1)
        covariance = np.linalg.pinv(precision, 1e-13, hermitian=True)
        return _Fitted(x, volume - np.sum(with_priors(*x)[0] ** 2) / 2, covariance)

    def with_one_more(self, last: _Fitted) -> _Fitted:
        starts = (np.append(last.x, bump) for bump in self._new_bumps(last.x))
        return max(map(self.fit, starts), key=_evidence)

    def _new_bumps(self, x: Array) -> list[Array]:
        """Where the counts most exceed the curve, on a narrow scale and on a wide one."""
        expected, bins, found = self.expected(x)[0], self.seen.size, []
        for widths in ((0.004, 0.008, 0.016), (0.032, 0.064, 0.128)):
            options = []
            for width in widths:
                sigma = max(width * bins, 0.5)
                excess, level, flat = (
                    gaussian_filter1d(values, sigma, mode="wrap")
                    for values in (self.seen - expected, expected, self.flat)
                )
                k = np.argmax(score := excess * np.sqrt(sigma / level))
                height = np.log(max(1.4 * excess[k] / flat[k], 1e-3))
                bump = [self.centres[k], height, np.log(1.4 * sigma / bins), *_PRIOR_MEAN[3:]]
                options.append((score[k], bump))
            found.append(np.array(max(options)[1]))
        return found


def fit_template(data: Phaseogram) -> Template:
    """The fits with each number of bumps are weighted by their evidence (Bayesian model averaging).

    Each one's draws come from its covariance, by the delta method. The H-test decides whether
    there is any bump.
    """
    counts, rng = _Counts(data), np.random.default_rng(0)
    fits = [counts.fit(np.zeros(1))]
    if pulsed := ln_chance(h_statistic(data)) < np.log(SIGNIFICANT_P_VALUE):
        fits = [counts.with_one_more(fits[0])]
    while pulsed and len(fits) < _MOST_BUMPS:
        fits.append(counts.with_one_more(fits[-1]))
        if fits[-1].ln_evidence < max(map(_evidence, fits)) - _WORTH_GOING_ON:
            break
    weights, curves, draws = softmax(list(map(_evidence, fits))), [], []
    for fit, weight in zip(fits, weights, strict=True):
        curve, slopes = rates(fit.x, GRID)
        count = round(_DRAWS * weight)
        steps = rng.multivariate_normal(0 * fit.x, fit.covariance, count, check_valid="ignore")
        curves.append(curve)
        draws.append(curve + steps @ slopes)
    shapes = weights @ curves, np.vstack(draws)
    return Template(*(counts.total * shape - counts.pedestal for shape in shapes))
