"""ln ψ for a beam that is elliptical, or whose axis moves with energy, and its derivatives.

The line of sight has the parts c along the axis, p towards larger θC and r towards larger θQ. So
ψ = arccos c, and its azimuth about the axis is χ = atan2(r, p). With s the logarithm of the axis
ratio, the shape sees ln ψ + ½ ln(cosh s - sinh s cos 2(χ - χ0)).
"""

import math

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.elementary import arccos, exp, log
from twinbeam.model.kernel.workspace import Array, Workspace

OFF_AXIS = 1 - 1e-15
DEGREES = 180 / math.pi

_LN_RATIO, _LN_RATIO_SLOPE = slot.OF_ADDED["ln_axis_ratio"], slot.OF_ADDED["ln_axis_ratio_slope"]
_ORIENTATION = slot.OF_ADDED["orientation_deg"]
_TILT_SLOPE, _LEAD_SLOPE = slot.OF_ADDED["theta_c_slope_deg"], slot.OF_ADDED["theta_q_slope_deg"]

Trigonometry = tuple[float, float, float, float]


@scalar
def is_aimed(work: Workspace) -> bool:
    """Whether the beams need this module. Round ones with fixed axes are far quicker to trace."""
    return work.added & (1 << _LN_RATIO | 1 << _TILT_SLOPE) != 0


@scalar
def _node(
    x: Array, nodes: Array, i: int, constants: Trigonometry
) -> tuple[float, float, float, float, float, float]:
    """The ln ψ that the shape sees, and its derivatives by ΘA, θC, θQ, s and χ0."""
    sin_view, cos_view, sin_twice, cos_twice = constants
    cos, sin, side = nodes[node.COS, i], nodes[node.SIN, i], nodes[node.SIDE, i]
    w = nodes[node.LN_BOOST, i]
    tilt, lead = x[slot.THETA_C] + x[_TILT_SLOPE] * w, x[slot.THETA_Q] + x[_LEAD_SLOPE] * w
    sin_tilt, cos_tilt = math.sin(tilt), math.cos(tilt)
    sin_lead, cos_lead = math.sin(lead), math.cos(lead)
    along, across = sin * cos_lead + cos * sin_lead, cos * cos_lead - sin * sin_lead
    c = min(max(sin_tilt * sin_view * along + side * cos_tilt * cos_view, -OFF_AXIS), OFF_AXIS)
    p, r = cos_tilt * sin_view * along - side * sin_tilt * cos_view, sin_view * across
    angle, square = arccos(c), p * p + r * r + 1e-30

    ratio = exp(x[_LN_RATIO] + x[_LN_RATIO_SLOPE] * w)
    cosh, sinh = (ratio + 1 / ratio) / 2, (ratio - 1 / ratio) / 2
    cos_azimuth, sin_azimuth = (p * p - r * r) / square, 2 * p * r / square
    cos_apart = cos_azimuth * cos_twice + sin_azimuth * sin_twice
    stretch = cosh - sinh * cos_apart
    by_azimuth = sinh * (sin_azimuth * cos_twice - cos_azimuth * sin_twice) / stretch

    by_c = -1 / (angle * math.sqrt(1 - c * c))
    by_p, by_r = -by_azimuth * r / square, by_azimuth * p / square
    by_view = by_c * (sin_tilt * cos_view * along - side * cos_tilt * sin_view)
    by_view += by_p * (cos_tilt * cos_view * along + side * sin_tilt * sin_view)
    return (
        log(DEGREES * angle * math.sqrt(stretch)),
        by_view + by_r * cos_view * across,
        by_c * p - by_p * c,
        (by_c * sin_tilt + by_p * cos_tilt) * r - by_r * sin_view * along,
        (sinh - cosh * cos_apart) / (2 * stretch),
        -by_azimuth,
    )


@inner
def aim_beams(x: Array, work: Workspace) -> None:
    """Fill in LN_ANGLE, and keep its derivatives, which cost little beside the sines."""
    view, twice = x[slot.THETA_A], 2 * x[_ORIENTATION]
    constants = math.sin(view), math.cos(view), math.sin(twice), math.cos(twice)
    for i in range(2 * work.points):
        found = _node(x, work.nodes, i, constants)
        work.nodes[node.LN_ANGLE, i] = found[0]
        for k in range(5):
            work.aim[i, k] = found[k + 1]


@inner
def differentiate_aim(x: Array, work: Workspace) -> None:
    """Set the slopes that act through ψ, and BY_BOOST to ∂ln C/∂ln γε by way of ψ."""
    nodes, slopes, aim = work.nodes, work.slopes, work.aim
    for i in range(2 * work.points):
        w, by_angle = nodes[node.LN_BOOST, i], nodes[node.BY_ANGLE, i]
        tilt, lead, ln_ratio = by_angle * aim[i, 1], by_angle * aim[i, 2], by_angle * aim[i, 3]
        slopes[i, slot.THETA_A], slopes[i, _ORIENTATION] = (
            by_angle * aim[i, 0],
            by_angle * aim[i, 4],
        )
        slopes[i, slot.THETA_C], slopes[i, _TILT_SLOPE] = tilt, tilt * w
        slopes[i, slot.THETA_Q], slopes[i, _LEAD_SLOPE] = lead, lead * w
        slopes[i, _LN_RATIO], slopes[i, _LN_RATIO_SLOPE] = ln_ratio, ln_ratio * w
        by_w = tilt * x[_TILT_SLOPE] + lead * x[_LEAD_SLOPE] + ln_ratio * x[_LN_RATIO_SLOPE]
        nodes[node.BY_BOOST, i] = by_w
