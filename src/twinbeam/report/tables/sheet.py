"""One description of a table, from which come its ECSV, its HTML and its LaTeX.

A table is a `Sheet`: a caption, rows of named values, and a layout that prints those rows.
The usual layout is a `Listing` of `Column`s; `free.py` has short examples.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from astropy.table import MaskedColumn, Table

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.estimate import NO_PULSE, Estimate
from twinbeam.inference.solutions.base import Found, Solution
from twinbeam.model.table import Parameter
from twinbeam.report.labels import pulsar_label, solution_name
from twinbeam.report.tables import latex
from twinbeam.report.tables.quantities import BY_NAME, UNITS

FORMAT_VERSION = 1
POOR = r"$^{\S}$"
POOR_NOTE = (
    f"{POOR} The model does not fit, so its intervals and differences in $D$ are unreliable."
)
_ROWS_A_PAGE = 48

Row = dict[str, Any]
"""None, or a name that a row lacks, is a blank. Names that start with _ are for the layout only."""


class Sheet(NamedTuple):
    caption: str
    rows: Sequence[Row]
    layout: Callable[["Sheet"], str]

    def data(self) -> Table:
        return data_table(self.rows, self.caption)

    def tex(self) -> str:
        return self.layout(self)

    def write(self, ecsv: str | Path, tex: str | Path) -> None:
        write_ecsv(self.data(), Path(ecsv))
        write_text(Path(tex), self.tex())


def data_table(rows: Iterable[Row], caption: str) -> Table:
    """At full precision, with the units and meanings of the geometry's columns."""
    rows = list(rows)
    table = Table(meta={"format_version": FORMAT_VERSION, "caption": caption})
    for name in dict.fromkeys(name for row in rows for name in row if name[0] != "_") or ["pulsar"]:
        cells = [row.get(name) for row in rows]
        absent = [cell is None for cell in cells]
        filled = [math.nan if cell is None else cell for cell in cells]
        table[name] = MaskedColumn(filled, mask=absent) if any(absent) else cells
        if known := BY_NAME.get(name):
            in_radii = " In light-cylinder radii." if known.unit == "R_LC" else ""
            table[name].description = known.meaning + in_radii
            table[name].unit = {"deg": "deg", "phase": "cycle"}.get(known.unit)
    return table


def solution(pulsars: Iterable[Solution[Any]]) -> str:
    """For a caption: what the fits are, such as "the free fit"."""
    return " and ".join(sorted({solution_name(fit) for p in pulsars for fit in p.fits.values()}))


def of_pulsar(pulsar: Solution[Any]) -> Row:
    return {"pulsar": pulsar.title, "simulated": pulsar.simulated}


def of_fit(pulsar: Solution[Any], found: Estimate) -> Row:
    """What every row of a `Listing` starts with."""
    row = of_pulsar(pulsar) | {"model": found.fit.model, "_fault": found.fault}
    return row if found.fit.solution == "physical" else row | {"poor_fit": found.poor_fit}


def each_fit(pulsars: Iterable[Solution[Found]]) -> Iterator[tuple[Row, Found]]:
    for pulsar in pulsars:
        for found in pulsar.estimates.values():
            yield of_fit(pulsar, found), found


def marked(text: str, row: Row) -> str:
    """With a sign if the row's fit is unreliable."""
    return text + POOR if row["_fault"] else text


def fault_notes(faults: Iterable[str], poor_note: str = POOR_NOTE) -> list[str]:
    """What that sign stands for."""
    no_pulse = f"{POOR} There is {NO_PULSE}, so these values are unreliable."
    return sorted({no_pulse if fault == NO_PULSE else poor_note for fault in faults if fault})


class Column(NamedTuple):
    """As it is printed: all of it is LaTeX."""

    head: str
    cell: Callable[[Row], str]
    unit: str = ""
    once: bool = False
    """Whether to leave out a cell that repeats the one above."""


def words(name: str, head: str) -> Column:
    return Column(head, lambda row: latex.text(str(row[name])))


def number(name: str, head: str, decimals: int, unit: str = "") -> Column:
    return Column(head, lambda row: latex.number(row.get(name), decimals), unit)


def p_value(name: str, head: str = "$p$") -> Column:
    return Column(head, lambda row: latex.p_value(row[name]))


def quantity(q: Parameter, cell: Callable[[Row, Parameter], str]) -> Column:
    return Column(f"${q.symbol}$", lambda row: cell(row, q), UNITS[q.unit])


def only_with(name: str, *columns: Column) -> list[Column]:
    """The same columns, left empty in a row that has no value of this name."""

    def guarded(column: Column) -> Column:
        return column._replace(cell=lambda row: "" if row.get(name) is None else column.cell(row))

    return [guarded(column) for column in columns]


def title(row: Row) -> str:
    return latex.text(pulsar_label(row["pulsar"], row["simulated"]))


PULSAR = Column("Pulsar", title, once=True)
MODEL = Column("Model", lambda row: marked(row["model"].upper(), row), once=True)
UNMARKED_MODEL = MODEL._replace(cell=lambda row: row["model"].upper())
BAND = words("band", "Band")


def ruled_lines(columns: Sequence[Column], groups: Iterable[Iterable[Row]]) -> Iterator[str]:
    """The heads, and a line for each row, with a rule above each group."""
    yield latex.row(column.head for column in columns)
    if any(column.unit for column in columns):
        yield latex.row(column.unit for column in columns)
    for rows in groups:
        yield r"\hline"
        above = [""] * len(columns)
        for row in rows:
            cells = [column.cell(row) for column in columns]
            each = zip(columns, cells, above, strict=True)
            yield latex.row("" if c.once and cell == last else cell for c, cell, last in each)
            above = cells


@dataclass(frozen=True)
class Listing:
    """The layout with a line for each row, led by its pulsar and model."""

    label: str
    columns: Sequence[Column]
    notes: Sequence[str] = ()
    shown: Callable[[Row], bool] = lambda _: True
    caption: str = ""
    """In LaTeX, where the sheet's own would not describe what is printed."""
    model: Column = MODEL
    poor_note: str = POOR_NOTE
    tight: bool = False

    def __call__(self, sheet: Sheet) -> str:
        rows, pages = list(filter(self.shown, sheet.rows)), []
        for position, page in enumerate(latex.pages(rows, _ROWS_A_PAGE), 1):
            groups = (group for _, group in groupby(page, title))
            lines = list(ruled_lines([PULSAR, self.model, *self.columns], groups))
            notes = list(self.notes)
            if POOR in "".join(lines):
                notes += fault_notes((row["_fault"] for row in page), self.poor_note)
            caption, alignment = self.caption or latex.text(sheet.caption), "r" * len(self.columns)
            label = f"tab:{self.label}-{position}"
            pages.append(latex.table(caption, label, "ll" + alignment, lines, notes, self.tight))
        return "\n".join(pages) or "% This analysis has nothing for this table.\n"
