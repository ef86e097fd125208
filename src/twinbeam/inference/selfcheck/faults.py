"""Tests for the ways in which photons get wrong phases. Each p-value allows for its own trials.

The tests for a spike and of χ² ignore a misfit of 2% of the pulse. The reported χ² has up to 50
bins in each band, after any smearing is fitted.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import convolve1d
from scipy.special import bdtrc, chndtr, gammainc, ndtr

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.statistic import variance_scale
from twinbeam.inference.selfcheck.matching import (
    Match,
    gaussian,
    harmonics,
    stacked,
    total_variance,
    unstacked,
    without,
)

TOLERANCE = 0.02
"""The share of the pulse by which two profiles may differ and count as the same. Among millions of
photons, any two analyses differ significantly."""
WIDTHS = np.geomspace(2.5e-4, 0.25, 61)
_FLANKS = np.array([1] * 8 + [0] * 3 + [1] * 8)
_STRETCHES, _MOST_BINS, _FEWEST_PHOTONS = 32, 50, 10


def repeated_phases(counts: np.ndarray) -> Array:
    """For each very fine bin, the chance that any is so far above twice the level beside it."""
    beside = convolve1d(counts, _FLANKS, mode="wrap")
    return np.minimum(counts.size * bdtrc(counts - 1, counts + beside, 2 / (2 + _FLANKS.sum())), 1)


class Smear(NamedTuple):
    width: float
    sigmas: float

    @property
    def p_value(self) -> float:
        return min(3 * float(ndtr(-self.sigmas)), 1.0)  # Few of the widths are independent.


def smear(matches: Sequence[Match]) -> Smear:
    """The best Gaussian by total least squares, and the score test in its direction."""
    misfit = np.zeros(WIDTHS.size)
    for match in (match for match in matches if match.scale):
        orders, theirs = match.template.orders, match.template.data
        scales = match.scale * np.geomspace(0.7, 1.4, 71)[:, None, None]
        left = gaussian(orders, WIDTHS[:, None])
        ours, model = harmonics(match.data, orders), harmonics(theirs, orders)
        # The scale was fitted to a sharp pulse. A smeared one needs a larger.
        power = np.abs(model) ** 2
        gains = scales * left * ((left @ power) / (left**2 @ power + 1e-300))[:, None]
        variance = total_variance(match.data) + gains**2 * total_variance(theirs)
        misfit += (np.abs(ours - gains * model) ** 2 / variance).sum(axis=2).min(axis=0)
    width = float(WIDTHS[np.argmin(misfit)])
    direction = without(
        stacked(matches, lambda m: m.smearing(width)), stacked(matches, Match.slope)
    )
    sigmas = direction @ stacked(matches, lambda m: m.residuals) / np.linalg.norm(direction)
    return Smear(width if sigmas > 0 and width > WIDTHS[0] else 0.0, float(sigmas))


def _smearing(match: Match, width: float) -> Array:
    """It may be fitted with either sign: a better ephemeris than 3PC's is no fault."""
    return match.smearing(max(width, WIDTHS[0]))


class Spike(NamedTuple):
    phase: float
    excess: float
    sigmas: float
    p_value: float


def spike(matches: Sequence[Match], width: float, jump: float) -> Spike:
    """The largest excess in one or two bins that the bins beside them do not share.

    Its tail is that of a Poisson count with its variance, which goes up in steps of `jump`.
    """
    shared = stacked(matches, Match.slope), stacked(matches, lambda m: _smearing(m, width))
    left = unstacked(matches, without(stacked(matches, lambda m: m.residuals), *shared)).sum(axis=0)
    variance = np.sum([match.variance for match in matches], axis=0)
    pulse, found = np.sum([match.pulse() for match in matches], axis=0), []
    for bins in (1, 2):
        excess = _ahead(left, range(bins))
        beside = _ahead(left, (-2, -1, bins, bins + 1)) / 4
        spread = _ahead(variance, range(bins)) + (TOLERANCE * _ahead(pulse, range(bins))) ** 2
        sigmas = np.where(excess / bins > 3 * beside, excess / np.sqrt(spread), 0)
        k, mean = int(np.argmax(sigmas)), spread / jump**2
        tail = gammainc(mean[k] + sigmas[k].clip(0) * np.sqrt(mean[k]), mean[k])
        chance = min(2 * left.size * float(tail), 1.0)
        found.append(Spike((k + bins / 2) / left.size, float(excess[k]), float(sigmas[k]), chance))
    return max(found, key=lambda each: each.sigmas)


def _ahead(values: Array, steps: Iterable[int]) -> Array:
    """For each bin, the sum of those so many places on."""
    return np.sum([np.roll(values, -step) for step in steps], axis=0)


class Shape(NamedTuple):
    chi_square: float
    degrees_of_freedom: int
    p_value: float


def shape(matches: Sequence[Match], width: float) -> Shape:
    """χ² of what is left, against the non-central χ² of a misfit as large as the tolerance."""
    shared = stacked(matches, Match.slope, _joined)
    smearing = stacked(matches, lambda m: _smearing(m, width), _joined)
    left = without(stacked(matches, lambda m: m.residuals, _joined), shared, smearing)
    chi_square, free = float(left @ left), sum(max(_joined(m).size - 2, 0) for m in matches) - 2
    allowed = TOLERANCE**2 * sum(np.sum(m.pulse() ** 2 / m.variance) for m in matches)
    if free < 1:
        return Shape(0.0, 0, 1.0)
    return Shape(chi_square, free, 1 - float(chndtr(chi_square, free, allowed)))


def _joined(match: Match) -> np.ndarray:
    """The first bin of each run that is wide and full enough for χ²."""
    level = np.maximum(match.data.counts.mean() + match.pulse(), 0) / variance_scale(match.data)
    firsts, photons = [0], 0.0
    for k, more in enumerate(level, 1):
        photons += more
        if photons >= _FEWEST_PHOTONS and (k - firsts[-1]) * _MOST_BINS >= level.size:
            firsts, photons = [*firsts, k], 0.0
    return np.array(firsts[:-1] or [0])


class Fading(NamedTuple):
    start: float
    stop: float
    share: float
    """The pulsed fraction then, over that at other times."""
    p_value: float


def fading(times: Array, scores: Array) -> Fading:
    """The span of time in which the pulse is most surely less than half as strong as otherwise.

    A photon's score is the template at its phase, about its mean. A scale and a constant would
    hide photons that have lost their phases altogether.
    """
    if np.isnan(times).any():
        return Fading(np.nan, np.nan, 1.0, 1.0)
    order = np.argsort(times, kind="stable")
    cuts = np.linspace(0, times.size, min(_STRETCHES, times.size) + 1).astype(int)
    start, stop = (cuts[k] for k in np.triu_indices(cuts.size, 1))
    start, stop = (ends[stop - start < times.size] for ends in (start, stop))
    running, inside = np.append(0, np.cumsum(scores[order])), stop - start
    total, outside = running[stop] - running[start], times.size - inside
    within, elsewhere = total / inside, (running[-1] - total) / outside
    error = scores.std() * np.sqrt(1 / inside + 1 / (4 * outside))
    k = int(np.argmax((elsewhere / 2 - within) / error))
    p_value = min(start.size * float(ndtr((within[k] - elsewhere[k] / 2) / error[k])), 1.0)
    if p_value < 1:
        # Of the spans that it overlaps, the one that stands out most from the rest.
        k = int(np.argmax((elsewhere - within) * np.sqrt(inside * outside)))
    first, last = times[order[[start[k], stop[k] - 1]]]
    return Fading(float(first), float(last), float(within[k] / elsewhere[k]), p_value)
