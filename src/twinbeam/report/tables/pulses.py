"""The measured pulses of each band, and each pulsar's main results in one table."""

from collections.abc import Iterator, Sequence
from typing import Any

from astropy.table import MaskedColumn, Table

from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.posterior.words import PRIOR_ONLY, credible_span, median_and_ends
from twinbeam.inference.pulses.record import QUANTITIES, BandPulses, Measured, Pulses
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.labels import data_label
from twinbeam.report.pulse_words import value_and_error, wind_ends
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.physical import SYMBOLS, unit_of
from twinbeam.report.tables.quantities import UNITS
from twinbeam.report.tables.sheet import Column, Listing, Row, Sheet

_GEOMETRY = {
    "theta_a_deg": "Viewing angle",
    "rho": "Site's distance from the spin axis",
    "z": "Site's height",
    "theta_c_deg": "Axis's tilt",
    "theta_q_deg": "Axis's lead",
    "speed": "Site's speed",
    "sigma_ver": "Site's vertical extent",
}
_WIND = {"zeta_deg": r"Viewing angle, $\zeta$", "alpha_deg": r"Magnetic obliquity, $\alpha$"}
_MOST_BANDS = 4
_ABOUT = (
    "Heights are above the off-pulse level, and the bridge is the middle half of the way from P1 to"
    " P2."
)


def pulse_values(band: BandPulses) -> Row:
    row: Row = {"peaks": band.peaks}
    for name in QUANTITIES:
        own = band.values.get(name)
        row |= {name: own and own.value, f"{name}_error": own and own.error}
    return row


def pulse_columns() -> dict[str, tuple[type, str | None, str]]:
    """The type, unit and meaning of each of `pulse_values`."""
    columns: dict[str, tuple[type, str | None, str]] = {"peaks": (int, None, "Significant peaks")}
    for name, quantity in QUANTITIES.items():
        in_turns = ", in turns" if quantity.in_turns else ""
        columns[name] = float, None, quantity.label + in_turns
        columns[f"{name}_error"] = float, None, "Half the width of its 68% interval"
    return columns


def pulses_table(found: Pulses) -> Table:
    rows, table = list(map(pulse_values, found.bands)), Table()
    table["band"] = [band.name for band in found.bands]
    for name, (kind, _, meaning) in pulse_columns().items():
        absent = [row[name] is None for row in rows]
        values = [kind("nan" if row[name] is None else row[name]) for row in rows]
        table[name] = MaskedColumn(values, mask=absent, description=meaning)
    return table


def measured(own: Measured | None) -> str:
    return r"${} \pm {}$".format(*value_and_error(own)) if own else "---"


def pulses_sheet(pulsars: Sequence[Solution[Any]]) -> Sheet:
    rows = [
        sheet.of_pulsar(pulsar) | {"band": data_label(data), "_band": band} | pulse_values(band)
        for pulsar in pulsars
        if pulsar.pulses
        for data, band in zip(pulsar.bands, pulsar.pulses.bands, strict=True)
    ]

    def column(name: str) -> Column:
        def cell(row: Row) -> str:
            if not (own := row["_band"].values.get(name)):
                return "---"
            value, error = value_and_error(own)
            return f"${value}({(error.lstrip('0.') or 0) if float(error) < 1 else error})$"

        return Column(f"${QUANTITIES[name].symbol}$", cell)

    columns = [sheet.words("peaks", "Peaks"), *map(column, QUANTITIES)]
    key = "; ".join(f"{quantity.label}: ${quantity.symbol}$" for quantity in QUANTITIES.values())
    note = f"{key}. Brackets hold the error of the last digits."
    caption = f"The measured pulses, with 68% errors. Phases and widths are in turns. {_ABOUT}"
    return Sheet(caption, rows, Listing("pulses", columns, [note], model=sheet.BAND, tight=True))


def summary_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    rows = [sheet.of_pulsar(pulsar) | row for pulsar in pulsars for row in _summary_rows(pulsar)]
    caption = (
        "Each pulsar's main results: the measured pulses with 68% errors, and medians with 90%"
        " intervals, which include any systematic error."
    )
    return Sheet(caption, rows, lambda _: "\n".join(map(_summary, pulsars, range(len(pulsars)))))


