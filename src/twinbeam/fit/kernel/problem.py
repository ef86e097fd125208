"""One band's counts, and the arrays that a descent on them needs."""

from typing import NamedTuple

import numpy as np

from twinbeam.fit.kernel import statistic
from twinbeam.model.kernel.workspace import Array, Works, aligned_zeros

# Rows of each pair's Problem.nodes.
TARGET, WEIGHT, VISIBILITY, BASE_LN_RATE = range(4)
# Rows of Problem.bins, after those of `statistic`.
FISHER_WEIGHT, BASE_EXPECTED, _ROWS = range(statistic.ROWS, statistic.ROWS + 3)
# Rows of Problem.vectors.
PULL, STEP, BENT_STEP, TRIAL, FREE, PINNED = range(6)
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


def make_problem(works: Works, counts: Array, scale: Array, gaussian: bool) -> Problem:
    """`scale` is each bin's s, as in `statistic`."""
    work, lanes = works[0], works[0].jacobian.shape[1]
    widths = np.diff(work.edges) / np.diff(work.edges).mean()
    typical_scale = 0.0 if gaussian else float(np.median(scale))
    quiet = np.quantile((1 if gaussian else counts) / widths * scale, 0.25) + typical_scale**2
    return Problem(
        noise=float(np.sqrt(quiet)),
        scale=typical_scale,
        bins=statistic.make_bins(counts, 1 / scale, _ROWS, gaussian),
        nodes=np.zeros((len(works), 4, 2 * work.points)),
        basis=aligned_zeros(2 * work.points, 16),
        vectors=aligned_zeros(6, lanes),
        matrices=aligned_zeros(4 * lanes, lanes).reshape(4, lanes, lanes),
    )
