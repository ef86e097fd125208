"""Conversion between the paper's parameters and the kernel's working vector.

The paper's parameters cancel each other over hundreds of e-folds. The working ones, listed in
`twinbeam.model.kernel.layout`, each act on one thing that a profile shows.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.polynomial.chebyshev import cheb2poly, chebval

from twinbeam.model.equations import SUB_BEAMS
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Array, Works, make_workspace, pair_width
from twinbeam.model.kernel.shapes import SHAPES
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.user_shapes import OWN_SHAPES

_NORM = slice(at.NORM, at.INDEX)
_INDEX = slice(at.INDEX, at.RATE_SIZE)
_PIVOT = slice(at.PIVOT, at.LN_SHARPNESS)
_ANGLES = slice(at.ORIENTATION, at.OWN)
_ORDERS = np.arange(5)
_STEPS = np.maximum(_ORDERS - _ORDERS[:, None], 0)
_BINOMIALS = np.array([[math.comb(n, k) for n in _ORDERS] for k in _ORDERS])
_CHEBYSHEV = np.transpose([np.pad(cheb2poly(np.eye(5)[k]), (0, 4 - k)) for k in range(5)])


def workspaces(
    model: Model, edges: Array, cells: int, sub_beams: int = SUB_BEAMS, size: int = at.SIZE
) -> Works:
    """For these bins, `cells` steps in E, and vectors of this size.

    There is one for each pair of beams. The first has room for the Jacobian of them all.
    """
    own = OWN_SHAPES.get(model)
    shape, address = (0, own.compiled.address) if own else (SHAPES.index(model), 0)
    width = pair_width(size)
    first, *others = (
        make_workspace(shape, address, edges, cells, sub_beams, width > at.SIZE)
        for _ in range(size // width)
    )
    rows, columns = first.jacobian.shape
    return first._replace(jacobian=at.aligned_zeros(rows, columns * (1 + len(others)))), *others


def _ln_epsilon_range(speed: float, theta_a: float) -> tuple[float, float]:
    b, ln_gamma = speed * math.sin(theta_a), -0.5 * math.log1p(-speed * speed)
    return -ln_gamma - math.log1p(b), -ln_gamma - math.log1p(-b)


def _chebyshev_in_powers(low: float, high: float) -> Array:
    """Column k has the coefficients of the powers of ln ε in T_k(u)."""
    return shifted_powers(2 / (high - low), (low + high) / (low - high)) @ _CHEBYSHEV


def shifted_powers(scale: float, shift: float) -> Array:
    """Column k has the coefficients of the powers of x in (scale x + shift)^k."""
    return np.asarray(_BINOMIALS * scale ** _ORDERS[:, None] * shift**_STEPS)


def _pivot_per_ln_radius(model: Model, sharpness: float) -> float:
    return sharpness + 1 if model == "mlp" else 1.0


def pairs_of(x: Array) -> Array:
    """A view with a row for each pair of beams, which follow each other in a working vector."""
    return x.reshape(-1, pair_width(x.size))


def to_working(
    band: BandParameters, theta_a_deg: float, model: Model, form: Form = PAPERS
) -> Array:
    """The vector is wide if the form or the band's own values need it to be."""
    rows = np.array([_pair_to_working(pair, theta_a_deg, model) for pair in band.pairs])
    wide = form.is_wide(model) or rows[:, at.SIZE :].any()
    return rows[:, : at.WIDE_SIZE if wide else at.SIZE].flatten()


def _pair_to_working(band: BandParameters, theta_a_deg: float, model: Model) -> Array:
    theta_a = math.radians(theta_a_deg)
    basis = _chebyshev_in_powers(*_ln_epsilon_range(band.speed, theta_a))

    def chebyshev(*powers: float) -> Array:
        return np.asarray(np.linalg.solve(basis[: len(powers), : len(powers)], powers), float)

    x = np.zeros(at.WIDE_SIZE)
    x[at.VIEW] = theta_a
    x[at.TILT] = math.radians(band.theta_c_deg)
    x[at.LEAD] = math.radians(band.theta_q_deg)
    x[at.SPEED] = band.speed
    x[_PIVOT] = chebyshev(math.log(band.psi0_deg), *band.alpha)
    x[_PIVOT] *= _pivot_per_ln_radius(model, band.sharpness)
    x[at.LN_SHARPNESS] = math.log(band.sharpness)
    x[_NORM] = chebyshev(band.ln_n0, *band.eta)
    x[_INDEX] = chebyshev(*band.index)
    x[at.ECCENTRICITY] = band.rho * math.sin(theta_a)
    x[at.ORIGIN] = math.tau * band.t0 + x[at.ECCENTRICITY] - math.pi / 2
    x[at.LAG] = -2 * band.z * math.cos(theta_a)
    x[at.SPREAD] = (band.sigma_ver * math.cos(theta_a) / 2) ** 2
    x[at.BACKGROUND] = band.background
    x[at.ELONGATION], x[at.ELONGATION_SLOPE] = band.ln_axis_ratio, band.ln_axis_ratio_slope
    x[_ANGLES] = np.radians([band.orientation_deg, band.theta_c_slope_deg, band.theta_q_slope_deg])
    for k, (low, high) in enumerate(_own_ranges(model)):
        x[at.OWN + k] = (band.own[k] - low) / (high - low)
    return x


