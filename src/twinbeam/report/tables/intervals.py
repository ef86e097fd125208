"""The profile-likelihood interval of every quantity."""

from collections.abc import Sequence
from typing import Any

from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.record import LEVELS, Interval, Intervals
from twinbeam.inference.intervals.rounding import decimals, in_words, rounded, span
from twinbeam.inference.posterior.words import total_ends
from twinbeam.inference.solutions.base import Solution
from twinbeam.model.parameters import SECOND, Model
from twinbeam.model.table import BACKGROUND
from twinbeam.report.labels import band_label, model_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import GEOMETRY, UNITS, added_terms
from twinbeam.report.tables.sheet import POOR, Row, Sheet

_BANDS_A_PAGE, _ROWS_A_PAGE = 3, 30


def intervals_sheet(pulsars: Sequence[Solution[Any]]) -> Sheet:
    rows = []
    for start, found in sheet.each_fit(pulsars):
        named = [("joint", "theta_a_deg", found.intervals.theta_a_deg)]
        for band, own in zip(found.fit.best.bands, found.intervals.bands, strict=True):
            named += [(band_label(band), name, each) for name, each in own.parameters.items()]
        for label, name, interval in named:
            row = start | {"band": label, "quantity": name} | _values(interval, found.fit)
            rows.append(row | total_ends(interval) if found.intervals.sampling else row)
    caption = (
        f"Profile-likelihood intervals of {sheet.solution(pulsars)}, across all the minima found."
        " low and high are the ends of the shortest stretch that holds every piece. They are"
        " unreliable where the fit is poor."
    )
    return Sheet(caption, rows, lambda _: _pages(pulsars))


def _values(interval: Interval, fit: FitResult) -> Row:
    row: Row = {"best": interval.best if fit.pulsed else None}
    for level in LEVELS:
        words, (low, high) = in_words(interval, level), span(interval, level)
        row |= {f"interval_{level}": words, f"low_{level}": low, f"high_{level}": high}
    return row


def _cells(interval: Interval, fit: FitResult) -> list[str]:
    row = _values(interval, fit)
    best = "---" if row["best"] is None else f"${rounded(row['best'], decimals(interval))}$"
    return [best, latex.wrapped(latex.interval(row["interval_90"]), 0.175)]


def _heads(fit: FitResult) -> dict[str, tuple[str, str]]:
    """The symbol and unit of each quantity that is printed."""
    own = {q.name: (f"${q.symbol}$", UNITS[q.unit]) for q in GEOMETRY[1:-1] + added_terms(fit)}
    if fit.form.pairs > 1:
        own |= {SECOND + name: (f"Second {symbol}", unit) for name, (symbol, unit) in own.items()}
    own["background"] = f"${BACKGROUND.symbol}$", UNITS[BACKGROUND.unit]
    beams = range(1, 2 * fit.form.pairs + 1)
    return own | {f"beam{beam}_share": (f"Beam{beam}'s share", "") for beam in beams}


def _pages(pulsars: Sequence[Solution[Any]]) -> str:
    pages: list[str] = []
    for pulsar in pulsars:
        together = sum(len(_heads(fit)) for fit in pulsar.fits.values()) <= _ROWS_A_PAGE
        for models in latex.pages(list(pulsar.fits), len(pulsar.fits) if together else 1):
            for chosen in latex.pages(range(len(pulsar.bands)), _BANDS_A_PAGE):
                pages.append(_page(pulsar, models, chosen, f"tab:intervals-{len(pages) + 1}"))
    return "\n".join(pages)


def _page(pulsar: Solution[Any], models: Sequence[Model], chosen: Sequence[int], label: str) -> str:
    bands, width = pulsar.fits[models[0]].best.bands, 2 * len(chosen)
    labels = (latex.span(2, latex.text(band_label(bands[k]))) for k in chosen)
    lines = [latex.row(["", "", *labels])]
    lines.append(latex.row(["", "", *["Best", r"90\% interval"] * len(chosen)]))
    for model in models:
        fit, intervals = pulsar.fits[model], pulsar.estimates[model].intervals
        heading = latex.text(model_label(fit))
        if not pulsar.estimates[model].reliable:
            heading += f", unreliable{POOR}"
        heading += rf": up to $\Delta D = {intervals.thresholds[90]:.0f}$"
        lines += [r"\hline", latex.row([latex.span(2 + width, rf"\emph{{{heading}}}", "l")])]
        best, words = _cells(intervals.theta_a_deg, fit)
        beside = latex.span(width - 1, words + _curvature(intervals), "l")
        lines.append(latex.row([r"$\Theta_A$", UNITS["deg"], best, beside]))
        for name, head in _heads(fit).items():
            own = (intervals.bands[k].parameters[name] for k in chosen)
            lines.append(latex.row([*head, *(cell for each in own for cell in _cells(each, fit))]))
    name, solution = latex.text(pulsar.label), sheet.solution([pulsar])
    caption = (
        f"{name}: profile-likelihood intervals of {solution},"
        r" across all the minima found. The curvature gives a $1\sigma$ error at the best minimum"
        " alone, and is shown only for comparison."
    )
    notes = sheet.fault_notes(found.fault for found in pulsar.estimates.values())
    return latex.table(caption, label, "ll" + "rl" * len(chosen), lines, notes)


def _curvature(intervals: Intervals) -> str:
    free, fixed = (
        "none" if error is None else rf"$\pm$ {latex.significant_two(error)}"
        for error in (intervals.curvature_error_deg, intervals.fixed_curvature_error_deg)
    )
    return rf"\quad (curvature: {free}; all else fixed: {fixed})"
