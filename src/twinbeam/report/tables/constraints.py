"""The cost of limits from outside the data."""

from collections.abc import Sequence

from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.sheet import Column, Listing, Row, Sheet

_CAPTION = (
    "Fits within limits from outside the data. The cost is their deviance less the free fit's."
    " A limit is allowed if that is within the margin. The viewing angle is that of the best fit"
    " within the limits, and not a measurement."
)


def constraints_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    rows = [
        {
            **sheet.of_fit(pulsar, pulsar.estimates[model]),
            "constraint": found.constraint.name,
            "limits": found.constraint.in_words([band.name for band in fit.best.bands]),
            "theta_a_deg": found.best.theta_a_deg if found.best and fit.pulsed else None,
            "deviance": found.best.deviance if found.best else None,
            "cost_in_deviance": found.cost,
            "margin": fit.margin,
            "reading": found.reading(fit.margin),
        }
        for pulsar in pulsars
        for model, fit in pulsar.fits.items()
        for found in pulsar.constrained
        if found.model == model
    ]
    columns = [
        Column("Limits", _limits),
        sheet.number("theta_a_deg", r"$\Theta_A$ ($^\circ$)", 1),
        sheet.number("deviance", "$D$", 1),
        sheet.number("cost_in_deviance", "Cost", 1),
        sheet.number("margin", "Margin", 0),
        sheet.words("reading", ""),
    ]
    return Sheet(_CAPTION, rows, Listing("constraints", columns))


def _limits(row: Row) -> str:
    return latex.wrapped(latex.text(f"{row['constraint']}: {row['limits']}"), 0.3, "left")
