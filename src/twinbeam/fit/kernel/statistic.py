"""The compiled form of the deviance, which is tested against `twinbeam.fit.statistic`."""

import math

import numpy as np

from twinbeam.model.kernel.compiler import entry, inner
from twinbeam.model.kernel.elementary import log
from twinbeam.model.kernel.workspace import Array

# The first rows of any table of bins. PRECISION is 1/s, and EXCESS is μ - y + y ln(y/μ). Where
# GAUSSIAN is 1, s is the variance, and EXCESS is (μ - y)²/2.
COUNTS, LN_COUNTS, PRECISION, EXCESS, GAUSSIAN = range(5)
ROWS = 5


def make_bins(counts: Array, precision: Array, rows: int = ROWS, gaussian: bool = False) -> Array:
    bins = np.zeros((rows, counts.size))
    bins[COUNTS], bins[PRECISION], bins[GAUSSIAN] = counts, precision, gaussian
    bins[LN_COUNTS] = np.log(np.where(counts > 0, counts, 1))
    return bins


@inner
def set_excess(expected: Array, bins: Array) -> None:
    counts, ln_counts, excess = bins[COUNTS], bins[LN_COUNTS], bins[EXCESS]
    if bins[GAUSSIAN, 0]:
        for k in range(counts.size):
            excess[k] = (expected[k] - counts[k]) ** 2 / 2
        return
    for k in range(counts.size):
        excess[k] = expected[k] - counts[k] + counts[k] * (ln_counts[k] - log(expected[k]))


@entry
def deviance(expected: Array, bins: Array) -> float:
    """Infinite where the model overflows, or is not a number."""
    # A sum in a fixed order cannot be vectorised, so the logarithms have a loop of their own.
    set_excess(expected, bins)
    precision, excess, total = bins[PRECISION], bins[EXCESS], 0.0
    for k in range(excess.size):
        total += precision[k] * excess[k]
    return 2 * total if total < 1e30 else math.inf
