"""The likelihood of binned counts, allowing for the model's own error (Kennedy & O'Hagan 2001).

The true pulsed counts are the model's times e^h in every band. h wanders with phase, as an
Ornstein-Uhlenbeck process of deviation f. Its means over the bins are h[k] = LEFT[k] x[k-1] +
RIGHT[k] x[k] for a Markov chain x, whose curvature is tridiagonal. A smaller error, of each band
and bin alone, is added to the noise: the extended quasi-likelihood of Nelder & Pregibon (1987).
"""

import math

from twinbeam.fit.kernel import statistic
from twinbeam.fit.kernel.statistic import COUNTS, EXCESS, PRECISION
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.kernel.workspace import Array

# Rows of a band's `bins`, after those of `statistic`. These are given. A bin's variance over its
# counts is 1/PRECISION + f² OWN_SCALE. x[k] is MEMORY × x[k-1] and a step of variance f²/STIFFNESS.
# The last two are for making draws.
OWN_SCALE, WIDTHS, LEFT, RIGHT, MEMORY, STIFFNESS, JITTER, OFFSET = range(statistic.ROWS, 13)
# Rows that are worked out. SLOPE is -∂residual/∂expected, and SEEN is -∂residual/∂h.
UNIT, FACTOR, PULSED, EXPECTED, RESIDUAL, SLOPE, SEEN, SCRATCH = range(13, 21)
# The curvature in x is L D Lᵀ. These are 1/D, and the diagonal below L's own.
PER_PIVOT, BELOW, ROWS = range(21, 24)


@inner
def set_noise(variance: float, bins: Array) -> float:
    """Set UNIT, and return what the wider variances add to -2 ln L."""
    precision, own, unit, logs = bins[PRECISION], bins[OWN_SCALE], bins[UNIT], bins[SCRATCH]
    for k in range(unit.size):
        widening = 1 + variance * own[k] * precision[k]
        unit[k], logs[k] = math.sqrt(precision[k] / widening), log(widening)
    total = 0.0
    for k in range(unit.size):
        total += logs[k]
    return total


@inner
def set_factors(x: Array, variance: float, bins: Array) -> float:
    """Set FACTOR to e^h, and return the χ² of x."""
    factor, total, before = bins[FACTOR], 0.0, 0.0
    for k in range(x.size):
        total += bins[STIFFNESS, k] * (x[k] - bins[MEMORY, k] * before) ** 2
        factor[k] = bins[LEFT, k] * before + bins[RIGHT, k] * x[k] + bins[OFFSET, k]
        before = x[k]
    for k in range(x.size):
        factor[k] = exp(factor[k])
    return total / variance


@inner
def misfit(bins: Array) -> float:
    """Set RESIDUAL to the deviance residuals of EXPECTED, and SLOPE. Return the deviance."""
    counts, excess, expected = bins[COUNTS], bins[EXCESS], bins[EXPECTED]
    slope, residual, unit, total = bins[SLOPE], bins[RESIDUAL], bins[UNIT], 0.0
    statistic.set_excess(expected, bins)
    for k in range(counts.size):
        miss, tiny = counts[k] - expected[k], 1e-10 * expected[k]
        deviation = math.sqrt((miss * miss + tiny * expected[k]) / (2 * max(excess[k], 0.0) + tiny))
        residual[k], slope[k] = unit[k] * miss / deviation, unit[k] * deviation / expected[k]
    if bins[statistic.GAUSSIAN, 0]:
        for k in range(counts.size):
            residual[k], slope[k] = unit[k] * (counts[k] - expected[k]), unit[k]
    for k in range(counts.size):
        residual[k] += bins[JITTER, k]
        total += residual[k] * residual[k]
    return total


@inner
def factorise_chain(information: Array, variance: float, bins: Array) -> float:
    """Given the `information` on each h, set PER_PIVOT and BELOW.

    Return what integrating over x adds to -2 ln L.
    """
    size, per_pivot, total, product = information.size, 0.0, 0.0, 1.0
    for k in range(size):
        stiffness, seen = bins[STIFFNESS, k] * (1 / variance), information[k] * bins[RIGHT, k]
        pivot, beside = stiffness + seen * bins[RIGHT, k], seen * bins[LEFT, k]
        beside -= stiffness * bins[MEMORY, k]
        if k + 1 < size:
            pivot += bins[STIFFNESS, k + 1] * (1 / variance) * bins[MEMORY, k + 1] ** 2
            pivot += information[k + 1] * bins[LEFT, k + 1] ** 2
        pivot = max(pivot - beside * beside * per_pivot, 1e-9 * stiffness)
        bins[BELOW, k], per_pivot = beside * per_pivot, 1 / pivot
        bins[PER_PIVOT, k], product = per_pivot, product * stiffness * per_pivot
        if product < 1e-200:
            total, product = total - math.log(product), 1.0
    return total - math.log(product)


@inner
def set_uncertainties(bins: Array) -> None:
    """Set SCRATCH to the variance of each h given the counts, after `factorise_chain`."""
    own = bins[PER_PIVOT, bins.shape[1] - 1]
    for k in range(bins.shape[1] - 1, -1, -1):
        left, below = bins[LEFT, k], bins[BELOW, k]
        unexplained = bins[PER_PIVOT, k - 1] if k else 0.0
        bins[SCRATCH, k] = (bins[RIGHT, k] - left * below) ** 2 * own + left * left * unexplained
        own = unexplained + below * below * own


@inner
def add_restoring_pull(x: Array, weight: float, bins: Array, pull: Array) -> None:
    """Add -∂/∂x of `weight`/2 times the chain's squared steps."""
    for k in range(x.size):
        before = x[k - 1] if k else 0.0
        tension = weight * bins[STIFFNESS, k] * (x[k] - bins[MEMORY, k] * before)
        pull[k] -= tension
        if k:
            pull[k - 1] += bins[MEMORY, k] * tension
