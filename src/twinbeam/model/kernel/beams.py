"""ln C of a pair of beams at the nodes of the grid in E, and its derivatives.

With b = (v/c) sin ΘA, ε = 1/(γ(1 + b cos E)) for both beams, and
cos ψ = sin θC sin ΘA sin(E + θQ) ∓ cos θC cos ΘA for Beam1 and Beam2.
The loops are short and touch few arrays each, which lets the compiler vectorise them.
"""

import math

import numpy as np

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.aim import DEGREES, OFF_AXIS, aim_beams, differentiate_aim
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.elementary import arccos, exp, log
from twinbeam.model.kernel.layout import Array, Workspace
from twinbeam.model.kernel.shapes import shape_terms
from twinbeam.model.kernel.simd import fused
from twinbeam.model.kernel.user_shape import differentiate_own, own_offset

Series = tuple[float, float, float, float, float]


@scalar
def chebyshev(u: float) -> Series:
    """T0(u) to T4(u)."""
    second = 2 * u * u - 1
    return 1.0, u, second, u * (2 * second - 1), 2 * second * second - 1


@scalar
def _value(c: Series, u: float) -> float:
    t = chebyshev(u)
    return fused(c[4], t[4], fused(c[3], t[3], fused(c[2], t[2], fused(c[1], t[1], c[0]))))


@scalar
def _slope(c: Series, u: float) -> float:
    return c[1] + c[2] * 4 * u + c[3] * (12 * u * u - 3) + c[4] * u * (32 * u * u - 16)


@scalar
def _polynomials(x: Array) -> tuple[Series, Series, Series]:
    n, i, p = at.NORM, at.INDEX, at.PIVOT
    return (
        (x[n], x[n + 1], x[n + 2], x[n + 3], x[n + 4]),
        (x[i], x[i + 1], x[i + 2], x[i + 3], 0.0),
        (x[p], x[p + 1], x[p + 2], 0.0, 0.0),
    )


