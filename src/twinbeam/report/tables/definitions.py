"""The geometrical parameters in words (the paper's Table 1)."""

from typing import Literal, NamedTuple

from twinbeam.fit.result import FitResult
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.report.tables import latex


class Definition(NamedTuple):
    name: str
    symbol: str
    unit: Literal["deg", "R_LC", "phase", ""]
    decimals: int
    kind: Literal["fitted", "derived"]
    meaning: str


def added_definitions(fit: FitResult) -> list[Definition]:
    """What a fit's form and shape add to each pair."""
    own = OWN_SHAPES[fit.model].ranges if fit.model in OWN_SHAPES else {}
    return [d for d in _ADDED if d.name in fit.form.added] + [
        Definition(f"own{k}", rf"\mbox{{{latex.text(name)}}}", "", 2, "fitted", "The shape's own.")
        for k, name in enumerate(own, 1)
    ]


_ADDED = (
    Definition("ln_axis_ratio", r"\ln q_0", "", 2, "fitted", "Of the beam's cross-section."),
    Definition("ln_axis_ratio_slope", "q_1", "", 2, "fitted", "Its change with energy."),
    Definition("orientation_deg", r"\chi_0", "deg", 0, "fitted", "Of its long axis."),
    Definition("theta_c_slope_deg", r"\theta_{C1}", "deg", 1, "fitted", "The tilt's change."),
    Definition("theta_q_slope_deg", r"\theta_{Q1}", "deg", 1, "fitted", "The lead's change."),
)
DEFINITIONS = (
    Definition(
        "theta_a_deg",
        r"\Theta_A",
        "deg",
        1,
        "fitted",
        "Viewing angle, from the spin axis to us. All bands share it.",
    ),
    Definition(
        "rho",
        r"d\sin\theta_B",
        "R_LC",
        2,
        "fitted",
        "How far the site's middle is from the spin axis.",
    ),
    Definition(
        "z", r"d\cos\theta_B", "R_LC", 2, "fitted", "How far the site's middle is from the equator."
    ),
    Definition("t0", "t_0", "phase", 3, "fitted", "When we see Beam1's site pass nearest to us."),
    Definition(
        "theta_c_deg", r"\theta_C", "deg", 1, "fitted", "Tilt of the beam axis from the spin axis."
    ),
    Definition(
        "theta_q_deg",
        r"\theta_Q",
        "deg",
        1,
        "fitted",
        "Lead of the beam axis over the site, in azimuth.",
    ),
    Definition("gamma", r"\gamma_{\rm Lor}", "", 1, "fitted", "Bulk Lorentz factor of the site."),
    Definition(
        "sigma_ver",
        r"\sigma_{\rm ver}",
        "R_LC",
        3,
        "fitted",
        "Height from the lowest sub-beam to the highest.",
    ),
    Definition("d", "d", "R_LC", 2, "derived", "How far the site's middle is from the star."),
    Definition(
        "theta_b_deg", r"\theta_B", "deg", 1, "derived", "Polar angle of the site's middle."
    ),
    Definition(
        "t1",
        "t_1",
        "phase",
        3,
        "derived",
        "When we see Beam1 point most nearly at us; not its peak.",
    ),
    Definition("t2", "t_2", "phase", 3, "derived", "The same for Beam2."),
    Definition(
        "sigma_rad",
        r"\sigma_{\rm rad}",
        "R_LC",
        2,
        "derived",
        "Radial extent: v/c less the distance from the axis. Only inside the light cylinder.",
    ),
)