def _own_ranges(model: Model) -> list[tuple[float, float]]:
    return list(OWN_SHAPES[model].ranges.values()) if model in OWN_SHAPES else []


def is_storable(x: Array, model: Model) -> bool:
    """Whether Ψ0, which is the pivot extrapolated to ε = 1, fits in a float."""
    if x.size > at.WIDE_SIZE:
        return all(is_storable(pair, model) for pair in pairs_of(x))
    low, high = _ln_epsilon_range(x[at.SPEED], x[at.VIEW])
    pivot = chebval((low + high) / (low - high), x[_PIVOT])
    return bool(abs(pivot) < 600 * _pivot_per_ln_radius(model, math.exp(x[at.LN_SHARPNESS])))


def exchange_beams(x: Array) -> Array:
    """The same profile, with Beam1 and Beam2 exchanged."""
    other = x.copy()
    other[at.ORIGIN] += math.pi + x[at.LAG]
    other[at.LAG], other[at.TILT] = -x[at.LAG], math.pi - x[at.TILT]
    other[at.ORIENTATION : at.LEAD_SLOPE] *= -1
    return other


def exchange_angles(x: Array) -> Array:
    """The same profile, with ΘA and θC exchanged; θC stays on its side of 90°.

    The new speed exceeds 1 where no such twin exists.
    """
    other, theta_c = x.copy(), x[at.TILT]
    other[at.VIEW] = min(theta_c, math.pi - theta_c)
    other[at.TILT] = x[at.VIEW] if theta_c < math.pi / 2 else math.pi - x[at.VIEW]
    other[at.SPEED] *= math.sin(x[at.VIEW]) / math.sin(theta_c)
    return other


def geometry_of(x: Array, model: Model) -> BandParameters:
    """One pair's parameters without the polynomials."""
    values = x.tolist() + [0.0] * (at.WIDE_SIZE - x.size)
    places = zip(values[at.OWN :], _own_ranges(model), strict=False)
    theta_a, eccentricity = values[at.VIEW], values[at.ECCENTRICITY]
    return BandParameters(
        rho=eccentricity / math.sin(theta_a),
        z=-values[at.LAG] / (2 * math.cos(theta_a)),
        t0=(values[at.ORIGIN] - eccentricity + math.pi / 2) / math.tau % 1,
        theta_c_deg=math.degrees(values[at.TILT]),
        theta_q_deg=math.degrees(values[at.LEAD]) % 360,
        gamma=1 / math.sqrt(1 - values[at.SPEED] ** 2),
        sigma_ver=2 * math.sqrt(values[at.SPREAD]) / math.cos(theta_a),
        ln_n0=0.0,
        eta=(),
        index=(),
        psi0_deg=1.0,
        alpha=(),
        sharpness=math.exp(values[at.LN_SHARPNESS]),
        background=values[at.BACKGROUND],
        ln_axis_ratio=values[at.ELONGATION],
        ln_axis_ratio_slope=values[at.ELONGATION_SLOPE],
        orientation_deg=math.degrees(values[at.ORIENTATION]) % 180,
        theta_c_slope_deg=math.degrees(values[at.TILT_SLOPE]),
        theta_q_slope_deg=math.degrees(values[at.LEAD_SLOPE]),
        own=tuple(low + place * (high - low) for place, (low, high) in places),
    )


def from_working(x: Array, model: Model) -> BandParameters:
    """Convert a vector that `is_storable` to the paper's parameters; ΘA is `x[VIEW]`."""
    return BandParameters.of_pairs([_pair_from_working(pair, model) for pair in pairs_of(x)])


def series_terms(x: Array, model: Model) -> tuple[Array, Array, Array]:
    """One pair's ln N, index and ln Ψ, as polynomials in ln ε."""
    basis = _chebyshev_in_powers(*_ln_epsilon_range(x[at.SPEED], x[at.VIEW]))
    radius = x[_PIVOT] / _pivot_per_ln_radius(model, math.exp(x[at.LN_SHARPNESS]))
    return basis @ x[_NORM], basis[:4, :4] @ x[_INDEX], basis[:3, :3] @ radius


def _pair_from_working(x: Array, model: Model) -> BandParameters:
    (ln_n0, *eta), index, (ln_psi0, *alpha) = (terms.tolist() for terms in series_terms(x, model))
    return replace(
        geometry_of(x, model),
        ln_n0=ln_n0,
        eta=tuple(eta),
        index=tuple(index),
        psi0_deg=math.exp(ln_psi0),
        alpha=tuple(alpha),
    )


def cos_between_axes(x: Array, y: Array) -> float:
    """For the first beams of two pairs."""
    across = math.sin(x[at.TILT]) * math.sin(y[at.TILT]) * math.cos(x[at.LEAD] - y[at.LEAD])
    return math.cos(x[at.TILT]) * math.cos(y[at.TILT]) + across
