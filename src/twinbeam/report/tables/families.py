"""The families of like geometry that fit each band."""

from collections.abc import Sequence

from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.table import FITTED
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import UNITS, geometry_columns, second_pair_columns
from twinbeam.report.tables.sheet import Column, Listing, Row, Sheet

_SHOWN = 4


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
    notes = [rf"Each band's best {_SHOWN} are shown. $\Theta_A$ spans all the members."]
    if any("second_rho" in row for row in rows):
        notes.append("Of two pairs, the first is shown.")
    layout = Listing("families", columns, notes, shown=lambda row: row["family"] <= _SHOWN)
    return Sheet(caption, rows, layout)


def _theta_a_range(row: Row) -> str:
    low, high = (f"{row[f'theta_a_{end}_deg']:.0f}" for end in ("low", "high"))
    return low if low == high else f"{low}--{high}"
