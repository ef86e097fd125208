"""How far each parameter moves when a fit is repeated otherwise."""

from collections.abc import Iterator, Sequence

from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.inference.systematics.variants import VARIANTS, Repeat
from twinbeam.model.table import FITTED, Parameter
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.sheet import Column, Listing, Row, Sheet

_OUTSIDE = r"$^{*}$"
_METHOD = (
    "A followed fit goes downhill from the original, and shows what the change does to that"
    " solution. A searched fit starts afresh with another seed, and adds the search's own luck."
)


def systematics_sheet(
    pulsars: Sequence[FreeSolution], repeats: Sequence[tuple[str, Repeat]]
) -> Sheet:
    """Each repeat comes with its pulsar's name. LaTeX has one line for all the bands of a fit."""
    by_name = {pulsar.name: pulsar for pulsar in pulsars}
    rows = [row for name, repeat in repeats for row in _rows(by_name[name], repeat)]
    caption = (
        f"Shifts from the free fit, when the analysis is done otherwise. {_METHOD} outside_90"
        " names the quantities that leave their 90% interval."
    )
    columns = [
        Column("Change", lambda row: latex.text(VARIANTS[row["variant"]].label)),
        sheet.words("fit", "Fit"),
        Column("$D$/bins", "{deviance:.0f}/{bins}".format_map),
        *(sheet.quantity(q, _largest_shift) for q in FITTED),
    ]
    layout = Listing(
        "systematics",
        columns,
        [rf"{_OUTSIDE} Leaves the 90\% interval in some band."],
        shown=lambda row: "_bands" in row,
        caption="The largest shift from the free fit in any band, when the analysis is done"
        f" otherwise. {_METHOD}",
    )
    return Sheet(caption, rows, layout)


def _rows(pulsar: FreeSolution, repeat: Repeat) -> Iterator[Row]:
    found = pulsar.estimates[repeat.model]
    fit, intervals = found.fit, found.intervals
    for how, moves in (("followed", repeat.followed), ("searched", repeat.searched)):
        if not (moves and fit.pulsed):
            continue
        start = sheet.of_fit(pulsar, found) | {"variant": repeat.variant, "fit": how}
        start |= {"bins": repeat.bins, "deviance": moves["deviance"]}
        rows = []
        for band, own, shifts in zip(fit.best.bands, intervals.bands, moves["bands"], strict=True):
            allowed = {"theta_a_deg": intervals.theta_a_deg, **own.parameters}
            every = {"theta_a_deg": moves["theta_a_deg"], **shifts}
            outside = (
                k for k, v in every.items() if not allowed[k].contains(allowed[k].best + v, 90)
            )
            values = {f"shift_{name}": shift for name, shift in every.items()}
            rows.append(
                start | {"band": band_label(band), **values, "outside_90": " ".join(outside)}
            )
        yield from (rows[0] | {"_bands": rows}, *rows[1:])


def _largest_shift(row: Row, q: Parameter) -> str:
    most = max((band[f"shift_{q.name}"] for band in row["_bands"]), key=abs)
    outside = any(q.name in band["outside_90"].split() for band in row["_bands"])
    return latex.number(most, q.coarse) + (_OUTSIDE if outside else "")
