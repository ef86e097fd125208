"""Fewer and wider bins, on which a search is cheaper."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.statistic import variance_scale
from twinbeam.model.equations import relative_widths


def smoothed(data: Phaseogram) -> Array:
    """The rate in each bin, smoothed the more the fainter the band is."""
    size, rate = data.counts.size, data.counts / relative_widths(data.edges)
    width = np.clip(4 * variance_scale(data).mean() / rate.mean(), size / 200, size / 50)
    return np.asarray(gaussian_filter1d(rate, width, mode="wrap"))


def merge_bins(
    data: Phaseogram, scale: Array, smooth: Array, bins: int
) -> tuple[Array, Array, Array]:
    """The edges, counts and variance `scale` of about this many bins."""
    kept = kept_edges(steepness(scale, smooth), bins)
    # Rates keep the unit of the data's own bins, so that one vector serves every level.
    unit = (kept.size - 1) / data.counts.size
    counts = np.add.reduceat(data.counts, kept[:-1]) * unit
    return data.edges[kept], counts, np.add.reduceat(scale, kept[:-1]) / np.diff(kept) * unit


def steepness(scale: Array, smooth: Array) -> Array:
    """A smoothed profile's change across each bin, in units of its noise."""
    change = np.abs(np.roll(smooth, 1) - np.roll(smooth, -1))
    return np.asarray(change / np.sqrt(scale * (smooth + scale)))


def kept_edges(slopes: Array, bins: int) -> np.ndarray:
    """The indices of at most `bins` + 1 edges, set closest where the profile is steepest."""
    size = slopes.size
    if size <= bins:
        return np.arange(size + 1)
    density = gaussian_filter1d(slopes, size / 100, mode="wrap") ** (2 / 3) + 1e-9
    mass = np.append(0, np.cumsum(density + 0.7 * density.mean()))
    places = np.interp(np.linspace(0, mass[-1], bins + 1), mass, np.arange(size + 1))
    return np.unique(np.round(places).astype(int))
