"""One band's likelihood for a given geometry, with its beam shape integrated out.

The shape's parameters have normal priors, and are kept in units of those: u, with a prior of
N(0, 1). A Levenberg-Marquardt descent finds their most probable values, and Laplace's method
gives the integral. Values are -2 ln of a probability, as a deviance is.
"""

import math
from typing import NamedTuple

import numpy as np

from twinbeam.fit.kernel.algebra import factorise, gram, solve
from twinbeam.model.kernel.binning import bin_beams
from twinbeam.model.kernel.compiler import entry, inner, view
from twinbeam.model.kernel.elementary import exp, log
from twinbeam.model.kernel.layout import Array, Works, aligned_zeros
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM, WIDTH, aim, bin_slopes, light, place
from twinbeam.model.kernel.simd import add_row, store, zeros

# Rows of Band.bins. A bin's variance over its counts is SCALE + f² MISFIT_SCALE.
COUNTS, LN_COUNTS, SCALE, MISFIT_SCALE, WIDTHS, PRECISION, WEIGHT, EXPECTED, SCRATCH = range(9)
# Rows of Band.vectors. The parameters are MEAN + SPREAD u, and u's prior is centred on CENTRE.
MEAN, SPREAD, CENTRE, VALUES, TRIAL, STEP, DOWNHILL = range(7)
_SETTLED, _LONGEST_STEP = 0.3, 2.0


class Band(NamedTuple):
    """Goes with the workspaces that it was made for. One thread uses one."""

    bins: Array
    vectors: Array
    rows: Array
    """The slopes of each bin's counts."""
    fisher: Array
    factor: Array
    powers: Array
    parts: Array


def make_band(works: Works) -> Band:
    work, pairs = works[0], len(works)
    bins, size = work.expected.size, pairs * WIDTH
    return Band(
        bins=np.zeros((9, bins)),
        vectors=aligned_zeros(7, size),
        rows=aligned_zeros(bins + 1, size),
        fisher=aligned_zeros(size, size),
        factor=aligned_zeros(size, size),
        powers=aligned_zeros(pairs * 2 * work.points, 8).reshape(pairs, -1, 8),
        parts=np.zeros((pairs, work.cells.size, 2)),
    )


@view
def _values(band: Band, pair: int) -> Array:
    return band.vectors[VALUES][pair * WIDTH : (pair + 1) * WIDTH]


@inner
def _prepare(geometry: Array, error: float, power: float, works: Works, band: Band) -> float:
    """Return what the model's error adds to -2 ln L by widening the bins' variances."""
    bins, widening = band.bins, 0.0
    for k in range(bins.shape[1]):
        scale = bins[SCALE, k] + error * error * bins[MISFIT_SCALE, k]
        bins[PRECISION, k], bins[SCRATCH, k] = power / scale, log(scale / bins[SCALE, k])
    for k in range(bins.shape[1]):
        widening += bins[SCRATCH, k]
    for pair in range(len(works)):
        place(geometry[pair], works[pair], band.powers[pair], band.parts[pair])
    return power * widening


@inner
def _model(geometry: Array, u: Array, works: Works, band: Band) -> float:
    """Set `rows`, and return the background."""
    for k in range(u.size):
        band.vectors[VALUES, k] = band.vectors[MEAN, k] + band.vectors[SPREAD, k] * u[k]
    for pair in range(len(works)):
        light(geometry[pair], _values(band, pair), works[pair], band.powers[pair])
        bin_slopes(works[pair], band.parts[pair], band.rows, pair * WIDTH)
    return exp(band.vectors[VALUES, BACKGROUND])


