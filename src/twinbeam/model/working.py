"""The working parameters, in which the fitter moves, and their conversion to and from the paper's.

The paper's parameters cancel each other over hundreds of e-folds. The working ones, described in
`twinbeam.model.kernel.slot`, each act on one thing that a profile shows.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import cheb2poly, chebval

from twinbeam.model.equations import Array
from twinbeam.model.kernel import slot
from twinbeam.model.parameters import SECOND, BandParameters, Model
from twinbeam.model.table import ADDED, POLYNOMIALS, TABLE
from twinbeam.model.user_shapes import own_ranges


class _Named:
    def __init__(self, place: int | slice) -> None:
        self._place = place

    def __get__(self, x: Array, owner: type) -> Any:
        return x[self._place] if x.ndim == 1 else np.asarray(x)[..., self._place]

    def __set__(self, x: Array, value: Any) -> None:
        x[..., self._place] = value


class Working(np.ndarray):
    """An array whose last axis holds the working parameters of one pair of beams after another.

    The names are those of the first pair. `x.pairs.speed` has the speed of each.
    """

    __slots__ = ()

    theta_a, speed = _Named(slot.THETA_A), _Named(slot.SPEED)
    theta_c, theta_q = _Named(slot.THETA_C), _Named(slot.THETA_Q)
    eccentricity, spread = _Named(slot.ECCENTRICITY), _Named(slot.SPREAD)
    origin, lag = _Named(slot.ORIGIN), _Named(slot.LAG)
    ln_sharpness, background = _Named(slot.LN_SHARPNESS), _Named(slot.BACKGROUND)
    mean_pivot, pivot = _Named(slot.PIVOT), _Named(slice(slot.PIVOT, slot.LN_SHARPNESS))
    mean_norm, norm = _Named(slot.NORM), _Named(slice(slot.NORM, slot.INDEX))
    index = _Named(slice(slot.INDEX, slot.RATE_SIZE))
    added, own = _Named(slice(slot.PAPERS_SIZE, slot.OWN)), _Named(slice(slot.OWN, slot.SIZE))

    @classmethod
    def zeros(cls, *shape: int) -> "Working":
        """An array of this shape, of single pairs."""
        return np.zeros((*shape, slot.SIZE)).view(cls)

    @classmethod
    def of_pairs(cls, pairs: Sequence[Array] | Array) -> "Working":
        return np.concatenate(pairs, axis=-1).view(cls)

    @property
    def pairs(self) -> Any:
        """A view with one more axis, before the last."""
        return self.reshape(*self.shape[:-1], -1, slot.SIZE)

    @property
    def pair_count(self) -> int:
        return int(self.shape[-1]) // slot.SIZE

    if TYPE_CHECKING:

        def __getitem__(self, key: Any) -> Any: ...


_SERIES = {
    slot.NORM: ("ln_n0", *POLYNOMIALS["eta"]),
    slot.INDEX: POLYNOMIALS["index"],
    slot.PIVOT: ("psi0_deg", *POLYNOMIALS["alpha"]),
}
_PLACES = {
    "theta_a_deg": slot.THETA_A,
    "rho": slot.ECCENTRICITY,
    "z": slot.LAG,
    "t0": slot.ORIGIN,
    "theta_c_deg": slot.THETA_C,
    "theta_q_deg": slot.THETA_Q,
    "gamma": slot.SPEED,
    "sigma_ver": slot.SPREAD,
    "sharpness": slot.LN_SHARPNESS,
    "background": slot.BACKGROUND,
    **slot.OF_ADDED,
    **{f"own{k + 1}": slot.OWN + k for k in range(slot.SIZE - slot.OWN)},
    **{name: first + k for first, names in _SERIES.items() for k, name in enumerate(names)},
}
NAMES = tuple(sorted(_PLACES, key=_PLACES.__getitem__))
"""For each of a pair's working parameters, the one of the paper's that it stands in for."""


def place_of(name: str) -> int:
    """In a working vector, for one of the NAMES or for that of the second pair."""
    return _PLACES[name.removeprefix(SECOND)] + (slot.SIZE if name.startswith(SECOND) else 0)


class Conversion(NamedTuple):
    """Between one of the paper's parameters and one working parameter, given sin and cos ΘA."""

    forth: Callable[[Any, Any, Any], Any]
    back: Callable[[Any, Any, Any], Any]


