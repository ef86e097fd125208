"""Phaseograms from a light-curve file of 3PC or of 2PC."""

import re
from functools import cached_property
from pathlib import Path

import numpy as np

from twinbeam.data.binned.phase_columns import unrounded
from twinbeam.data.binned.phaseogram import Array, Phaseogram, from_columns
from twinbeam.data.catalogue.files import TOTAL_COLUMN, band_columns
from twinbeam.data.fits_file import looks_like_fits, open_fits
from twinbeam.data.text_table import MOST_BYTES, Layout, read_table
from twinbeam.errors import InputError
from twinbeam.files import read_text

LIGHTCURVE_TABLE = "GAMMA_LC"
_TOTAL_IN_2PC = "GT100_WtCounts"


def is_lightcurve(path: Path) -> bool:
    return _total_column(path) is not None


def read_lightcurve(path: Path, name: str, emin_gev: float, emax_gev: float | None) -> Phaseogram:
    """Add up the weighted counts of a FITS or text file, and their variances, over a band."""
    return LightCurve(path).band(name, emin_gev, emax_gev)


class LightCurve:
    """Reads each column once, however many bands are tried."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._table: dict[str, Array] = {}

    @cached_property
    def _total(self) -> str | None:
        return _total_column(self._path)

    def band(self, name: str, emin_gev: float, emax_gev: float | None) -> Phaseogram:
        path, table = self._path, self._table
        try:
            phases, counts = ["Ph_Min", "Ph_Max"], band_columns(emin_gev, emax_gev)
        except ValueError as error:
            raise InputError(path, f"has no band {name!r}", str(error)) from None
        if self._total == _TOTAL_IN_2PC:
            if emin_gev < 0.1:
                cause = "is a 2PC file, which starts at 0.1 GeV"
                raise InputError(path, cause, f"Raise the emin of band {name!r}")
            phases, counts = ["Phase_Min", "Phase_Max"], list(map(_as_in_2pc, counts))
        errors = [f"Unc_{column}" for column in counts]
        if unread := [column for column in (*counts, *errors) if column not in table]:
            read = _read_text if self._total and not looks_like_fits(path) else _read_fits
            table |= read(path, phases, unread)
        return from_columns(
            path,
            name,
            table[phases[0]],
            table[phases[1]],
            np.sum([table[column] for column in counts], axis=0),
            np.sum([table[column] ** 2 for column in errors], axis=0),
            {"source": path.name, "emin_gev": emin_gev, "emax_gev": emax_gev},
        )


def _total_column(path: Path) -> str | None:
    """The name of the counts above 0.1 GeV, which tells the catalogues apart. None for others."""
    totals = TOTAL_COLUMN, _TOTAL_IN_2PC
    if looks_like_fits(path):
        with open_fits(path) as file:
            return next((total for total in totals if file.has(LIGHTCURVE_TABLE, total)), None)
    text = read_text(path, MOST_BYTES)
    # A comment may name the column that a table of another layout was made from.
    rows = re.findall(r"(?i)^.*ph(?:ase)?.m(?:in|ax).*$", text[:100_000], re.MULTILINE)
    return next((total for total in totals if re.search(f"(?i)unc.{total}", str(rows))), None)


def _read_fits(path: Path, phases: list[str], others: list[str]) -> dict[str, Array]:
    with open_fits(path) as file:
        columns = file.read(LIGHTCURVE_TABLE, [*phases, *others])
    return {column: values.astype(float) for column, values in columns.items()}


def _read_text(path: Path, phases: list[str], others: list[str]) -> dict[str, Array]:
    """Its phases have three decimals, though its bins are even and may be 0.00125 wide."""
    ends = ["phase_min", "phase_max"]
    names = dict(zip([*others, *phases], [*map(str.lower, others), *ends], strict=True))
    aliases = dict(zip(("ph_min", "ph_max"), ends, strict=True))
    layout = Layout(list(names.values()), (), "Give the catalogue's file whole", aliases)
    columns = unrounded(read_table(path, layout).columns)
    # Its four decimals round the errors of the faintest bins to zero.
    columns |= {k: np.where(v == 0, 5e-5, v) for k, v in columns.items() if k.startswith("unc_")}
    return {own: columns[known] for own, known in names.items()}


def _as_in_2pc(column: str) -> str:
    if column == TOTAL_COLUMN:
        return _TOTAL_IN_2PC
    low, high, _ = column.split("_")
    return f"GT{low}_WtCounts" if high == "100000" else f"{low}_{high}_WtCounts"
