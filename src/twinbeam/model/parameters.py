"""The paper's parameters for one energy band, and the quantities derived from them.

References
----------
.. [1] Yeung, Khangulyan & Saito (2025), MNRAS, arXiv:2507.03349, section 2 and Table 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

Model = str
"""A beam shape: one of MODELS, or a user's own."""
MODELS = ("plsec", "mlp")
SECOND = "second_"
"""Goes before the names of the second pair's parameters."""
ELLIPSE = ("ln_axis_ratio", "ln_axis_ratio_slope", "orientation_deg")
MOVING_AXIS = ("theta_c_slope_deg", "theta_q_slope_deg")
_FIRST_ORDER = {"eta": 1, "index": 0, "alpha": 1, "own": 1}


@dataclass(frozen=True)
class BandParameters:
    """The 21 numbers that describe one band, then the extensions'. ΘA is shared and kept apart.

    Attributes
    ----------
    rho, z : float
        d sin θB and d cos θB: the emission site's distance from the spin axis and its height
        above the equator, in light-cylinder radii.
    t0 : float
        The phase at which Beam1's site is nearest to us, in turns.
    theta_c_deg, theta_q_deg : float
        θC, between the beam axis and the spin axis, and θQ, the azimuth by which the beam axis
        leads the site, in degrees.
    gamma : float
        γ, the site's Lorentz factor.
    sigma_ver : float
        σver, the distance between the top and bottom sub-beams, in light-cylinder radii.
    ln_n0, eta : float, tuple of float
        ln N0 and η1..η4 of ln N(ε), for rates in counts per bin.
    index : tuple of float
        Γ0..Γ3 (PLSEC) or λ0..λ3 (MLP).
    psi0_deg, alpha : float, tuple of float
        Ψc0 (PLSEC) or Ψp0 (MLP), in degrees, and α1 and α2 of ln Ψ(ε).
    sharpness : float
        β (PLSEC) or ζ (MLP).
    background : float
        Cbkg, in counts per bin.
    ln_axis_ratio, ln_axis_ratio_slope : float
        Of an elliptical cross-section: its value at γε = 1, and its slope by ln γε.
    orientation_deg : float
        Of the long axis, in degrees from the direction of larger θC towards that of larger θQ.
    theta_c_slope_deg, theta_q_slope_deg : float
        Of a moving axis, in degrees for each unit of ln γε.
    own : tuple of float
        The parameters of a user's own shape.
    second_pair : BandParameters or None
        Beam3 and Beam4, in the roles of Beam1 and Beam2, and with no background of their own.
    """

    rho: float
    z: float
    t0: float
    theta_c_deg: float
    theta_q_deg: float
    gamma: float
    sigma_ver: float
    ln_n0: float
    eta: tuple[float, ...]
    index: tuple[float, ...]
    psi0_deg: float
    alpha: tuple[float, ...]
    sharpness: float
    background: float
    ln_axis_ratio: float = 0.0
    ln_axis_ratio_slope: float = 0.0
    orientation_deg: float = 0.0
    theta_c_slope_deg: float = 0.0
    theta_q_slope_deg: float = 0.0
    own: tuple[float, ...] = ()
    second_pair: "BandParameters | None" = None

    __pydantic_config__: ClassVar = {"extra": "forbid"}  # An unknown key is another model.

    @classmethod
    def from_dict(cls, values: dict[str, Any]) -> Self:
        converted: dict[str, Any] = {
            name: tuple(map(float, value)) if isinstance(value, list | tuple) else float(value)
            for name, value in values.items()
            if name != "second_pair"
        }
        second = values.get("second_pair")
        return cls(**converted, second_pair=cls.from_dict(second) if second else None)

    def to_dict(self) -> dict[str, Any]:
        content = {k: list(v) if isinstance(v, tuple) else v for k, v in self._own().items()}
        return content | ({"second_pair": self.second_pair.to_dict()} if self.second_pair else {})

    def _own(self) -> dict[str, Any]:
        """The first pair's fields, without those of extensions that are switched off."""
        optional = (*ELLIPSE, *MOVING_AXIS, "own")
        kept = ((k, v) for k, v in vars(self).items() if v or k not in optional)
        return {name: value for name, value in kept if name != "second_pair"}

    @property
    def pairs(self) -> list["BandParameters"]:
        """Each pair of beams as a model of its own. The first has the background."""
        return [replace(self, second_pair=None), self.second_pair] if self.second_pair else [self]

    @staticmethod
    def of_pairs(pairs: Sequence["BandParameters"]) -> "BandParameters":
        background = sum(pair.background for pair in pairs)
        second = replace(pairs[1], background=0.0) if len(pairs) > 1 else None
        return replace(pairs[0], background=background, second_pair=second)

    def flat(self) -> dict[str, float]:
        """The first pair's, with a name for each term of a polynomial, such as `eta1`."""
        values: dict[str, float] = {}
        for name, value in self._own().items():
            if name in _FIRST_ORDER:
                values |= {f"{name}{k}": term for k, term in enumerate(value, _FIRST_ORDER[name])}
            else:
                values[name] = value
        return values

    def with_flat(self, changes: dict[str, float]) -> Self:
        values: dict[str, Any] = self.flat() | changes
        for name in _FIRST_ORDER:
            values[name] = [values.pop(key) for key in list(values) if key[:-1] == name]
        return replace(self.from_dict(values), second_pair=self.second_pair)

    @property
    def speed(self) -> float:
        """v/c of the emission site."""
        return math.sqrt(1 - 1 / self.gamma**2)


@dataclass(frozen=True)
class Derived:
    """The paper's additional geometrical properties (its Table 1).

    Attributes
    ----------
    d, theta_b_deg : float
        The site's distance from the star, in light-cylinder radii, and θB, in degrees.
    t1, t2 : float
        The phase, in [-0.25, 0.75) turns, that the paper assigns to Beam1's closest approach,
        and the same for Beam2, counted on from t1.
    sigma_rad : float or None
        v/c - d sin θB, in light-cylinder radii. None outside that cylinder, where it means nothing.
    """

    d: float
    theta_b_deg: float
    t1: float
    t2: float
    sigma_rad: float | None


def derive(band: BandParameters, theta_a_deg: float) -> Derived:
    """Apply the paper's equations 3, 4 and 6 to one pair of beams, seen from ΘA in degrees."""
    theta_a, theta_q = math.radians(theta_a_deg), math.radians(band.theta_q_deg)
    t1 = band.t0 - (theta_q + band.rho * (math.cos(theta_q) - 1) * math.sin(theta_a)) / math.tau
    t1 = (t1 + 0.25) % 1 - 0.25
    return Derived(
        d=math.hypot(band.rho, band.z),
        theta_b_deg=math.degrees(math.atan2(band.rho, band.z)),
        t1=t1,
        t2=t1 + 0.5 - band.z * math.cos(theta_a) / math.pi,
        sigma_rad=band.speed - band.rho if band.rho <= 1 else None,
    )


def exchange_beams(band: BandParameters, theta_a_deg: float) -> BandParameters:
    """Give the parameters of the same profile with Beam1 and Beam2 exchanged."""
    lag = 0.5 - band.z * math.cos(math.radians(theta_a_deg)) / math.pi
    return replace(
        band,
        z=-band.z,
        t0=(band.t0 + lag) % 1,
        theta_c_slope_deg=-band.theta_c_slope_deg,
        orientation_deg=-band.orientation_deg % 180,
        theta_c_deg=180 - band.theta_c_deg,
    )
