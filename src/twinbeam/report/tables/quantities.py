"""The model's parameters as tables show them: their rows and their columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

from twinbeam.fit.result import FitResult
from twinbeam.model.parameters import SECOND, BandParameters, Model, derive
from twinbeam.model.table import DERIVED, FITTED, SHAPE, TABLE, Parameter
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.report.labels import shape_symbols
from twinbeam.report.tables import latex

UNITS = {"deg": r"($^\circ$)", "R_LC": r"($R_{\rm LC}$)", "phase": "(phase)", "counts": "(counts)"}
UNITS[""] = ""
_SECTIONS = {
    "fitted": "Fitted geometry",
    "derived": "Derived geometry",
    "shape": "Energy-dependent beam shape",
    "fit": "Background and fit",
}
GEOMETRY = FITTED + DERIVED
BY_NAME = {q.name: q for q in GEOMETRY}
QUALITY = [
    Parameter("deviance", "D", kind="fit"),
    Parameter("bins", r"N_{\rm bins}", decimals=0, kind="fit"),
]


def shape_terms(model: Model) -> list[Parameter]:
    """With this shape's own symbols."""
    index, radius, sharpness = shape_symbols(model)
    symbols = {f"index{k}": f"{index}_{k}" for k in range(4)}
    symbols |= {"psi0_deg": radius.replace("}", "0}"), "sharpness": sharpness}
    terms = (row._replace(symbol=symbols.get(row.name, row.symbol)) for row in SHAPE)
    return [term for term in terms if term.symbol]


def added_terms(fit: FitResult) -> list[Parameter]:
    """What a fit's form and shape add to each pair."""
    own = OWN_SHAPES[fit.model].ranges if fit.model in OWN_SHAPES else {}
    return [TABLE[name] for name in fit.form.added] + [
        Parameter(f"own{k}", rf"\mbox{{{latex.text(name)}}}") for k, name in enumerate(own, 1)
    ]


def in_sections(
    quantities: Sequence[Parameter],
    width: int,
    cells: Callable[[Parameter], Iterable[str]],
    starred: Sequence[str] = (),
) -> Iterator[str]:
    """A line for each, as in the paper's Tables 2 and 3. Its `cells` fill `width` columns."""
    for kind, section in groupby(quantities, lambda q: q.kind):
        yield latex.row([latex.span(2 + width, rf"\emph{{{_SECTIONS[kind]}}}")])
        for q in section:
            symbol = f"${q.symbol}$$^{{*}}$" if q.name in starred else f"${q.symbol}$"
            yield latex.row([symbol, UNITS[q.unit], *cells(q)])


def geometry_columns(band: BandParameters, theta_a_deg: float) -> dict[str, Any]:
    values = {"theta_a_deg": theta_a_deg, **band.to_dict(), **asdict(derive(band, theta_a_deg))}
    return {name: values[name] for name in BY_NAME}


def second_pair_columns(band: BandParameters, theta_a_deg: float) -> dict[str, Any]:
    if not (second := band.second_pair):
        return {}
    values = geometry_columns(second, theta_a_deg) | second.flat()
    return {SECOND + k: v for k, v in values.items() if k not in ("theta_a_deg", "background")}


def band_columns(band: BandParameters, theta_a_deg: float) -> dict[str, Any]:
    first = geometry_columns(band, theta_a_deg) | band.flat()
    return first | second_pair_columns(band, theta_a_deg)
