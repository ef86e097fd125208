"""A yardstick for the beam model: a profile described with no geometry at all."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.statistic import as_counts, deviance, variance_scale
from twinbeam.model.equations import relative_widths

_RIDGE = 1e-4
"""Keeps ln(rate) finite over a stretch of empty bins."""
_PATIENCE = 3


class Series(NamedTuple):
    harmonics: int
    deviance: float

    @property
    def aic(self) -> float:
        return self.deviance + 2 * (2 * self.harmonics + 1)


def best_series(data: Phaseogram) -> Series:
    """A Fourier series for ln(rate), with the number of harmonics that has the lowest AIC."""
    data = as_counts(data)[0]
    most = min(data.counts.size // 2 - 1, 150)
    orders = np.unique(np.geomspace(1, most, 16).round().astype(int))
    terms, tried = np.array([math.log(data.counts.mean())]), list[Series]()
    for harmonics in (0, *orders.tolist()):
        terms, expected = _fit(data, np.pad(terms, (0, 2 * harmonics + 1 - terms.size)))
        tried.append(Series(harmonics, deviance(data, expected)))
        best = min(tried, key=lambda series: series.aic)
        if harmonics >= 8 and best not in tried[-_PATIENCE:]:
            break
    return best


def _fit(data: Phaseogram, start: Array) -> tuple[Array, Array]:
    """The terms are a constant, then a sine and a cosine for each harmonic."""
    numbers = np.arange(start.size)
    angles = math.tau * np.outer(data.centres, (numbers + 1) // 2)
    basis = np.where(numbers % 2, np.sin(angles), np.cos(angles))
    precision, widths = 1 / variance_scale(data), relative_widths(data.edges)

    def expected(terms: Array) -> Array:
        return widths * np.exp(np.clip(basis @ terms, -100, 100))

    def half_deviance(terms: Array) -> tuple[float, Array]:
        counts = expected(terms)
        slope = basis.T @ (precision * (counts - data.counts)) + _RIDGE * terms
        return (deviance(data, counts) + _RIDGE * float(terms @ terms)) / 2, slope

    def curvature(terms: Array) -> Array:
        return (basis.T * (precision * expected(terms))) @ basis + _RIDGE * np.eye(terms.size)

    options = {"gtol": 1e-3, "maxiter": 60}
    end = minimize(
        half_deviance, start, jac=True, hess=curvature, method="trust-exact", options=options
    )
    return end.x, expected(end.x)