def _linear(unit: float, zero: float = 0.0) -> Conversion:
    return Conversion(lambda value, *_: (value - zero) * unit, lambda x, *_: zero + x / unit)


_RADIAN = math.pi / 180
CONVERSIONS = {
    "rho": Conversion(lambda rho, sin, _: rho * sin, lambda e, sin, _: e / sin),
    "z": Conversion(lambda z, _, cos: -2 * z * cos, lambda lag, _, cos: -lag / (2 * cos)),
    "theta_c_deg": _linear(_RADIAN),
    "theta_q_deg": _linear(_RADIAN),
    "gamma": Conversion(lambda g, *_: np.sqrt(1 - 1 / g**2), lambda v, *_: 1 / np.sqrt(1 - v**2)),
    "sigma_ver": Conversion(
        lambda sigma, _, cos: (sigma * cos / 2) ** 2, lambda x, _, cos: 2 * np.sqrt(x) / cos
    ),
    "sharpness": Conversion(lambda value, *_: np.log(value), lambda x, *_: np.exp(x)),
    "background": _linear(1),
    # An extension is switched off where its working parameters are 0.
    **{row.name: _linear(_RADIAN if row.unit == "deg" else 1, row.default or 0) for row in ADDED},
}
"""For all but t0 and the polynomials, which mix several."""

_ORDERS = np.arange(5)
_STEPS = np.maximum(_ORDERS - _ORDERS[:, None], 0)
_BINOMIALS = np.array([[math.comb(n, k) for n in _ORDERS] for k in _ORDERS])
_FROM_CHEBYSHEV = np.transpose([np.pad(cheb2poly(np.eye(5)[k]), (0, 4 - k)) for k in range(5)])
_TO_CHEBYSHEV = np.linalg.inv(_FROM_CHEBYSHEV)


def _shifted_powers(scale: Any, shift: Any) -> Any:
    """Column k has the coefficients of the powers of x in (scale x + shift)^k."""
    scales, shifts = np.power.outer(scale, _ORDERS), np.power.outer(shift, _ORDERS)
    return _BINOMIALS * scales[..., None] * shifts[..., _STEPS]


def _scale_of_u(speed: Any, theta_a: Any) -> tuple[Any, Any]:
    """ln ε at u = 0, and its rise from there to u = 1."""
    centre, rise = slot.scale_of_u(speed, theta_a)
    return centre + 0.5 * np.log1p(-speed * speed), rise


def _pivot_per_ln_radius(model: Model, sharpness: Any) -> Any:
    return sharpness + 1 if model == "mlp" else 1.0


def _own_conversions(model: Model) -> dict[str, Conversion]:
    return {name: _linear(1 / (high - low), low) for name, (low, high) in own_ranges(model).items()}


def to_working(band: BandParameters, theta_a_deg: float, model: Model) -> Working:
    pairs = (pair.flat() | {"theta_a_deg": theta_a_deg} for pair in band.pairs)
    return Working.of_pairs([pair_to_working(values, model) for values in pairs])


def pair_to_working(values: Mapping[str, Any], model: Model) -> Any:
    """From the paper's parameters by name. They may be complex, and arrays of t0's shape."""
    theta_a = np.asarray(values["theta_a_deg"] * _RADIAN + 0 * values["t0"])
    x = np.zeros((*theta_a.shape, slot.SIZE), theta_a.dtype).view(Working)
    x.theta_a, sin, cos = theta_a, np.sin(theta_a), np.cos(theta_a)
    for name, conversion in (CONVERSIONS | _own_conversions(model)).items():
        if name in values:  # One that is left out has its default, which is 0 here.
            x[..., _PLACES[name]] = conversion.forth(values[name], sin, cos)
    x.origin = math.tau * values["t0"] + x.eccentricity - math.pi / 2

    powers = np.zeros((*theta_a.shape, 5, len(_SERIES)), theta_a.dtype)
    for column, names in enumerate(_SERIES.values()):
        for k, name in enumerate(names):
            if name in values:
                powers[..., k, column] = (
                    np.log(values[name]) if name == "psi0_deg" else values[name]
                )
    centre, rise = slot.scale_of_u(x.speed, theta_a)
    series = _TO_CHEBYSHEV @ _shifted_powers(rise, centre - np.log(values["gamma"])) @ powers
    stretch = np.asarray(_pivot_per_ln_radius(model, values["sharpness"]))[..., None]
    x.norm, x.index, x.pivot = series[..., 0], series[..., :4, 1], stretch * series[..., :3, 2]
    return x


