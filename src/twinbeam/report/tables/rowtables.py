"""LaTeX for a data table whose rows are grouped by pulsar and model."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from astropy.table import Row, Table

from twinbeam.report.labels import pulsar_label
from twinbeam.report.tables import latex

UNITS = {"deg": r"($^\circ$)", "R_LC": r"($R_{\rm LC}$)", "phase": "(phase)", "": ""}
POOR = r"$^{\S}$"
POOR_NOTE = (
    f"{POOR} The model does not fit, so its intervals and differences in $D$ are unreliable."
)
_ROWS_A_TABLE = 48


def number(value: Any, decimals: int) -> str:
    return "---" if value is np.ma.masked else latex.number(value, decimals)


def by_fit(
    table: Table,
    label: str,
    head: Sequence[tuple[str, str]],
    cells: Callable[[Row], list[str]],
    notes: Sequence[str] = (),
    caption: str | None = None,
    marks_model: bool = True,
    poor_note: bool = True,
) -> str:
    """`head` has a name and a unit for each of the `cells`. A table without rows is a comment."""

    def lines(part: Table) -> Iterator[str]:
        names, units = zip(*head, strict=True)
        yield latex.row(["Pulsar", "Model", *names])
        yield from [latex.row(["", "", *units])] * any(units)
        previous = "", ""
        for row in part:
            name = latex.text(pulsar_label(row["pulsar"], row["simulated"]))
            model = row["model"].upper() + POOR * bool(marks_model and row["poor_fit"])
            new = name != previous[0]
            yield from [r"\hline"] * new
            yield latex.row([name * new, model * ((name, model) != previous), *cells(row)])
            previous = name, model

    parts = (table[k : k + _ROWS_A_TABLE] for k in range(0, len(table), _ROWS_A_TABLE))
    texts = [
        latex.table(
            caption or latex.text(table.meta["caption"]),
            f"tab:{label}-{position}",
            "ll" + "r" * len(head),
            lines(part),
            [*notes, *[POOR_NOTE] * (poor_note and any(part["poor_fit"]))],
        )
        for position, part in enumerate(parts, 1)
    ]
    return "\n".join(texts) or "% This analysis has nothing for this table.\n"
