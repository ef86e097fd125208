"""Phaseogram files: ECSV as twinbeam writes it, text tables and FITS; and tables in memory."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from astropy.table import Table

from twinbeam.data.binned.lightcurves import is_lightcurve, read_lightcurve
from twinbeam.data.binned.phase_columns import PHASE_COLUMNS, bin_ends, unrounded
from twinbeam.data.binned.phaseogram import Array, Phaseogram, from_columns
from twinbeam.data.fits_file import looks_like_fits, open_fits
from twinbeam.data.text_table import Layout, TextTable, columns_of, read_table, write_ecsv
from twinbeam.errors import InputError
from twinbeam.files import band_name, check_version

FORMAT_VERSION = 3
"""A file has the lowest that reads it whole: 2 with an exposure, 3 with Gaussian errors, else 1."""
_RATES = ("rate", "count_rate", "net_rate", "flux")
_SUBTRACTED = ("excess", "n_excess", "excess_counts", "net", "net_counts")
_LABELS = {"", "band", "simulated", "bin", "index"}
NO_HEADER = "it has no header, so its columns are taken as phase and counts"
_EDGE_OF_A_CUT = 30
"""Counts in a bin, beside which no pulse is exactly empty."""
_EXPOSURES = ("exposure", "relative_exposure")
_OTHER_NAMES = {
    "phase_min": "ph_min phasemin phase_lo phase_low phase_start",
    "phase_max": "ph_max phasemax phase_hi phase_high phase_end phase_stop",
    "phase_centre": "phase_center phase_mid bin_centre bin_center centre center",
    "phase": "pulse_phase phase_deg",
    "counts": "count weighted_counts",
    "error": "err errors sigma unc uncertainty counts_err counts_error count_error",
    "variance": "var",
    "exposure": "expo exposures exposure_time livetime live_time livetime_s ontime exposure_s"
    " exposure_sec exposure_ks exposure_cm2s exposure_cm2_s exptime exp_time t_exp texp",
    "relative_exposure": "rel_exposure exposure_rel fracexp fractional_exposure exposure_fraction"
    " acceptance",
}
_LAYOUT = Layout(
    ("counts",),
    (*PHASE_COLUMNS, "variance", "error", *_EXPOSURES, "gaussian"),
    "Name the columns phase_min, phase_max, counts and, for weighted counts, variance or error",
    {other: name for name, others in _OTHER_NAMES.items() for other in others.split()},
    unnamed=("phase", "counts"),
    stand_ins=("profile", *_SUBTRACTED, *_RATES),
)


@dataclass(frozen=True, eq=False)
class NamedTable:
    """One band's table in memory, to be read as a file would be."""

    name: str
    table: Table

    def __str__(self) -> str:
        return f"band {self.name!r}"


def write_phaseogram(data: Phaseogram, path: Path) -> None:
    table = phaseogram_table(data)
    version = 3 if data.gaussian else 1 if data.exposure is None else 2
    table.meta = {"format_version": version, "band": data.name, **data.meta}
    write_ecsv(table, path)


def phaseogram_table(data: Phaseogram) -> Table:
    """The counts as they were recorded."""
    seen = data.observed
    columns = {"phase_min": data.edges[:-1], "phase_max": data.edges[1:], "counts": seen.counts}
    further = {"variance": seen.variance, "relative_exposure": data.exposure}
    further["gaussian"] = np.ones(seen.counts.size) if data.gaussian else None
    return Table(columns | {name: v for name, v in further.items() if v is not None})


def read_phaseogram(source: Path | NamedTable) -> Phaseogram:
    """Read one band. Its name is the file's own record of it, or else comes from the file name.

    A file of 2PC or 3PC gives all its counts above 0.1 GeV.
    """
    if isinstance(source, NamedTable):
        name, table = source.name, columns_of(source, source.table, _LAYOUT)
        table.meta.pop("band", None)
    elif is_lightcurve(source):
        return read_lightcurve(source, band_name(source), 0.1, None)
    else:
        table = _read_fits(source) if looks_like_fits(source) else read_table(source, _LAYOUT)
        name = str(table.meta.pop("band", band_name(source)))
    columns, meta = table.columns, table.meta
    if stored := "format_version" in meta:
        check_version(source, meta.pop("format_version"), FORMAT_VERSION)
    else:
        columns = unrounded(columns, columns["counts"])
    variance, exposure = _variance(source, table), _exposure(source, table)
    (low, high), counts = bin_ends(source, columns), columns["counts"]
    reason = _why_gaussian(source, table, variance)
    if reason and variance is not None and _is_rate(table):
        widths = (high - low) / np.mean(high - low)  # The model gives a wider bin more.
        counts, variance = counts * widths, variance * widths**2
    data = from_columns(
        source, name, low, high, counts, variance, meta, gaussian=bool(reason), **exposure
    )
    if stored:
        return data
    notes = [f"table {source.name}: {note}" for note in _notes(table, data, reason)]
    return replace(data, meta=meta | {"warnings": notes}) if notes else data