def _summary_rows(pulsar: FreeSolution) -> Iterator[Row]:
    def row(source: str, name: str, value: float, low: float, high: float, level: int) -> Row:
        errors = {"minus": value - low, "plus": high - value, "percent": level}
        return {"source": source, "quantity": name, "value": float(value), **errors}

    for data, band in zip(pulsar.bands, pulsar.pulses.bands if pulsar.pulses else (), strict=False):
        for name, own in band.values.items():
            ends = own.value - own.error, own.value + own.error
            yield row(data_label(data), name, own.value, *ends, 68)
    for model, found in pulsar.physical.estimates.items() if pulsar.physical else ():
        for name in _GEOMETRY if found.reliable else ():
            interval = found.shared[name].in_total
            values = row(model, name, interval.median or 0, *credible_span(interval), 90)
            yield values | {"prior_only": interval.prior_only}
    if pulsar.pulses and pulsar.pulses.lead.peaks:
        for name, angles in wind_ends(pulsar.pulses.lead).items():
            yield row("striped wind", name, *angles, 90)


def _with_errors(median: str, low: str, high: str) -> str:
    places = len(median.partition(".")[2])
    plus, minus = float(high) - float(median), float(median) - float(low)
    return f"${median}^{{+{plus:.{places}f}}}_{{-{minus:.{places}f}}}$"


def _credible(interval: Interval) -> str:
    return _with_errors(*median_and_ends(interval.in_total)) + (
        "$^*$" if interval.prior_only else ""
    )


def _summary(pulsar: FreeSolution, number: int) -> str:
    blocks, notes = [], []
    if found := pulsar.pulses:
        shown = range(len(found.bands)) if len(found.bands) <= _MOST_BANDS else [found.leading]
        bands = [found.bands[k] for k in shown]
        heads = [latex.text(data_label(pulsar.bands[k])) for k in shown]
        lines = [["Peaks", "", *(str(band.peaks) for band in bands)]]
        for name, quantity in QUANTITIES.items():
            if any(name in band.values for band in bands):
                cells = [measured(band.values.get(name)) for band in bands]
                label = f"{quantity.label}, ${quantity.symbol}$"
                lines.append([label, "(turns)" if quantity.in_turns else "", *cells])
        blocks.append([[r"\emph{Measured pulses}", "", *heads], *lines])
    every = pulsar.physical.estimates if pulsar.physical else {}
    if quoted := {model: own for model, own in every.items() if own.reliable}:
        lines = [[r"\emph{Beam model}", "", *(latex.text(model.upper()) for model in quoted)]]
        for name, label in _GEOMETRY.items():
            cells = [_credible(own.shared[name]) for own in quoted.values()]
            lines.append([f"{label}, ${SYMBOLS[name]}$", unit_of(name), *cells])
        blocks.append(lines)
        if "$^*$" in str(lines):
            notes.append(f"$^*$ {PRIOR_ONLY.capitalize()}: about as wide as the prior.")
    for model, own in every.items():
        if own.fault:
            notes.append(latex.text(f"{model.upper()} is left out as unreliable: {own.fault}."))
    if found and found.lead.peaks:
        ends = wind_ends(found.lead)
        lines = [
            [label, UNITS["deg"], _with_errors(*map(str, ends[k]))] for k, label in _WIND.items()
        ]
        blocks.append([[r"\emph{Striped wind}"], *lines])
    if not blocks:
        return "% This pulsar has nothing for this table.\n"
    width, text = max(3, *(len(line) for block in blocks for line in block)), []
    for block in blocks:
        text += [latex.row(line + [""] * (width - len(line))) + "[1.5pt]" for line in block]
        text.append(r"\hline")
    caption = (
        rf"{latex.text(pulsar.label)}. The measured pulses have 68\% errors. {_ABOUT} The other"
        r" values are medians with 90\% intervals. The intervals include any systematic error."
    )
    alignment = "ll" + "c" * (width - 2)
    return latex.table(caption, f"tab:summary-{number + 1}", alignment, text[:-1], notes)
