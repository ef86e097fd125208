"""The deviance, for raw and for weighted counts, and for values with Gaussian errors."""

import numpy as np
from scipy.ndimage import convolve1d
from scipy.special import xlogy

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.model.equations import relative_widths

_WINDOW = np.ones(9)
_PRIOR_COUNTS = 5
_PEDESTAL = 10
"""Times the profile's height."""


def variance_scale(data: Phaseogram) -> Array:
    """s, each bin's variance over its counts: 1 for raw counts.

    For weighted counts it is averaged over nine bins, and drawn towards the band's own ratio
    where those hold few counts, so that a bin's weight does not follow its own fluctuation.
    Counts that were divided by an exposure e have s/e, which makes their deviance exactly that of
    the recorded counts against e times the model. With Gaussian errors it is the variance itself.
    """
    if data.gaussian:
        return np.asarray(data.variance)
    if data.exposure is not None:
        return variance_scale(data.observed) / data.exposure
    if data.variance is None:
        return np.ones(data.counts.size)
    overall = data.variance.sum() / data.counts.sum()
    variance, counts = (convolve1d(v, _WINDOW, mode="wrap") for v in (data.variance, data.counts))
    return (variance + _PRIOR_COUNTS * overall) / (counts + _PRIOR_COUNTS)


def variances(data: Phaseogram, expected: Array) -> Array:
    """Of each bin, if it has this expectation."""
    return variance_scale(data) if data.gaussian else variance_scale(data) * expected


def as_counts(data: Phaseogram) -> tuple[Phaseogram, float]:
    """For fits that know only counts: with a pedestal on which their errors are all but Gaussian.

    This is the shifted Poisson approximation. The pedestal, in counts per bin, comes with them.
    """
    if not data.gaussian:
        return data, 0.0
    widths = relative_widths(data.edges)
    rates = data.counts / widths
    height = np.ptp(rates) + np.sqrt(variance_scale(data).min())
    pedestal = float(_PEDESTAL * height - rates.min())
    counts = data.counts + pedestal * widths
    exposure = counts / variance_scale(data)
    return Phaseogram(data.name, data.edges, counts, None, data.meta, exposure), pedestal


def bin_deviances(data: Phaseogram, expected: Array) -> Array:
    """2 (μ - y + y ln(y/μ)) / s for each bin, or with Gaussian errors (y - μ)² / s."""
    y = data.counts
    if data.gaussian:
        return (y - expected) ** 2 / variance_scale(data)
    return 2 * np.maximum(expected - y + xlogy(y, y) - xlogy(y, expected), 0) / variance_scale(data)


def deviance(data: Phaseogram, expected: Array) -> float:
    """D. A difference in D between two models is the paper's 2Δln L."""
    return float(bin_deviances(data, expected).sum())


def residuals(data: Phaseogram, expected: Array) -> Array:
    """Signed square roots of the bins' deviances: about standard normal for a good fit."""
    return np.sign(data.counts - expected) * np.sqrt(bin_deviances(data, expected))


def residual_slopes(data: Phaseogram, expected: Array) -> Array:
    """Of `residuals`, by each bin's expected counts."""
    signed, variance = residuals(data, expected), variances(data, expected)
    near = np.abs(signed) < 1e-4
    return -np.where(near, variance**-0.5, (data.counts - expected) / (variance * (signed + near)))
