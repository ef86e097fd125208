"""Columns of numbers from an astropy table, ECSV, or text as a spreadsheet or a person saves it."""

import csv
import math
import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from astropy.table import Table

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.numerals import Mark, decimal_mark, number
from twinbeam.errors import InputError
from twinbeam.files import read_text, replacing

_COMMENT = re.compile(r"#(?!N/A$|[A-Z/0]+[!?]$)")
"""A spreadsheet's errors, such as #N/A and #DIV/0!, start like a comment."""
_UNIT = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\])")
_NUMBER_REMEDY = "Write all numbers with one kind of decimal mark, and no thousands separator"
_MOST_LINES_ABOVE, MOST_BYTES = 1000, 50_000_000


class Layout(NamedTuple):
    required: Sequence[str]
    """The first marks the header row."""
    optional: Sequence[str]
    remedy: str
    """For a header that lacks a column."""
    aliases: Mapping[str, str] = {}
    unnamed: Sequence[str] = ()
    """The columns of a file that has just so many, and no header."""
    stand_ins: Sequence[str] = ()
    """Columns that serve as the first required one, in a file that lacks it."""

    def known_as(self, header: Sequence[str]) -> list[str]:
        """Each name in lower case and without its unit, or else the name that it stands for."""
        names = []
        for name in header:
            full, bare = (
                re.sub(r"[\W_]+", "_", text.casefold()).strip("_")
                for text in (name, _UNIT.sub("", name))
            )
            known = full in (*self.required, *self.optional)
            names.append(full if known else self.aliases.get(bare, bare))
        if (main := self.main(names)) in self.stand_ins and "error" not in names:
            own_error = re.compile(rf"{main}_(err|error|unc|sigma)|(e|d|err|sigma)_?{main}")
            return ["error" if own_error.fullmatch(name) else name for name in names]
        return names

    def main(self, names: Sequence[str]) -> str | None:
        """The name under which a file has the first required column."""
        return next((name for name in (self.required[0], *self.stand_ins) if name in names), None)

    def positions(self, source: object, names: list[str]) -> dict[str, int]:
        known, main = [*self.required, *self.optional], self.main(names)
        names = [self.required[0] if name == main else name for name in names]
        for column in known:
            if names.count(column) > 1:
                raise InputError(source, f"has two columns for {column}", "Remove one of them")
        for column in self.required:
            if column not in names:
                alike = get_close_matches(column, [name for name in names if name not in known], 1)
                hint = f"Is it {alike[0]}? " if alike else ""
                raise InputError(source, f"has no column {column}", hint + self.remedy)
        return {column: names.index(column) for column in known if column in names}


class TextTable(NamedTuple):
    columns: dict[str, Array]
    """Those of the layout that the file has. An empty cell is NaN."""
    names: list[str]
    """All the file's columns, as the layout knows them."""
    meta: dict[str, Any]
    units: dict[str, str]
    """Of `columns`, as the file writes them. They may be empty."""
    has_header: bool = True


def read_table(path: Path, layout: Layout) -> TextTable:
    lines = read_text(path, MOST_BYTES).replace("−", "-").rstrip().split("\n")
    first = next((k for k, line in enumerate(lines) if line.strip()), 0)
    if lines[first].startswith("# %ECSV"):
        return _read_ecsv(path, lines[first:], layout)
    return _read_csv(path, lines, layout)


def _read_ecsv(path: Path, lines: list[str], layout: Layout) -> TextTable:
    try:
        table = Table.read(lines, format="ascii.ecsv")
    except (ValueError, KeyError, TypeError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise InputError(path, f"is not valid ECSV ({cause})", "Mend or remake the file") from None
    return columns_of(path, table, layout)


def columns_of(source: object, table: Table, layout: Layout) -> TextTable:
    names, columns, units = layout.known_as(table.colnames), {}, {}
    for name, k in layout.positions(source, names).items():
        columns[name] = as_numbers(source, name, table.columns[k])
        units[name] = str(table.columns[k].unit or "")
    return TextTable(columns, names, dict(table.meta), units)


def as_numbers(source: object, name: str, values: Any) -> Array:
    """Without their unit, and with NaN where they are masked."""
    try:
        given = np.ma.asarray(getattr(values, "value", values))
        numbers = np.array(given.data, dtype=float) if given.dtype.kind in "iufOUS" else None
    except (TypeError, ValueError):
        numbers = None
    if numbers is None or numbers.ndim != 1:
        cause = f"{name} is not one row of numbers"
        raise InputError(source, cause, "Give one number for each phase bin")
    return np.where(np.ma.getmaskarray(given), np.nan, numbers)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        if " " in line.strip():  # No-break and thin spaces are then free to group digits.
            line = re.sub(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))", "", line)
        return [cell.strip('"') for cell in line.split()]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def _header(path: Path, lines: list[str], layout: Layout) -> tuple[int, str, list[str]]:
    """The last of the lines above the numbers that name the most columns. It may be a comment."""
    known, best, found = {*layout.required, *layout.optional}, 1, None
    for index, line in enumerate(lines[:_MOST_LINES_ABOVE]):
        if found and re.match(r"""[\s"',;|]*[-+]?[.,]?\d[\d.,eE+-]*"?[\s,;|]+"?[-+.\d]""", line):
            break
        delimiter = max(",;\t|", key=line.count)
        delimiter = delimiter if delimiter in line else " "
        text = _UNIT.sub("", line) if delimiter == " " else line
        names = layout.known_as(_split(text.lstrip("# "), delimiter))
        if (score := len((known | {layout.main(names)}) & set(names))) >= best:
            best, found = score, (index, delimiter, names)
    if found := found or _no_header(lines, layout):
        return found
    raise InputError(path, f"has no header row with {layout.required[0]}", layout.remedy)


