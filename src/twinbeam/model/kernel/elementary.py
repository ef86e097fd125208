"""exp, log and arccos without branches or library calls, good to a few parts in 10^15.

Numba calls the C library for these, one value at a time, which keeps the whole loop around
them from using vector instructions. These forms are several times faster in such a loop.

Against `math`, they save 26% of a whole fit of the Crab.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.polynomial import Chebyshev, Polynomial

from twinbeam.model.kernel.compiler import pasted, scalar
from twinbeam.model.kernel.simd import fused
from twinbeam.model.kernel.workspace import Array

_LN2 = math.log(2)
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023
# Between 2^52 and 2^53 a float's low bits are an integer: a conversion that has vector forms.
_SHIFTER = 2.0**_MANTISSA_BITS
_SHIFTER_BITS = int(np.float64(_SHIFTER).view(np.int64))
_SQRT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_ONE_BITS = _EXPONENT_BIAS << _MANTISSA_BITS

# Each an odd number of coefficients, highest power first.
_EXP_SERIES = np.array([1 / math.factorial(n) for n in range(12, -1, -1)])
_ATANH_SERIES = np.array([1 / n for n in range(17, 0, -2)])
_ASIN_SERIES = (
    Chebyshev.interpolate(lambda z: np.arcsin(np.sqrt(z)) / np.sqrt(z), 12, domain=[0, 0.25])
    .convert(kind=Polynomial)
    .coef[::-1]
    .astype(float)
)


def _reinterpret(source: Any, target: Any) -> Any:
    def typer(_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
            return builder.bitcast(args[0], context.get_value_type(target))

        return target(source), generate

    return intrinsic(typer)


_to_bits = _reinterpret(types.float64, types.int64)
_from_bits = _reinterpret(types.int64, types.float64)


@pasted
def _series(coefficients: Array, x: float) -> float:
    """Horner's rule on every other term, in two chains that the processor can run side by side."""
    square, even, odd = x * x, coefficients[0], coefficients[1]
    for k in range(2, coefficients.size - 1, 2):
        even, odd = fused(even, square, coefficients[k]), fused(odd, square, coefficients[k + 1])
    return fused(fused(even, x, odd), x, coefficients[coefficients.size - 1])


@scalar
def exp(x: float) -> float:
    """e^x, with x clipped to ±300 so that products of the result stay finite."""
    x = min(max(x, -300.0), 300.0)
    power = np.floor(x * (1 / _LN2) + 0.5)
    total = _series(_EXP_SERIES, fused(power, -_LN2, x))
    return total * _from_bits(_to_bits(power + (_SHIFTER + _EXPONENT_BIAS)) << _MANTISSA_BITS)


@scalar
def log(x: float) -> float:
    """ln x for a positive, finite x."""
    bits = _to_bits(x)
    exponent = (bits + (_ONE_BITS - _SQRT_HALF_BITS)) >> _MANTISSA_BITS
    mantissa = _from_bits(bits - (exponent << _MANTISSA_BITS) + _ONE_BITS)
    power = np.floor(_from_bits(exponent | _SHIFTER_BITS) - (_SHIFTER + _EXPONENT_BIAS))
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    return fused(power, _LN2, (ratio + ratio) * _series(_ATANH_SERIES, ratio * ratio))


@scalar
def arccos(x: float) -> float:
    """arccos x for |x| ≤ 1."""
    size = abs(x)
    central = size < 0.5
    square = size * size if central else 0.5 - 0.5 * size
    arcsine = math.sqrt(square) * _series(_ASIN_SERIES, square)
    angle = math.pi / 2 - arcsine if central else 2.0 * arcsine
    return angle if x >= 0.0 else math.pi - angle
