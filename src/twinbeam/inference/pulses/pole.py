"""The paper's guess that the magnetic pole lies at the azimuth of one beam's axis (its 4.1.2).

The radio peak is taken to leave the star itself, as the pole faces us. Light from the star arrives
at t_psr + k, where k is the phase zero of the time delay. Beam1's axis faces us at t_psr = -θQ.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array

ALIGNED_DEG = 30
"""A pole at a random azimuth is this near to an axis one time in three."""


def pole_offsets(draws: Mapping[str, Array], radio_phase: float) -> Array:
    """By how many degrees the pole leads the nearer axis, from -90 to 90, for each draw."""
    k = draws["t0"] - (draws["z_cos_theta_a"] - draws["rho_sin_theta_a"]) / (2 * np.pi)
    return np.asarray((360 * (k - radio_phase) - draws["theta_q_deg"] + 90) % 180 - 90)


def _resultant(offsets_deg: Sequence[float] | Array) -> complex:
    """The angles are doubled, since the two axes are half a turn apart."""
    return complex(np.mean(np.exp(2j * np.radians(offsets_deg))))


def mean_offset(offsets_deg: Sequence[float] | Array) -> float:
    return float(np.degrees(np.angle(_resultant(offsets_deg))) / 2)


class PoleTest(NamedTuple):
    pulsars: int
    aligned: int
    mean_deg: float
    p_value: float
    """Of the V test (Durand & Greenwood 1958): for a pole at random, against one at an axis."""
    rayleigh_p_value: float
    """Against one at any fixed offset. Only if this is small does the mean say anything."""


def pole_test(offsets_deg: Sequence[float]) -> PoleTest:
    from astropy.stats import rayleightest  # Slow to load, and only a catalogue needs it.

    count, aligned = len(offsets_deg), int(np.sum(np.abs(offsets_deg) <= ALIGNED_DEG))
    p_value = math.erfc(_resultant(offsets_deg).real * math.sqrt(count)) / 2
    rayleigh = float(rayleightest(2 * np.radians(offsets_deg)))
    return PoleTest(count, aligned, mean_offset(offsets_deg), p_value, rayleigh)
