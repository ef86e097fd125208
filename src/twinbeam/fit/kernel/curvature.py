"""The local picture that a step is planned from: the Fisher matrix, and a measure of length."""

import math

import numpy as np

from twinbeam.fit.kernel import problem, statistic
from twinbeam.fit.kernel.algebra import gram
from twinbeam.fit.kernel.penalty import Penalty, add_penalty
from twinbeam.fit.kernel.problem import Problem
from twinbeam.fit.kernel.projection import node_stride, node_weights
from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.binning import first_seen
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.profile import differentiate, part
from twinbeam.model.kernel.workspace import Array, Works, Workspace


@inner
def linearise(x: Array, works: Works, band: Problem, penalty: Penalty) -> None:
    """Fill in FISHER, whose last row is -∇D/2, and METRIC. The workspaces must hold x's model."""
    differentiate(x, works)
    work, size, bins = works[0], x.size, band.bins
    for k in range(work.expected.size):
        expected, precision = work.expected[k], bins[statistic.PRECISION, k]
        miss, bins[problem.BASE_EXPECTED, k] = bins[statistic.COUNTS, k] - expected, expected
        if bins[statistic.GAUSSIAN, 0]:
            bins[problem.FISHER_WEIGHT, k], work.jacobian[k, size] = precision, miss
        else:
            # An all but empty bin would claim a curvature of 1/μ that its deviance does not have.
            floored = expected + 1e-3 / precision
            bins[problem.FISHER_WEIGHT, k] = precision / floored
            work.jacobian[k, size] = miss * floored / expected
    gram(work.jacobian, bins[problem.FISHER_WEIGHT], 1, size + 1, band.matrices[problem.FISHER])
    add_penalty(works, penalty, band.matrices[problem.FISHER], band.vectors[problem.PULL])
    # Each pair's block is made in FACTOR, which is free until a step is planned.
    metric, block = band.matrices[problem.METRIC], band.matrices[problem.FACTOR]
    width = work.width
    for pair in range(len(works)):
        _measure_steps(part(x, pair, width), works[pair], band, band.nodes[pair])
        for i in range(width):
            for j in range(i + 1):
                metric[pair * width + i, pair * width + j] = block[i, j]


@inner
def _measure_steps(x: Array, work: Workspace, band: Problem, nodes: Array) -> None:
    """Take a step's squared length to be the mean squared change of ln C where a beam is visible.

    Parameters that cancel each other can then move far together, which damping by the Fisher
    matrix's diagonal forbids. A diagonal of natural scales keeps each nonlinear one in hand.
    """
    metric = band.matrices[problem.FACTOR]
    stride, first = node_stride(work), first_seen(work)
    ln_noise = math.log(band.noise)
    for i in range(np.uint64(0), np.uint64(2 * work.points), np.uint64(stride)):
        seen = first <= (i if i < work.points else i - work.points) < work.points - first
        dwell = 1 - x[slot.ECCENTRICITY] * work.nodes[node.COS, i]
        ln_rate = nodes[problem.BASE_LN_RATE, i] = work.nodes[node.LN_RATE, i]
        visibility, weight = node_weights(ln_rate - ln_noise, work.nodes[node.RATE, i], dwell, band)
        nodes[problem.VISIBILITY, i] = seen * visibility * stride / work.points
        nodes[problem.WEIGHT, i] = seen * weight
    columns = slot.RATE_SIZE if work.width == slot.PAPERS_SIZE else work.width
    gram(work.slopes, nodes[problem.VISIBILITY], stride, columns, metric)
    for i in range(slot.RATE_SIZE, slot.PAPERS_SIZE):
        for j in range(i + 1):
            metric[i, j] = 0.0

    metric[slot.THETA_A, slot.THETA_A] += 1.0
    metric[slot.THETA_C, slot.THETA_C] += 1 / (0.05 + math.sin(x[slot.THETA_C])) ** 2
    metric[slot.THETA_Q, slot.THETA_Q] += 1.0
    metric[slot.SPEED, slot.SPEED] += (
        1 / (1.01 - (x[slot.SPEED] * math.sin(x[slot.THETA_A])) ** 2) ** 2
    )
    metric[slot.LN_SHARPNESS, slot.LN_SHARPNESS] += 1.0
    for k in range(slot.PIVOT, slot.LN_SHARPNESS):
        metric[k, k] += 1 / (1 + (x[slot.PIVOT] - math.log(90)) ** 2)
    for k in range(slot.PAPERS_SIZE, x.size):
        metric[k, k] += 1.0 if k < slot.OWN else 30.0
    metric[slot.ECCENTRICITY, slot.ECCENTRICITY] = 20.0
    metric[slot.ORIGIN, slot.ORIGIN] = metric[slot.LAG, slot.LAG] = 60.0
    metric[slot.SPREAD, slot.SPREAD] = 20 / (x[slot.SPREAD] + 1e-4)
    metric[slot.BACKGROUND, slot.BACKGROUND] = 1 / (abs(x[slot.BACKGROUND]) + 3 * band.noise) ** 2
