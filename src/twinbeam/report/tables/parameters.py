"""The fitted parameters, laid out like the paper's Tables 2 and 3."""

from collections.abc import Iterator, Mapping, Sequence

from twinbeam.fit.result import BandFit, FitResult
from twinbeam.inference.intervals.record import Interval, Intervals
from twinbeam.inference.intervals.rounding import UNCONSTRAINED, decimals, outwards, rounded, span
from twinbeam.inference.results import PulsarResults
from twinbeam.model.parameters import SECOND, Model, derive
from twinbeam.report.labels import band_label, cautions, model_label, pulsar_label, shape_symbols
from twinbeam.report.tables import latex
from twinbeam.report.tables.definitions import DEFINITIONS, added_definitions
from twinbeam.report.tables.rowtables import UNITS

_MOST_BANDS = 6
_DEGREES, _RADII = UNITS["deg"], UNITS["R_LC"]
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


def parameter_tables(pulsars: Sequence[PulsarResults], model: Model) -> str:
    """Fits of one model side by side, in as many tables as the page's width demands."""
    groups: list[list[PulsarResults]] = []
    for pulsar in pulsars:
        last = groups[-1] if groups else []
        alike = last and last[0].fits[model].form == pulsar.fits[model].form
        if not alike or sum(len(each.bands) for each in [*last, pulsar]) > _MOST_BANDS:
            groups.append([])
        groups[-1].append(pulsar)
    pages = [(group, pair) for group in groups for pair in range(group[0].fits[model].form.pairs)]
    return "\n".join(_table(*page, model, number) for number, page in enumerate(pages, 1))


def _table(pulsars: Sequence[PulsarResults], pair: int, model: Model, number: int) -> str:
    fits = [(pulsar.intervals[model], pulsar.fits[model]) for pulsar in pulsars]
    titles = [latex.text(pulsar_label(pulsar.title, pulsar.simulated)) for pulsar in pulsars]
    widths = [len(fit.best.bands) for _, fit in fits]
    bands = [(fit, band) for _, fit in fits for band in fit.best.bands]
    allowed = [band.parameters for intervals, _ in fits for band in intervals.bands]
    lines = [
        latex.row(["", "", *map(latex.span, widths, titles)]),
        latex.row([r"$E_{\rm det}$", "", *(latex.text(band_label(band)) for _, band in bands)]),
        r"\hline",
    ]
    columns = [
        list(_cells(band, pair, fit, own)) for (fit, band), own in zip(bands, allowed, strict=True)
    ]
    section = None
    for cells in zip(*columns, strict=True):
        heading, symbol, unit, _ = cells[0]
        if heading != section:
            lines.append(latex.row([latex.span(2 + len(bands), rf"\emph{{{heading}}}")]))
            if section is None:
                angles = (_viewing_angle(*each) for each in fits)
                lines.append(latex.row([r"$\Theta_A$", _DEGREES, *map(latex.span, widths, angles)]))
            section = heading
        # Without a pulse, the numbers that describe one would only mislead.
        shown = [
            cell[3] if fit.pulsed or heading == "Background and fit" else "---"
            for cell, (fit, _) in zip(cells, bands, strict=True)
        ]
        lines.append(latex.row([f"${symbol}$", unit, *shown]))

    notes = [f"{mark} {note}" for mark, note in _NOTES.items() if mark in "".join(lines)]
    for title, (_, fit) in zip(titles, fits, strict=True):
        if words := cautions([flag for flag in fit.flags if flag != "at_limit"]):
            notes.append(f"{title}: {words}.")
    caption = (
        f"{'The second pair of beams. ' * pair}Parameters at the lowest deviance $D$ found with"
        f" {latex.text(model_label(fits[0][1]))}, with 90\\% intervals."
        " A value in brackets is unconstrained. The beam-shape terms cancel each other,"
        " so these rounded values do not give back the profile."
    )
    alignment = "cc" + "".join("|" + "c" * width for width in widths)
    return latex.table(caption, f"tab:{model}-{number}", alignment, lines, notes)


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
    gaps = _GAPS * (interval.width(90) < 0.99 * (span(interval)[1] - span(interval)[0]))
    return rf"${rounded(best, places)}{errors}$\rule[-1ex]{{0pt}}{{3.4ex}}{gaps}"


def _viewing_angle(intervals: Intervals, fit: FitResult) -> str:
    if not fit.pulsed:
        return "---"
    return _with_errors(intervals.theta_a_deg) + _LIMIT * fit.theta_a_at_limit


def _cells(
    band: BandFit, pair: int, fit: FitResult, allowed: Mapping[str, Interval]
) -> Iterator[tuple[str, str, str, str]]:
    """Each row's section, symbol, unit and entry for one band."""
    values, prefix = band.parameters.pairs[pair], SECOND * pair
    derived = derive(values, fit.best.theta_a_deg)
    index, radius, sharpness = shape_symbols(fit.model)

    def entry(name: str) -> str:
        known = fit.pulsed and prefix + name in allowed
        text = _with_errors(allowed[prefix + name]) if known else latex.number(numbers[name], 2)
        return text + _LIMIT * (prefix + name in band.at_limit)

    numbers = vars(values) | values.flat() | vars(derived)
    for d in DEFINITIONS[1:-1]:
        section = f"{d.kind.capitalize()} geometry"
        yield section, d.symbol, UNITS[d.unit], entry(d.name)
    if derived.sigma_rad is None:
        extension = "---" + _OUTSIDE
    else:
        extension = latex.number(derived.sigma_rad, 2) + _NEGATIVE * (derived.sigma_rad < 0)
    yield section, r"\sigma_{\rm rad}", _RADII, extension

    section = "Energy-dependent beam shape"
    yield section, r"\ln N_0", "", latex.significant(values.ln_n0)
    for order, value in enumerate(values.eta, 1):
        yield section, rf"\eta_{order}", "", latex.significant(value)
    for order, value in enumerate(values.index):
        yield section, f"{index}_{order}", "", latex.significant(value)
    yield section, radius.replace("}", "0}"), _DEGREES, latex.significant(values.psi0_deg)
    for order, value in enumerate(values.alpha, 1):
        yield section, rf"\alpha_{order}", "", latex.significant(value)
    if sharpness:
        yield section, sharpness, "", entry("sharpness")
    for d in added_definitions(fit):
        yield section, d.symbol, UNITS[d.unit], entry(d.name)

    section = "Background and fit"
    if not pair:
        yield section, r"C_{\rm bkg}", "(counts)", entry("background")
    yield section, "D", "", latex.number(band.deviance, 1)
    yield section, r"N_{\rm bins}", "", latex.number(band.bins, 0)
