"""An event list of any instrument as the columns that a selection works on, and their repeats."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.energies import EnergyColumn, read_energies
from twinbeam.data.fits_file import FitsFile
from twinbeam.data.photons import events, subspace
from twinbeam.data.photons.event_phases import phase_column, read_phases
from twinbeam.data.photons.selection_notes import Remarks
from twinbeam.data.sky import from_pixels

WEIGHT = "WEIGHT"
COPY = "COPY"
"""The column of `copy_numbers`."""

Columns = dict[str, np.ndarray]


@dataclass
class EventList:
    columns: Columns
    """ENERGY and PULSE_PHASE are NaN where a photon has none."""
    coverage: subspace.Coverage
    dated: bool
    """If not, TIME only numbers the photons."""
    no_phase: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_event_list(
    file: FitsFile,
    energy: EnergyColumn,
    phases: bool | str,
    weight_column: str | None,
    directions: bool,
) -> EventList:
    """`phases` asks for the file's own, and may name their column. `directions` needs RA, DEC."""
    rows = file.header("EVENTS")["NAXIS2"]
    name = phase_column(file, phases if isinstance(phases, str) else None) if phases else None
    dated = not phases or events.has_dates(file)
    extra = [name for name in events.ANGLES if file.has("EVENTS", name)]
    # Folding needs every direction, and the file's own phases need none.
    columns = file.read("EVENTS", extra) if phases else events.read_events(file, extra)
    columns |= events.read_events(file, ["TIME"]) if dated else {"TIME": np.arange(1.0, rows + 1)}
    if directions and not {"RA", "DEC"} <= columns.keys():
        columns |= from_pixels(file)
    if weight_column and (weights := events.read_weights(file, weight_column)) is not None:
        columns[WEIGHT] = weights

    columns["ENERGY"], assumed = read_energies(file, energy)
    stated = subspace.stated(file)
    if energy != EnergyColumn():
        stated = replace(stated, energy_mev=None)  # The keywords speak of ENERGY as it is.
    found = EventList(columns, subspace.confirmed(stated, columns), dated)
    if assumed:
        found.notes.append(assumed)
    found.warnings += [
        f"its DSS keywords are stale, and are not used: they state {words}"
        for words in found.coverage.stale
    ]
    if len(file.like("EVENTS")) > 1:
        found.warnings.append("it has several EVENTS tables, and only the first is read")
    if name:
        columns["PULSE_PHASE"], found.no_phase, warnings = read_phases(file, name, columns["TIME"])
        found.warnings += warnings
    return found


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
    """Rows in order of time, without repeats. Event numbers are not in every file, nor unique."""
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