def _no_header(lines: list[str], layout: Layout) -> tuple[int, str, list[str]] | None:
    """Any text at all might name the columns otherwise, so the numbers must come first."""
    first = next((line for line in lines if line.strip()), "")
    for delimiter in ";, ":
        cells = _split(first.rstrip(f"{delimiter} "), delimiter)
        numbers = all(number(cell.replace(",", "."), ".") is not None for cell in cells)
        if layout.unnamed and len(cells) == len(layout.unnamed) and numbers:
            return -1, delimiter, list(layout.unnamed)
    return None


def _read_csv(path: Path, lines: list[str], layout: Layout) -> TextTable:
    start, delimiter, names = _header(path, lines, layout)
    positions, rows = layout.positions(path, names), _rows(lines, start, delimiter, layout)
    labels = []
    if delimiter != " " and start >= 0:
        labels.append(["".join(_UNIT.findall(cell)) for cell in _split(lines[start], delimiter)])
    while rows and _are_labels(rows[first := next(iter(rows))]):
        labels.append(rows.pop(first))
    units = {
        column: " ".join(row[k] for row in labels if len(row) == len(names)).strip()
        for column, k in positions.items()
    }
    if _are_numbered(list(rows.values()), len(names)):
        rows = {line: cells[1:] for line, cells in rows.items()}
    for line, cells in rows.items():
        if any(cells[len(names) :]):
            cause = f"line {line} has more values than the header has names"
            raise InputError(path, cause, _NUMBER_REMEDY)
        if delimiter == " " and len(cells) < len(names):
            cause = f"line {line} has fewer values than the header has names"
            raise InputError(path, cause, "Give every value, and write names without spaces")
        cells += [""] * len(names)
        rows[line] = [cells[k] for k in positions.values()]
    mark = decimal_mark({cell for row in rows.values() for cell in row})
    values = [
        [_number(path, line, *each, mark) for each in zip(positions, row, strict=True)]
        for line, row in rows.items()
    ]
    columns = dict(zip(positions, np.reshape(values, (-1, len(positions))).T, strict=True))
    return TextTable(columns, names, {}, units, start >= 0)


def _rows(lines: list[str], header: int, delimiter: str, layout: Layout) -> dict[int, list[str]]:
    """The cells by line number, up to a table of something else, such as 3PC's radio profile."""
    rows: dict[int, list[str]] = {}
    for line, text in enumerate(lines[header + 1 :], header + 2):
        cells = _split(re.sub(r"\s#\s.*", "", text), delimiter)
        if not any(cells) or _COMMENT.match(cells[0]):
            continue
        if len(rows) > 2 and _are_labels(cells):
            names = set(layout.known_as(cells))
            if names & {*layout.required, *layout.optional} and layout.required[0] not in names:
                break
        rows[line] = cells
    return rows


def _are_labels(cells: list[str]) -> bool:
    """Names, units or a rule. A unit may be written as 1."""
    others = [cell for cell in cells if cell not in ("", "1")]
    return bool(others) and all(number(cell.replace(",", "."), None) is None for cell in others)


def _are_numbered(rows: list[list[str]], names: int) -> bool:
    """Whether each row starts with its number, in a column that has no name."""
    if len(rows) < 2 or not all(len(cells) == names + 1 and cells[-1] for cells in rows):
        return False
    found = [cells[0] for cells in rows]
    return any(found == [str(k) for k in range(first, first + len(rows))] for first in (0, 1))


def _number(path: Path, line: int, column: str, text: str, mark: Mark | None) -> float:
    if (value := number(text, mark) if text else math.nan) is None:
        fault = "is ambiguous here" if number(text, ",") is not None else "is not a number"
        cause = f"line {line}: {column} is {text[:40]!r}, which {fault}"
        raise InputError(path, cause, _NUMBER_REMEDY)
    return value


def write_ecsv(table: Table, path: Path) -> None:
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as stream:
        table.write(stream, format="ascii.ecsv")
