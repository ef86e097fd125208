"""The follow-up paper's solution, and ours beside it."""

from collections.abc import Iterator, Sequence
from typing import Any

from twinbeam.inference.intervals.rounding import in_words
from twinbeam.inference.paper.tables import FOLLOW_UP_CREDIT
from twinbeam.inference.solutions.base import Solution
from twinbeam.model.form import FOUR_BEAM, OF_ALL_PAIRS
from twinbeam.model.parameters import PREFIXES
from twinbeam.model.table import TABLE
from twinbeam.report.labels import band_label, data_credits
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import UNITS
from twinbeam.report.tables.sheet import Column, Listing, Row, Sheet

_PAIRS = dict(zip(PREFIXES, ("Beams 1, 2", "Beams 3, 4"), strict=True))


def four_beam_sheet(pulsars: Sequence[Solution[Any]]) -> Sheet:
    """A row for each parameter, with both pairs. A free solution adds its values and intervals."""
    rows = [row for pulsar in pulsars for row in _rows(pulsar)]
    caption = f"The four-beam model. {FOLLOW_UP_CREDIT}."
    columns = [sheet.BAND._replace(once=True), Column("", _symbol)]
    for prefix, beams in _PAIRS.items():
        columns.append(_value(f"{prefix}paper", beams, "theirs"))
        if "ours" in rows[0]:
            columns += [_value(f"{prefix}ours", "", "ours"), _interval(f"{prefix}interval_90")]
    if "ours" in rows[0]:
        caption += " Ours is the free fit, from the counts alone, with 90% intervals."
    notes = [latex.text(credit) for pulsar in pulsars for credit in data_credits(pulsar.bands)]
    return Sheet(caption, rows, Listing("four-beam", columns, notes, tight=True))


def _rows(pulsar: Solution[Any]) -> Iterator[Row]:
    fitted, start = FOUR_BEAM.fitted("plsec"), sheet.of_fit(pulsar, pulsar.estimates["plsec"])
    for name in fitted:
        if name in FOUR_BEAM.common:
            yield start | {"band": "all", "quantity": name} | _values(pulsar, 0, name)
    for k, band in enumerate(pulsar.fits["plsec"].best.bands):
        for name in (*fitted, "deviance"):
            if name not in FOUR_BEAM.common:
                row = start | {"band": band_label(band), "quantity": name}
                yield row | _values(pulsar, k, name)


def _values(pulsar: Solution[Any], k: int, name: str) -> Row:
    sources = {"paper": pulsar.others.get("published", pulsar), "ours": pulsar}
    row: Row = {} if pulsar.best.intervals is None else {"second_interval_90": ""}
    for label, source in sources.items():
        found = source.estimates["plsec"]
        if (found.fit.solution == "published") != (label == "paper"):
            continue
        best, intervals = found.fit.best, found.intervals
        pairs = best.bands[k].parameters.pairs[: 1 if name in (*OF_ALL_PAIRS, "deviance") else 2]
        whole = {"theta_a_deg": best.theta_a_deg, "deviance": best.bands[k].deviance}
        for prefix, pair in zip(PREFIXES, pairs, strict=False):
            row[prefix + label] = (vars(pair) | pair.flat() | whole)[name]
            if intervals:
                own = intervals.bands[k].parameters | {"theta_a_deg": intervals.theta_a_deg}
                interval = own.get(prefix + name)
                row[f"{prefix}interval_90"] = in_words(interval) if interval else ""
    return row


def _symbol(row: Row) -> str:
    q = TABLE.get(row["quantity"])
    return f"${q.symbol}$ {UNITS[q.unit]}" if q else "$D$"


def _value(name: str, head: str, whose: str) -> Column:
    return Column(head, lambda row: latex.significant(row[name]) if name in row else "", whose)


def _interval(name: str) -> Column:
    return Column("", lambda row: latex.interval(row.get(name, "")), r"90\%")
