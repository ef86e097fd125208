"""The local picture that a step is planned from: the Fisher matrix, and a measure of length."""

import math

import numpy as np

from twinbeam.fit.kernel import problem as of
from twinbeam.fit.kernel.algebra import gram
from twinbeam.fit.kernel.problem import Problem
from twinbeam.fit.kernel.projection import node_stride, node_weights
from twinbeam.fit.kernel.tether import add_springs, add_tension
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.binning import first_seen
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.layout import SIZE, Array, Works, Workspace
from twinbeam.model.kernel.profile import differentiate, part


@inner
def linearise(x: Array, works: Works, problem: Problem) -> None:
    """Fill in FISHER, whose last row is -∇D/2, and METRIC. The workspaces must hold x's model."""
    differentiate(x, works)
    work, size, bins = works[0], x.size, problem.bins
    for k in range(work.expected.size):
        expected, precision = work.expected[k], bins[of.PRECISION, k]
        # An all but empty bin would claim a curvature of 1/μ that its deviance does not have.
        floored = expected + 1e-3 / precision
        bins[of.BASE_EXPECTED, k] = expected
        bins[of.FISHER_WEIGHT, k] = precision / floored
        work.jacobian[k, size] = (bins[of.COUNTS, k] - expected) * floored / expected
    gram(work.jacobian, bins[of.FISHER_WEIGHT], 1, size + 1, problem.matrices[of.FISHER])
    add_tension(x, works, problem)
    add_springs(x, problem)
    # Each pair's block is made in FACTOR, which is free until a step is planned.
    metric, block = problem.matrices[of.METRIC], problem.matrices[of.FACTOR]
    width = size // len(works)
    for pair in range(len(works)):
        _measure_steps(part(x, pair, width), works[pair], problem, problem.nodes[pair])
        for i in range(width):
            for j in range(i + 1):
                metric[pair * width + i, pair * width + j] = block[i, j]


@inner
def _measure_steps(x: Array, work: Workspace, problem: Problem, nodes: Array) -> None:
    """Take a step's squared length to be the mean squared change of ln C where a beam is visible.

    Parameters that cancel each other can then move far together, which damping by the Fisher
    matrix's diagonal forbids. A diagonal of natural scales keeps each nonlinear one in hand.
    """
    metric = problem.matrices[of.FACTOR]
    stride, first = node_stride(work), first_seen(work)
    ln_noise = math.log(problem.noise)
    for i in range(np.uint64(0), np.uint64(2 * work.points), np.uint64(stride)):
        seen = first <= (i if i < work.points else i - work.points) < work.points - first
        dwell = 1 - x[at.ECCENTRICITY] * work.nodes[at.COS, i]
        ln_rate = nodes[of.BASE_LN_RATE, i] = work.nodes[at.LN_RATE, i]
        visibility, weight = node_weights(
            ln_rate - ln_noise, work.nodes[at.RATE, i], dwell, problem
        )
        nodes[of.VISIBILITY, i] = seen * visibility * stride / work.points
        nodes[of.WEIGHT, i] = seen * weight
    gram(
        work.slopes,
        nodes[of.VISIBILITY],
        stride,
        at.RATE_SIZE if x.size == SIZE else x.size,
        metric,
    )
    for i in range(at.RATE_SIZE, SIZE):
        for j in range(i + 1):
            metric[i, j] = 0.0

    metric[at.VIEW, at.VIEW] += 1.0
    metric[at.TILT, at.TILT] += 1 / (0.05 + math.sin(x[at.TILT])) ** 2
    metric[at.LEAD, at.LEAD] += 1.0
    metric[at.SPEED, at.SPEED] += 1 / (1.01 - (x[at.SPEED] * math.sin(x[at.VIEW])) ** 2) ** 2
    metric[at.LN_SHARPNESS, at.LN_SHARPNESS] += 1.0
    for k in range(at.PIVOT, at.LN_SHARPNESS):
        metric[k, k] += 1 / (1 + (x[at.PIVOT] - math.log(90)) ** 2)
    for k in range(SIZE, x.size):
        metric[k, k] += 1.0 if k < at.OWN else 30.0
    metric[at.ECCENTRICITY, at.ECCENTRICITY] = 20.0
    metric[at.ORIGIN, at.ORIGIN] = metric[at.LAG, at.LAG] = 60.0
    metric[at.SPREAD, at.SPREAD] = 20 / (x[at.SPREAD] + 1e-4)
    metric[at.BACKGROUND, at.BACKGROUND] = 1 / (x[at.BACKGROUND] + 3 * problem.noise) ** 2
