"""The few dozen bins on which the physical solution is fitted."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.kernel import discrepancy
from twinbeam.fit.kernel.discrepancy import LEFT, MEMORY, RIGHT, STIFFNESS
from twinbeam.fit.kernel.statistic import make_bins
from twinbeam.fit.merging import joined, kept_edges, smoothed, steepness
from twinbeam.fit.statistic import variance_scale, variances
from twinbeam.model.priors import STRETCH, Priors

BINS = 56
_CELLS, _CELLS_PER_RISE = (64, 160), 4


class Merged(NamedTuple):
    """One band. Counts are rates, in counts for each of the band's own bins, times WIDTHS."""

    edges: Array
    """In radians, from the quietest phase on: the model's error is not followed across it."""
    bins: Array
    """With the rows of `fit.kernel.discrepancy`."""
    floor: float
    height: float
    """Of the mean rate above the floor."""


def cells_for(bands: Sequence[Phaseogram]) -> int:
    """Steps in E that resolve the narrowest pulse.

    On too coarse a grid only the time delay can make a pulse narrow, which favours ρ sin ΘA = 1.
    """
    data = summed(bands)
    smooth = smoothed(data)
    slope = np.abs(smooth - np.roll(smooth, 1)) / np.diff(data.edges)
    per_turn = slope.max() / (np.ptp(smooth) + 1e-30)
    return 8 * int(np.clip(_CELLS_PER_RISE * per_turn, *_CELLS) // 8) - 1


def summed(bands: Sequence[Phaseogram]) -> Phaseogram:
    """The sum of those bands that have the bins and the kind of errors of the brightest."""
    first = max(bands, key=lambda data: data.counts.sum())
    alike = [
        data
        for data in bands
        if np.array_equal(data.edges, first.edges) and data.gaussian == first.gaussian
    ]
    counts, variance = np.sum([(b.counts, variances(b, b.counts)) for b in alike], axis=0)
    return Phaseogram("summed", first.edges, counts, variance, {}, first.exposure, first.gaussian)


def pedestal(data: Phaseogram) -> float:
    """What is added to Gaussian values, so that their background is positive and has a logarithm.

    It makes their floor as high as their mean lies above it.
    """
    if not data.gaussian:
        return 0.0
    floor = float(np.quantile(smoothed(data), 0.1))
    return max(float(data.counts.mean()) - floor, math.sqrt(variance_scale(data).min())) - floor


def levels(data: Phaseogram) -> tuple[Array, float]:
    """The smoothed profile and its floor, on the pedestal."""
    smooth = smoothed(data) + (added := pedestal(data))
    return smooth, max(float(np.quantile(smooth, 0.1)), 0.02 * (float(data.counts.mean()) + added))


def own_scale(data: Phaseogram, level: Array, floor: float, priors: Priors) -> Array:
    """What a band's own error adds to `variance_scale` over a whole turn, where f is 1."""
    variance = STRETCH * (priors.band_error * np.maximum(level - floor, 0)) ** 2
    return variance if data.gaussian else variance / np.maximum(level, floor)


def merged(bands: Sequence[Phaseogram], priors: Priors) -> list[Merged]:
    """Bands with the same bins keep the same, which lie closest where the profiles are steepest."""
    found: dict[int, Merged] = {}
    for data in bands:
        alike = [k for k, other in enumerate(bands) if np.array_equal(other.edges, data.edges)]
        if alike[0] in found:
            continue
        rates = {k: levels(bands[k])[0] for k in alike}
        slopes = [steepness(bands[k], rate) for k, rate in rates.items()]
        firsts = kept_edges(np.linalg.norm(slopes, axis=0), BINS)[:-1]
        together = np.sum([rate / rate.mean() for rate in rates.values()], axis=0)
        quietest = int(np.argmin(together[firsts]))
        found |= {k: _merge(bands[k], firsts, quietest, priors) for k in alike}
    return [found[k] for k in range(len(bands))]


def _merge(data: Phaseogram, firsts: np.ndarray, quietest: int, priors: Priors) -> Merged:
    def total(values: Array) -> Array:
        return np.roll(np.add.reduceat(values, firsts), -quietest)

    (smooth, floor), own, added = levels(data), np.diff(data.edges), pedestal(data)
    mean, lengths = float(data.counts.mean()) + added, total(own)
    counts, scale = np.roll(joined(data, firsts, BINS / own.size), -quietest, axis=1)
    # Bins of no width, and all but no weight, make up the number.
    given = np.pad([counts + added * BINS * lengths, 1 / scale], [(0, 0), (0, BINS - firsts.size)])
    bins = make_bins(given[0], given[1] + 1e-30, discrepancy.ROWS, data.gaussian)
    bins[STIFFNESS], real = 1, bins[:, : firsts.size]
    real[discrepancy.WIDTHS] = BINS * lengths
    level = total(smooth * own) / lengths
    real[discrepancy.OWN_SCALE] = BINS * own_scale(data, level, floor, priors)
    if data.gaussian:
        real[discrepancy.OWN_SCALE] *= real[discrepancy.WIDTHS]
    real[[LEFT, RIGHT, MEMORY, STIFFNESS]] = error_chain(lengths / priors.error_length)
    ends = np.cumsum(np.pad(lengths, (1, BINS - firsts.size)))
    edges = math.tau * (data.edges[firsts[quietest]] + ends)
    return Merged(edges, bins, floor, max(mean - floor, 0.01 * mean))


def error_chain(lengths: Array) -> Array:
    """LEFT, RIGHT, MEMORY and STIFFNESS of `discrepancy`, for bins of these lengths in its units.

    x[k] is the process's expected value at the right edge of bin k, given its means over the bins
    so far. Those follow from the innovations of a Kalman filter.
    """
    rows: list[tuple[float, ...]] = []
    unknown = 1.0
    for length in lengths:
        memory, shown = math.exp(-length), -math.expm1(-length) / length
        variance = shown**2 * (unknown - 1) + 2 * (1 - shown) / length
        gain = shown * (1 + memory * (unknown - 1)) / variance
        unknown = 1 + memory**2 * (unknown - 1) - gain**2 * variance
        left = shown - memory / gain if rows else 0.0
        rows.append((left, 1 / gain, memory, 1 / (gain**2 * variance)))
    return np.transpose(rows)
