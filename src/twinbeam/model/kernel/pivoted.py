"""From a beam shape in the terms in which it has its priors, to the working parameters.

    ln C = N(w) + I(w) (unit × factor - height) + offset,    w = ln γε

N, I and the radius ln Ψ are polynomials in w, and `factor` and `offset` are those of `shapes`. For
a power law, `unit` is 1 and `height` pivots it at ψ = 60°. For MLP they make I the inverse square
of the ridge's width in ln ψ, and N its height.
"""

import math

from twinbeam.model.kernel import slot
from twinbeam.model.kernel.compiler import entry, inner
from twinbeam.model.kernel.geometry import scale_of_u
from twinbeam.model.kernel.workspace import Array
from twinbeam.model.parameters import MODELS
from twinbeam.model.table import SHAPE

PLACES = {row.name: place for place, row in enumerate(SHAPE)}
NORM, INDEX, RADIUS, SHARPNESS = (PLACES[k] for k in ("ln_n0", "index0", "psi0_deg", "sharpness"))
BACKGROUND, WIDTH = SHARPNESS + 3, SHARPNESS + 4
"""A pair's parameters. A user's shape has its three from SHARPNESS on."""
_LN_PIVOT = math.log(60)
_LEAST_LN_RADIUS, _LN_SHARPNESS_RANGE = 0.3, (-2.9, 5.0)
_MLP = MODELS.index("mlp")


@inner
def _set_powers(x: Array, slopes: Array) -> None:
    """Set the slopes of ln N's Chebyshev series by N: column k is that series for w^k."""
    centre, rise = scale_of_u(x[slot.SPEED], x[slot.THETA_A])
    slopes[slot.NORM, NORM] = 1.0
    for k in range(1, 5):
        for j in range(k):
            before = slopes[slot.NORM + j, NORM + k - 1]
            slopes[slot.NORM + j, NORM + k] += centre * before
            slopes[slot.NORM + j + 1, NORM + k] += rise * before / 2
            slopes[slot.NORM + abs(j - 1), NORM + k] += rise * before / 2


@entry
def set_shape(p: Array, shape: int, own: bool, x: Array, slopes: Array) -> None:
    """Give the geometry x the shape p, and set `slopes` to the derivatives of x by p."""
    for j in range(slot.PIVOT, slot.SIZE):
        for k in range(WIDTH):
            slopes[j, k] = 0.0
    _set_powers(x, slopes)
    ln_sharpness = min(max(p[SHARPNESS], _LN_SHARPNESS_RANGE[0]), _LN_SHARPNESS_RANGE[1])
    sharpness, radius = math.exp(ln_sharpness), max(p[RADIUS], _LEAST_LN_RADIUS)
    unit, height, stretch = 1.0, -_LN_PIVOT, 1.0
    if shape == _MLP:
        height, stretch = radius * radius * sharpness / (sharpness + 1), sharpness + 1
        unit = height / (radius * (sharpness * radius) ** sharpness)
    for k in range(4):
        for j in range(k + 1):
            power = slopes[slot.NORM + j, NORM + k]
            slopes[slot.NORM + j, INDEX + k] = -height * power
            slopes[slot.INDEX + j, INDEX + k] = unit * power
            if k < 3:
                slopes[slot.PIVOT + j, RADIUS + k] = stretch * power
    for j in range(slot.PIVOT, slot.RATE_SIZE):
        total = slopes[j, RADIUS] * (radius - p[RADIUS])
        for k in range(SHARPNESS):
            total += slopes[j, k] * p[k]
        x[j] = total

    if own:  # A user's parameters are normal here, and uniform within their ranges.
        for k in range(3):
            normal = p[SHARPNESS + k]
            x[slot.OWN + k] = 0.5 * math.erfc(-normal / math.sqrt(2))
            slopes[slot.OWN + k, SHARPNESS + k] = math.exp(-(normal**2) / 2) / math.sqrt(math.tau)
        return
    x[slot.LN_SHARPNESS], slopes[slot.LN_SHARPNESS, SHARPNESS] = ln_sharpness, 1.0
    if shape == _MLP:  # `unit`, `height` and `stretch` depend on the radius and the sharpness.
        unit_slope = 1 / stretch - sharpness * (math.log(radius * sharpness) + 1)
        for j in range(4):
            index = x[slot.INDEX + j]
            slopes[slot.INDEX + j, RADIUS] = index * (1 - sharpness) / radius
            slopes[slot.INDEX + j, SHARPNESS] = index * unit_slope
            slopes[slot.NORM + j, RADIUS] = -index / unit * 2 * height / radius
            slopes[slot.NORM + j, SHARPNESS] = -index / unit * height / stretch
        for j in range(3):
            slopes[slot.PIVOT + j, SHARPNESS] = x[slot.PIVOT + j] * sharpness / stretch
