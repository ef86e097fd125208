"""The fitted parameters, laid out like the paper's Tables 2 and 3."""

from collections.abc import Iterator, Sequence
from typing import Any

from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.intervals.rounding import UNCONSTRAINED, decimals, outwards, rounded, span
from twinbeam.inference.solutions.base import Solution
from twinbeam.model.parameters import SECOND, Model
from twinbeam.model.table import BACKGROUND, Parameter
from twinbeam.report.labels import band_label, cautions, model_label
from twinbeam.report.tables import latex, quantities, sheet
from twinbeam.report.tables.quantities import GEOMETRY, QUALITY, shape_terms
from twinbeam.report.tables.sheet import Row, Sheet

_MOST_BANDS = 6
_LIMIT, _NEGATIVE, _OUTSIDE = r"$^{*}$", r"$^{\dag}$", r"$^{\ddag}$"
_GAPS = r"$\,\diamond$"
_NOTES = {
    _GAPS: "The interval has gaps, which the table of intervals shows.",
    _LIMIT: "At a limit of the fit.",
    _NEGATIVE: "The site's middle is inside the light cylinder, and it moves more slowly than"
    " corotation.",
    _OUTSIDE: r"The site's middle is outside the light cylinder, where $\sigma_{\rm rad}$ has no"
    " meaning.",
}


def parameters_sheet(pulsars: Sequence[Solution[Any]], model: Model) -> Sheet:
    rows = [row for pulsar in pulsars for row in _rows(pulsar, model)]
    caption = (
        f"Parameters of {sheet.solution(pulsars)}, at the lowest deviance found with"
        f" {model.upper()} beams. They are not measurements: the table of intervals has those."
        " sigma_rad is blank outside the light cylinder, and the geometry is blank without a"
        " significant pulsation."
    )
    return Sheet(caption, rows, lambda _: _pages(pulsars, model))


def _rows(pulsar: Solution[Any], model: Model) -> Iterator[Row]:
    fit = pulsar.fits[model]
    for k, band in enumerate(fit.best.bands):
        values = quantities.band_columns(band.parameters, fit.best.theta_a_deg)
        if not fit.pulsed:
            # Without a pulse, the numbers that describe one would only mislead.
            values = dict.fromkeys(values) | {"background": values["background"]}
        row = sheet.of_pulsar(pulsar) | {"band": band_label(band)} | values
        row |= {"deviance": band.deviance, "bins": band.bins, "form": str(fit.form)}
        row |= {"at_limit": " ".join(band.at_limit), "flags": " ".join(fit.flags)}
        yield row | {"_band": k}


def _pages(pulsars: Sequence[Solution[Any]], model: Model) -> str:
    """Fits of one form side by side, in as many tables as the page's width demands."""
    groups: list[list[Solution[Any]]] = []
    for pulsar in pulsars:
        last = groups[-1] if groups else []
        alike = last and last[0].fits[model].form == pulsar.fits[model].form
        if not alike or sum(len(each.bands) for each in [*last, pulsar]) > _MOST_BANDS:
            groups.append([])
        groups[-1].append(pulsar)
    pages = [(group, pair) for group in groups for pair in range(group[0].fits[model].form.pairs)]
    return "\n".join(_page(*page, model, k) for k, page in enumerate(pages, 1))


def _page(pulsars: Sequence[Solution[Any]], pair: int, model: Model, position: int) -> str:
    fits, prefix = [pulsar.fits[model] for pulsar in pulsars], SECOND if pair else ""
    titles = [latex.text(pulsar.label) for pulsar in pulsars]
    widths = [len(fit.best.bands) for fit in fits]
    rows = [(pulsar, row) for pulsar in pulsars for row in _rows(pulsar, model)]

    def cells(q: Parameter) -> Iterator[str]:
        if q.name == "theta_a_deg":
            return map(latex.span, widths, (_theta_a(pulsar, model) for pulsar in pulsars))
        return (_cell(pulsar, model, row, q, prefix) for pulsar, row in rows)

    shape = [q for q in shape_terms(model) if prefix + q.name in rows[0][1]]
    shown = GEOMETRY + shape + quantities.added_terms(fits[0])
    shown += QUALITY if pair else [BACKGROUND, *QUALITY]
    lines = [
        latex.row(["", "", *map(latex.span, widths, titles)]),
        latex.row([r"$E_{\rm det}$", "", *(latex.text(row["band"]) for _, row in rows)]),
        r"\hline",
        *quantities.in_sections(shown, len(rows), cells),
    ]
    notes = [f"{mark} {note}" for mark, note in _NOTES.items() if mark in "".join(lines)]
    for name, fit in zip(titles, fits, strict=True):
        if words := cautions(fit.flags):
            notes.append(f"{name}: {words}.")
    caption = (
        f"Parameters of {sheet.solution(pulsars)}, at the"
        f" lowest deviance $D$ found with {latex.text(model_label(fits[0]))}, with 90\\% intervals."
        " A value in brackets is unconstrained. The beam-shape terms cancel each other,"
        " so these rounded values do not give back the profile."
    )
    if pair:
        caption = f"The second pair of beams. {caption}"
    alignment = "cc" + "".join("|" + "c" * width for width in widths)
    return latex.table(caption, f"tab:{model}-{position}", alignment, lines, notes)


def _theta_a(pulsar: Solution[Any], model: Model) -> str:
    if not (fit := pulsar.fits[model]).pulsed:
        return "---"
    text = _with_errors(pulsar.estimates[model].intervals.theta_a_deg)
    return text + _LIMIT if fit.theta_a_at_limit else text


def _cell(pulsar: Solution[Any], model: Model, row: Row, q: Parameter, prefix: str) -> str:
    if q in QUALITY:
        return latex.number(row[q.name], q.decimals)
    name, pulsed = prefix + q.name, pulsar.fits[model].pulsed
    if not pulsed and q != BACKGROUND:
        return "---"
    value = row.get(name, 0.0)  # A row leaves out an extension's term that is zero.
    if q.name == "sigma_rad":
        if value is None:
            return f"---{_OUTSIDE}"
        return latex.number(value, 2) + (_NEGATIVE if value < 0 else "")
    if q.name != "sharpness" and q in shape_terms(model):
        return latex.significant(value)
    interval = pulsar.estimates[model].intervals.bands[row["_band"]].parameters.get(name)
    if pulsed and interval:
        text = _with_errors(interval)
    elif q == BACKGROUND and abs(value) < 1:  # A flux may come in any unit.
        text = latex.significant(value)
    else:
        text = latex.number(value, 2)
    return text + _LIMIT if name in row["at_limit"].split() else text


def _with_errors(interval: Interval) -> str:
    """The distances to the ends of the 90% interval. Without one, the value is in brackets."""
    places = decimals(interval)
    best = round(interval.best, places)
    if interval.kind(90) == UNCONSTRAINED:
        return f"$({rounded(best, places)})$"
    if interval.kind(90) == "fixed":
        return f"${interval.best:.3g}$ (fixed)"
    [(low, high)] = outwards([span(interval)], places)
    errors = f"^{{+{rounded(high - best, places)}}}_{{-{rounded(best - low, places)}}}"
    gaps = _GAPS if interval.width(90) < 0.99 * (span(interval)[1] - span(interval)[0]) else ""
    return rf"${rounded(best, places)}{errors}$\rule[-1ex]{{0pt}}{{3.4ex}}{gaps}"