@inner
def _rescale(u: Array, background: float, band: Band) -> None:
    """Bring the beams to the height of the counts, which a descent would take many steps for."""
    rows, counts, pulsed, total = band.rows, band.bins[COUNTS], 1e-200, 0.0
    for k in range(counts.size):
        total += counts[k]
        for norm in range(NORM, u.size, WIDTH):
            pulsed += max(rows[k, norm], 0.0)
    ratio = max(total - background * counts.size, 0.01 * total) / pulsed
    if 0.7 < ratio < 1.4:
        return
    for norm in range(NORM, u.size, WIDTH):
        u[norm] += math.log(ratio) / band.vectors[SPREAD, norm]
    for k in range(counts.size):
        for i in range(u.size):
            rows[k, i] *= ratio


@inner
def _cost(u: Array, background: float, band: Band) -> float:
    """The weighted deviance and the prior's χ², after `_model`."""
    rows, bins, total = band.rows, band.bins, 0.0
    counts, ln_counts, expected = bins[COUNTS], bins[LN_COUNTS], bins[EXPECTED]
    excess, precision, weight = bins[SCRATCH], bins[PRECISION], bins[WEIGHT]
    for k in range(counts.size):
        rows[k, BACKGROUND] = background * bins[WIDTHS, k]
        expected[k] = rows[k, BACKGROUND] + max(rows[k, NORM], 1e-30)
    for k in range(counts.size if u.size > WIDTH else 0):
        expected[k] += max(rows[k, WIDTH + NORM], 0.0)
    for k in range(counts.size):
        excess[k] = expected[k] - counts[k] + counts[k] * (ln_counts[k] - log(expected[k]))
    for k in range(counts.size):
        total += 2 * precision[k] * excess[k]
        weight[k] = precision[k] / expected[k]
    for k in range(u.size):
        total += (u[k] - band.vectors[CENTRE, k]) ** 2
    return total


@inner
def _project(band: Band, changes: Array, out: Array, row: int) -> None:
    """Set a row of `out` to the weighted product of these changes in counts with slopes by u."""
    for column in range(0, out.shape[1], WIDTH):
        total = zeros(WIDTH)
        for k in range(changes.size):
            total = add_row(band.rows, k, column, band.bins[WEIGHT, k] * changes[k], total)
        store(out, row, column, total)
    for i in range(out.shape[1]):
        out[row, i] *= band.vectors[SPREAD, i]


@inner
def _linearise(u: Array, band: Band) -> None:
    """Set `fisher` and DOWNHILL, and SCRATCH to the residuals, after `_cost`."""
    bins, vectors = band.bins, band.vectors
    gram(band.rows, bins[WEIGHT], 1, u.size, band.fisher)
    for k in range(bins.shape[1]):
        bins[SCRATCH, k] = bins[COUNTS, k] - bins[EXPECTED, k]
    _project(band, bins[SCRATCH], vectors, DOWNHILL)
    for i in range(u.size):
        vectors[DOWNHILL, i] += vectors[CENTRE, i] - u[i]


@inner
def _plan(damping: float, band: Band) -> float:
    """Set STEP, and return the gain that it promises."""
    step, spread, downhill = band.vectors[STEP], band.vectors[SPREAD], band.vectors[DOWNHILL]
    size, gain = step.size, 0.0
    for i in range(size):
        for j in range(size):
            band.factor[i, j] = band.fisher[i, j] * spread[i] * spread[j]
        band.factor[i, i] += 1 + damping
        step[i] = downhill[i]
    factorise(band.factor, size)
    solve(band.factor, size, step)
    for i in range(size):
        gain += step[i] * (downhill[i] + damping * step[i])
    return gain


