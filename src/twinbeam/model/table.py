"""Every parameter of the model, once: its name, symbol, unit, limits and prior.

Config keys, the labels and rows of tables, the fitter's limits and the kernel's slots for the
extensions all come from here. docs/physical.md gives the reason for each prior.
"""

import math
from typing import NamedTuple

UNLIMITED = (-math.inf, math.inf)
MOST_GAMMA = 1e6
"""For parameters that are given, and not fitted."""


class Normal(NamedTuple):
    mean: float
    sd: float


class Prior(NamedTuple):
    """Of the physical solution: flat, or isotropic for a polar angle, times any `normal`."""

    normal: Normal | None = None
    support: tuple[float, float] | None = None
    """Only the parameters that all bands share have one."""
    of_ln: bool = False
    """Whether all this is said of the logarithm."""
    isotropic: bool = False


class Parameter(NamedTuple):
    name: str
    symbol: str
    """In LaTeX. Those of the beam shape are PLSEC's."""
    unit: str = ""
    decimals: int = 1
    limits: tuple[float, float] = UNLIMITED
    """Of a fit. For a `circular` one, the turn within which it is reported."""
    meaning: str = ""
    kind: str = "shape"
    """Its section in the paper's tables: "fitted" or "derived" geometry, "shape" or "fit"."""
    circular: bool = False
    default: float | None = None
    """Its value where a user gives none, or where its extension is switched off."""
    mirror: float | None = None
    """The value about which it is reflected when Beam1 and Beam2 exchange names."""
    group: str = ""
    """The polynomial that it is a term of, or the key of the extension that adds it."""
    prior: Prior | None = None

    @property
    def prior_key(self) -> str:
        return f"ln_{self.name}" if self.prior and self.prior.of_ln else self.name

    @property
    def turn(self) -> float:
        """Of a `circular` one."""
        return self.limits[1] - self.limits[0]

    @property
    def coarse(self) -> int:
        """The decimals for a crowded table."""
        return 0 if self.unit == "deg" else min(self.decimals, 2)


def _of_kind(kind: str, *rows: Parameter) -> list[Parameter]:
    return [row._replace(kind=kind) for row in rows]


def _term(group: str, symbol: str, order: int, decimals: int, mean: float, sd: float) -> Parameter:
    """The coefficient of a power of ln ε. Its prior is on that of the same power of ln γε."""
    term = Parameter(f"{group}{order}", f"{symbol}_{order}", decimals=decimals, default=0.0)
    return term._replace(group=group, prior=Prior(Normal(mean, sd)))


def _extension(key: str, *rows: Parameter) -> list[Parameter]:
    return [row._replace(group=key, default=row.default or 0.0) for row in rows]


