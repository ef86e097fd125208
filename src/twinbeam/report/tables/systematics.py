"""How far each parameter moves when a fit is repeated otherwise, as data and as LaTeX."""

from collections.abc import Iterator, Sequence
from typing import Any

from astropy.table import Row, Table

from twinbeam.inference.results import PulsarResults
from twinbeam.inference.systematics.variants import VARIANTS, Repeat
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex
from twinbeam.report.tables.datatables import data_table, of_fit
from twinbeam.report.tables.definitions import DEFINITIONS
from twinbeam.report.tables.rowtables import UNITS, by_fit, number

_SHOWN = [d for d in DEFINITIONS if d.kind == "fitted"]
_OUTSIDE = r"$^{*}$"
_METHOD = (
    "A followed fit goes downhill from the original, and shows what the change does to that"
    " solution. A searched fit starts afresh with another seed, and adds the search's own luck."
)


def systematics_table(
    pulsars: Sequence[PulsarResults], repeats: Sequence[tuple[str, Repeat]]
) -> Table:
    """Each repeat comes with its pulsar's name."""
    by_name = {pulsar.name: pulsar for pulsar in pulsars}
    rows = (row for name, repeat in repeats for row in _rows(by_name[name], repeat))
    caption = (
        f"Shifts from the original fit, when the analysis is done otherwise. {_METHOD} outside_90"
        " names the quantities that leave their 90% interval."
    )
    return data_table(rows, caption)


def _rows(pulsar: PulsarResults, repeat: Repeat) -> Iterator[dict[str, Any]]:
    fit, intervals = pulsar.fits[repeat.model], pulsar.intervals[repeat.model]
    for how, moves in (("followed", repeat.followed), ("searched", repeat.searched)):
        if not (moves and fit.pulsed):
            continue
        for band, own, shifts in zip(fit.best.bands, intervals.bands, moves["bands"], strict=True):
            allowed = {"theta_a_deg": intervals.theta_a_deg, **own.parameters}
            every = {"theta_a_deg": moves["theta_a_deg"], **shifts}
            outside = (
                k for k, v in every.items() if not allowed[k].contains(allowed[k].best + v, 90)
            )
            yield {
                **of_fit(pulsar, repeat.model),
                "variant": repeat.variant,
                "fit": how,
                "bins": repeat.bins,
                "deviance": moves["deviance"],
                "band": band_label(band),
                **{f"shift_{name}": shift for name, shift in every.items()},
                "outside_90": " ".join(outside),
            }


def systematics_latex(table: Table) -> str:
    """One row for each fit, with the band that moves most."""
    fits: dict[tuple[str, ...], list[Row]] = {}
    for row in table:
        fits.setdefault(_which(row), []).append(row)

    def cells(row: Row) -> Iterator[str]:
        yield from (latex.text(VARIANTS[row["variant"]].label), row["fit"])
        yield f"{row['deviance']:.0f}/{row['bins']}"
        for d in _SHOWN:
            bands = fits[_which(row)]
            most = max((band[f"shift_{d.name}"] for band in bands), key=abs)
            outside = any(d.name in str(band["outside_90"]).split() for band in bands)
            yield number(most, 0 if d.unit == "deg" else min(d.decimals, 2)) + _OUTSIDE * outside

    head = [("Change", ""), ("Fit", ""), ("$D$/bins", "")]
    head += [(f"${d.symbol}$", UNITS[d.unit]) for d in _SHOWN]
    caption = f"The largest shift in any band, when the analysis is done otherwise. {_METHOD}"
    notes = [rf"{_OUTSIDE} Leaves the 90\% interval in some band."]
    firsts = table[[bands[0].index for bands in fits.values()]] if fits else table
    return by_fit(firsts, "systematics", head, lambda row: list(cells(row)), notes, caption)


def _which(row: Row) -> tuple[str, ...]:
    return tuple(str(row[name]) for name in ("pulsar", "simulated", "model", "variant", "fit"))