@inner
def trace_beams(x: Array, work: Workspace) -> None:
    """Fill in u, ψ and the shape's terms: all that does not depend on NORM and INDEX."""
    nodes, shape = work.nodes, work.shape
    cos, energy, ln_angle = nodes[at.COS], nodes[at.ENERGY], nodes[at.LN_ANGLE]
    factor, offset = nodes[at.FACTOR], nodes[at.OFFSET]

    b = x[at.SPEED] * math.sin(x[at.VIEW])
    centre, per_half_range = 0.5 * math.log1p(-b * b), 1 / math.atanh(b)
    # u is the same for both beams, and even in E.
    last, half = np.uint64(work.points - 1), np.uint64((work.points + 1) // 2)
    for i in range(half):
        energy[i] = (centre - log(1 + b * cos[i])) * per_half_range
    second = energy[work.points :]
    for i in range(half):
        energy[last - i] = second[i] = second[last - i] = energy[i]

    if x.size > at.SIZE:
        aim_beams(x, work)
    else:
        aim_round_beams(x, work)

    pivot, sharpness = _polynomials(x)[2], math.exp(x[at.LN_SHARPNESS])
    if work.function:
        for i in range(energy.size):
            factor[i] = -ln_angle[i]
            offset[i] = own_offset(x, work, ln_angle[i], _value(pivot, energy[i]), -1)
        return
    for i in range(energy.size):
        terms = shape_terms(shape, ln_angle[i], _value(pivot, energy[i]), sharpness, 0.0)
        factor[i], offset[i] = terms[0], terms[1]


@inner
def aim_round_beams(x: Array, work: Workspace) -> None:
    nodes = work.nodes
    cos, sin, side = nodes[at.COS], nodes[at.SIN], nodes[at.SIDE]
    cos_angle, angle, ln_angle = nodes[at.COS_ANGLE], nodes[at.ANGLE], nodes[at.LN_ANGLE]
    swing = math.sin(x[at.TILT]) * math.sin(x[at.VIEW])
    middle = math.cos(x[at.TILT]) * math.cos(x[at.VIEW])
    with_sin, with_cos = swing * math.cos(x[at.LEAD]), swing * math.sin(x[at.LEAD])
    for i in range(angle.size):
        value = with_sin * sin[i] + with_cos * cos[i] + middle * side[i]
        cos_angle[i] = min(max(value, -OFF_AXIS), OFF_AXIS)
    for i in range(angle.size):
        angle[i] = arccos(cos_angle[i])
    for i in range(angle.size):
        ln_angle[i] = log(DEGREES * angle[i])


@inner
def light_beams(x: Array, work: Workspace) -> None:
    """Fill in ln C and C, after `trace_beams`."""
    nodes = work.nodes
    energy, factor, offset = nodes[at.ENERGY], nodes[at.FACTOR], nodes[at.OFFSET]
    ln_rate, rate = nodes[at.LN_RATE], nodes[at.RATE]
    norm, index, _ = _polynomials(x)
    for i in range(energy.size):
        ln_rate[i] = _value(norm, energy[i]) + _value(index, energy[i]) * factor[i] + offset[i]
    for i in range(energy.size):
        rate[i] = exp(ln_rate[i])


@inner
def differentiate_beams(x: Array, work: Workspace) -> None:
    """Fill in ∂ln C/∂parameter, after `trace_beams`."""
    nodes, slopes, shape = work.nodes, work.slopes, work.shape
    energy, ln_angle = nodes[at.ENERGY], nodes[at.LN_ANGLE]
    by_angle, by_pivot = nodes[at.BY_ANGLE], nodes[at.BY_PIVOT]
    by_sharpness = nodes[at.BY_SHARPNESS]
    norm, index, pivot = _polynomials(x)
    sharpness = math.exp(x[at.LN_SHARPNESS])
    for i in range(energy.size):
        u = energy[i]
        terms = shape_terms(shape, ln_angle[i], _value(pivot, u), sharpness, _value(index, u))
        by_angle[i], by_pivot[i], by_sharpness[i] = terms[2], terms[3], terms[4]
    for i in range(energy.size if work.function else 0):
        differentiate_own(x, work, i, _value(pivot, energy[i]), _value(index, energy[i]))

    sin_view, cos_view = math.sin(x[at.VIEW]), math.cos(x[at.VIEW])
    sin_tilt, cos_tilt = math.sin(x[at.TILT]), math.cos(x[at.TILT])
    sin_lead, cos_lead = math.sin(x[at.LEAD]), math.cos(x[at.LEAD])
    speed = x[at.SPEED]
    b = speed * sin_view
    per_half_range, boost = 1 / math.atanh(b), 1 / (1 - b * b)
    by_cos_angles, by_boosts = nodes[at.BY_COS_ANGLE], nodes[at.BY_BOOST]
    cosines, angle, cos_angle, factors = (
        nodes[at.COS],
        nodes[at.ANGLE],
        nodes[at.COS_ANGLE],
        nodes[at.FACTOR],
    )
    for i in range(energy.size):
        by_cos_angles[i] = -by_angle[i] / (angle[i] * math.sqrt(1 - cos_angle[i] ** 2))
    for i in range(energy.size):
        u = energy[i]
        by_u = _slope(norm, u) + _slope(index, u) * factors[i] + _slope(pivot, u) * by_pivot[i]
        by_boosts[i] = (
            -by_u * ((b + u) * boost + cosines[i] / (1 + b * cosines[i])) * per_half_range
        )
    for i in range(energy.size):
        u, factor, by_cos_angle, by_b = energy[i], factors[i], by_cos_angles[i], by_boosts[i]
        cos, sin, side, by_radius = cosines[i], nodes[at.SIN, i], nodes[at.SIDE, i], by_pivot[i]
        along = sin * cos_lead + cos * sin_lead
        across = cos * cos_lead - sin * sin_lead

        view = sin_tilt * cos_view * along - side * cos_tilt * sin_view
        tilt = cos_tilt * sin_view * along - side * sin_tilt * cos_view
        slopes[i, at.VIEW] = by_cos_angle * view + by_b * speed * cos_view
        slopes[i, at.TILT] = by_cos_angle * tilt
        slopes[i, at.LEAD] = by_cos_angle * sin_tilt * sin_view * across
        slopes[i, at.SPEED] = by_b * sin_view
        slopes[i, at.LN_SHARPNESS] = by_sharpness[i]
        basis = chebyshev(u)
        for k in range(3):
            slopes[i, at.PIVOT + k] = by_radius * basis[k]
        for k in range(5):
            slopes[i, at.NORM + k] = basis[k]
        for k in range(4):
            slopes[i, at.INDEX + k] = factor * basis[k]
    if x.size > at.SIZE:
        differentiate_aim(x, work)
