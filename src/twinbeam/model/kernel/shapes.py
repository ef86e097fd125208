"""The beam shapes, each in the form ln C = ln N + index × factor + offset.

A shape takes ln ψ, the pivot, the sharpness and the index. It returns the factor, the offset,
and the derivatives of ln C by ln ψ, by the pivot and by ln sharpness. A new shape is one more
such function and a line in `shape_terms`.
"""

import math

from twinbeam.model.kernel.compiler import scalar
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.parameters import MODELS

_PLSEC = MODELS.index("plsec")

Terms = tuple[float, float, float, float, float]


@scalar
def _plsec(ln_angle: float, pivot: float, sharpness: float, index: float) -> Terms:
    """-Γ ln ψ - (ψ/Ψc)^β, with the pivot at ln Ψc."""
    # Past 100 the beam is long extinct, and the squares of its slopes would overflow.
    exponent = min(sharpness * (ln_angle - pivot), 100.0)
    cutoff = exp(exponent)
    return -ln_angle, -cutoff, -index - sharpness * cutoff, sharpness * cutoff, -exponent * cutoff


@scalar
def _mlp(ln_angle: float, pivot: float, sharpness: float, index: float) -> Terms:
    """λ ln ψ sgn(w) |w|^ζ, where w = pivot - ln ψ and the pivot is (ζ + 1) ln Ψp."""
    size = max(abs(pivot - ln_angle), 1e-30)
    exponent = sharpness * log(size)
    power = exp(exponent)
    signed = math.copysign(power, pivot - ln_angle)
    by_pivot = index * ln_angle * sharpness * power / size
    factor = ln_angle * signed
    return factor, 0.0, index * signed - by_pivot, by_pivot, index * factor * exponent


@scalar
def shape_terms(shape: int, ln_angle: float, pivot: float, sharpness: float, index: float) -> Terms:
    if shape == _PLSEC:
        return _plsec(ln_angle, pivot, sharpness, index)
    return _mlp(ln_angle, pivot, sharpness, index)
