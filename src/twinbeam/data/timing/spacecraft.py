"""Where the spacecraft was at each photon, in metres from the geocentre, on J2000 axes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.events import ANGLES, time_offset
from twinbeam.errors import InputError

RECOVERY_ERROR = 30e-6
"""Seconds: the typical error of `recover_positions`, most of it from the orbit's eccentricity."""

_EARTH_GM = 3.986004e14
_ORBIT_RADIUS, _INCLINATION = 6.917e6, np.radians(25.7)
_LONGEST_STEP = 600.0
"""Seconds. Rows further apart would place the spacecraft to worse than a microsecond."""


class Orbit:
    """The rows of one or more FT2 files. Each has the position at its start."""

    def __init__(self, paths: Sequence[Path]) -> None:
        parts = [_read_rows(path) for path in paths]
        starts, stops, positions = (np.concatenate(column) for column in zip(*parts, strict=True))
        self.starts, order = np.unique(starts, return_index=True)
        self.stops, self._positions = stops[order], positions[order]

    def _rows(self, seconds: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The row of each time, and its neighbour: the next, unless a gap comes between."""
        last = self.starts.size - 1
        row = np.maximum(np.searchsorted(self.starts, seconds, side="right") - 1, 0)
        ahead = np.where(row < last, self.starts[np.minimum(row + 1, last)] - seconds, np.inf)
        behind = np.where(row > 0, seconds - self.starts[row - 1], np.inf)
        return row, np.where(ahead <= behind, row + 1, row - 1)

    def covers(self, seconds: Array) -> NDArray[np.bool_]:
        row, neighbour = self._rows(seconds)
        inside = (seconds >= self.starts[row]) & (seconds <= self.stops[row])
        return inside & (np.abs(self.starts[neighbour] - seconds) <= _LONGEST_STEP)

    def positions(self, seconds: Array) -> Array:
        """Follow a circular orbit through the two rows, which is good to metres over a row."""
        row, neighbour = self._rows(seconds)
        first, second = (self._positions[rows].astype(float) for rows in (row, neighbour))
        rate = np.sqrt(_EARTH_GM / np.linalg.norm(first, axis=1) ** 3)
        turned, step = (rate * (t - self.starts[row]) for t in (seconds, self.starts[neighbour]))
        first *= (np.sin(step - turned) / np.sin(step))[:, None]
        return first + second * (np.sin(turned) / np.sin(step))[:, None]


def _read_rows(path: Path) -> tuple[Array, Array, np.ndarray]:
    with open_fits(path) as file:
        rows = file.read("SC_DATA", ["START", "STOP", "SC_POSITION"])
        offset = time_offset(file, "SC_DATA")
    positions = rows["SC_POSITION"].reshape(-1, 3)
    real = np.abs(np.linalg.norm(positions, axis=1) / _ORBIT_RADIUS - 1) < 0.1
    if real.sum() < 2:
        raise InputError(
            path, "has no SC_POSITION in a low orbit, in metres", "Give Fermi's own FT2 file"
        )
    return rows["START"][real] + offset, rows["STOP"][real] + offset, positions[real]


def recover_positions(photons: dict[str, np.ndarray]) -> Array:
    """Find the zenith from each photon's direction on the sky and against the horizon.

    With zenith angle Z and azimuth A, the zenith's declination φ solves
    sin δ = sin φ cos Z + cos φ sin Z cos A. The orbit's radius is not known, and is taken as fixed.
    """
    ra, dec, zenith, azimuth = (np.radians(photons[name], dtype=float) for name in ANGLES)
    sin_zenith, up = np.sin(zenith), np.cos(zenith)
    north, east = sin_zenith * np.cos(azimuth), sin_zenith * np.sin(azimuth)
    middle = np.arctan2(up, north)
    half = np.arccos(np.clip(np.sin(dec) / np.maximum(np.hypot(up, north), 1e-12), -1, 1))
    roots = (np.array([middle - half, middle + half]) + np.pi) % (2 * np.pi) - np.pi
    # Near the horizon both roots can lie within the orbit's reach; their mean halves the error.
    both = (np.abs(roots) < _INCLINATION).all(axis=0)
    nearer = np.where(np.abs(roots[0]) < np.abs(roots[1]), roots[0], roots[1])
    latitude = np.where(both, roots.mean(axis=0), nearer)
    sin, cos = np.sin(latitude), np.cos(latitude)
    longitude = ra - np.arctan2(east, up * cos - north * sin)
    return _ORBIT_RADIUS * np.column_stack([cos * np.cos(longitude), cos * np.sin(longitude), sin])
