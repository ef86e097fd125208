"""From limits on the paper's parameters, and from a model's form, to the working parameters'."""

import math
from collections.abc import Callable, Mapping

from twinbeam.model.form import DEGREES, Form
from twinbeam.model.kernel import layout as at
from twinbeam.model.parameters import ELLIPSE, MOVING_AXIS, Model
from twinbeam.model.user_shapes import OWN_SHAPES

Ranges = dict[int, tuple[float, float]]
"""By working parameter. Equal ends freeze one."""

_SERIES = {"eta": at.NORM, "index": at.INDEX, "alpha": at.PIVOT}
_Conversion = Callable[[float, float], float]
_SINGLE: dict[str, tuple[int, _Conversion]] = {
    "rho": (at.ECCENTRICITY, lambda rho, theta_a: rho * math.sin(theta_a)),
    "z": (at.LAG, lambda z, theta_a: -2 * z * math.cos(theta_a)),
    "theta_c_deg": (at.TILT, lambda angle, _: math.radians(angle)),
    "theta_q_deg": (at.LEAD, lambda angle, _: math.radians(angle)),
    "gamma": (at.SPEED, lambda gamma, _: math.sqrt(1 - gamma**-2)),
    "sigma_ver": (at.SPREAD, lambda sigma, theta_a: (sigma * math.cos(theta_a) / 2) ** 2),
    "sharpness": (at.LN_SHARPNESS, lambda sharpness, _: math.log(sharpness)),
    "background": (at.BACKGROUND, lambda counts, _: counts),
    "index": (at.INDEX, lambda index, _: index),
    "ln_axis_ratio": (at.ELONGATION, lambda value, _: value),
    "ln_axis_ratio_slope": (at.ELONGATION_SLOPE, lambda value, _: value),
    "orientation_deg": (at.ORIENTATION, lambda angle, _: math.radians(angle)),
    "theta_c_slope_deg": (at.TILT_SLOPE, lambda angle, _: math.radians(angle)),
    "theta_q_slope_deg": (at.LEAD_SLOPE, lambda angle, _: math.radians(angle)),
}


def held_by_limits(own: Mapping[str, tuple[float, float]], theta_a: float) -> Ranges:
    """The limits that are limits of single working parameters of one pair."""
    held = {}
    for name, (index, convert) in _SINGLE.items():
        if name in own:
            low, high = sorted(convert(end, theta_a) for end in own[name])
            held[index] = low, high
    # A polynomial that ends early does so in any basis.
    for name, order in DEGREES.items():
        while order and own.get(f"{name}{order}") == (0, 0):
            held[_SERIES[name] + order], order = (0.0, 0.0), order - 1
    return held


def held_by_form(form: Form, model: Model, theta_a: float) -> Ranges:
    """For one pair."""
    fixed = dict(form.fixed)
    degrees = form.degrees | ({"index": 0} if "index" in fixed else {})
    fixed |= {f"{n}{k}": 0 for n, last in degrees.items() for k in range(last + 1, DEGREES[n] + 1)}
    unused: range = range(0)
    if form.is_wide(model):
        fixed |= dict.fromkeys(ELLIPSE * (not form.elliptical), 0)
        fixed |= dict.fromkeys(MOVING_AXIS * (not form.moving_axis), 0)
        shape = OWN_SHAPES.get(model)
        fixed |= {"sharpness": 1} if shape else {}
        unused = range(at.OWN + (len(shape.ranges) if shape else 0), at.WIDE_SIZE)
    held = held_by_limits({name: (value, value) for name, value in fixed.items()}, theta_a)
    return held | dict.fromkeys(unused, (0.0, 0.0))


def shared_places(form: Form, width: int) -> list[int]:
    """The working parameters that are equal in all bands, for pairs of this many."""
    places = {name: [index] for name, (index, _) in _SINGLE.items()} | {"t0": [at.ORIGIN]}
    for name, first in _SERIES.items():
        places[name] = list(range(first + (name == "eta"), first + DEGREES[name] + 1))
    own = [index for name in form.shared for index in places[name]]
    return [pair * width + index for pair in range(form.pairs) for index in own]
