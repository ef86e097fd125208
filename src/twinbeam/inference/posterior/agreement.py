"""Whether the bands can share one geometry: each is cross-correlated with the others.

The model's error would absorb a band with another phase zero, or of another source, and move the
geometry without a sign. docs/physical.md gives the thresholds' reasons.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.fit.statistic import variances
from twinbeam.inference.intervals.record import StrayBand

_HARMONICS, _SIGMAS = 20, 3
_LEAST_H = 25
"""A fainter band has no pulse to compare."""
_UNLIKE, _GAIN = 0.5, 0.1
_SHIFTS = np.arange(-500, 500) / 1000
_NEAR = np.abs(_SHIFTS) < 0.25
"""A longer shift may only put one pulse on the other, as their ratio changes with energy."""


class _Correlation(NamedTuple):
    by_shift: Array
    error: float

    @property
    def as_given(self) -> float:
        return float(self.by_shift[_SHIFTS == 0][0])

    @property
    def disagrees(self) -> bool:
        doubt, gain = _SIGMAS * self.error, self.by_shift[_NEAR].max() - self.as_given
        return bool(self.as_given + doubt < _UNLIKE or gain > _GAIN + doubt)


def stray_band(bands: Sequence[Phaseogram]) -> StrayBand | None:
    """Of those that disagree with the rest, the one that is least like the others one by one."""
    bands = [data for data in bands if h_statistic(data) > _LEAST_H]
    if len(bands) < 2:
        return None
    orders = np.arange(1, min(_HARMONICS, *((data.counts.size - 1) // 2 for data in bands)) + 1)
    amplitudes, found = np.array([_amplitudes(data, orders) for data in bands]), []
    for k, data in enumerate(bands):
        others = np.delete(amplitudes, k, axis=0)
        weights = np.sqrt([_power(own) for own in others])
        joint = _correlation(amplitudes[k], weights @ others / np.linalg.norm(weights))
        if joint.disagrees:
            likeness = np.mean([_correlation(amplitudes[k], own).as_given for own in others])
            at = np.argmax(joint.by_shift + _GAIN * _NEAR)
            shift, best = float(_SHIFTS[at]), float(joint.by_shift[at])
            # Of two bands, the fainter is named.
            rank = round(likeness, 6), _power(amplitudes[k])
            found.append((rank, StrayBand(data.name, shift, joint.as_given, min(best, 1.0))))
    return min(found, key=lambda each: each[0])[1] if found else None


def _amplitudes(data: Phaseogram, orders: np.ndarray) -> np.ndarray:
    """Of the harmonics. Noise alone gives each a mean square of 1."""
    excess = data.counts - data.counts.sum() * np.diff(data.edges)
    noise = np.sqrt(variances(data, data.counts).sum()) or 1.0
    return np.asarray(np.exp(2j * np.pi * np.outer(orders, data.centres)) @ excess / noise)


def _power(amplitudes: np.ndarray) -> float:
    """Less that of the noise."""
    return max(float(np.sum(np.abs(amplitudes) ** 2 - 1)), 1.0)


def _correlation(first: np.ndarray, second: np.ndarray) -> _Correlation:
    """Pearson's, corrected for noise, over the harmonics that the H-test finds in either."""
    count = max(int(np.argmax(np.cumsum(np.abs(own) ** 2 - 2))) for own in (first, second)) + 1
    first, second = first[:count], second[:count]
    turned = np.exp(-2j * np.pi * np.outer(_SHIFTS, np.arange(1, count + 1)))
    one, other = _power(first), _power(second)
    error = np.sqrt((one + other + count) / (2 * one * other))
    return _Correlation((turned @ (first * second.conj())).real / np.sqrt(one * other), error)
