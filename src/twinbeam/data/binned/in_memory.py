"""A user's arrays and tables, as one table for each band."""

from typing import Any

import numpy as np
from astropy.table import Table

from twinbeam.data.binned.phaseogram_files import NamedTable
from twinbeam.data.text_table import as_numbers
from twinbeam.errors import InputError

_PLAIN_UNITS = ("", "ct", "ct2", "ph", "ph2", "cycle")


def split_table(given: Any, name: str) -> list[NamedTable]:
    """An astropy or pandas table. A column `band` divides its rows, and else it has this name."""
    if isinstance(given, Table):
        table = given
    else:
        frame = given.reset_index(drop=given.index.name in (None, *given.columns))
        if frame.columns.has_duplicates:
            raise InputError(f"band {name!r}", "has two columns of one name", "Remove one of them")
        table = Table.from_pandas(frame.rename(columns=str))
    name = str(table.meta.get("band", name))
    labels = np.array(table["band"] if "band" in table.colnames else [name] * len(table), str)
    bands = []
    for label in dict.fromkeys(labels.tolist() or [name]):
        rows = table[labels == label]
        if "simulated" in rows.colnames and np.any(rows["simulated"]):
            rows.meta["simulated"] = True
        # In a stack of tables, a band that lacked a column has it masked.
        for column in {"variance", "relative_exposure", "gaussian"}.intersection(rows.colnames):
            if np.ma.getmaskarray(rows[column]).all() and len(rows) < len(table):
                rows.remove_column(column)
        bands.append(NamedTable(label, rows))
    return bands


def by_band(values: Any) -> list[Any]:
    """One array, or several, as a list of arrays."""
    listed = isinstance(values, list | tuple) and any(np.iterable(own) for own in values)
    return list(values) if listed or getattr(values, "ndim", 1) == 2 else [values]


def array_table(name: str, simulated: bool, **arrays: Any) -> NamedTable:
    """From one band's `counts` and `edges`, and any other columns. None leaves one out."""
    source, columns = f"band {name!r}", {}
    for column, values in arrays.items():
        unit = str(getattr(values, "unit", None) or "")
        if unit not in _PLAIN_UNITS and column != "exposure":
            remedy = "Give the counts as they were recorded, and the edges in turns"
            raise InputError(source, f"{column} has the unit {unit}", remedy)
        if values is not None or column == "counts":
            columns[column] = as_numbers(source, column, values)
    bins = columns["counts"].size
    for column, values in columns.items():
        needed = bins + 1 if column == "edges" else bins
        if values.size != needed:
            cause = f"{column} has {values.size} values for {bins} bins of counts"
            raise InputError(source, cause, f"Give {needed}")
    edges = columns.pop("edges", np.linspace(0, 1, bins + 1))
    columns |= {"phase_min": edges[:-1], "phase_max": edges[1:]}
    return NamedTable(name, Table(columns, meta={"simulated": True} if simulated else {}))
