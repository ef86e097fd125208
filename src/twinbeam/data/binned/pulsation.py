"""Whether photons are pulsed, and whether the pulse holds its phase."""

import math

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram

SIGNIFICANT_P_VALUE = 1e-3
"""A profile is pulsed if a flat one would look as uneven less often than this."""
_HARMONICS = 20
_FINE_BINS = 8192
"""Binning this finely changes H by less than 2 parts in 10^5."""
_STRETCHES = 8


def _powers(data: Phaseogram) -> Array:
    """Each harmonic's power, which averages 2 for a flat profile."""
    seen, widths = data.observed, np.diff(data.edges)
    shares = widths if data.exposure is None else widths * data.exposure
    excess = seen.counts - seen.counts.sum() * shares
    variances = seen.counts if seen.variance is None else seen.variance
    variance = variances.sum() or math.inf
    orders = np.arange(1, min(_HARMONICS, (data.counts.size - 1) // 2) + 1)
    waves = np.exp(2j * np.pi * np.outer(orders, data.centres))
    if data.exposure is None and not data.gaussian:
        return 2 * np.abs((waves * excess).sum(axis=1)) ** 2 / variance
    # Uneven noise correlates the harmonics, so each is made orthogonal to those before it.
    noise = np.sqrt(variances if data.gaussian else variance * shares)
    terms = np.column_stack([np.ones(widths.size), np.ascontiguousarray(waves.T).view(float)])
    basis = np.linalg.qr(terms * (shares / noise)[:, None]).Q[:, 1:]
    return ((excess / noise @ basis) ** 2).reshape(-1, 2).sum(axis=1)


def h_statistic(data: Phaseogram) -> float:
    """The H-test of de Jager, Raubenheimer & Swanepoel (1989), on binned and weighted counts."""
    powers = _powers(data)
    return float(np.max(np.cumsum(powers) - 4 * np.arange(powers.size)))


def ln_chance(h: float) -> float:
    """ln of the chance that a flat profile reaches this H (de Jager & Büsching 2010)."""
    return -0.4 * h


def histogram(phases: Array, weights: Array | None, bins: int = _FINE_BINS) -> Phaseogram:
    index = np.floor(phases.astype(float) * bins).astype(int) % bins
    squares = None if weights is None else np.bincount(index, weights**2, bins).astype(float)
    counts = np.bincount(index, weights, bins).astype(float)
    return Phaseogram("photons", np.linspace(0, 1, bins + 1), counts, squares)


def growth_of_h(times: Array, phases: Array, weights: Array | None) -> tuple[Array, Array, Array]:
    """Times, H of the photons up to each, and the share of the last H that a steady pulse has."""
    stretches = np.array_split(np.argsort(times, kind="stable"), min(times.size, 60))
    weights = np.ones(times.size) if weights is None else weights
    parts = [histogram(phases[rows], weights[rows]) for rows in stretches]
    counts, variances = np.cumsum(
        [(part.counts, part.variance) for part in parts], axis=0
    ).swapaxes(0, 1)
    so_far = (Phaseogram("", parts[0].edges, *pair) for pair in zip(counts, variances, strict=True))
    dates = np.array([times[rows[-1]] for rows in stretches])
    share = variances.sum(axis=1) / (variances[-1].sum() or math.inf)
    return dates, np.array([h_statistic(data) for data in so_far]), share


def drifts(times: Array, phases: Array, weights: Array | None) -> bool:
    """Whether stretches of time are each pulsed, but add up to much less than they should.

    The power of a steady pulse grows in step with the number of photons.
    """

    def excess(rows: np.ndarray) -> float:
        data = histogram(phases[rows], None if weights is None else weights[rows])
        return float(_powers(data).sum()) - 2 * _HARMONICS

    order = np.argsort(times, kind="stable")
    apart = sum(excess(rows) for rows in np.array_split(order, _STRETCHES))
    return excess(order) < 0.8 * apart - 5 * math.sqrt(4 * _HARMONICS * _STRETCHES)
