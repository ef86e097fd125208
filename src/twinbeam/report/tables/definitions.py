"""The geometrical parameters in words (the paper's Table 1)."""

from itertools import groupby

from twinbeam.report.tables import latex
from twinbeam.report.tables.quantities import GEOMETRY, UNITS
from twinbeam.report.tables.sheet import Sheet

_CAPTION = "The geometrical parameters. R_LC is the light cylinder's radius."


def definitions_sheet() -> Sheet:
    rows = [
        {"name": q.name, "latex": q.symbol, "unit": q.unit, "kind": q.kind, "meaning": q.meaning}
        for q in GEOMETRY
    ]
    return Sheet(_CAPTION, rows, _layout)


def _layout(sheet: Sheet) -> str:
    lines = [latex.row(["Symbol", "Unit", "Name", "Meaning"])]
    for kind, rows in groupby(sheet.rows, lambda row: row["kind"]):
        lines += [r"\hline", latex.row([latex.span(4, rf"\emph{{{kind.capitalize()}}}", "l")])]
        for row in rows:
            name, meaning = rf"\texttt{{{latex.text(row['name'])}}}", latex.text(row["meaning"])
            lines.append(latex.row([f"${row['latex']}$", UNITS[row["unit"]], name, meaning]))
    caption = sheet.caption.replace("R_LC", r"$R_{\rm LC}$")
    return latex.table(caption, "tab:definitions", r"lllp{0.55\textwidth}", lines, [])
