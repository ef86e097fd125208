"""Bends a beam shape, in the terms of `pivoted`, so that its rate falls as the site recedes.

A polynomial is negative over an interval if its Bernstein coefficients there are. So those of the
slopes of N and ln Ψ by w = ln γε, over the w that the site reaches, are bent below zero by a
softplus. N's are kept lower still, by what the index's slope can add between ψ = 20° and 180°.
A coefficient that is well below its limit stays as it is.
"""

import math

import numpy as np

from twinbeam.model.kernel import slot
from twinbeam.model.kernel.compiler import entry, inner
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.kernel.pivoted import INDEX, NORM, RADIUS, WIDTH
from twinbeam.model.kernel.workspace import Array

SCRATCH_ROWS = WIDTH + 4
_LEVER = math.log(3)
"""From the pivot at 60° to either end of those angles."""
_SOFTNESS = 0.5
"""The bend's width, over the deviation of the coefficient's prior."""
_LEAST_APPROACH = 0.1
"""Of (v/c) sin ΘA. Over a shorter interval the coefficients would be lost to rounding."""
_BINOMIALS = np.array([[math.comb(n, k) for k in range(4)] for n in range(4)], float)


@inner
def _set_symmetric_sums(approach: float, degree: int, sums: Array) -> float:
    """Row k gets those of k upper ends of the interval and degree - k lower. Return its length."""
    low, high = -log(1 + approach), -log(1 - approach)
    for k in range(degree + 1):
        sums[k, 0] = 1.0
        for n in range(degree):
            sums[k, n + 1] = 0.0
            for j in range(n + 1, 0, -1):
                sums[k, j] += (high if n < k else low) * sums[k, j - 1]
    return high - low


@inner
def _bend(
    p: Array, spreads: Array, approach: float, first: int, degree: int, bent: Array, slopes: Array
) -> None:
    """The polynomial whose slope has this degree, and whose linear term is p[first]."""
    sums, lever = slopes[WIDTH:], _LEVER if first == NORM + 1 else 0.0
    unit = _set_symmetric_sums(approach, degree, sums) ** -degree
    for k in range(degree + 1):
        weights, rise, tilt, variance = sums[k, 4:], 0.0, 0.0, 0.0
        for j in range(degree + 1):
            weights[j] = sums[k, j] * (j + 1) / _BINOMIALS[degree, j]
            rise += weights[j] * p[first + j]
            variance += (weights[j] * spreads[first + j]) ** 2
        for j in range(degree):
            tilt += lever * weights[j] * p[INDEX + 1 + j]
        width = _SOFTNESS * math.sqrt(variance) + 1e-30
        margin = math.sqrt(tilt * tilt + (lever * width / 4) ** 2) + 1e-30
        excess = (rise + margin) / width
        tail = exp(-abs(excess))
        lowering = width * (max(excess, 0.0) + log(1 + tail))
        share = (1.0 if excess > 0 else tail) / (1 + tail)
        for i in range(degree + 1):
            back = _BINOMIALS[degree, k] * sums[degree - k, degree - i] * unit / (i + 1)
            back = -back if (k + i) % 2 else back
            bent[first + i] -= back * lowering
            for j in range(degree + 1):
                slopes[first + i, first + j] -= back * share * weights[j]
            for j in range(degree):
                slopes[first + i, INDEX + 1 + j] -= (
                    back * share * weights[j] * lever * tilt / margin
                )


@entry
def make_falling(p: Array, spreads: Array, x: Array, bent: Array, slopes: Array) -> None:
    """Set `bent` from the shape p, for the geometry x. `spreads` are the deviations of p's prior.

    `slopes` has SCRATCH_ROWS rows. The first WIDTH get the derivatives of `bent` by p.
    """
    for i in range(WIDTH):
        bent[i] = p[i]
        for j in range(WIDTH):
            slopes[i, j] = 1.0 if i == j else 0.0
    approach = max(x[slot.SPEED] * math.sin(x[slot.THETA_A]), _LEAST_APPROACH)
    _bend(p, spreads, approach, NORM + 1, 3, bent, slopes)
    _bend(p, spreads, approach, RADIUS + 1, 1, bent, slopes)
