"""Counts and their slopes by the beam shape alone, in the terms in which it has its priors.

    ln C = N(w) + I(w) (unit × factor - height) + offset,    w = ln γε

N, I and the radius ln Ψ are polynomials in w, and `factor` and `offset` are those of `shapes`. For
a power law, `unit` is 1 and `height` pivots it at ψ = 60°. For MLP they make I the inverse square
of the ridge's width in ln ψ, and N its height. The geometry stays fixed while a shape is fitted,
so `place` works out ψ, w and the bins' places on the grid once.
"""

import math

import numpy as np

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.beams import aim_round_beams
from twinbeam.model.kernel.binning import bin_beams, first_seen
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.kernel.layout import Array, Workspace
from twinbeam.model.kernel.shapes import SHAPES, shape_terms
from twinbeam.model.kernel.simd import add_lanes, add_row, store, zeros
from twinbeam.model.kernel.user_shape import differentiate_own, own_offset

ETA, INDEX, RADIUS, BACKGROUND, NORM, SHARPNESS, WIDTH = 0, 4, 8, 11, 12, 13, 16
"""A pair's parameters, in groups of four. A user's shape has its three from SHARPNESS on."""
LN_PIVOT = math.log(60)
LEAST_LN_RADIUS, LN_SHARPNESS_RANGE = 0.3, (-2.9, 5.0)
_MLP = SHAPES.index("mlp")
_ONE = np.uint32(1)


@inner
def aim(x: Array, work: Workspace) -> None:
    """Fill in w and ψ."""
    cos, energy, b = work.nodes[at.COS], work.nodes[at.ENERGY], x[at.SPEED] * math.sin(x[at.VIEW])
    for i in range(energy.size):
        energy[i] = -log(1 + b * cos[i])
    aim_round_beams(x, work)


@inner
def place(x: Array, work: Workspace, powers: Array, parts: Array) -> None:
    """Also the `powers` of w, and the weights of the two nodes in the `parts` of cells at edges."""
    aim(x, work)
    energy, mean = work.nodes[at.ENERGY], work.nodes[at.MEAN_ANOMALY]
    for i in range(energy.size):
        w = energy[i]
        powers[i, 0], powers[i, 1], powers[i, 2] = 1.0, w, w * w
        powers[i, 3], powers[i, 4] = w * w * w, w * w * w * w
    bin_beams(x, work)
    subs = work.cells.shape[1]
    for k in range(work.cells.shape[0]):
        for sub in range(subs):
            cell, fraction, n = work.cells[k, sub], work.fractions[k, sub], k * subs + sub
            length = (mean[cell + _ONE] - mean[cell]) * fraction
            parts[n, 0], parts[n, 1] = length * (1 - 0.5 * fraction), length * 0.5 * fraction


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
def light(x: Array, p: Array, work: Workspace, powers: Array) -> None:
    """Fill in C, and set `slopes` to its derivatives by the pair's parameters `p`."""
    nodes, slopes, shape = work.nodes, work.slopes, work.shape
    energy, ln_angle, offset = nodes[at.ENERGY], nodes[at.LN_ANGLE], nodes[at.OFFSET]
    factor, by_pivot, by_sharpness = nodes[at.FACTOR], nodes[at.BY_PIVOT], nodes[at.BY_SHARPNESS]
    indices, radii, rate = nodes[at.COS_ANGLE], nodes[at.LN_RATE], nodes[at.RATE]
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


@scalar
def _integral(work: Workspace, parts: Array, edge: int, sub: int) -> Array:
    cell, n = work.cells[edge, sub], edge * work.cells.shape[1] + sub
    whole = add_row(work.areas, cell, 0, 1.0, zeros(WIDTH))
    near = add_row(work.slopes, cell, 0, parts[n, 0], whole)
    return add_row(work.slopes, cell + _ONE, 0, parts[n, 1], near)


@inner
def bin_slopes(work: Workspace, parts: Array, rows: Array, column: int) -> None:
    """Integrate `slopes` over the bins as `binning` does, into `rows`, which has one to spare.

    The slope by NORM is the counts themselves.
    """
    slopes, mean, points = work.slopes, work.nodes[at.MEAN_ANOMALY], work.points
    first, bins, subs = first_seen(work), work.totals.size, work.cells.shape[1]
    for start in (0, points):
        running = zeros(WIDTH)
        for i in range(np.uint64(start + first), np.uint64(start + points - 1 - first)):
            store(work.areas, i, 0, running)
            half = 0.5 * (mean[i + _ONE] - mean[i])
            running = add_row(slopes, i + _ONE, 0, half, add_row(slopes, i, 0, half, running))
    for k in range(bins):
        total = zeros(WIDTH)
        for sub in range(subs):
            total = add_lanes(_integral(work, parts, k, sub), 1.0, total)
        store(rows, k, column, total)
    store(rows, bins, column, add_row(rows, 0, column, 1.0, zeros(WIDTH)))
    scale = 2 * bins / (subs * math.tau)
    for k in range(bins):
        after = add_row(rows, k + 1, column, scale, zeros(WIDTH))
        store(rows, k, column, add_row(rows, k, column, -scale, after))
    for sub in range(subs):
        k = work.wraps[sub]
        total = add_row(rows, k, column, 1.0, zeros(WIDTH))
        total = add_lanes(_integral(work, parts, bins + 1, sub), scale, total)
        store(rows, k, column, add_lanes(_integral(work, parts, bins, sub), -scale, total))
