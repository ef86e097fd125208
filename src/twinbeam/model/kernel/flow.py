"""ln γε of sites that move in any direction (θM, θN), and its derivatives.

1/(γε) = 1 + (v/c) m, where m = sin θM sin ΘA sin(E + θN) ∓ cos θM cos ΘA for Beam1 and Beam2.
The scale of u stays that of a site that turns with the star, so u may pass ±1.
"""

import math

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.elementary import log
from twinbeam.model.kernel.workspace import Array, Workspace

_TILT, _LEAD = slot.OF_ADDED["theta_m_deg"], slot.OF_ADDED["theta_n_deg"]


@scalar
def _sin_and_cos(beyond_right_angle: float) -> tuple[float, float]:
    return math.cos(beyond_right_angle), -math.sin(beyond_right_angle)


@inner
def trace_flow(x: Array, work: Workspace) -> None:
    """Fill in LN_BOOST."""
    nodes, speed, view = work.nodes, x[slot.SPEED], x[slot.THETA_A]
    cos, sin, side = nodes[node.COS], nodes[node.SIN], nodes[node.SIDE]
    sin_tilt, cos_tilt = _sin_and_cos(x[_TILT])
    sin_lead, cos_lead = _sin_and_cos(x[_LEAD])
    swing, middle = speed * sin_tilt * math.sin(view), speed * cos_tilt * math.cos(view)
    ln_boost = nodes[node.LN_BOOST]
    for i in range(ln_boost.size):
        ln_boost[i] = -log(1 + swing * (sin[i] * cos_lead + cos[i] * sin_lead) + middle * side[i])


@inner
def differentiate_flow(x: Array, work: Workspace, per_rise: float) -> None:
    """Add to the slopes what acts through ln γε. `per_rise` is du/d ln γε."""
    nodes, slopes, speed = work.nodes, work.slopes, x[slot.SPEED]
    sin_view, cos_view = math.sin(x[slot.THETA_A]), math.cos(x[slot.THETA_A])
    sin_tilt, cos_tilt = _sin_and_cos(x[_TILT])
    sin_lead, cos_lead = _sin_and_cos(x[_LEAD])
    for i in range(2 * work.points):
        cos, sin, side = nodes[node.COS, i], nodes[node.SIN, i], nodes[node.SIDE, i]
        along, across = sin * cos_lead + cos * sin_lead, cos * cos_lead - sin * sin_lead
        m = sin_tilt * sin_view * along + side * cos_tilt * cos_view
        by_boost = nodes[node.BY_ENERGY, i] * per_rise + nodes[node.BY_BOOST, i]
        by_product = -by_boost / (1 + speed * m)
        by_m = by_product * speed
        slopes[i, slot.SPEED] += by_product * m
        slopes[i, slot.THETA_A] += by_m * (sin_tilt * cos_view * along - side * cos_tilt * sin_view)
        slopes[i, _TILT] = by_m * (cos_tilt * sin_view * along - side * sin_tilt * cos_view)
        slopes[i, _LEAD] = by_m * sin_tilt * sin_view * across
