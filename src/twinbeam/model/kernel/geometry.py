"""When a pair of beams is seen, and at which ε and ψ, at the nodes of the grid in E.

With b = (v/c) sin ΘA and e = ρ sin ΘA, a node arrives at the mean anomaly M = E - e sin E,
ε = 1/(γ(1 + b cos E)) for both beams, and cos ψ = sin θC sin ΘA sin(E + θQ) ∓ cos θC cos ΘA for
Beam1 and Beam2. `aim` and `flow` have the extensions' ψ and ε. The loops are short and touch few
arrays each, which lets them vectorise.
"""

import math

import numpy as np

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.aim import DEGREES, OFF_AXIS, aim_beams, differentiate_aim, is_aimed
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.elementary import arccos, log
from twinbeam.model.kernel.flow import differentiate_flow, trace_flow
from twinbeam.model.kernel.workspace import Array, Workspace

scale_of_u = scalar(slot.scale_of_u)


@inner
def narrow_grid(x: Array, work: Workspace) -> None:
    """Spend the nodes on the part of E that is seen, which for e > 1 is not all.

    A coarse grid needs this. The derivative by e holds only for a grid that stays as it is.
    """
    nodes, points, eccentricity = work.nodes, work.points, x[slot.ECCENTRICITY]
    # Just short of the root of M = 0, since sin E > E - E³/6.
    first = math.sqrt(6 * (1 - 1 / eccentricity)) if eccentricity > 1 else 0.0
    step = (math.tau - 2 * first) / (points - 1)
    cos, sin, cos_step, sin_step = math.cos(first), math.sin(first), math.cos(step), math.sin(step)
    for i in range((points + 1) // 2):
        nodes[node.ANOMALY, i] = first + i * step
        nodes[node.ANOMALY, points - 1 - i] = math.tau - nodes[node.ANOMALY, i]
        for start in (0, points):
            early, late = start + i, start + points - 1 - i
            nodes[node.COS, early] = nodes[node.COS, late] = cos
            nodes[node.SIN, early], nodes[node.SIN, late] = sin, -sin
        cos, sin = cos * cos_step - sin * sin_step, sin * cos_step + cos * sin_step


@inner
def trace_arrivals(x: Array, work: Workspace) -> None:
    """Fill in M."""
    points, mean, per_length = (
        work.points,
        work.nodes[node.MEAN_ANOMALY],
        work.nodes[node.PER_LENGTH],
    )
    anomaly, sin, second = work.nodes[node.ANOMALY], work.nodes[node.SIN], mean[points:]
    # A wild value, or one that is not a number, would make `binning` index outside its table.
    eccentricity = x[slot.ECCENTRICITY] if -1.0 < x[slot.ECCENTRICITY] < 1e3 else 0.0
    for i in range(points):
        mean[i] = second[i] = anomaly[i] - eccentricity * sin[i]
    for i in range(points - 1):
        per_length[i] = 1 / (mean[i + 1] - mean[i])


@inner
def _trace_rotation(x: Array, work: Workspace) -> None:
    """Fill in ln γε for the paper's sites, where it is the same for both beams, and even in E."""
    cos, ln_boost = work.nodes[node.COS], work.nodes[node.LN_BOOST]
    b = x[slot.SPEED] * math.sin(x[slot.THETA_A])
    last, half = np.uint64(work.points - 1), np.uint64((work.points + 1) // 2)
    for i in range(half):
        ln_boost[i] = -log(1 + b * cos[i])
    second = ln_boost[work.points :]
    for i in range(half):
        ln_boost[last - i] = second[i] = second[last - i] = ln_boost[i]


@inner
def trace_directions(x: Array, work: Workspace) -> None:
    """Fill in ln γε, u and ψ."""
    ln_boost, energy = work.nodes[node.LN_BOOST], work.nodes[node.ENERGY]
    if work.added:
        trace_flow(x, work)
    else:
        _trace_rotation(x, work)
    centre, rise = scale_of_u(x[slot.SPEED], x[slot.THETA_A])
    for i in range(energy.size):
        energy[i] = (ln_boost[i] - centre) * (1 / rise)
    if is_aimed(work):
        aim_beams(x, work)
    else:
        _aim_round_beams(x, work)


@inner
def _aim_round_beams(x: Array, work: Workspace) -> None:
    nodes = work.nodes
    cos, sin, side = nodes[node.COS], nodes[node.SIN], nodes[node.SIDE]
    cos_angle, angle, ln_angle = nodes[node.COS_ANGLE], nodes[node.ANGLE], nodes[node.LN_ANGLE]
    swing = math.sin(x[slot.THETA_C]) * math.sin(x[slot.THETA_A])
    middle = math.cos(x[slot.THETA_C]) * math.cos(x[slot.THETA_A])
    with_sin, with_cos = swing * math.cos(x[slot.THETA_Q]), swing * math.sin(x[slot.THETA_Q])
    for i in range(angle.size):
        value = with_sin * sin[i] + with_cos * cos[i] + middle * side[i]
        cos_angle[i] = min(max(value, -OFF_AXIS), OFF_AXIS)
    for i in range(angle.size):
        angle[i] = arccos(cos_angle[i])
    for i in range(angle.size):
        ln_angle[i] = log(DEGREES * angle[i])


@inner
def _differentiate_round_beams(x: Array, work: Workspace) -> None:
    nodes, slopes = work.nodes, work.slopes
    sin_view, cos_view = math.sin(x[slot.THETA_A]), math.cos(x[slot.THETA_A])
    sin_tilt, cos_tilt = math.sin(x[slot.THETA_C]), math.cos(x[slot.THETA_C])
    sin_lead, cos_lead = math.sin(x[slot.THETA_Q]), math.cos(x[slot.THETA_Q])
    angle, cos_angle = nodes[node.ANGLE], nodes[node.COS_ANGLE]
    by_angle, by_cos_angle = nodes[node.BY_ANGLE], nodes[node.BY_COS_ANGLE]
    for i in range(angle.size):
        by_cos_angle[i] = -by_angle[i] / (angle[i] * math.sqrt(1 - cos_angle[i] ** 2))
    b_by_view = x[slot.SPEED] * cos_view
    for i in range(angle.size):
        cos, sin, side = nodes[node.COS, i], nodes[node.SIN, i], nodes[node.SIDE, i]
        by_cos, by_b = by_cos_angle[i], nodes[node.BY_B, i]
        along, across = sin * cos_lead + cos * sin_lead, cos * cos_lead - sin * sin_lead
        view = sin_tilt * cos_view * along - side * cos_tilt * sin_view
        tilt = cos_tilt * sin_view * along - side * sin_tilt * cos_view
        slopes[i, slot.THETA_A] = by_cos * view + by_b * b_by_view
        slopes[i, slot.THETA_C] = by_cos * tilt
        slopes[i, slot.THETA_Q] = by_cos * sin_tilt * sin_view * across
        slopes[i, slot.SPEED] = by_b * sin_view


@inner
def differentiate_directions(x: Array, work: Workspace) -> None:
    """Fill in the slopes of ln C by the geometry, after `rates.differentiate_rates`."""
    nodes, slopes = work.nodes, work.slopes
    cos, energy = nodes[node.COS], nodes[node.ENERGY]
    by_energy, by_b = nodes[node.BY_ENERGY], nodes[node.BY_B]
    speed, sin_view, cos_view = x[slot.SPEED], math.sin(x[slot.THETA_A]), math.cos(x[slot.THETA_A])
    b = speed * sin_view
    per_rise, stretch = 1 / scale_of_u(speed, x[slot.THETA_A])[1], 1 / (1 - b * b)
    for i in range(energy.size):
        # Of ln γε, as b rises. With an extension, `differentiate_flow` adds that part.
        fall = 0.0 if work.added else cos[i] / (1 + b * cos[i])
        by_b[i] = -by_energy[i] * ((b + energy[i]) * stretch + fall) * per_rise
    if is_aimed(work):
        differentiate_aim(x, work)
        for i in range(energy.size):
            slopes[i, slot.THETA_A] += by_b[i] * speed * cos_view
            slopes[i, slot.SPEED] = by_b[i] * sin_view
    else:
        _differentiate_round_beams(x, work)
    if work.added:
        differentiate_flow(x, work, per_rise)
