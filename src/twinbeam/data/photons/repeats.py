"""Photons that are listed twice. Event numbers are not in every file, nor unique."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.photons.event_list import Columns
from twinbeam.data.photons.selection_notes import Remarks

COPY = "COPY"
"""The column of `copy_numbers`."""


def copy_numbers(columns: Columns, lat: bool, path: Path, remarks: Remarks) -> np.ndarray:
    """How many other photons of one file, in earlier rows, have each one's time and energy.

    None of the LAT's do. X-ray photons often share a frame and a channel, most at the pulse's peak.
    """
    numbers = np.zeros(columns["TIME"].size, np.int32)
    if lat or not numbers.size:
        return numbers
    order, new = _sorted(columns, ["TIME", "ENERGY"])
    places = np.arange(order.size)
    numbers[order] = places - np.maximum.accumulate(places * new)
    if (count := np.count_nonzero(numbers)) > 0.05 * numbers.size:
        remarks.add(
            path,
            f"{count} of {numbers.size} photons share their time and energy with another, and are"
            " kept. If the file was merged from parts that overlap, give the parts",
        )
    return numbers


def first_of_each(columns: Columns, dated: bool) -> NDArray[np.intp]:
    """Rows in order of time, without repeats."""
    keys = ["TIME", "ENERGY"]
    if columns[COPY].any():
        keys.append(COPY)
    if not dated:
        keys.append("PULSE_PHASE")
    order, new = _sorted(columns, keys)
    return order[new]


def _sorted(columns: Columns, keys: list[str]) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Rows in order of the keys, and which of those differ from the one before."""
    order = np.lexsort([columns[key] for key in reversed(keys)])
    new = np.ones(order.size, bool)
    new[1:] = np.any([np.diff(columns[key][order]) != 0 for key in keys], axis=0)
    return order, new
