"""The model's parameters as tables show them: each one's column, symbol, unit and meaning."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any, NamedTuple

from twinbeam.fit.result import FitResult
from twinbeam.model.parameters import SECOND, BandParameters, Model, derive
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


class Quantity(NamedTuple):
    name: str
    symbol: str
    unit: str = ""
    decimals: int = 1
    meaning: str = ""
    kind: str = "shape"
    """Its section in the paper's tables."""

    @property
    def coarse(self) -> int:
        """The decimals for a crowded table."""
        return 0 if self.unit == "deg" else min(self.decimals, 2)


def _of_kind(kind: str, *rows: tuple[str, str, str, int, str]) -> list[Quantity]:
    return [Quantity(*row, kind) for row in rows]


FITTED = _of_kind(
    "fitted",
    (
        "theta_a_deg",
        r"\Theta_A",
        "deg",
        1,
        "Viewing angle, from the spin axis to us. All bands share it.",
    ),
    ("rho", r"d\sin\theta_B", "R_LC", 2, "How far the site's middle is from the spin axis."),
    ("z", r"d\cos\theta_B", "R_LC", 2, "How far the site's middle is from the equator."),
    ("t0", "t_0", "phase", 3, "When we see Beam1's site pass nearest to us."),
    ("theta_c_deg", r"\theta_C", "deg", 1, "Tilt of the beam axis from the spin axis."),
    ("theta_q_deg", r"\theta_Q", "deg", 1, "Lead of the beam axis over the site, in azimuth."),
    ("gamma", r"\gamma_{\rm Lor}", "", 1, "Bulk Lorentz factor of the site."),
    (
        "sigma_ver",
        r"\sigma_{\rm ver}",
        "R_LC",
        3,
        "Height from the lowest sub-beam to the highest.",
    ),
)
GEOMETRY = FITTED + _of_kind(
    "derived",
    ("d", "d", "R_LC", 2, "How far the site's middle is from the star."),
    ("theta_b_deg", r"\theta_B", "deg", 1, "Polar angle of the site's middle."),
    ("t1", "t_1", "phase", 3, "When we see Beam1 point most nearly at us; not its peak."),
    ("t2", "t_2", "phase", 3, "The same for Beam2."),
    (
        "sigma_rad",
        r"\sigma_{\rm rad}",
        "R_LC",
        2,
        "Radial extent: v/c less the distance from the axis. Only inside the light cylinder.",
    ),
)
BY_NAME = {q.name: q for q in GEOMETRY}
BACKGROUND = Quantity("background", r"C_{\rm bkg}", "counts", kind="fit")
QUALITY = [
    Quantity("deviance", "D", kind="fit"),
    Quantity("bins", r"N_{\rm bins}", "", 0, "", "fit"),
]
_EXTENSIONS = (
    Quantity("ln_axis_ratio", r"\ln q_0"),
    Quantity("ln_axis_ratio_slope", "q_1"),
    Quantity("orientation_deg", r"\chi_0", "deg"),
    Quantity("theta_c_slope_deg", r"\theta_{C1}", "deg"),
    Quantity("theta_q_slope_deg", r"\theta_{Q1}", "deg"),
)


def shape_terms(model: Model) -> list[Quantity]:
    index, radius, sharpness = shape_symbols(model)
    decimals = (1, 1, 2, 3)
    return [
        Quantity("ln_n0", r"\ln N_0"),
        *(Quantity(f"eta{k}", rf"\eta_{k}", "", d) for k, d in enumerate(decimals, 1)),
        *(Quantity(f"index{k}", f"{index}_{k}", "", d) for k, d in enumerate(decimals)),
        Quantity("psi0_deg", radius.replace("}", "0}"), "deg"),
        *(Quantity(f"alpha{k}", rf"\alpha_{k}", "", 3) for k in (1, 2)),
        *[Quantity("sharpness", sharpness, "", 2)] * bool(sharpness),
    ]


def added_terms(fit: FitResult) -> list[Quantity]:
    """What a fit's form and shape add to each pair."""
    own = OWN_SHAPES[fit.model].ranges if fit.model in OWN_SHAPES else {}
    return [q for q in _EXTENSIONS if q.name in fit.form.added] + [
        Quantity(f"own{k}", rf"\mbox{{{latex.text(name)}}}") for k, name in enumerate(own, 1)
    ]


def in_sections(
    quantities: Sequence[Quantity],
    width: int,
    cells: Callable[[Quantity], Iterable[str]],
    starred: Sequence[str] = (),
) -> Iterator[str]:
    """A line for each, as in the paper's Tables 2 and 3. Its `cells` fill `width` columns."""
    for kind, section in groupby(quantities, lambda q: q.kind):
        yield latex.row([latex.span(2 + width, rf"\emph{{{_SECTIONS[kind]}}}")])
        for q in section:
            symbol = f"${q.symbol}$" + "$^{*}$" * (q.name in starred)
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
