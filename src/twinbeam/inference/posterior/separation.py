"""A posterior's separate modes: groups of draws that a deep valley in some parameter divides."""

from collections.abc import Mapping

import numpy as np
from scipy.ndimage import gaussian_filter1d

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.intervals.record import Mode
from twinbeam.inference.posterior.draws import SEEN
from twinbeam.inference.posterior.summaries import unwrapped
from twinbeam.model.parameters import SECOND

_DIVIDING = ("theta_a_deg", "theta_c_deg", "theta_q_deg", "speed", "t0", *SEEN)
_DESCRIBED = ("theta_a_deg", "rho", "z", "t0", "theta_c_deg", "theta_q_deg", "speed")
_VALLEY, _LEAST_WEIGHT = 0.15, 0.05
"""A valley's density is below this share of both peaks', with this share of all draws each side."""
_CELLS = 400


def mode_numbers(columns: Mapping[str, Array]) -> np.ndarray:
    """For each draw, from 1 for the mode that has the most."""
    dividing = {name: v for name, v in columns.items() if name.removeprefix(SECOND) in _DIVIDING}
    count = columns["theta_a_deg"].size
    waiting, modes = [np.arange(count)], []
    while waiting:
        rows = waiting.pop()
        valleys = (
            _deepest_valley(unwrapped(name, values[rows]), _LEAST_WEIGHT * count)
            for name, values in dividing.items()
        )
        depth, below = min(valleys, key=lambda valley: valley[0])
        if depth < _VALLEY:
            waiting += [rows[below], rows[~below]]
        else:
            modes.append(rows)
    numbers = np.empty(count, int)
    for number, rows in enumerate(sorted(modes, key=len, reverse=True), 1):
        numbers[rows] = number
    return numbers


def _deepest_valley(values: Array, least: float) -> tuple[float, np.ndarray]:
    """Its density over that of the lower of the peaks on its sides, and which values lie below it.

    The density is a Gaussian kernel estimate, with the bandwidth of Silverman's rule.
    """
    counts, edges = np.histogram(values, _CELLS)
    spread = min(values.std(), np.ptp(np.quantile(values, [0.25, 0.75])) / 1.34)
    bandwidth = max(0.9 * spread * values.size**-0.2 / (edges[1] - edges[0]), 1)
    density = gaussian_filter1d(counts.astype(float), bandwidth)
    peaks = np.minimum(np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1])
    before = np.cumsum(counts)
    allowed = np.minimum(before, values.size - before) >= least
    depths = np.where(allowed, density / np.maximum(peaks, 1e-300), np.inf)
    return float(depths.min()), values < edges[depths.argmin() + 1]


def described(columns: Mapping[str, Array]) -> list[Mode]:
    """By the column `mode`, in its order."""
    names, modes = [name for name in columns if name.removeprefix(SECOND) in _DESCRIBED], []
    for number in np.unique(columns["mode"]):
        own = columns["mode"] == number
        levels = (np.quantile(unwrapped(k, columns[k][own]), [0.05, 0.5, 0.95]) for k in names)
        modes.append(
            Mode(
                float(own.mean()),
                dict(zip(names, (tuple(own.tolist()) for own in levels), strict=True)),
            )
        )
    return modes