def _is_rate(table: TextTable) -> bool:
    per_second = re.search(r"/ ?k?s|\bk?s\W*-1|hz", table.units.get("counts", ""), re.IGNORECASE)
    return bool(per_second) or _LAYOUT.main(table.names) in _RATES


def _why_gaussian(source: object, table: TextTable, variance: Array | None) -> str:
    """Empty for counts, raw or weighted."""
    main, columns = _LAYOUT.main(table.names), table.columns
    reasons = {
        "is marked as Gaussian": np.any(columns.get("gaussian", 0)),
        "holds rates": main in _RATES or (_is_rate(table) and variance is not None),
        "is background-subtracted": main in _SUBTRACTED,
        "has negative values": variance is not None and (columns["counts"] < 0).any(),
    }
    reason = next((words for words, holds in reasons.items() if holds), "")
    if reason and not {"variance", "error"} & columns.keys():
        raise InputError(source, f"{reason}, and has no errors", "Add a column named error")
    return "" if variance is None else reason


def _notes(table: TextTable, data: Phaseogram, why_gaussian: str) -> Iterator[str]:
    if not table.has_header:
        yield NO_HEADER
    used = {*table.columns, _LAYOUT.main(table.names), *_LABELS}
    if unused := [name for name in table.names if name not in used]:
        yield f"these columns are not used: {', '.join(unused)}"
    if why_gaussian:
        yield f"it {why_gaussian}, so it is fitted with a Gaussian likelihood"
    elif cut := _cut_in_phase(data):
        yield f"the phases {cut} are empty, as if cut out, and a fit needs the whole turn"


def _cut_in_phase(data: Phaseogram) -> str:
    """A stretch of empty bins between full ones, in words."""
    if data.exposure is not None:
        return ""
    filled = np.flatnonzero(data.counts)
    variance = data.counts if data.variance is None else data.variance
    is_full = data.counts[filled] ** 2 > _EDGE_OF_A_CUT * variance[filled]
    empty = np.diff(filled, append=filled[0] + data.counts.size) - 1
    for k in np.flatnonzero((empty > 1) & is_full & np.roll(is_full, -1)):
        return f"{data.edges[filled[k] + 1]:.2f} to {data.edges[np.roll(filled, -1)[k]]:.2f}"
    return ""


def _read_fits(path: Path) -> TextTable:
    with open_fits(path) as file:
        known = {table: _LAYOUT.known_as(own) for table, own in file.tables().items()}
        holding = [table for table, names in known.items() if _LAYOUT.main(names)]
        if len(holding) != 1:
            cause = f"has {len(holding) or 'no'} tables with a column counts"
            raise InputError(path, cause, f"Give one table in a file. {_LAYOUT.remedy}")
        [table] = holding
        own = {
            name: file.tables()[table][k]
            for name, k in _LAYOUT.positions(path, known[table]).items()
        }
        values = file.read(table, own.values())
        units = {k: file.column(table, name).unit or "" for k, name in own.items()}
        meta = {"simulated": True} if file.primary.get("SIMULATE") else {}
    if any(column.ndim > 1 for column in values.values()):
        raise InputError(path, "has several values in a cell", "Give one row for each phase bin")
    columns = {k: values[name].astype(float) for k, name in own.items()}
    return TextTable(columns, known[table], meta, units)


def _exposure(source: object, table: TextTable) -> dict[str, Array]:
    found = {name: table.columns[name] for name in _EXPOSURES if name in table.columns}
    if len(found) > 1:
        raise InputError(source, "has both exposure and relative_exposure", "Remove one of them")
    if found and _is_rate(table):
        cause = "has an exposure, and counts that are already a rate"
        raise InputError(source, cause, "Give the counts as they were recorded")
    for name in table.names:
        alike = re.search(r"expos|(live|dead)_?time", name) and not re.search(
            r"count|rate|flux", name
        )
        if alike and not found:
            raise InputError(
                source,
                f"has a column {name!r} but none named exposure",
                "Give each bin's exposure under that name, or remove the column",
            )
    return found


def _variance(source: object, table: TextTable) -> Array | None:
    columns, names = table.columns, table.names
    variance, error = columns.get("variance"), columns.get("error")
    if variance is not None:
        return variance
    if error is not None:
        if re.search("%|percent", table.units.get("error", "")):
            raise InputError(source, "gives its error in percent", "Give it in counts")
        # A negative error stays negative, to be refused.
        squares = error * np.abs(error)
        counts = columns["counts"]
        raw = (counts % 1 == 0).all() and np.allclose(error, np.sqrt(np.abs(counts)), 5e-3, 5e-3)
        return None if raw else squares
    if alike := [name for name in names if re.search(r"var|err|unc|sigma", name)]:
        # Fitting weighted counts as Poisson ones would give a wrong answer without a word.
        raise InputError(
            source,
            f"has a column {alike[0]!r} but none named variance or error",
            "Give the counts' variance or error under that name, or remove it for raw counts",
        )
    return None