@inner
def _descend(
    geometry: Array, u: Array, iterations: int, ceiling: float, works: Works, band: Band
) -> float:
    """Improve u in place, and return the integral. It gives up on one far above `ceiling`."""
    trial, step = band.vectors[TRIAL], band.vectors[STEP]
    background = _model(geometry, u, works, band)
    _rescale(u, background, band)
    cost, damping, moved, ln_volume, hope = _cost(u, background, band), 0.0, True, 0.0, 0.0
    for iteration in range(iterations + 1):
        if not cost < 1e30:
            return math.inf
        if moved:
            _linearise(u, band)
            hope, volume = _plan(0.0, band), 1.0
            for i in range(u.size):
                volume *= band.factor[i, i]
            ln_volume = math.log(volume + 1e-300)
            reach = (1.5 if iteration > 0 else 2.5) * hope + 3
            if hope < _SETTLED or cost - 2 * ln_volume - reach > ceiling:
                break
        if iteration == iterations:
            break
        promised, length = _plan(damping, band) if damping > 0 else hope, 1e-30
        for i in range(u.size):
            length += step[i] ** 2
        for i in range(u.size):
            trial[i] = u[i] + step[i] * min(1.0, _LONGEST_STEP / math.sqrt(length))
        gain = cost - _cost(trial, _model(geometry, trial, works, band), band)
        moved = gain > 0
        if moved:
            cost -= gain
            for i in range(u.size):
                u[i] = trial[i]
            damping *= 0.25 if gain > 0.5 * promised else 1.0
            if gain < 0.3 * _SETTLED:
                break
        else:
            damping = 6 * damping + 2 + 0.3 * min(promised, 100.0)
    return cost - 2 * ln_volume


@entry
def marginalise(
    geometries: Array,
    errors: Array,
    power: float,
    shapes: Array,
    iterations: int,
    ceilings: Array,
    works: Works,
    band: Band,
    out: Array,
) -> None:
    """For each geometry, descend from its row of `shapes`. The likelihood is raised to `power`."""
    for n in range(errors.size):
        widening = _prepare(geometries[n], errors[n], power, works, band)
        ceiling = ceilings[n] - widening
        out[n] = widening + _descend(geometries[n], shapes[n], iterations, ceiling, works, band)


@entry
def add_curvature(
    geometries: Array,
    errors: Array,
    power: float,
    shapes: Array,
    works: Works,
    band: Band,
    out: Array,
    drifts: Array,
) -> None:
    """Linearise each `geometries[n, 0]` by finite differences to its neighbours `[n, 1:]`.

    With the shape following as in `drifts`, add to `out[n]` the upper triangle of the Fisher
    matrix, and in one more column the way downhill.
    """
    bins, count = band.bins, geometries.shape[1] - 1
    changes, crossed = np.zeros((count + 1, bins.shape[1])), np.zeros((count + 1, shapes.shape[1]))
    for n in range(errors.size):
        _prepare(geometries[n, 0], errors[n], power, works, band)
        background = _model(geometries[n, 0], shapes[n], works, band)
        _cost(shapes[n], background, band)
        _linearise(shapes[n], band)
        _plan(0.0, band)
        for k in range(bins.shape[1]):
            changes[count, k] = bins[SCRATCH, k]
        for i in range(shapes.shape[1]):
            crossed[count, i] = band.vectors[DOWNHILL, i]
        for j in range(count):
            for k in range(bins.shape[1]):
                changes[j, k] = background * bins[WIDTHS, k] - bins[EXPECTED, k]
            for pair in range(len(works)):
                x, work = geometries[n, j + 1, pair], works[pair]
                aim(x, work)
                light(x, _values(band, pair), work, band.powers[pair])
                bin_beams(x, work)
                for k in range(bins.shape[1]):
                    changes[j, k] += work.expected[k]
            _project(band, changes[j], crossed, j)
            for i in range(shapes.shape[1]):
                drifts[n, j, i] = -crossed[j, i]
            solve(band.factor, shapes.shape[1], drifts[n, j])
        for j in range(count):
            for m in range(j, count + 1):
                for k in range(bins.shape[1]):
                    out[n, j, m] += bins[WEIGHT, k] * changes[j, k] * changes[m, k]
                for i in range(shapes.shape[1]):
                    out[n, j, m] += drifts[n, j, i] * crossed[m, i]
