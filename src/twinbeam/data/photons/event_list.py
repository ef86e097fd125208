"""One event list of any instrument, read into the columns that a selection works on."""

from dataclasses import dataclass, field, replace

import numpy as np

from twinbeam.data.energies import EnergyColumn, read_energies
from twinbeam.data.fits_file import FitsFile
from twinbeam.data.photons import events, subspace
from twinbeam.data.photons.event_phases import phase_column, read_phases
from twinbeam.data.sky import from_pixels

WEIGHT = "WEIGHT"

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
