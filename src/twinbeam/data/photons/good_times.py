"""Good time intervals (GTIs), as rows of start and stop in seconds from Fermi's epoch."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile, open_fits
from twinbeam.data.photons.events import from_epoch
from twinbeam.data.photons.instruments import clock
from twinbeam.errors import InputError

_NEAR = 30.0  # seconds


def own_intervals(file: FitsFile) -> Array:
    """Those of all its GTI tables: a file may have one for each detector, or each merged part."""
    file.header("GTI")
    ends = [
        [from_epoch(file, table, name, file.floats(table, name)) for name in ("START", "STOP")]
        for table in file.like("GTI")
    ]
    intervals = np.hstack(ends).T
    return intervals[~np.isnan(intervals).any(axis=1)]


def intervals_for(photons: FitsFile, path: Path) -> Array:
    """The intervals of another file, which must count time as the photons do."""
    with open_fits(path) as file:
        systems = clock(file, "GTI")[1], clock(photons)[1]
        if all(systems) and systems[0] != systems[1]:
            raise InputError(
                path,
                f"has times in {systems[0]}, and {photons.path} in {systems[1]}",
                "Give intervals that are barycentred if the photons are, and not otherwise",
            )
        return own_intervals(file)


def within(seconds: Array, intervals: Array) -> NDArray[np.bool_]:
    """Which times lie in an interval, ends included. Intervals may overlap, in any order."""
    starts, stops = intervals[np.argsort(intervals[:, 0])].T
    reach = np.append(-np.inf, np.maximum.accumulate(stops))
    return seconds <= reach[np.searchsorted(starts, seconds, side="right")]


def are_strays(seconds: Array, inside: NDArray[np.bool_], intervals: Array) -> bool:
    """Whether the photons outside are only a few, just beyond ends that were rounded."""
    outside = seconds[~inside]
    few = outside.size <= max(2, 1e-3 * seconds.size)
    return few and bool(within(outside, intervals + np.array([-_NEAR, _NEAR])).all())