FITTED = _of_kind(
    "fitted",
    Parameter(
        "theta_a_deg",
        r"\Theta_A",
        "deg",
        1,
        (1.0, 89.5),
        meaning="Viewing angle, from the spin axis to us. All bands share it.",
        prior=Prior(support=(1.0, 89.5), isotropic=True),
    ),
    Parameter(
        "rho",
        r"d\sin\theta_B",
        "R_LC",
        2,
        (0.0, 3.0),
        meaning="How far the site's middle is from the spin axis.",
        prior=Prior(Normal(0, 0.5), (-5.0, math.log(3)), of_ln=True),
    ),
    Parameter(
        "z",
        r"d\cos\theta_B",
        "R_LC",
        2,
        (-3.0, 3.0),
        meaning="How far the site's middle is from the equator.",
        mirror=0.0,
        prior=Prior(Normal(0, 1), (0.0, 3.0)),  # z ≥ 0 tells Beam1 from Beam2.
    ),
    Parameter(
        "t0",
        "t_0",
        "phase",
        3,
        (0.0, 1.0),
        meaning="When we see Beam1's site pass nearest to us.",
        circular=True,
        prior=Prior(support=(0.0, 1.0)),
    ),
    Parameter(
        "theta_c_deg",
        r"\theta_C",
        "deg",
        1,
        (0.0, 180.0),
        meaning="Tilt of the beam axis from the spin axis.",
        mirror=90.0,
        prior=Prior(support=(0.3, 179.7), isotropic=True),
    ),
    Parameter(
        "theta_q_deg",
        r"\theta_Q",
        "deg",
        1,
        (0.0, 360.0),
        meaning="Lead of the beam axis over the site, in azimuth.",
        circular=True,
        prior=Prior(support=(-90.0, 270.0)),
    ),
    # Beyond γ = 100 the speed changes by 5e-5, and the polynomials absorb the change in ε's scale.
    Parameter(
        "gamma", r"\gamma_{\rm Lor}", "", 1, (1.0, 100.0), "Bulk Lorentz factor of the site."
    ),
    Parameter(
        "sigma_ver",
        r"\sigma_{\rm ver}",
        "R_LC",
        3,
        (0.0, 1.5),
        meaning="Height from the lowest sub-beam to the highest.",
        default=0.0,
        prior=Prior(Normal(math.log(0.15), 0.7), (-9.0, math.log(1.5)), of_ln=True),
    ),
)
DERIVED = _of_kind(
    "derived",
    Parameter(
        "d", "d", "R_LC", 2, (0.0, math.hypot(3, 3)), "How far the site's middle is from the star."
    ),
    Parameter(
        "theta_b_deg", r"\theta_B", "deg", 1, (0.0, 180.0), "Polar angle of the site's middle."
    ),
    Parameter(
        "t1",
        "t_1",
        "phase",
        3,
        (-0.25, 0.75),
        meaning="When we see Beam1 point most nearly at us; not its peak.",
        circular=True,
    ),
    Parameter("t2", "t_2", "phase", 3, (0.0, 1.0), "The same for Beam2.", circular=True),
    Parameter(
        "sigma_rad",
        r"\sigma_{\rm rad}",
        "R_LC",
        2,
        meaning="Radial extent: v/c less the distance from the axis. Only inside the light"
        " cylinder.",
    ),
)
SHAPE = [
    Parameter("ln_n0", r"\ln N_0"),
    _term("eta", r"\eta", 1, decimals=1, mean=-3, sd=5),
    _term("eta", r"\eta", 2, decimals=1, mean=0, sd=2),
    _term("eta", r"\eta", 3, decimals=2, mean=0, sd=0.6),
    _term("eta", r"\eta", 4, decimals=3, mean=0, sd=0.2),
    _term("index", r"\Gamma", 0, decimals=1, mean=-2, sd=2.5),
    _term("index", r"\Gamma", 1, decimals=1, mean=0, sd=2),
    _term("index", r"\Gamma", 2, decimals=2, mean=0, sd=0.6),
    _term("index", r"\Gamma", 3, decimals=3, mean=0, sd=0.2),
    Parameter(
        "psi0_deg",
        r"\Psi_{c0}",
        "deg",
        1,
        (0.0, math.inf),
        prior=Prior(Normal(math.log(70), 0.4), of_ln=True),
    ),
    _term("alpha", r"\alpha", 1, decimals=3, mean=0, sd=0.3),
    _term("alpha", r"\alpha", 2, decimals=3, mean=0, sd=0.1),
    Parameter(
        "sharpness",
        r"\beta",
        "",
        2,
        (0.05, 500.0),
        prior=Prior(Normal(math.log(5), 0.9), of_ln=True),
    ),
]
SHAPE_PRIORS = {
    "mlp_index0": Normal(2.5, 2),
    "mlp_ln_psi0_deg": Normal(math.log(24), 0.6),
    "mlp_ln_sharpness": Normal(-0.2, 0.55),
}
"""Where another beam shape's prior differs from PLSEC's."""
BACKGROUND = Parameter(
    "background", r"C_{\rm bkg}", "counts", 1, (0.0, math.inf), kind="fit", default=0.0
)
PURPOSES = {
    "elliptical": "give the beams an elliptical cross-section",
    "moving_axis": "let the axis depend on energy",
    "flow": "free the direction in which the sites move",
}
"""Of each extension that adds parameters, by its key."""
ADDED = [
    *_extension(
        "elliptical",
        Parameter("ln_axis_ratio", r"\ln q_0", limits=(0.0, 2.0)),
        Parameter("ln_axis_ratio_slope", "q_1", limits=(-2.0, 2.0)),
        Parameter("orientation_deg", r"\chi_0", "deg", 1, (0.0, 180.0), circular=True, mirror=0.0),
    ),
    *_extension(
        "moving_axis",
        Parameter("theta_c_slope_deg", r"\theta_{C1}", "deg", limits=(-90.0, 90.0), mirror=0.0),
        Parameter("theta_q_slope_deg", r"\theta_{Q1}", "deg", limits=(-90.0, 90.0)),
    ),
    *_extension(
        "flow",
        Parameter("theta_m_deg", r"\theta_M", "deg", 1, (0.0, 180.0), default=90.0, mirror=90.0),
        Parameter("theta_n_deg", r"\theta_N", "deg", 1, (0.0, 360.0), default=90.0, circular=True),
    ),
]
"""By the extensions of docs/extensions.md. Slopes are by ln γε."""
_SAMPLED = [
    Parameter("speed", "v/c", "", 2, (0.0, 1.0), prior=Prior(support=(0.02, 0.9999))),
    Parameter(
        "model_error",
        "f",
        "",
        2,
        (0.0, math.inf),
        prior=Prior(Normal(math.log(0.12), 0.5), (-9.0, 0.5), of_ln=True),
    ),
]

OF_A_BAND = [*FITTED[1:], *SHAPE, BACKGROUND]
"""The 21 that the paper fits to each band."""
TABLE = {row.name: row for row in (*FITTED, *DERIVED, *_SAMPLED, *SHAPE, BACKGROUND, *ADDED)}
GEOMETRY = tuple(row.name for row in FITTED[1:])
"""The names of a pair's, without ΘA."""
POLYNOMIALS = {
    group: tuple(row.name for row in SHAPE if row.group == group)
    for group in ("eta", "index", "alpha")
}
OPTIONS = {key: tuple(row.name for row in ADDED if row.group == key) for key in PURPOSES}
"""What each extension adds, by its key in `Form` and in a config."""


def fit_limits(name: str) -> tuple[float, float]:
    """A fit may take an angle or a phase round any number of turns."""
    return UNLIMITED if name not in TABLE or TABLE[name].circular else TABLE[name].limits
