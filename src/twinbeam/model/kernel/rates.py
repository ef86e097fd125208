"""ln C of a pair of beams at the nodes, from their ε and ψ, and its slopes by the beam shape."""

import math

import numpy as np

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.elementary import exp
from twinbeam.model.kernel.shapes import shape_terms
from twinbeam.model.kernel.simd import fused
from twinbeam.model.kernel.user_shape import differentiate_own, own_offset
from twinbeam.model.kernel.workspace import Array, Workspace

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
    n, i, p = slot.NORM, slot.INDEX, slot.PIVOT
    return (
        (x[n], x[n + 1], x[n + 2], x[n + 3], x[n + 4]),
        (x[i], x[i + 1], x[i + 2], x[i + 3], 0.0),
        (x[p], x[p + 1], x[p + 2], 0.0, 0.0),
    )


@inner
def shape_beams(x: Array, work: Workspace) -> None:
    """Fill in the shape's terms, which do not depend on NORM and INDEX."""
    nodes, shape = work.nodes, work.shape
    energy, ln_angle = nodes[node.ENERGY], nodes[node.LN_ANGLE]
    factor, offset = nodes[node.FACTOR], nodes[node.OFFSET]
    pivot, sharpness = _polynomials(x)[2], math.exp(x[slot.LN_SHARPNESS])
    if work.function:
        for i in range(energy.size):
            factor[i] = -ln_angle[i]
            offset[i] = own_offset(x, work, ln_angle[i], _value(pivot, energy[i]), -1)
        return
    for i in range(energy.size):
        terms = shape_terms(shape, ln_angle[i], _value(pivot, energy[i]), sharpness, 0.0)
        factor[i], offset[i] = terms[0], terms[1]


@inner
def light_beams(x: Array, work: Workspace) -> None:
    """Fill in ln C and C, after `shape_beams`."""
    nodes = work.nodes
    energy, factor, offset = nodes[node.ENERGY], nodes[node.FACTOR], nodes[node.OFFSET]
    ln_rate, rate = nodes[node.LN_RATE], nodes[node.RATE]
    norm, index, _ = _polynomials(x)
    for i in range(energy.size):
        ln_rate[i] = _value(norm, energy[i]) + _value(index, energy[i]) * factor[i] + offset[i]
    for i in range(energy.size):
        rate[i] = exp(ln_rate[i])


@inner
def differentiate_rates(x: Array, work: Workspace) -> None:
    """Fill in the slopes of ln C by the shape's parameters, by ln ψ and by u."""
    nodes, slopes, shape = work.nodes, work.slopes, work.shape
    energy, ln_angle = nodes[node.ENERGY], nodes[node.LN_ANGLE]
    by_angle, by_pivot = nodes[node.BY_ANGLE], nodes[node.BY_PIVOT]
    by_sharpness = nodes[node.BY_SHARPNESS]
    norm, index, pivot = _polynomials(x)
    sharpness = math.exp(x[slot.LN_SHARPNESS])
    for i in range(energy.size):
        u = energy[i]
        terms = shape_terms(shape, ln_angle[i], _value(pivot, u), sharpness, _value(index, u))
        by_angle[i], by_pivot[i], by_sharpness[i] = terms[2], terms[3], terms[4]
    for i in range(energy.size if work.function else 0):
        differentiate_own(x, work, i, _value(pivot, energy[i]), _value(index, energy[i]))

    factor, by_energy = nodes[node.FACTOR], nodes[node.BY_ENERGY]
    for i in range(energy.size):
        u = energy[i]
        by_energy[i] = (
            _slope(norm, u) + _slope(index, u) * factor[i] + _slope(pivot, u) * by_pivot[i]
        )
    for i in range(np.uint64(energy.size)):
        basis, by_radius, by_index = chebyshev(energy[i]), by_pivot[i], factor[i]
        slopes[i, slot.LN_SHARPNESS] = by_sharpness[i]
        for k in range(3):
            slopes[i, slot.PIVOT + k] = by_radius * basis[k]
        for k in range(5):
            slopes[i, slot.NORM + k] = basis[k]
        for k in range(4):
            slopes[i, slot.INDEX + k] = by_index * basis[k]
