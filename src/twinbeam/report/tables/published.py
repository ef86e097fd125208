"""The paper's three tables from the published solution, with its likelihood ratios and errors."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from astropy.table import Row, Table

from twinbeam.fit.result import FitResult
from twinbeam.inference.paper.claims import size_claim
from twinbeam.inference.paper.reproduction import GEOMETRY, Reproduced
from twinbeam.inference.paper.tables import CITATION, claimed
from twinbeam.model.parameters import MODELS, Model
from twinbeam.report.labels import band_label, energy_label, pulsar_label, shape_symbols
from twinbeam.report.tables import latex
from twinbeam.report.tables.datatables import (
    band_columns,
    data_table,
    definitions_table,
    geometry_columns,
)
from twinbeam.report.tables.definitions import DEFINITIONS
from twinbeam.report.tables.latextables import definitions_latex
from twinbeam.report.tables.rowtables import POOR, UNITS, by_fit, number

_MOST_BANDS = 6
_HELD = ("theta_a_deg", *(name for name in GEOMETRY if name != "t0"))
_SHAPE_DECIMALS = {"eta1": 1, "eta2": 1, "eta3": 2, "eta4": 3, "index0": 1, "index1": 1}
_SHAPE_DECIMALS |= {"index2": 2, "index3": 3, "psi0_deg": 1, "alpha1": 3, "alpha2": 3}
_SHAPE_DECIMALS |= {"sharpness": 2}


def published_tables(pulsars: Sequence[Reproduced]) -> dict[str, tuple[Table, str]]:
    """Each as data and as LaTeX."""
    parameters = {model: _parameters(pulsars, model) for model in MODELS}
    comparison, errors = _comparison(pulsars), _errors(pulsars)
    return {
        "definitions": (definitions_table(), definitions_latex()),
        **{m: (table, _parameters_latex(table, m)) for m, table in parameters.items()},
        "comparison": (comparison, _comparison_latex(comparison)),
        "errors": (errors, _errors_latex(errors)),
    }


def _start(found: Reproduced, fit: FitResult) -> dict[str, Any]:
    named = {"pulsar": found.title, "simulated": found.simulated, "solution": "published"}
    return named | {"model": fit.model, "poor_fit": "poor_fit" in fit.flags}


def _parameters(pulsars: Sequence[Reproduced], model: Model) -> Table:
    rows = []
    for found in sorted(pulsars, key=lambda found: found.paper.model != model):
        fit, paper = found.fits[model], found.paper
        for band, column, searched in zip(
            fit.best.bands, found.columns, found.record.searched, strict=True
        ):
            row = _start(found, fit) | {"band": band_label(band), "geometry_held": fit is found.fit}
            row |= band_columns(band.parameters, fit.best.theta_a_deg)
            row |= {"deviance": band.deviance, "bins": band.bins, "paper_band": ""}
            row["shape_searched"] = searched and fit is found.fit
            if fit is found.fit:
                theirs = paper.bands[column]
                values = band_columns(theirs, paper.theta_a_deg)
                row["paper_band"] = energy_label(*paper.energy_gev[column])
                row |= {f"paper_{name}": v for name, v in values.items() if name != "ln_n0"}
            rows.append(row)
    caption = (
        f"The published solution with {model.upper()} beams. The paper_ columns are the values of"
        f" {CITATION}, with the derived ones recomputed. Where the geometry is not held, the paper"
        " has no table for this shape."
    )
    return data_table(rows, caption)


def _lines(model: Model) -> Iterator[tuple[str, str, str, str, int]]:
    """Each line's section, column, symbol, unit and decimals, in the paper's order."""
    for d in DEFINITIONS:
        yield f"{d.kind.capitalize()} geometry", d.name, d.symbol, UNITS[d.unit], d.decimals
    index, radius, sharpness = shape_symbols(model)
    symbols = {"eta": r"\eta", "index": index, "alpha": r"\alpha"}
    shape = "Energy-dependent beam shape"
    yield shape, "ln_n0", r"\ln N_0", "", 1
    for name, decimals in _SHAPE_DECIMALS.items():
        if name[:-1] in symbols:
            yield shape, name, f"{symbols[name[:-1]]}_{name[-1]}", "", decimals
        elif name == "psi0_deg":
            yield shape, name, radius.replace("}", "0}"), UNITS["deg"], decimals
        else:
            yield shape, name, sharpness, "", decimals
    yield "Background and fit", "background", r"C_{\rm bkg}", "(counts)", 1
    yield "Background and fit", "deviance", "D", "", 1
    yield "Background and fit", "bins", r"N_{\rm bins}", "", 0


def _parameters_latex(table: Table, model: Model) -> str:
    pages: list[list[list[Row]]] = []
    for row in table:
        last = pages[-1][-1][0] if pages else None
        if (
            last is None
            or last["geometry_held"] != row["geometry_held"]
            or sum(map(len, pages[-1])) == _MOST_BANDS
        ):
            pages.append([[]])
        elif last["pulsar"] != row["pulsar"]:
            pages[-1].append([])
        pages[-1][-1].append(row)
    return "\n".join(_page(page, model, k) for k, page in enumerate(pages, 1))


def _page(pulsars: list[list[Row]], model: Model, position: int) -> str:
    rows = [row for bands in pulsars for row in bands]
    held = bool(rows[0]["geometry_held"])
    prefixes = ("", "paper_") if held else ("",)
    names = (
        latex.span(
            len(prefixes) * len(own),
            latex.text(pulsar_label(own[0]["pulsar"], own[0]["simulated"])),
        )
        for own in pulsars
    )
    energies = (
        latex.text(row[f"{prefix}band"].removesuffix(" GeV")) for row in rows for prefix in prefixes
    )
    unit = "(GeV)" * any(row["band"].endswith(" GeV") or held for row in rows)
    lines = [latex.row(["", "", *names]), latex.row([r"$E_{\rm det}$", unit, *energies])]
    lines += [latex.row(["", "", *["ours", "paper"] * len(rows)])] * held + [r"\hline"]
    section = None
    for heading, name, symbol, unit, decimals in _lines(model):
        if heading != section:
            lines.append(
                latex.row([latex.span(2 + len(prefixes) * len(rows), rf"\emph{{{heading}}}")])
            )
            section = heading
        cells = (row.get(prefix + name, np.ma.masked) for row in rows for prefix in prefixes)
        mark = r"$^{*}$" * (held and name in _HELD)
        lines.append(latex.row([f"${symbol}${mark}", unit, *(number(c, decimals) for c in cells)]))
    source, beams = latex.text(CITATION), f"{model.upper()} beams"
    caption = f"{beams}, downhill from the geometry of {source}, who tabulate the other shape."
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


def _comparison(pulsars: Sequence[Reproduced]) -> Table:
    rows = (
        _start(found, found.fit)
        | {
            "bins": found.fit.bins,
            "deviance_held": found.fit.best.deviance,
            "deviance_released": found.record.released_deviance,
            "deviance_other_shape": found.other.best.deviance,
            "preference_held": found.other.best.deviance - found.fit.best.deviance,
            "preference": found.preference,
            "paper_preference": size_claim(found.paper)[1],
        }
        for found in pulsars
    )
    caption = (
        "The two beam shapes at the published solution. The paper's shape is given with its"
        " geometry held, and released; the other shape's is always released. The preference is"
        " the other shape's deviance minus that of the paper's, and compares like with like only"
        " when both are released. These are local minima."
    )
    return data_table(rows, caption)


def _comparison_latex(table: Table) -> str:
    heads = {
        "bins": ("Bins", ""),
        "deviance_held": ("$D$", "held"),
        "deviance_released": ("$D$", "released"),
        "deviance_other_shape": ("$D$", "other shape"),
        "preference_held": (r"$2\Delta\ln L$", "held"),
        "preference": (r"$2\Delta\ln L$", "released"),
    }

    def cells(row: Row) -> list[str]:
        return [*(number(row[name], 0) for name in heads), row["paper_preference"]]

    head = [*heads.values(), (r"$2\Delta\ln L$", "paper")]
    notes = [f"{POOR} The model does not fit down to the noise."] * any(table["poor_fit"])
    return by_fit(table, "published-comparison", head, cells, notes, poor_note=False)


def _errors(pulsars: Sequence[Reproduced]) -> Table:
    rows = []
    for found in pulsars:
        best = found.fit.best
        for band, errors in zip(best.bands, found.record.errors, strict=True):
            values = geometry_columns(band.parameters, best.theta_a_deg)
            kinds = {
                "all else fixed": {name: each.others_fixed for name, each in errors.items()},
                "all else free": {name: each.others_free for name, each in errors.items()},
                "paper, at most": {name: _papers_limit(name, values[name]) for name in errors},
            }
            start = _start(found, found.fit) | {"band": band_label(band)}
            rows += [start | {"error": kind} | own for kind, own in kinds.items()]
    caption = (
        "Errors (one standard deviation) from the curvature of the likelihood at the published"
        " solution, beside the limits that the paper quotes. They know of no other minimum."
    )
    return data_table(rows, caption)


def _papers_limit(name: str, value: float) -> float:
    if name in ("z", "sigma_ver"):
        return float(claimed(f"{name}_error"))
    return abs(value) * float(
        claimed("theta_a_error" if name == "theta_a_deg" else "geometry_error")
    )


def _errors_latex(table: Table) -> str:
    shown = [d for d in DEFINITIONS if d.kind == "fitted"]

    def cells(row: Row) -> list[str]:
        band = latex.text(row["band"]) * (row["error"] == "all else fixed")
        return [band, row["error"], *(latex.significant_two(row[d.name]) for d in shown)]

    head = [("Band", ""), ("", ""), *((f"${d.symbol}$", UNITS[d.unit]) for d in shown)]
    return by_fit(table, "published-errors", head, cells, marks_model=False, poor_note=False)
