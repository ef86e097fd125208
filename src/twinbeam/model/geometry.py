"""The model in three dimensions, for drawing: z points north, and we lie in the x-z plane.

Beam2's site and axis are the opposites of Beam1's. As in the paper, Beam1 is the northern beam
for `z` > 0, and its equation 1 then puts us in the south, at ΘA from the southern pole.
"""

import numpy as np

from twinbeam.model.equations import Array, axis_direction, phase_zero
from twinbeam.model.parameters import BandParameters


def _vectors(radius: Array | float, turns: Array | float, height: Array | float) -> Array:
    azimuth = 2 * np.pi * np.asarray(turns)
    return np.stack(
        np.broadcast_arrays(radius * np.cos(azimuth), radius * np.sin(azimuth), height), -1
    )


def site(t_psr: Array | float, band: BandParameters, beam: int, height: float = 0.0) -> Array:
    """In light-cylinder radii, for a point `height` × `sigma_ver` above the site's middle."""
    return (3 - 2 * beam) * _vectors(band.rho, t_psr, band.z + height * band.sigma_ver)


def beam_axis(
    t_psr: Array | float, band: BandParameters, beam: int, theta_a_deg: float = 0.0
) -> Array:
    """An axis that moves is that of the photons seen from ΘA, and by default its middle one."""
    theta_c, theta_q = axis_direction(np.asarray(t_psr), band, theta_a_deg, beam)
    return (3 - 2 * beam) * _vectors(
        np.sin(theta_c), t_psr + theta_q / (2 * np.pi), np.cos(theta_c)
    )


def lead(pair: BandParameters, first: BandParameters, theta_a_deg: float) -> float:
    """The turns by which a pair's first site is ahead of the `first` pair's, in azimuth."""
    return phase_zero(first, theta_a_deg) - phase_zero(pair, theta_a_deg)


def seen_phases(pair: BandParameters, theta_a_deg: float, beam: int, points: int) -> Array:
    """Even steps of t_psr over a turn, but for those of the time delay's inner roots."""
    anomaly = np.linspace(0, 2 * np.pi, points)
    mean = anomaly - pair.rho * np.sin(np.radians(theta_a_deg)) * np.sin(anomaly)
    is_outer = np.abs(mean - np.pi) < np.pi + 1e-9
    is_outer[[0, -1]] = is_outer[1]  # These ends have M = 0 too.
    return anomaly[is_outer] / (2 * np.pi) - (2 * beam - 1) / 4


def line_of_sight(theta_a_deg: float, turns: Array | float = 0.0) -> Array:
    """Towards us. In the frame of a star that has made t_psr turns, `turns` is -t_psr."""
    theta_a = np.radians(theta_a_deg)
    return _vectors(np.sin(theta_a), turns, -np.cos(theta_a))
