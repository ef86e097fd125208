"""The free fit's listings: its goodness of fit, its families, and the cost of constraints."""

from collections.abc import Sequence
from dataclasses import asdict

from twinbeam.inference.goodness.record import REJECTED_BELOW
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.table import FITTED
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import UNITS, geometry_columns, second_pair_columns
from twinbeam.report.tables.sheet import BAND, Column, Listing, Row, Sheet

_MOST_FAMILIES = 4


def goodness_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    rows = []
    for start, found in sheet.each_fit(pulsars):
        goodness, labels = found.goodness, [*map(band_label, found.fit.best.bands), "joint"]
        for label, tests in zip(labels, [*goodness.bands, goodness.joint], strict=True):
            row = start | {"band": label} | asdict(tests) | {"rejected": goodness.fails(tests)}
            del row["name"]
            rows.append(row)
    caption = (
        f"The deviance and the runs of residuals of {sheet.solution(pulsars)}, against simulations"
        f" from it. A model is rejected at p < {REJECTED_BELOW}, shared among its tests. A negative"
        " difference in AIC favours it over the best Fourier series."
    )
    columns = [
        BAND,
        sheet.number("deviance", "$D$", 1),
        Column("Expected", r"${expected_deviance:.0f} \pm {deviance_spread:.0f}$".format_map),
        sheet.p_value("deviance_p_value"),
        sheet.words("runs", "Runs"),
        Column("Expected", r"${expected_runs:.0f} \pm {runs_spread:.0f}$".format_map),
        sheet.p_value("runs_p_value"),
        sheet.words("fourier_harmonics", "Harmonics"),
        sheet.number("delta_aic", r"$\Delta$AIC", 0),
        Column("", lambda row: "rejected" if row["rejected"] else ""),
    ]
    return Sheet(caption, rows, Listing("goodness", columns))


def families_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    rows = [
        {
            **start,
            "band": band_label(band),
            "family": rank,
            "families": len(own.families),
            "threshold": found.intervals.thresholds[90],
            "delta_deviance": family.delta_deviance,
            "minima": family.minima,
            "theta_a_low_deg": family.theta_a_range_deg[0],
            "theta_a_high_deg": family.theta_a_range_deg[1],
            **geometry_columns(family.parameters, family.theta_a_deg),
            **second_pair_columns(family.parameters, family.theta_a_deg),
            "beam1_share": family.beam1_share,
        }
        for start, found in sheet.each_fit(pulsars)
        for band, own in zip(found.fit.best.bands, found.intervals.bands, strict=True)
        for rank, family in enumerate(own.families, 1)
    ]
    caption = (
        f"Families of like geometry among the minima of {sheet.solution(pulsars)} within the"
        " threshold of the 90% intervals, each shown by its best member, whose angles are not"
        " measurements."
    )
    columns = [
        Column("Band", lambda row: latex.text(row["band"]) if row["family"] == 1 else ""),
        Column("Family", "{family} of {families}".format_map),
        sheet.number("delta_deviance", r"$\Delta D$", 1),
        Column(r"$\Theta_A$", _theta_a_range, UNITS["deg"]),
        *(sheet.number(q.name, f"${q.symbol}$", q.coarse, UNITS[q.unit]) for q in FITTED[1:]),
    ]
    notes = [rf"Each band's best {_MOST_FAMILIES} are shown. $\Theta_A$ spans all the members."]
    if any("second_rho" in row for row in rows):
        notes.append("Of two pairs, the first is shown.")
    layout = Listing("families", columns, notes, shown=lambda row: row["family"] <= _MOST_FAMILIES)
    return Sheet(caption, rows, layout)


def _theta_a_range(row: Row) -> str:
    low, high = (f"{row[f'theta_a_{end}_deg']:.0f}" for end in ("low", "high"))
    return low if low == high else f"{low}--{high}"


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
    caption = (
        "Fits within limits from outside the data. The cost is their deviance less the free fit's."
        " A limit is allowed if that is within the margin. The viewing angle is that of the best"
        " fit within the limits, and not a measurement."
    )
    return Sheet(caption, rows, Listing("constraints", columns))


def _limits(row: Row) -> str:
    return latex.wrapped(latex.text(f"{row['constraint']}: {row['limits']}"), 0.3, "left")
