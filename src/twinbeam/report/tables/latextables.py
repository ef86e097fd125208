"""The definitions, and our results beside the paper's, as LaTeX made from the data tables."""

import numpy as np
from astropy.table import Row, Table

from twinbeam.report.tables import latex
from twinbeam.report.tables.definitions import DEFINITIONS
from twinbeam.report.tables.rowtables import UNITS, by_fit, number

_OUTSIDE = r"$^{\ddag}$"


def definitions_latex() -> str:
    lines = [latex.row(["Symbol", "Unit", "Name", "Meaning"])]
    for kind in ("fitted", "derived"):
        lines += [r"\hline", latex.row([latex.span(4, rf"\emph{{{kind.capitalize()}}}", "l")])]
        lines += [
            latex.row(
                [
                    f"${d.symbol}$",
                    UNITS[d.unit],
                    rf"\texttt{{{latex.text(d.name)}}}",
                    latex.text(d.meaning),
                ]
            )
            for d in DEFINITIONS
            if d.kind == kind
        ]
    caption = r"The geometrical parameters. $R_{\rm LC}$ is the light cylinder's radius."
    return latex.table(caption, "tab:definitions", r"lllp{0.55\textwidth}", lines, [])


def published_latex(table: Table) -> str:
    shown = [d for d in DEFINITIONS if d.kind == "fitted" or d.name == "sigma_rad"]

    def cells(row: Row) -> list[str]:
        numbers = [number(row[d.name], d.decimals) for d in shown]
        outside = row["rho"] is not np.ma.masked and bool(row["rho"] > 1)
        return [
            row["source"],
            latex.text(row["band"]),
            *numbers[:-1],
            numbers[-1] + _OUTSIDE * outside,
        ]

    head = [("", ""), ("Band", ""), *((f"${d.symbol}$", UNITS[d.unit]) for d in shown)]
    notes = [
        f"{_OUTSIDE} Outside the light cylinder.",
        r"An axis with $\theta_Q + 180^\circ$ and $180^\circ - \theta_C$ lies along the same line.",
        "The table of intervals shows how few of our digits the data support.",
    ]
    return by_fit(table, "published", head, cells, notes)


def solution_latex(table: Table) -> str:
    stages = ("held", "released", "at_published_theta_a", "free")

    def cells(row: Row) -> list[str]:
        deviances = (number(row[f"deviance_{stage}"], 1) for stage in stages)
        return [str(row["bins"]), *deviances]

    names = ["Bins", "$D$, held", "$D$, released", r"$D$, their $\Theta_A$", "$D$, free fit"]
    return by_fit(table, "solution", [(name, "") for name in names], cells)
