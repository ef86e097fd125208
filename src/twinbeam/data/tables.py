"""Phaseogram files: ECSV as twinbeam writes it, and CSV."""

import re
from pathlib import Path

from astropy.table import Table

from twinbeam.data.phaseogram import Phaseogram, from_columns
from twinbeam.data.texttable import Layout, read_table, write_ecsv
from twinbeam.errors import InputError
from twinbeam.files import band_name, check_version

FORMAT_VERSION = 1
_LAYOUT = Layout(
    ("phase_min", "phase_max", "counts"),
    ("variance",),
    "Name the columns phase_min, phase_max, counts and, for weighted counts, variance",
)


def write_phaseogram(data: Phaseogram, path: Path) -> None:
    table = Table(
        [data.edges[:-1], data.edges[1:], data.counts],
        names=_LAYOUT.required,
        meta={"format_version": FORMAT_VERSION, "band": data.name, **data.meta},
    )
    if data.variance is not None:
        table["variance"] = data.variance
    write_ecsv(table, path)


def read_phaseogram(path: Path) -> Phaseogram:
    """Read one band. Its name is the file's own record of it, or else comes from the file name."""
    columns, names, meta = read_table(path, _LAYOUT)
    for name in names:
        # Fitting weighted counts as Poisson ones would give a wrong answer without a word.
        if "variance" not in names and re.search(r"var|err|unc|sigma", name):
            raise InputError(
                path,
                f"has a column {name!r} but none named variance",
                "Give the counts' variance under that name, or remove the column for raw counts",
            )
    check_version(path, meta.pop("format_version", FORMAT_VERSION), FORMAT_VERSION)
    name = str(meta.pop("band", band_name(path)))
    low, high, counts = (columns[column] for column in _LAYOUT.required)
    return from_columns(path, name, low, high, counts, columns.get("variance"), meta)
