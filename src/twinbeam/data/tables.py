"""Phaseogram files: ECSV as twinbeam writes it, text tables, and FITS."""

import re
from pathlib import Path

import numpy as np
from astropy.table import Table

from twinbeam.data.fitsfile import looks_like_fits, open_fits
from twinbeam.data.lightcurves import LIGHTCURVE_TABLE, read_lightcurve
from twinbeam.data.phasecolumns import PHASE_COLUMNS, bin_ends
from twinbeam.data.phaseogram import Array, Phaseogram, from_columns
from twinbeam.data.texttable import Layout, TextTable, read_table, write_ecsv
from twinbeam.errors import InputError
from twinbeam.files import band_name, check_version

FORMAT_VERSION = 1
_OTHER_NAMES = {
    "phase_min": "ph_min phasemin phase_lo phase_low phase_start",
    "phase_max": "ph_max phasemax phase_hi phase_high phase_end phase_stop",
    "phase_centre": "phase_center phase_mid bin_centre bin_center centre center",
    "phase": "pulse_phase phase_deg",
    "counts": "count weighted_counts",
    "error": "err errors sigma unc uncertainty counts_err counts_error count_error",
    "variance": "var",
}
_LAYOUT = Layout(
    ("counts",),
    (*PHASE_COLUMNS, "variance", "error"),
    "Name the columns phase_min, phase_max, counts and, for weighted counts, variance or error",
    {other: name for name, others in _OTHER_NAMES.items() for other in others.split()},
)


def write_phaseogram(data: Phaseogram, path: Path) -> None:
    table = phaseogram_table(data)
    table.meta = {"format_version": FORMAT_VERSION, "band": data.name, **data.meta}
    write_ecsv(table, path)


def phaseogram_table(data: Phaseogram) -> Table:
    columns = {"phase_min": data.edges[:-1], "phase_max": data.edges[1:], "counts": data.counts}
    return Table(columns | ({} if data.variance is None else {"variance": data.variance}))


def read_phaseogram(path: Path) -> Phaseogram:
    """Read one band. Its name is the file's own record of it, or else comes from the file name."""
    found = _read_fits(path) if looks_like_fits(path) else read_table(path, _LAYOUT)
    if isinstance(found, Phaseogram):
        return found
    columns, names, meta = found
    check_version(path, meta.pop("format_version", FORMAT_VERSION), FORMAT_VERSION)
    variance = _variance(path, columns, names)
    name = str(meta.pop("band", band_name(path)))
    return from_columns(path, name, *bin_ends(path, columns), columns["counts"], variance, meta)


def _read_fits(path: Path) -> TextTable | Phaseogram:
    """A file of 2PC or 3PC gives all its counts above 0.1 GeV."""
    with open_fits(path) as file:
        known = {table: _LAYOUT.known_as(own) for table, own in file.tables().items()}
        holding = [table for table, names in known.items() if "counts" in names]
        if not holding and file.has(LIGHTCURVE_TABLE):
            return read_lightcurve(path, band_name(path), 0.1, None)
        if len(holding) != 1:
            cause = f"has {len(holding) or 'no'} tables with a column counts"
            raise InputError(path, cause, f"Give one table in a file. {_LAYOUT.remedy}")
        [table] = holding
        own = {
            name: file.tables()[table][k]
            for name, k in _LAYOUT.positions(path, known[table]).items()
        }
        values = file.read(table, own.values())
        meta = {"simulated": True} if file.primary.get("SIMULATE") else {}
    if any(column.ndim > 1 for column in values.values()):
        raise InputError(path, "has several values in a cell", "Give one row for each phase bin")
    return TextTable({k: values[name].astype(float) for k, name in own.items()}, known[table], meta)


def _variance(path: Path, columns: dict[str, Array], names: list[str]) -> Array | None:
    variance, error = columns.get("variance"), columns.get("error")
    if variance is not None:
        return variance
    if error is not None:
        # A negative error stays negative, to be refused.
        squares = error * np.abs(error)
        counts = columns["counts"]
        raw = (counts % 1 == 0).all() and np.allclose(error, np.sqrt(np.abs(counts)), 5e-3, 5e-3)
        return None if raw else squares
    for name in (name for name in names if re.search(r"var|err|unc|sigma", name)):
        # Fitting weighted counts as Poisson ones would give a wrong answer without a word.
        raise InputError(
            path,
            f"has a column {name!r} but none named variance or error",
            "Give the counts' variance or error under that name, or remove it for raw counts",
        )
    return None
