"""Fewer and wider bins, on which a search is cheaper."""

from functools import partial

import numpy as np
from scipy.ndimage import gaussian_filter1d

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.likelihood import Bins
from twinbeam.fit.statistic import variance_scale, variances
from twinbeam.model.equations import relative_widths


def smoothed(data: Phaseogram) -> Array:
    """The rate in each bin, smoothed the more the fainter the band is."""
    size, rate = data.counts.size, data.counts / relative_widths(data.edges)
    scale = variance_scale(data.observed).mean()
    relative_variance = scale / (rate.var() + scale) if data.gaussian else scale / rate.mean()
    width = np.clip(4 * relative_variance, size / 200, size / 50)
    smooth = partial(gaussian_filter1d, sigma=width, mode="wrap")
    if data.exposure is None:
        return np.asarray(smooth(rate))
    return np.asarray(smooth(rate * data.exposure) / smooth(data.exposure))


def joined(data: Phaseogram, firsts: np.ndarray, unit: float) -> tuple[Array, Array]:
    """The counts from each of these bins to the next, times `unit`, and their `variance_scale`.

    The recorded counts are added, so that each bin has the weight of its exposure.
    """
    seen, widths = data.observed, np.diff(data.edges)
    counts, scale = (np.add.reduceat(v, firsts) for v in (seen.counts, variance_scale(seen)))
    factor: Array | float = unit
    if data.exposure is not None:
        factor *= np.add.reduceat(widths, firsts) / np.add.reduceat(data.exposure * widths, firsts)
    if data.gaussian:
        return counts * factor, scale * factor**2
    return counts * factor, scale / np.diff(firsts, append=widths.size) * factor


def merge_bins(data: Phaseogram, smooth: Array, bins: int) -> Bins:
    """About this many."""
    kept = kept_edges(steepness(data, smooth), bins)
    # Rates keep the unit of the data's own bins, so that one vector serves every level.
    unit = (kept.size - 1) / data.counts.size
    return Bins(data.edges[kept], *joined(data, kept[:-1], unit), data.gaussian)


def steepness(data: Phaseogram, smooth: Array) -> Array:
    """A smoothed profile's change across each bin, in units of its noise."""
    change = np.abs(np.roll(smooth, 1) - np.roll(smooth, -1))
    return np.asarray(change / np.sqrt(variances(data, smooth + variance_scale(data))))


def kept_edges(slopes: Array, bins: int) -> np.ndarray:
    """The indices of at most `bins` + 1 edges, set closest where the profile is steepest."""
    size = slopes.size
    if size <= bins:
        return np.arange(size + 1)
    density = gaussian_filter1d(slopes, size / 100, mode="wrap") ** (2 / 3) + 1e-9
    mass = np.append(0, np.cumsum(density + 0.7 * density.mean()))
    places = np.interp(np.linspace(0, mass[-1], bins + 1), mass, np.arange(size + 1))
    return np.unique(np.round(places).astype(int))
