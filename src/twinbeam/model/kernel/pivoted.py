"""Rates and their slopes by the beam shape alone, in the terms in which it has its priors.

    ln C = N(w) + I(w) (unit × factor - height) + offset,    w = ln γε

N, I and the radius ln Ψ are polynomials in w, and `factor` and `offset` are those of `shapes`. For
a power law, `unit` is 1 and `height` pivots it at ψ = 60°. For MLP they make I the inverse square
of the ridge's width in ln ψ, and N its height. The geometry stays fixed while a shape is fitted,
so `place` works out ψ and w once.
"""

import math

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.beams import aim_round_beams
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.kernel.layout import Array, Workspace
from twinbeam.model.kernel.response import spread_nodes
from twinbeam.model.kernel.shapes import SHAPES, shape_terms
from twinbeam.model.kernel.simd import add_row, store, zeros
from twinbeam.model.kernel.user_shape import differentiate_own, own_offset

ETA, INDEX, RADIUS, BACKGROUND, NORM, SHARPNESS, WIDTH = 0, 4, 8, 11, 12, 13, 16
"""A pair's parameters, in groups of four. A user's shape has its three from SHARPNESS on."""
LN_PIVOT = math.log(60)
LEAST_LN_RADIUS, LN_SHARPNESS_RANGE = 0.3, (-2.9, 5.0)
_MLP = SHAPES.index("mlp")


@inner
def place(x: Array, work: Workspace, powers: Array) -> None:
    """Fill in the nodes' places, w, ψ and the `powers` of w."""
    spread_nodes(x[at.ECCENTRICITY], work)
    cos, energy, b = work.nodes[at.COS], work.nodes[at.ENERGY], x[at.SPEED] * math.sin(x[at.VIEW])
    for i in range(energy.size):
        energy[i] = -log(1 + b * cos[i])
    aim_round_beams(x, work)
    for i in range(energy.size):
        w = energy[i]
        powers[i, 0], powers[i, 1], powers[i, 2] = 1.0, w, w * w
        powers[i, 3], powers[i, 4] = w * w * w, w * w * w * w


@inner
def _own_terms(x: Array, p: Array, work: Workspace, radii: Array) -> None:
    """A user's parameters are normal here, and uniform within their ranges."""
    nodes = work.nodes
    for k in range(3):
        x[at.OWN + k] = 0.5 * math.erfc(-p[SHARPNESS + k] / math.sqrt(2))
    for i in range(radii.size):
        nodes[at.FACTOR, i] = -nodes[at.LN_ANGLE, i]
        nodes[at.OFFSET, i] = own_offset(x, work, nodes[at.LN_ANGLE, i], radii[i], -1)
        differentiate_own(x, work, i, radii[i], 0.0)


@inner
def light(x: Array, p: Array, work: Workspace, powers: Array, rate: Array) -> None:
    """Set `rate` to C, and `slopes` to its derivatives by the pair's parameters `p`."""
    nodes, slopes, shape = work.nodes, work.slopes, work.shape
    energy, ln_angle, offset = nodes[at.ENERGY], nodes[at.LN_ANGLE], nodes[at.OFFSET]
    factor, by_pivot, by_sharpness = nodes[at.FACTOR], nodes[at.BY_PIVOT], nodes[at.BY_SHARPNESS]
    indices, radii = nodes[at.COS_ANGLE], nodes[at.LN_RATE]
    sharpness = math.exp(min(max(p[SHARPNESS], LN_SHARPNESS_RANGE[0]), LN_SHARPNESS_RANGE[1]))
    radius, unit, height, stretch = max(p[RADIUS], LEAST_LN_RADIUS), 1.0, -LN_PIVOT, 1.0
    if shape == _MLP:
        height, stretch = radius * radius * sharpness / (sharpness + 1), sharpness + 1
        unit = height / (radius * (sharpness * radius) ** sharpness)
    i0, i1, i2, i3 = p[INDEX], p[INDEX + 1], p[INDEX + 2], p[INDEX + 3]
    r1, r2 = p[RADIUS + 1], p[RADIUS + 2]
    for i in range(energy.size):
        w = energy[i]
        indices[i], radii[i] = i0 + w * (i1 + w * (i2 + w * i3)), radius + w * (r1 + w * r2)
    if work.function:
        _own_terms(x, p, work, radii)
    for i in range(0 if work.function else energy.size):
        terms = shape_terms(shape, ln_angle[i], stretch * radii[i], sharpness, unit * indices[i])
        factor[i], offset[i], by_pivot[i], by_sharpness[i] = terms[0], terms[1], terms[3], terms[4]
    n0, n1, n2, n3, n4 = p[NORM], p[ETA], p[ETA + 1], p[ETA + 2], p[ETA + 3]
    for i in range(energy.size):
        w = energy[i]
        norm = n0 + w * (n1 + w * (n2 + w * (n3 + w * n4)))
        rate[i] = exp(norm + indices[i] * (unit * factor[i] - height) + offset[i])

    for i in range(energy.size):
        c = rate[i]
        store(slopes, i, ETA, add_row(powers, i, 1, c, zeros(4)))
        store(slopes, i, INDEX, add_row(powers, i, 0, c * (unit * factor[i] - height), zeros(4)))
        store(slopes, i, RADIUS, add_row(powers, i, 0, c * stretch * by_pivot[i], zeros(4)))
        slopes[i, NORM], slopes[i, SHARPNESS] = c, c * by_sharpness[i]
    if shape == _MLP:
        unit_slope = unit * (1 / stretch - sharpness * (math.log(radius * sharpness) + 1))
        for i in range(energy.size):
            c = rate[i] * indices[i]
            slopes[i, RADIUS] += c * (unit * (1 - sharpness) * factor[i] - 2 * height) / radius
            slopes[i, SHARPNESS] += c * (unit_slope * factor[i] - height / stretch)
            slopes[i, SHARPNESS] += rate[i] * by_pivot[i] * sharpness * radii[i]
    for k in range(3 if work.function else 0):
        density = math.exp(-0.5 * p[SHARPNESS + k] ** 2) / math.sqrt(math.tau)
        for i in range(energy.size):
            slopes[i, SHARPNESS + k] = rate[i] * density * slopes[i, at.OWN + k]
