"""Gauss-Newton steps in the unknowns of `bands`, with the model's error eliminated first."""

import math

from twinbeam.fit.kernel import discrepancy
from twinbeam.fit.kernel.algebra import combine, dot, factorise, gram, solve
from twinbeam.fit.kernel.bands import CENTRE, DOWNHILL, SPREAD, STEP, Bands, Noise
from twinbeam.fit.kernel.discrepancy import (
    BELOW,
    EXPECTED,
    LEFT,
    PER_PIVOT,
    PULSED,
    RIGHT,
    SCRATCH,
    SEEN,
    SLOPE,
)
from twinbeam.fit.kernel.statistic import GAUSSIAN
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.pivoted import BACKGROUND
from twinbeam.model.kernel.simd import add_lanes, add_row, store, zeros
from twinbeam.model.kernel.workspace import Array

_CURVATURE, _FACTOR = range(2)
_SLOPE_FALL = 2 / 3
"""-∂ln SLOPE/∂ln EXPECTED, near the counts."""


@inner
def _couple(b: int, bands: Bands) -> None:
    """Set band b's columns of its chain's `coupling`."""
    rows, seen, first = bands.rows[b], bands.bins[b, SEEN], bands.first_alike[b]
    chain, slope, last = bands.bins[first], bands.bins[b, SLOPE], len(rows) - 1
    for column in range(0, rows.shape[1], 16):
        total = zeros(16)
        for k in range(len(rows)):
            after = min(k + 1, last)
            ahead = chain[LEFT, after] * seen[after] * slope[after] if k < last else 0.0
            fresh = add_row(rows, k, column, chain[RIGHT, k] * seen[k] * slope[k], zeros(16))
            total = add_lanes(total, -chain[BELOW, k], add_row(rows, after, column, ahead, fresh))
            store(bands.coupling[first], k, b * rows.shape[1] + column, total)


@inner
def set_pull(residuals: Array, power: float, bands: Bands, pull: Array) -> None:
    """Set `pull`, which is shaped like u, to the product of these residuals with u's slopes."""
    size, weighted = bands.own.size, bands.scratch[0]
    for b in range(len(pull)):
        bins, chain, x = (
            bands.bins[b],
            bands.bins[bands.first_alike[b]],
            pull[bands.first_alike[b], size:],
        )
        for k in range(x.size):
            weighted[k], pull[b, size + k] = power * residuals[b, k] * bins[SLOPE, k], 0.0
        combine(bands.rows[b], weighted, pull, b)
        for i in range(size):
            pull[b, i] *= bands.vectors[SPREAD, b, i]
        for k in range(x.size):
            on_h = power * residuals[b, k] * bins[SEEN, k]
            x[k] += chain[RIGHT, k] * on_h
            x[max(k - 1, 0)] += chain[LEFT, k] * on_h


@inner
def _set_residuals(b: int, bands: Bands, residuals: Array) -> float:
    """RESIDUAL, with the pull of the integral over the model's error, as SEEN rises with the beams.

    Return what the background's pull lacks, since it does not raise them.
    """
    bins, chain, lacking = bands.bins[b], bands.bins[bands.first_alike[b]], 0.0
    fall = 0.0 if bins[GAUSSIAN, 0] else _SLOPE_FALL
    for k in range(residuals.size):
        pull, share = chain[SCRATCH, k] * bins[SEEN, k], bins[PULSED, k] / bins[EXPECTED, k]
        residuals[k] = bins[discrepancy.RESIDUAL, k] - pull * (1 - fall * share)
        bins[SLOPE, k] *= chain[discrepancy.FACTOR, k]
        lacking += pull * bins[SLOPE, k] * bands.rows[b, k, BACKGROUND]
    return lacking * bands.vectors[SPREAD, b, BACKGROUND]


