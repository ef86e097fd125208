"""Choosing the nine coefficients in which ln C is linear, so that it follows a target curve.

ln N and the ψ term cancel over hundreds of e-folds, so a straight step in the other parameters
soon leaves the valley of good fits. Solving for these nine afresh after each step keeps to it.
"""

import math

import numpy as np

from twinbeam.fit.kernel import problem
from twinbeam.fit.kernel.algebra import factorise, gram, solve
from twinbeam.fit.kernel.problem import Problem
from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.compiler import entry, inner, scalar
from twinbeam.model.kernel.geometry import trace_directions
from twinbeam.model.kernel.rates import chebyshev, shape_beams
from twinbeam.model.kernel.simd import fused
from twinbeam.model.kernel.slot import LINEAR_SIZE
from twinbeam.model.kernel.workspace import Array, Workspace


@scalar
def node_stride(work: Workspace) -> int:
    """Curves as smooth as these need only 30 to 100 nodes a beam."""
    return max(work.points // 80, min(work.points // 32, 4), 1)


@scalar
def node_weights(height: float, rate: float, dwell: float, band: Problem) -> tuple[float, float]:
    """How visible a node is, from 0 to 1, and how much its ln C matters to the deviance.

    `height` is ln C over the noise, and `dwell` is dM/dE. Faint nodes keep some weight, or they
    would be free to flare up.
    """
    visibility = 1 / (1 + (min(height, 0.0) / 3) ** 2) ** 2
    information = max(dwell, 0.05) * rate * rate / (band.noise**2 + band.scale * rate)
    return visibility, visibility * (1 + information)


@inner
def project(
    x: Array, lower: Array, upper: Array, work: Workspace, band: Problem, nodes: Array
) -> float:
    """Fit a pair's NORM and INDEX to its TARGET, after `shape_beams`; return the squared miss."""
    basis, normal = band.basis, band.matrices[problem.NORMAL]
    stride = node_stride(work)
    for i in range(np.uint64(0), np.uint64(basis.shape[0]), np.uint64(stride)):
        polynomials, factor = chebyshev(work.nodes[node.ENERGY, i]), work.nodes[node.FACTOR, i]
        miss = nodes[problem.TARGET, i] - work.nodes[node.OFFSET, i]
        for k in range(5):
            basis[i, k] = polynomials[k]
            miss = fused(-x[slot.NORM + k], polynomials[k], miss)
        for k in range(4):
            basis[i, 5 + k] = factor * polynomials[k]
            miss = fused(-x[slot.INDEX + k], factor * polynomials[k], miss)
        basis[i, LINEAR_SIZE] = miss
    gram(basis, nodes[problem.WEIGHT], stride, LINEAR_SIZE + 1, normal)
    for k in range(LINEAR_SIZE):
        normal[k, k] *= (1 + 1e-13) * (lower[slot.NORM + k] < upper[slot.NORM + k])
        for j in range(k):
            normal[j, k] = normal[k, j]
    change = normal[LINEAR_SIZE + 1]
    for k in range(LINEAR_SIZE):
        change[k] = normal[LINEAR_SIZE, k]
    factorise(normal, LINEAR_SIZE)
    solve(normal, LINEAR_SIZE, change)
    before = remainder = normal[LINEAR_SIZE, LINEAR_SIZE]
    for k in range(LINEAR_SIZE):
        x[slot.NORM + k] += change[k]
        remainder -= change[k] * normal[LINEAR_SIZE, k]
    # A difference of huge sums is good only to their rounding, and must not pass for a match.
    return max(remainder, 1e-11 * before)


@entry
def follow_target(
    candidates: Array, lower: Array, upper: Array, work: Workspace, band: Problem, misses: Array
) -> None:
    """Fit NORM and INDEX of each row to the problem's TARGET, and note its squared miss.

    The rows must share one eccentricity. A target far below the noise only says "invisible".
    """
    nodes = band.nodes[0]
    target, ln_noise = nodes[problem.TARGET], math.log(band.noise)
    eccentricity = candidates[0, slot.ECCENTRICITY]
    for i in range(target.size):
        target[i] = min(max(target[i], ln_noise - 8), ln_noise + 15)
        anomaly = math.tau * (i % work.points) / (work.points - 1)
        seen = -1e-9 <= anomaly - eccentricity * work.nodes[node.SIN, i] <= math.tau + 1e-9
        dwell = 1 - eccentricity * work.nodes[node.COS, i]
        weight = node_weights(target[i] - ln_noise, math.exp(target[i]), dwell, band)[1]
        nodes[problem.WEIGHT, i] = seen * weight
    for k in range(misses.size):
        trace_directions(candidates[k], work)
        shape_beams(candidates[k], work)
        misses[k] = project(candidates[k], lower, upper, work, band, nodes)
