"""The density of a mixture of Student's t distributions."""

import math

import numpy as np

from twinbeam.model.kernel.compiler import entry
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.kernel.layout import Array


@entry
def kernels(
    points: Array,
    means: Array,
    whitening: Array,
    turns: Array,
    freedom: float,
    power: float,
    out: Array,
) -> None:
    """Set `out[point, component]` to (1 + d²/freedom)^-power, for Mahalanobis's d.

    The last axis of `means` and of the lower-triangular `whitening` is over the components.
    `turns` is 1 for a coordinate that is an angle round a circle.
    """
    size, count = means.shape
    apart, white = np.empty((size, count)), np.empty(count)
    for n in range(len(points)):
        total = out[n]
        for c in range(count):
            total[c] = freedom
        for i in range(size):
            own, mean, value, turn = apart[i], means[i], points[n, i], turns[i] * math.tau
            for c in range(count):
                change = value - mean[c]
                own[c] = change - turn * np.floor(change * (1 / math.tau) + 0.5)
                white[c] = 0.0
            for j in range(i + 1):
                row, other = whitening[i, j], apart[j]
                for c in range(count):
                    white[c] += row[c] * other[c]
            for c in range(count):
                total[c] += white[c] * white[c]
        for c in range(count):
            total[c] = exp(-power * log(total[c] / freedom))
