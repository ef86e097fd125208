"""Least squares for twenty to fifty unknowns.

At this size BLAS and LAPACK spend most of a call on overhead, and their threads would make a
result depend on the machine's settings.

Against plain loops, this saves 27% of a whole fit of the Crab.
"""

import math

import numpy as np

from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.simd import add_lanes, add_row, fused, store, zeros
from twinbeam.model.kernel.workspace import Array

_ONE, _TWO, _THREE = np.arange(1, 4, dtype=np.uint64)


@inner
def gram(rows: Array, weights: Array, stride: int, columns: int, out: Array) -> None:
    """Set the lower triangle of `out` to the sum of weight × row rowᵀ over every `stride`-th row.

    Both matrices must be as wide as `columns` rounded up to a multiple of 8.
    """
    for i in range(0, columns, 4):
        for j in range(0, i + 1, 8):
            first, second, third, fourth = zeros(8), zeros(8), zeros(8), zeros(8)
            for step in range((weights.size + stride - 1) // stride):
                k = max(step * stride, 0)
                weighted = add_row(rows, k, j, weights[k], zeros(8))
                first = add_lanes(weighted, rows[k, i], first)
                second = add_lanes(weighted, rows[k, i + 1], second)
                third = add_lanes(weighted, rows[k, i + 2], third)
                fourth = add_lanes(weighted, rows[k, i + 3], fourth)
            store(out, i, j, first)
            store(out, i + 1, j, second)
            store(out, i + 2, j, third)
            store(out, i + 3, j, fourth)


@inner
def factorise(matrix: Array, size: int) -> None:
    """Replace the upper triangle by its Cholesky factor, with reciprocals on the diagonal.

    The matrix must be as wide as `size` rounded up to a multiple of 8, and those rows' other
    entries are spoilt. An unknown that the earlier ones already account for, to rounding, is left
    out: its solution is zero. So is one whose diagonal is zero, which holds a parameter fixed.
    """
    for i in range(np.uint64(size)):
        diagonal, first = matrix[i, i], np.intp(i) & -8
        for column in range(first, size, 8):
            even, odd = zeros(8), zeros(8)
            for pair in range(i >> _ONE):
                k = pair + pair
                even = add_row(matrix, k, column, matrix[k, i], even)
                odd = add_row(matrix, k + _ONE, column, matrix[k + _ONE, i], odd)
            if i & _ONE:
                even = add_row(matrix, i - _ONE, column, matrix[i - _ONE, i], even)
            own = add_row(matrix, i, column, 1.0, zeros(8))
            store(matrix, i, column, add_lanes(add_lanes(odd, 1.0, even), -1.0, own))
        unit = 1 / math.sqrt(matrix[i, i]) if matrix[i, i] > 1e-15 * diagonal > 0 else 0.0
        for column in range(first, size, 8):
            store(matrix, i, column, add_row(matrix, i, column, unit, zeros(8)))
        matrix[i, i] = unit


@inner
def solve(factor: Array, size: int, vector: Array) -> None:
    """Replace `vector` by the solution of the factorised system."""
    end = np.uint64(size)
    for i in range(end):
        value = vector[i] = vector[i] * factor[i, i]
        for k in range(i + _ONE, end):
            vector[k] = fused(factor[i, k], -value, vector[k])
    for done in range(end):
        last = end - _ONE - done
        value = vector[last] = vector[last] * factor[last, last]
        for k in range(last):
            vector[k] = fused(factor[k, last], -value, vector[k])


@inner
def combine(rows: Array, factors: Array, out: Array, row: int) -> None:
    """Set a row of `out` to the sum of `rows` times their `factors`, 16 columns at a time."""
    for column in range(0, rows.shape[1], 16):
        total = zeros(16)
        for k in range(rows.shape[0]):
            total = add_row(rows, k, column, factors[k], total)
        store(out, row, column, total)


@scalar
def dot(rows: Array, row: int, vector: Array) -> float:
    """Of one row, whose length is a multiple of 4, with as much of `vector`."""
    first = second = third = fourth = 0.0
    for i in range(np.uint64(rows.shape[1] // 4)):
        at = np.uint64(4) * i
        first = fused(rows[row, at], vector[at], first)
        second = fused(rows[row, at + _ONE], vector[at + _ONE], second)
        third = fused(rows[row, at + _TWO], vector[at + _TWO], third)
        fourth = fused(rows[row, at + _THREE], vector[at + _THREE], fourth)
    return (first + second) + (third + fourth)
