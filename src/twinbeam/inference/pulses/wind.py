"""The magnetic obliquity α and the viewing angle ζ of a striped wind, from the peaks' separation.

We see a pulse whenever the wind's current sheet, at the magnetic equator, crosses our line of
sight: cos α cos ζ + sin α sin ζ cos 2πφ = 0. The two roots lie Δ apart, with
cos πΔ = cot α cot ζ (Pétri 2011). They merge at α + ζ = 90°.
"""

import numpy as np
from scipy.special import ndtr

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.pulses.record import BandPulses

ANGLES_DEG = np.arange(0.25, 90, 0.5)
"""The middles of the cells of `wind_density`, in both angles."""
MODEL_ERROR, MERGED_BELOW, THICKNESS_DEG = 0.04, 0.12, 8.0
"""The relation's error and the least Δ that shows two peaks, in turns; and the sheet's reach."""


def separation(alpha_deg: Array, zeta_deg: Array) -> Array:
    """Δ in turns, up to a half. Zero where the sheet does not reach us."""
    product = np.tan(np.radians(alpha_deg)) * np.tan(np.radians(zeta_deg))
    return np.asarray(np.arccos(1 / np.maximum(product, 1)) / np.pi)


def wind_density(band: BandPulses) -> Array:
    """Each cell's probability, with a row for each ζ. Without a pulse, it is the prior.

    That is uniform in α, and isotropic in ζ.
    """
    alpha, zeta = np.meshgrid(ANGLES_DEG, ANGLES_DEG)
    density = np.sin(np.radians(zeta)) * (_likelihood(band, alpha, zeta) if band.peaks else 1)
    return np.asarray(density / density.sum())


def _likelihood(band: BandPulses, alpha: Array, zeta: Array) -> Array:
    expected = separation(alpha, zeta)
    if seen := band.values.get("separation"):
        misses = (min(seen.value, 1 - seen.value) - expected) / np.hypot(MODEL_ERROR, seen.error)
        likelihood = np.exp(-(misses**2) / 2)
    else:
        likelihood = ndtr((MERGED_BELOW - expected) / MODEL_ERROR)
    reaches_us = np.exp(-((np.maximum(90 - alpha - zeta, 0) / THICKNESS_DEG) ** 2) / 2)
    return np.asarray(likelihood * reaches_us)


def wind_draws(band: BandPulses, count: int, seed: int) -> dict[str, Array]:
    density, rng = wind_density(band), np.random.default_rng(seed)
    cells = np.unravel_index(rng.choice(density.size, count, p=density.ravel()), density.shape)
    zeta, alpha = (ANGLES_DEG[own] + rng.uniform(-0.25, 0.25, count) for own in cells)
    return {"alpha_deg": alpha, "zeta_deg": zeta}


def wind_intervals(band: BandPulses) -> dict[str, tuple[float, float, float]]:
    """Each angle's median, and the ends of its shortest 90% interval, which may end at 90°."""
    density, edges, found = wind_density(band), np.linspace(0, 90, ANGLES_DEG.size + 1), {}
    for axis, name in enumerate(("alpha_deg", "zeta_deg")):
        below, starts = np.append(0, density.sum(axis=axis).cumsum()), np.linspace(0, 0.1, 101)
        lows, highs = np.interp([starts, starts + 0.9], below, edges)
        k = np.argmin(highs - lows)
        found[name] = float(np.interp(0.5, below, edges)), float(lows[k]), float(highs[k])
    return found
