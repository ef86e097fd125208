"""exp, log and arccos without branches or library calls, good to a few parts in 10^15.

Numba calls the C library for these, one value at a time, which keeps the whole loop around
them from using vector instructions. These forms are several times faster in such a loop.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.polynomial import Chebyshev, Polynomial

from twinbeam.model.kernel.compiler import scalar
from twinbeam.model.kernel.simd import fused

_LN2 = math.log(2)
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023
# Between 2^52 and 2^53 a float's low bits are an integer: a conversion that has vector forms.
_SHIFTER = 2.0**_MANTISSA_BITS
_SHIFTER_BITS = int(np.float64(_SHIFTER).view(np.int64))
_SQRT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_ONE_BITS = _EXPONENT_BIAS << _MANTISSA_BITS

# Coefficients, highest power first.
_EXP_SERIES = np.array([1 / math.factorial(n) for n in range(12, -1, -1)])
_ATANH_SERIES = np.array([1 / n for n in range(19, 0, -2)])
_ASIN_SERIES = (
    Chebyshev.interpolate(lambda z: np.arcsin(np.sqrt(z)) / np.sqrt(z), 12, domain=[0, 0.25])
    .convert(kind=Polynomial)
    .coef[::-1]
    .copy()
)


def _reinterpret(source: Any, target: Any) -> Any:
    def typer(_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
            return builder.bitcast(args[0], context.get_value_type(target))

        return target(source), generate

    return intrinsic(typer)


_to_bits = _reinterpret(types.float64, types.int64)
_from_bits = _reinterpret(types.int64, types.float64)


@scalar
def exp(x: float) -> float:
    """e^x, with x clipped to ±300 so that products of the result stay finite."""
    x = min(max(x, -300.0), 300.0)
    power = np.floor(x * (1 / _LN2) + 0.5)
    rest = fused(power, -_LN2, x)
    total = 0.0
    for k in range(13):
        total = fused(total, rest, _EXP_SERIES[k])
    return total * _from_bits(_to_bits(power + (_SHIFTER + _EXPONENT_BIAS)) << _MANTISSA_BITS)


@scalar
def log(x: float) -> float:
    """ln x for a positive, finite x."""
    bits = _to_bits(x)
    exponent = (bits + (_ONE_BITS - _SQRT_HALF_BITS)) >> _MANTISSA_BITS
    mantissa = _from_bits(bits - (exponent << _MANTISSA_BITS) + _ONE_BITS)
    power = np.floor(_from_bits(exponent | _SHIFTER_BITS) - (_SHIFTER + _EXPONENT_BIAS))
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    total = 0.0
    for k in range(10):
        total = fused(total, ratio * ratio, _ATANH_SERIES[k])
    return power * _LN2 + 2.0 * ratio * total


@scalar
def arccos(x: float) -> float:
    """arccos x for |x| ≤ 1."""
    size = abs(x)
    central = size < 0.5
    square = size * size if central else 0.5 - 0.5 * size
    total = 0.0
    for k in range(13):
        total = fused(total, square, _ASIN_SERIES[k])
    arcsine = math.sqrt(square) * total
    angle = math.pi / 2 - arcsine if central else 2.0 * arcsine
    return angle if x >= 0.0 else math.pi - angle