@inner
def linearise(u: Array, residuals: Array, noise: Noise, bands: Bands) -> None:
    """Set the curvature, DOWNHILL and `residuals`, after `cost_of`.

    SLOPE then has the factor e^h that `rows` lack.
    """
    (variance, power), size, step = noise, bands.own.size, bands.vectors[STEP]
    curvature, block = bands.matrices[_CURVATURE], bands.matrices[_FACTOR]
    weights = bands.scratch[0]
    count, bins_count = residuals.shape
    for b in range(count):
        if bands.first_alike[b] == b:
            discrepancy.set_uncertainties(bands.bins[b])
        step[b, BACKGROUND] = _set_residuals(b, bands, residuals[b])  # Kept there until the pull.
        _couple(b, bands)
    for b in range(count):
        if bands.first_alike[b] == b:
            out = block if b else curvature
            gram(bands.coupling[b], bands.bins[b, PER_PIVOT], 1, count * size, out)
            for i in range(count * size if b else 0):
                for j in range(i + 1):
                    curvature[i, j] += block[i, j]
    spread = bands.scratch[1]
    for b in range(count):
        for k in range(bins_count):
            weights[k] = bands.bins[b, SLOPE, k] ** 2
        gram(bands.rows[b], weights[:bins_count], 1, size, block)
        for i in range(size):
            row, own = curvature[b * size + i], block[i]
            spread[b * size + i] = bands.vectors[SPREAD, b, i]
            for j in range(i + 1):
                row[b * size + j] -= own[j]
            unit = -power * spread[b * size + i]
            for j in range(b * size + i + 1):
                row[j] *= unit * spread[j]
            row[b * size + i] += bands.own[i]
            for other in range(b + 1):
                row[other * size + i] -= bands.common[i]

    pull, centre = bands.vectors[DOWNHILL], bands.vectors[CENTRE]
    set_pull(residuals, power, bands, pull)
    for b in range(count):
        pull[b, BACKGROUND] += power * step[b, BACKGROUND]
        if bands.first_alike[b] == b:
            discrepancy.add_restoring_pull(
                u[b, size:], power / variance, bands.bins[b], pull[b, size:]
            )
    for i in range(size):
        together = 0.0
        for b in range(count):
            together += u[b, i] - centre[b, i]
        for b in range(count):
            pull[b, i] += bands.common[i] * together - bands.own[i] * (u[b, i] - centre[b, i])


@inner
def factorise_shapes(damping: float, bands: Bands) -> float:
    """After `linearise`. Return ln of the determinant of the shapes' curvature."""
    curvature, factor = bands.matrices[_CURVATURE], bands.matrices[_FACTOR]
    total, product = 0.0, 1.0
    for i in range(len(factor)):
        for j in range(i + 1):
            factor[j, i] = curvature[i, j]
        factor[i, i] += damping
    factorise(factor, len(factor))
    for i in range(len(factor)):
        product *= factor[i, i]
        if i % 16 == 15:
            total, product = total - 2 * math.log(product + 1e-300), 1.0
    return total


@inner
def set_step(pull: Array, power: float, bands: Bands, step: Array) -> float:
    """Set `step` to the inverse curvature times `pull`, and return the product of the two."""
    size, (count, width), flat, gain = bands.own.size, pull.shape, bands.scratch[0], 0.0
    for b in range(count):
        for i in range(size):
            flat[b * size + i] = pull[b, i]
    for b in range(count):
        chain, x, forward = bands.bins[b], step[b, size:], 0.0
        for k in range(x.size):
            forward = pull[b, size + k] - chain[BELOW, k] * forward
            x[k] = forward * chain[PER_PIVOT, k]
        if bands.first_alike[b] == b:
            combine(bands.coupling[b], x, bands.scratch, 1)
            for other in range(count):
                for i in range(size):
                    at = other * size + i
                    flat[at] -= bands.scratch[1, at] * bands.vectors[SPREAD, other, i]
    solve(bands.matrices[_FACTOR], count * size, flat)
    for b in range(count):
        for i in range(size):
            step[b, i] = flat[b * size + i]
            flat[b * size + i] *= bands.vectors[SPREAD, b, i]
    for b in range(count):
        chain, x, later = bands.bins[b], step[b, size:], 0.0
        for k in range(x.size - 1 if bands.first_alike[b] == b else -1, -1, -1):
            x[k] = x[k] / power - chain[PER_PIVOT, k] * dot(bands.coupling[b], k, flat) - later
            later = chain[BELOW, k] * x[k]
        for i in range(width if bands.first_alike[b] == b else size):
            gain += step[b, i] * pull[b, i]
    return gain
