"""Least squares for twenty to fifty unknowns.

At this size BLAS and LAPACK spend most of a call on overhead, and their threads would make a
result depend on the machine's settings.
"""

import math

from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.layout import Array
from twinbeam.model.kernel.simd import add_lanes, add_row, store, zeros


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
    """Replace the lower triangle by its Cholesky factor, with reciprocals on the diagonal.

    An unknown that the earlier ones already account for, to rounding, is left out: its solution
    is zero. So is one whose diagonal is zero, which is how a parameter is held fixed.
    """
    for i in range(size):
        for j in range(i + 1):
            total = matrix[i, j]
            for k in range(j):
                total -= matrix[i, k] * matrix[j, k]
            if j < i:
                matrix[i, j] = total * matrix[j, j]
            else:
                matrix[i, i] = 1 / math.sqrt(total) if total > 1e-15 * matrix[i, i] else 0.0


@inner
def solve(factor: Array, size: int, vector: Array) -> None:
    """Replace `vector` by the solution of the factorised system."""
    for i in range(size):
        total = vector[i]
        for k in range(i):
            total -= factor[i, k] * vector[k]
        vector[i] = total * factor[i, i]
    for i in range(size - 1, -1, -1):
        value = vector[i] = vector[i] * factor[i, i]
        for k in range(i):
            vector[k] -= factor[i, k] * value
