"""One band's counts, and the arrays that a descent on them needs."""

from typing import NamedTuple

import numpy as np

from twinbeam.model.kernel.layout import Array, Works, aligned_zeros

# Rows of each pair's Problem.nodes.
TARGET, WEIGHT, VISIBILITY, BASE_LN_RATE = range(4)
# Rows of Problem.bins.
COUNTS, PRECISION, LN_COUNTS, FISHER_WEIGHT, BASE_EXPECTED, EXCESS = range(6)
# Rows of Problem.vectors.
PULL, STEP, BENT_STEP, TRIAL, FREE, PINNED, TETHER = range(7)
# Matrices in Problem.matrices.
FISHER, METRIC, FACTOR, NORMAL = range(4)


class Problem(NamedTuple):
    """Goes with the workspaces that it was made for. One thread uses one problem."""

    noise: float
    """The standard deviation of a quiet bin of the mean width."""
    scale: float
    """The typical variance of a bin over its counts."""
    bins: Array
    nodes: Array
    basis: Array
    vectors: Array
    matrices: Array
    tethered: Array
    """1 for each beam whose flux the tether weighs against that of the others, and else 0."""
    stretch: Array
    """One number: the tether's, at the last evaluation."""
    springs: Array
    """Rows of (a, b). The square of each a·x - b is added to the deviance."""


def make_problem(works: Works, counts: Array, scale: Array) -> Problem:
    """`scale` is each bin's variance over its counts: 1 for Poisson counts."""
    work, lanes = works[0], works[0].jacobian.shape[1]
    widths = np.diff(work.edges) / np.diff(work.edges).mean()
    typical_scale = float(np.median(scale))
    quiet = np.quantile(counts / widths * scale, 0.25) + typical_scale**2
    problem = Problem(
        noise=float(np.sqrt(quiet)),
        scale=typical_scale,
        bins=np.zeros((6, counts.size)),
        nodes=np.zeros((len(works), 4, 2 * work.points)),
        basis=aligned_zeros(2 * work.points, 16),
        vectors=aligned_zeros(7, lanes),
        matrices=aligned_zeros(4 * lanes, lanes).reshape(4, lanes, lanes),
        tethered=np.zeros(2 * len(works)),
        stretch=np.zeros(1),
        springs=np.zeros((0, 0)),
    )
    set_counts(problem, counts, 1 / scale)
    return problem


def set_counts(problem: Problem, counts: Array, precision: Array) -> None:
    problem.bins[COUNTS], problem.bins[PRECISION] = counts, precision
    problem.bins[LN_COUNTS] = np.log(np.where(counts > 0, counts, 1))