def geometry_of(pair: Working, model: Model) -> BandParameters:
    """One pair's parameters without the polynomials."""
    x, sin, cos = pair.tolist(), math.sin(pair.theta_a), math.cos(pair.theta_a)
    values: dict[str, Any] = {"ln_n0": 0.0, "eta": (), "index": (), "psi0_deg": 1.0, "alpha": ()}
    for name, conversion in CONVERSIONS.items():
        value = float(conversion.back(x[_PLACES[name]], sin, cos))
        values[name] = value % TABLE[name].turn if TABLE[name].circular else value
    own = [each.back(x[_PLACES[name]], sin, cos) for name, each in _own_conversions(model).items()]
    t0 = float(pair.origin - pair.eccentricity + math.pi / 2) / math.tau % 1
    return BandParameters(**values, t0=t0, own=tuple(own))


def _series_terms(pair: Working, model: Model) -> tuple[Array, Array, Array]:
    """One pair's ln N, index and ln Ψ, as polynomials in ln ε."""
    centre, rise = _scale_of_u(pair.speed, pair.theta_a)
    basis = _shifted_powers(1 / rise, -centre / rise) @ _FROM_CHEBYSHEV
    radius = pair.pivot / _pivot_per_ln_radius(model, math.exp(pair.ln_sharpness))
    return basis @ pair.norm, basis[:4, :4] @ pair.index, basis[:3, :3] @ radius


def is_storable(x: Working, model: Model) -> bool:
    """Whether Ψ0, which is the pivot extrapolated to ε = 1, fits in a float."""
    for pair in x.pairs:
        centre, rise = _scale_of_u(pair.speed, pair.theta_a)
        most = 600 * _pivot_per_ln_radius(model, math.exp(pair.ln_sharpness))
        if not abs(chebval(-centre / rise, pair.pivot)) < most:
            return False
    return True


def from_working(x: Working, model: Model) -> BandParameters:
    """Convert a vector that `is_storable` to the paper's parameters, but for ΘA."""
    pairs = []
    for pair in x.pairs:
        (ln_n0, *eta), index, (ln_psi0, *alpha) = (t.tolist() for t in _series_terms(pair, model))
        shape: dict[str, Any] = {"eta": tuple(eta), "index": tuple(index), "alpha": tuple(alpha)}
        geometry = geometry_of(pair, model)
        pairs.append(replace(geometry, ln_n0=ln_n0, psi0_deg=math.exp(ln_psi0), **shape))
    return BandParameters.of_pairs(pairs)


_MIRRORS = {
    _PLACES[name]: CONVERSIONS[name].forth(row.mirror, 1, 1)
    for name, row in TABLE.items()
    if row.mirror is not None
}


def exchange_beams(pair: Working) -> Working:
    """The same profile, with Beam1 and Beam2 exchanged."""
    other = pair.copy()
    other.origin += math.pi + pair.lag
    for place, mirror in _MIRRORS.items():
        other[place] = 2 * mirror - pair[place]
    return other


def exchange_angles(pair: Working) -> Working:
    """The same profile, with ΘA and θC exchanged; θC stays on its side of 90°.

    The new speed exceeds 1 where no such twin exists.
    """
    other, theta_a, theta_c = pair.copy(), pair.theta_a, pair.theta_c
    other.theta_a = min(theta_c, math.pi - theta_c)
    other.theta_c = theta_a if theta_c < math.pi / 2 else math.pi - theta_a
    other.speed *= math.sin(theta_a) / math.sin(theta_c)
    return other


def cos_between_axes(x: Working, y: Working) -> float:
    """For the first beams of two pairs."""
    across = math.sin(x.theta_c) * math.sin(y.theta_c) * math.cos(x.theta_q - y.theta_q)
    return math.cos(x.theta_c) * math.cos(y.theta_c) + across
