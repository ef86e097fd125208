"""Goodness of fit, for each band and for all together."""

from collections.abc import Sequence
from dataclasses import asdict

from twinbeam.inference.goodness.record import REJECTED_BELOW
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.labels import band_label
from twinbeam.report.tables import sheet
from twinbeam.report.tables.sheet import BAND, Column, Listing, Sheet

_COLUMNS = [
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
    return Sheet(caption, rows, Listing("goodness", _COLUMNS))
