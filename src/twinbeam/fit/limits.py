"""The ranges within which parameters are fitted."""

import math
from functools import lru_cache

import numpy as np

from twinbeam.errors import InputError
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Array, pair_width
from twinbeam.model.parameters import SECOND

MINIMUM_BINS = at.SIZE
THETA_A_RANGE_DEG = (1.0, 89.5)
THETA_A_RANGE = (math.radians(THETA_A_RANGE_DEG[0]), math.radians(THETA_A_RANGE_DEG[1]))

_RHO, _Z, _SIGMA_VER, _GAMMA = 3.0, 3.0, 1.5, 100.0
# Beyond γ = 100 the speed changes by 5e-5, and the polynomials absorb the change in ε's scale.
SPEED_RANGE = (0.02, math.sqrt(1 - 1 / _GAMMA**2))
_SHARPNESS = (0.05, 500.0)
_OFF_POLE = 0.005
RANGES = {
    "rho": (0.0, _RHO),
    "z": (-_Z, _Z),
    "theta_c_deg": (0.0, 180.0),
    "gamma": (1.0, _GAMMA),
    "sigma_ver": (0.0, _SIGMA_VER),
    "sharpness": _SHARPNESS,
    "ln_axis_ratio": (0.0, 2.0),
    "ln_axis_ratio_slope": (-2.0, 2.0),
    "theta_c_slope_deg": (-90.0, 90.0),
    "theta_q_slope_deg": (-90.0, 90.0),
}
"""The same in the paper's parameters. A fit stops just short of the poles and of γ = 1."""
_NAMES = {
    at.ECCENTRICITY: "rho",
    at.LAG: "z",
    at.TILT: "theta_c_deg",
    at.SPEED: "gamma",
    at.SPREAD: "sigma_ver",
    at.LN_SHARPNESS: "sharpness",
    at.BACKGROUND: "background",
    at.ELONGATION: "ln_axis_ratio",
    at.ELONGATION_SLOPE: "ln_axis_ratio_slope",
    at.TILT_SLOPE: "theta_c_slope_deg",
    at.LEAD_SLOPE: "theta_q_slope_deg",
    **{at.OWN + k: f"own{k + 1}" for k in range(at.WIDE_SIZE - at.OWN)},
}


def require_enough_bins(source: object, bins: int, least: int = MINIMUM_BINS) -> None:
    if bins < least:
        raise InputError(
            source,
            f"has {bins} bins, fewer than the {least} parameters of a band",
            "Bin the photons more finely",
        )


@lru_cache(maxsize=256)
def box(theta_a: float, size: int = at.SIZE) -> tuple[Array, Array]:
    """Lower and upper limits of the working parameters, with ΘA frozen at `theta_a`."""
    inside = 1 - 1e-12  # The paper's parameters must be within their limits after rounding too.
    sin, cos = inside * math.sin(theta_a), inside * math.cos(theta_a)
    limits = np.tile([-np.inf, np.inf], (at.WIDE_SIZE, 1))
    limits[at.VIEW] = theta_a, theta_a
    limits[at.TILT] = _OFF_POLE, math.pi - _OFF_POLE
    limits[at.SPEED] = SPEED_RANGE
    limits[at.LN_SHARPNESS] = np.log(_SHARPNESS)
    limits[at.ECCENTRICITY] = 0, _RHO * sin
    limits[at.LAG] = -2 * _Z * cos, 2 * _Z * cos
    limits[at.SPREAD] = 1e-12, (_SIGMA_VER * cos / 2) ** 2
    limits[at.BACKGROUND, 0] = 1e-9
    limits[at.ELONGATION] = 0, RANGES["ln_axis_ratio"][1]
    limits[at.ELONGATION_SLOPE] = RANGES["ln_axis_ratio_slope"]
    limits[at.TILT_SLOPE : at.OWN] = np.radians(RANGES["theta_c_slope_deg"])
    limits[at.OWN :] = 0, 1
    width = pair_width(size)
    limits = np.tile(limits[:width], (size // width, 1))
    limits[width + at.BACKGROUND :: width] = 0
    return limits[:, 0].copy(), limits[:, 1].copy()


def clip(x: Array, theta_a: float) -> Array:
    """The nearest vector, or rows of vectors, within the limits for `theta_a`."""
    lower, upper = box(theta_a, x.shape[-1])
    return np.minimum(np.maximum(x, lower), upper)


def clear_of_limits(x: Array, ends: tuple[Array, Array]) -> np.ndarray:
    """Which parameters are free to move either way."""
    return np.asarray(np.abs(x - ends).min(axis=0) > 1e-8)


def names_at_limit(x: Array, lower: Array, upper: Array) -> tuple[str, ...]:
    """The names of those of a band's parameters that sit at a limit, unless they are frozen."""
    width = pair_width(x.size)
    near = ~clear_of_limits(x, box(x[at.VIEW], x.size)) & (lower < upper)
    return tuple(
        SECOND * bool(first) + name
        for first in range(0, x.size, width)
        for index, name in _NAMES.items()
        if index < width and near[first + index]
    )
