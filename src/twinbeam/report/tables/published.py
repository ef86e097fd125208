"""The paper's three tables from the published solution, with its likelihood ratios and errors."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from twinbeam.inference.paper.claims import size_claim
from twinbeam.inference.paper.tables import CITATION, claimed
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.model.parameters import MODELS, Model
from twinbeam.model.table import BACKGROUND, FITTED, Parameter
from twinbeam.report.labels import band_label, energy_label
from twinbeam.report.tables import latex, quantities, sheet
from twinbeam.report.tables.definitions import definitions_sheet
from twinbeam.report.tables.quantities import band_columns, geometry_columns
from twinbeam.report.tables.sheet import POOR, UNMARKED_MODEL, Column, Listing, Row, Sheet

_MOST_BANDS = 6
_HELD = [q.name for q in FITTED if q.name != "t0"]


def published_sheets(pulsars: Sequence[PublishedSolution]) -> dict[str, Sheet]:
    """By the names of their files."""
    return {
        "definitions": definitions_sheet(),
        **{model: _parameters(pulsars, model) for model in MODELS},
        "comparison": _comparison(pulsars),
        "errors": _errors(pulsars),
    }


def _start(found: PublishedSolution, model: Model) -> Row:
    named = sheet.of_pulsar(found) | {"solution": "published"}
    return named | sheet.of_fit(found, found.estimates[model])


def _parameters(pulsars: Sequence[PublishedSolution], model: Model) -> Sheet:
    rows = []
    for found in sorted(pulsars, key=lambda found: found.paper.model != model):
        fit, paper, held = found.fits[model], found.paper, model == found.paper.model
        for band, column, searched in zip(
            fit.best.bands, found.columns, found.record.searched, strict=True
        ):
            row = _start(found, model) | {"band": band_label(band), "geometry_held": held}
            row |= band_columns(band.parameters, fit.best.theta_a_deg)
            row |= {"deviance": band.deviance, "bins": band.bins, "paper_band": ""}
            row["shape_searched"] = searched and held
            if held:
                theirs = paper.bands[column]
                values = band_columns(theirs, paper.theta_a_deg)
                row["paper_band"] = energy_label(*paper.energy_gev[column])
                row |= {f"paper_{name}": v for name, v in values.items() if name != "ln_n0"}
            rows.append(row)
    caption = (
        f"The published solution with {model.upper()} beams. The paper_ columns are the values of"
        f" {CITATION}, with the derived ones recomputed. Where the geometry is not held, the paper"
        " has no table for this shape, and the angles are those of a local minimum, not"
        " measurements."
    )
    return Sheet(caption, rows, lambda _: _pages(rows, model))


def _pages(rows: Sequence[Row], model: Model) -> str:
    alike = (list(own) for _, own in groupby(rows, lambda row: row["geometry_held"]))
    pages = (page for own in alike for page in latex.pages(own, _MOST_BANDS))
    return "\n".join(_page(page, model, k) for k, page in enumerate(pages, 1))


def _page(rows: Sequence[Row], model: Model, position: int) -> str:
    held = rows[0]["geometry_held"]
    prefixes = ("", "paper_") if held else ("",)

    def cells(q: Parameter) -> Iterator[str]:
        return (latex.number(row.get(p + q.name), q.decimals) for row in rows for p in prefixes)

    pulsars = groupby(rows, sheet.title)
    names = (latex.span(len(prefixes) * len(list(own)), name) for name, own in pulsars)
    energies = (latex.text(row[f"{p}band"].removesuffix(" GeV")) for row in rows for p in prefixes)
    unit = "(GeV)" if held or any(row["band"].endswith(" GeV") for row in rows) else ""
    lines = [latex.row(["", "", *names]), latex.row([r"$E_{\rm det}$", unit, *energies])]
    if held:
        lines.append(latex.row(["", "", *["ours", "paper"] * len(rows)]))
    lines.append(r"\hline")
    shown = [
        *quantities.GEOMETRY,
        *quantities.shape_terms(model),
        BACKGROUND,
        *quantities.QUALITY,
    ]
    lines += quantities.in_sections(shown, len(prefixes) * len(rows), cells, _HELD if held else ())
    source, beams = latex.text(CITATION), f"{model.upper()} beams"
    caption = (
        f"{beams}, downhill from the geometry of {source}, who tabulate the other shape. The angles"
        " are those of a local minimum, and not measurements."
    )
    notes = [
        r"$\sigma_{\rm rad}$ has no meaning outside the light cylinder. The shape terms cancel each"
        " other, so their rounded values do not give back the profile."
    ]
    if held:
        caption = f"The published solution with {beams}, refitted, beside that of {source}."
        notes += [
            "$^{*}$ An input: held at the paper's value, to within its rounding.",
            r"$C_{\rm bkg}$ is in counts per bin of unlike data, and cannot be compared.",
        ]
    for name in dict.fromkeys(latex.text(row["pulsar"]) for row in rows if row["shape_searched"]):
        notes.append(f"{name}: the tabulated shape gave no start, so the shape was searched.")
    columns = "cc" + ("|rr" if held else "|r") * len(rows)
    return latex.table(
        caption, f"tab:published-{model}-{position}", columns, lines, notes, tight=held
    )


def _comparison(pulsars: Sequence[PublishedSolution]) -> Sheet:
    rows = [
        _start(found, found.paper.model)
        | {
            "bins": found.best.fit.bins,
            "deviance_held": found.best.fit.best.deviance,
            "deviance_released": found.record.released_deviance,
            "deviance_other_shape": found.other.best.deviance,
            "preference_held": found.other.best.deviance - found.best.fit.best.deviance,
            "preference": found.preference,
            "paper_preference": size_claim(found.paper)[1],
        }
        for found in pulsars
    ]
    caption = (
        "The two beam shapes at the published solution. The paper's shape is given with its"
        " geometry held, and released; the other shape's is always released. The preference is"
        " the other shape's deviance minus that of the paper's, and compares like with like only"
        " when both are released. These are local minima."
    )
    columns = [
        sheet.number("bins", "Bins", 0),
        sheet.number("deviance_held", "$D$", 0, "held"),
        sheet.number("deviance_released", "$D$", 0, "released"),
        sheet.number("deviance_other_shape", "$D$", 0, "other shape"),
        sheet.number("preference_held", r"$2\Delta\ln L$", 0, "held"),
        sheet.number("preference", r"$2\Delta\ln L$", 0, "released"),
        Column(r"$2\Delta\ln L$", lambda row: row["paper_preference"], "paper"),
    ]
    poor_note = f"{POOR} The residuals are larger than the noise."
    return Sheet(caption, rows, Listing("published-comparison", columns, poor_note=poor_note))


def _errors(pulsars: Sequence[PublishedSolution]) -> Sheet:
    rows = []
    for found in pulsars:
        best = found.best.fit.best
        for band, errors in zip(best.bands, found.record.errors, strict=True):
            values = geometry_columns(band.parameters, best.theta_a_deg)
            kinds = {
                "all else fixed": {name: each.others_fixed for name, each in errors.items()},
                "all else free": {name: each.others_free for name, each in errors.items()},
                "paper, at most": {name: _papers_limit(name, values[name]) for name in errors},
            }
            start = _start(found, found.paper.model) | {"band": band_label(band)}
            rows += [start | {"error": kind} | own for kind, own in kinds.items()]
    caption = (
        "Errors (one standard deviation) from the curvature of the likelihood at the published"
        " solution, beside the limits that the paper quotes. They know of no other minimum."
    )
    columns = [
        sheet.BAND._replace(once=True),
        sheet.words("error", ""),
        *(sheet.quantity(q, lambda row, q: latex.significant_two(row[q.name])) for q in FITTED),
    ]
    return Sheet(caption, rows, Listing("published-errors", columns, model=UNMARKED_MODEL))


def _papers_limit(name: str, value: float) -> float:
    if name in ("z", "sigma_ver"):
        return float(claimed(f"{name}_error"))
    return abs(value) * float(
        claimed("theta_a_error" if name == "theta_a_deg" else "geometry_error")
    )
