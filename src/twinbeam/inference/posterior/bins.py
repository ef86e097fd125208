"""The few dozen bins on which the physical solution is fitted."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.kernel import discrepancy
from twinbeam.fit.kernel.discrepancy import LEFT, MEMORY, RIGHT, STIFFNESS
from twinbeam.fit.kernel.statistic import make_bins
from twinbeam.fit.merging import kept_edges, smoothed, steepness
from twinbeam.fit.statistic import variance_scale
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
    """The sum of those bands that have the bins of the brightest."""
    edges = max(bands, key=lambda data: data.counts.sum()).edges
    alike = [data for data in bands if np.array_equal(data.edges, edges)]
    counts, variance = np.sum([(b.counts, b.counts * variance_scale(b)) for b in alike], axis=0)
    return Phaseogram("summed", edges, counts, variance)


def merged(bands: Sequence[Phaseogram], priors: Priors) -> list[Merged]:
    """Bands with the same bins keep the same, which lie closest where the profiles are steepest."""
    found: dict[int, Merged] = {}
    for data in bands:
        alike = [k for k, other in enumerate(bands) if np.array_equal(other.edges, data.edges)]
        if alike[0] in found:
            continue
        rates = {k: smoothed(bands[k]) for k in alike}
        slopes = [steepness(variance_scale(bands[k]), rate) for k, rate in rates.items()]
        firsts = kept_edges(np.linalg.norm(slopes, axis=0), BINS)[:-1]
        together = np.sum([rate / rate.mean() for rate in rates.values()], axis=0)
        quietest = int(np.argmin(together[firsts]))
        found |= {k: _merge(bands[k], rate, firsts, quietest, priors) for k, rate in rates.items()}
    return [found[k] for k in range(len(bands))]


def _merge(
    data: Phaseogram, smooth: Array, firsts: np.ndarray, quietest: int, priors: Priors
) -> Merged:
    def total(values: Array) -> Array:
        return np.roll(np.add.reduceat(values, firsts), -quietest)

    unit, own = BINS / data.counts.size, np.diff(data.edges)
    mean, lengths, counts = float(data.counts.mean()), total(own), total(data.counts) * unit
    floor, level = max(float(np.quantile(smooth, 0.1)), 0.02 * mean), total(smooth * own) / lengths
    precision = total(np.ones(own.size)) / (unit * total(variance_scale(data)))
    # Bins of no width, and all but no weight, make up the number.
    spare = 0, BINS - firsts.size
    bins = make_bins(np.pad(counts, spare), np.pad(precision, spare) + 1e-30, discrepancy.ROWS)
    bins[STIFFNESS], real = 1, bins[:, : firsts.size]
    own_error = priors.band_error * np.maximum(level - floor, 0)
    real[discrepancy.OWN_SCALE] = STRETCH * BINS * own_error**2 / np.maximum(level, floor)
    real[discrepancy.WIDTHS] = BINS * lengths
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
