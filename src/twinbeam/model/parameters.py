"""The paper's parameters for one energy band, and the quantities derived from them.

References
----------
.. [1] Yeung, Khangulyan & Saito (2025), MNRAS, arXiv:2507.03349, section 2 and Table 1.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from twinbeam.model.table import ADDED, POLYNOMIALS, TABLE

Model = str
"""A beam shape: one of MODELS, or a user's own."""
MODELS = ("plsec", "mlp")
SECOND = "second_"
"""Goes before the names of the second pair's parameters."""
PREFIXES = ("", SECOND)
_FIRST_ORDER = {name: int(terms[0][-1]) for name, terms in POLYNOMIALS.items()} | {"own": 1}


@dataclass(frozen=True)
class BandParameters:
    """The 21 numbers that describe one band, then the extensions'. ΘA is shared and kept apart.

    Names, units and meanings are those of docs/model.md. ``eta``, ``index`` and ``alpha`` hold the
    terms of polynomials in ln ε, and ``own`` the parameters of a user's shape. A ``second_pair``
    is Beam3 and Beam4, in the roles of Beam1 and Beam2, with no background of their own.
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
    theta_m_deg: float = 90.0
    theta_n_deg: float = 90.0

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
        off = {row.name: row.default for row in ADDED} | {"own": ()}
        kept = ((k, v) for k, v in vars(self).items() if k not in off or v != off[k])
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

    @classmethod
    def from_flat(cls, flat: Mapping[str, float]) -> Self:
        values: dict[str, Any] = dict(flat)
        for name in _FIRST_ORDER:
            values[name] = [values.pop(key) for key in sorted(flat) if key[:-1] == name]
        return cls.from_dict(values)

    def with_flat(self, changes: dict[str, float]) -> Self:
        return replace(self.from_flat(self.flat() | changes), second_pair=self.second_pair)

    @property
    def speed(self) -> float:
        """v/c of the emission site."""
        return math.sqrt(1 - 1 / self.gamma**2)


@dataclass(frozen=True)
class Derived:
    """The paper's additional geometrical properties (its Table 1), as in `table.DERIVED`."""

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
    mirrored: dict[str, Any] = {"t0": (band.t0 + lag) % 1}
    for name, row in TABLE.items():
        if row.mirror is not None:
            value = 2 * row.mirror - getattr(band, name)
            mirrored[name] = value % row.turn if row.circular else value
    return replace(band, **mirrored)
