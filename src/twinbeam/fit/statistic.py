"""The deviance, for raw and for weighted counts."""

import numpy as np
from scipy.ndimage import convolve1d
from scipy.special import xlogy

from twinbeam.data.binned.phaseogram import Array, Phaseogram

_WINDOW = np.ones(9)
_PRIOR_COUNTS = 5


def variance_scale(data: Phaseogram) -> Array:
    """s, each bin's variance over its counts: 1 for raw counts.

    For weighted counts it is averaged over nine bins, and drawn towards the band's own ratio
    where those hold few counts, so that a bin's weight does not follow its own fluctuation.
    Counts that were divided by an exposure e have s/e, which makes their deviance exactly that of
    the recorded counts against e times the model.
    """
    if data.exposure is not None:
        return variance_scale(data.observed) / data.exposure
    if data.variance is None:
        return np.ones(data.counts.size)
    overall = data.variance.sum() / data.counts.sum()
    variance, counts = (convolve1d(v, _WINDOW, mode="wrap") for v in (data.variance, data.counts))
    return (variance + _PRIOR_COUNTS * overall) / (counts + _PRIOR_COUNTS)


def bin_deviances(data: Phaseogram, expected: Array) -> Array:
    """2 (μ - y + y ln(y/μ)) / s for each bin."""
    y = data.counts
    return 2 * np.maximum(expected - y + xlogy(y, y) - xlogy(y, expected), 0) / variance_scale(data)


def deviance(data: Phaseogram, expected: Array) -> float:
    """D. A difference in D between two models is the paper's 2Δln L."""
    return float(bin_deviances(data, expected).sum())


def residuals(data: Phaseogram, expected: Array) -> Array:
    """Signed square roots of the bins' deviances: about standard normal for a good fit."""
    return np.sign(data.counts - expected) * np.sqrt(bin_deviances(data, expected))


def residual_slopes(data: Phaseogram, expected: Array) -> Array:
    """Of `residuals`, by each bin's expected counts."""
    signed, variance = residuals(data, expected), expected * variance_scale(data)
    near = np.abs(signed) < 1e-4
    return -np.where(near, variance**-0.5, (data.counts - expected) / (variance * (signed + near)))
