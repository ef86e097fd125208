"""The paper's three tables from the published solution, with its match, bounds and errors."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from twinbeam.inference.paper.claims import size_claim
from twinbeam.inference.paper.tables import CITATION, claimed
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.model.parameters import MODELS, Model
from twinbeam.model.table import BACKGROUND, FITTED, SHAPE, Parameter
from twinbeam.report.labels import band_label, data_credits, energy_label
from twinbeam.report.tables import latex, quantities, sheet
from twinbeam.report.tables.definitions import definitions_sheet
from twinbeam.report.tables.four_beam import four_beam_sheet
from twinbeam.report.tables.quantities import band_columns, geometry_columns
from twinbeam.report.tables.sheet import UNMARKED_MODEL, Column, Listing, Row, Sheet

_MOST_BANDS = 6
_FITTED_HERE = ("t0", "ln_n0", "background")
_TABULATED = {q.name for q in (*FITTED, *SHAPE)} - set(_FITTED_HERE)


def published_sheets(pulsars: Sequence[PublishedSolution]) -> dict[str, Sheet]:
    """By the names of their files."""
    if pulsars[0].paper.is_follow_up:
        own = {"plsec": four_beam_sheet(pulsars)}
    else:
        own = {model: _parameters(pulsars, model) for model in MODELS}
        own["comparison"] = _comparison(pulsars)
    checks = {"match": _match(pulsars), "errors": _errors(pulsars)}
    return {"definitions": definitions_sheet()} | own | checks


def _start(found: PublishedSolution, model: Model) -> Row:
    named = sheet.of_pulsar(found) | {"solution": "published"}
    return named | sheet.of_fit(found, found.estimates[model])


def _match(pulsars: Sequence[PublishedSolution]) -> Sheet:
    rows = []
    for found in pulsars:
        bands = found.best.fit.best.bands
        for band, column, match in zip(bands, found.columns, found.matches, strict=True):
            row = _start(found, found.paper.model) | {"band": band_label(band)}
            row["paper_band"] = energy_label(*found.paper.energy_gev[column])
            row |= {"rms_percent": 100 * match.residual, "noise_percent": 100 * match.noise}
            rows.append(row | {"deviance": band.deviance, "bins": band.bins})
    caption = (
        f"How well the values of {pulsars[0].paper.citation} match these counts: the rms residual"
        " and the noise alone, in percent of the pulse's height."
    )
    columns = [
        sheet.BAND,
        sheet.words("paper_band", "Paper's band"),
        sheet.number("rms_percent", "Residual", 1, r"(\%)"),
        sheet.number("noise_percent", "Noise", 1, r"(\%)"),
        sheet.number("deviance", "$D$", 0),
        sheet.number("bins", "Bins", 0),
    ]
    notes = [latex.text(credit) for found in pulsars for credit in data_credits(found.bands)]
    return Sheet(caption, rows, Listing("published-match", columns, notes, model=UNMARKED_MODEL))


def _parameters(pulsars: Sequence[PublishedSolution], model: Model) -> Sheet:
    rows = []
    for found in sorted(pulsars, key=lambda found: found.paper.model != model):
        fit, paper, held = found.fits[model], found.paper, model == found.paper.model
        for band, column in zip(fit.best.bands, found.columns, strict=True):
            row = _start(found, model) | {"band": band_label(band), "geometry_held": held}
            row |= band_columns(band.parameters, fit.best.theta_a_deg)
            row |= {"deviance": band.deviance, "bins": band.bins, "paper_band": ""}
            row |= {"shape_searched": not held, "_origin": fit.origin}
            if held:
                theirs = paper.bands[column]
                values = band_columns(theirs, paper.theta_a_deg)
                row["paper_band"] = energy_label(*paper.energy_gev[column])
                row |= {f"paper_{name}": v for name, v in values.items() if name != "ln_n0"}
            rows.append(row)
    caption = (
        f"The published solution with {model.upper()} beams. The paper_ columns are the values of"
        f" {CITATION}, with the derived ones recomputed. Ours lie within their rounding. Where the"
        " geometry is not held, the paper has no table for this shape, and the values are those of"
        " one fit, not measurements."
    )
    return Sheet(caption, rows, lambda _: _pages(rows, model))


def _pages(rows: Sequence[Row], model: Model) -> str:
    alike = (list(own) for _, own in groupby(rows, lambda row: row["geometry_held"]))
    pages = (page for own in alike for page in latex.pages(own, _MOST_BANDS))
    return "\n".join(_page(page, model, k) for k, page in enumerate(pages, 1))


def _page(rows: Sequence[Row], model: Model, position: int) -> str:
    held = rows[0]["geometry_held"]

    def cells(q: Parameter) -> Iterator[str]:
        """A value at the edge of its rounding must not print as the next one."""
        name = f"paper_{q.name}" if held and q.name in _TABULATED else q.name
        return (latex.number(row.get(name), q.decimals) for row in rows)

    names = (latex.span(len(list(own)), name) for name, own in groupby(rows, sheet.title))
    energies = (latex.text(row["band"].removesuffix(" GeV")) for row in rows)
    unit = "(GeV)" if any(row["band"].endswith(" GeV") for row in rows) else ""
    lines = [latex.row(["", "", *names]), latex.row([r"$E_{\rm det}$", unit, *energies]), r"\hline"]
    shown = [*quantities.GEOMETRY, *quantities.shape_terms(model), BACKGROUND, *quantities.QUALITY]
    lines += quantities.in_sections(shown, len(rows), cells, _FITTED_HERE if held else ())
    source, beams = latex.text(CITATION), f"{model.upper()} beams"
    notes = [
        r"$\sigma_{\rm rad}$ has no meaning outside the light cylinder. The shape terms cancel each"
        " other, so their rounded values do not give back the profile."
    ]
    if held:
        caption = f"The published solution with {beams}: the values of {source}."
        notes.append("$^{*}$ Fitted to these counts. The others are inputs, within their rounding.")
    else:
        caption = (
            f"{beams} at the viewing angle of {source}, who tabulate the other shape. These are"
            " the values of one fit, and not measurements."
        )
        said = dict.fromkeys(f"{row['pulsar']}: {row['_origin']}." for row in rows)
        notes += map(latex.text, said)
    return latex.table(
        caption, f"tab:published-{model}-{position}", "cc" + "r" * len(rows), lines, notes
    )


def _comparison(pulsars: Sequence[PublishedSolution]) -> Sheet:
    rows = [
        _start(found, found.paper.model)
        | {
            "bins": found.best.fit.bins,
            "deviance_held": found.best.fit.best.deviance,
            "deviance_released": found.record.released_deviance,
            "deviance_other_shape": found.other.best.deviance,
            "preference_held": found.bound,
            "preference": found.bound,
            "preference_is_upper_limit": True,
            "paper_preference": size_claim(found.paper)[1],
        }
        for found in pulsars
    ]
    caption = (
        "An upper limit on the preference for the tabulated solution: the deviance of a fit with"
        " the other beam shape, minus that of the tables. A deeper search could only lower it. The"
        " paper's figure is for its own counts. Neither chooses between the shapes here."
    )
    columns = [
        sheet.number("bins", "Bins", 0),
        sheet.number("deviance_held", "$D$", 0, "tables"),
        sheet.number("deviance_other_shape", "$D$", 0, "other shape"),
        Column(r"$2\Delta\ln L$", lambda row: rf"$\le {row['preference']}$", "here"),
        Column(r"$2\Delta\ln L$", lambda row: row["paper_preference"], "paper"),
    ]
    return Sheet(caption, rows, Listing("published-comparison", columns, model=UNMARKED_MODEL))


def _errors(pulsars: Sequence[PublishedSolution]) -> Sheet:
    rows = []
    for found in pulsars:
        best = found.best.fit.best
        for band, errors in zip(best.bands, found.record.errors, strict=False):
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
