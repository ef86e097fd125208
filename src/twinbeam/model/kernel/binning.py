"""Counts in phase bins from the rates at the nodes, and their derivatives.

A node arrives at the mean anomaly M = E - e sin E, so no root has to be found. The rate is taken
as linear in M between nodes, integrated cumulatively, and differenced at the bin edges; a beam's
sub-beams are shifts of that one integral. For e > 1 the nodes of the inner roots fall
outside 0 ≤ M ≤ 2π, and are never read. The derivatives are exact for this discrete model, which
a descent along a narrow valley needs.
"""

import math

import numpy as np

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.layout import LANES, RATE_LANES, Array, Workspace
from twinbeam.model.kernel.simd import add_row, store, zeros

_ONE = np.uint32(1)  # Unsigned indices spare Numba its test for negative ones.


@scalar
def first_seen(work: Workspace) -> int:
    """The first node in use. As many are left out at the end of each beam's grid."""
    return np.intp(work.lookup[0])  # type: ignore[return-value]


@inner
def _place_nodes(eccentricity: float, work: Workspace) -> None:
    """Fill in M, and the table that finds a cell from M."""
    points, lookup = work.points, work.lookup
    mean, sin = work.nodes[at.MEAN_ANOMALY], work.nodes[at.SIN]
    step = math.tau / (points - 1)
    # A wild value, or one that is not a number, would index outside the table.
    eccentricity = eccentricity if -1.0 < eccentricity < 1e3 else 0.0
    for i in range(points):
        mean[i] = mean[i + points] = i * step - eccentricity * sin[i]
    first = 0
    while mean[first + 1] <= 0:
        first += 1
    density = (lookup.size - 2) / math.tau
    for slot in range(lookup.size):
        lookup[slot] = first
    for i in range(first + 1, points - 1 - first):
        lookup[np.uint32(mean[i] * density) + _ONE] = i
    cell = lookup[0]
    for slot in range(lookup.size):
        cell = lookup[slot] = max(cell, lookup[slot])


@scalar
def _integral(nodes: Array, cell: np.unsignedinteger, fraction: float) -> float:
    mean, rate, after = nodes[at.MEAN_ANOMALY], nodes[at.RATE], cell + _ONE
    height = rate[cell] + 0.5 * fraction * (rate[after] - rate[cell])
    return nodes[at.AREA, cell] + (mean[after] - mean[cell]) * fraction * height


@inner
def bin_beams(x: Array, work: Workspace) -> None:
    """Set `expected` to the counts from a pair of beams, whose rates are at the nodes."""
    _place_nodes(x[at.ECCENTRICITY], work)
    nodes, edges, lookup, points = work.nodes, work.edges, work.lookup, work.points
    cells, fractions, totals, expected = work.cells, work.fractions, work.totals, work.expected
    mean, rate, area = nodes[at.MEAN_ANOMALY], nodes[at.RATE], nodes[at.AREA]
    bins, first = totals.size, first_seen(work)
    density = (lookup.size - 2) / math.tau
    for start in (0, points):
        running = area[start + first] = 0.0
        for i in range(np.uint64(start + first), np.uint64(start + points - 1 - first)):
            running += 0.5 * (mean[i + _ONE] - mean[i]) * (rate[i] + rate[i + _ONE])
            area[i + _ONE] = running

    for k in range(bins):
        totals[k] = expected[k] = 0.0
    inset = -mean[first] / (mean[first + 1] - mean[first])
    count = work.heights.size
    for sub in range(2 * count):
        beam = sub // count
        base = np.uint32(beam * points)
        origin = x[at.ORIGIN] + beam * (math.pi + x[at.LAG])
        origin += work.heights[sub % count] * math.sqrt(x[at.SPREAD])
        origin += math.tau * np.floor((edges[0] - origin) / math.tau)
        wrap = 0
        for k in range(bins):
            m = edges[k] - origin
            before = m < math.tau
            wrap += before
            # The clip also keeps a parameter that is not a number from indexing out of bounds.
            m = m if before else m - math.tau
            m = m if 0.0 < m < math.tau - 1e-13 else (math.tau - 1e-13 if m > 1.0 else 0.0)
            cell = np.uint64(lookup[np.uint32(m * density)])
            cell += np.uint64(m > mean[cell + _ONE])
            while m > mean[cell + _ONE]:
                cell += _ONE
            fraction = (m - mean[cell]) / (mean[cell + _ONE] - mean[cell])
            cells[k, sub], fractions[k, sub] = base + cell, fraction
            totals[k] += _integral(nodes, base + cell, fraction)

        cells[bins, sub], fractions[bins, sub] = base + first, inset
        cells[bins + 1, sub], fractions[bins + 1, sub] = base + points - 2 - first, 1 - inset
        work.wraps[sub] = max(wrap - 1, 0)
        expected[work.wraps[sub]] += _integral(nodes, cells[bins + 1, sub], 1 - inset) - _integral(
            nodes, cells[bins, sub], inset
        )

    scale = bins / (count * math.tau)
    for k in range(bins):
        change = totals[k + 1 if k + 1 < bins else 0] - totals[k]
        expected[k] = max(scale * (expected[k] + change), 0.0)


@inner
def _accumulate_slopes(work: Workspace, column: int) -> None:
    nodes, points, first = work.nodes, work.points, first_seen(work)
    mean, rate, sin = nodes[at.MEAN_ANOMALY], nodes[at.RATE], nodes[at.SIN]
    for start in (0, points):
        running, stretch = zeros(RATE_LANES), 0.0
        for i in range(np.uint64(start + first), np.uint64(start + points - 1 - first)):
            store(work.areas, i, column, running)
            nodes[at.AREA_BY_ECCENTRICITY, i] = stretch
            after = i + _ONE
            half = 0.5 * (mean[after] - mean[i])
            piece = add_row(work.slopes, i, column, half * rate[i], running)
            running = add_row(work.slopes, after, column, half * rate[after], piece)
            stretch += 0.5 * (sin[i] - sin[after]) * (rate[i] + rate[after])


@scalar
def _add_integral_slopes(
    work: Workspace, column: int, edge: int, sub: np.unsignedinteger, sign: float, total: Array
) -> tuple[Array, float, float]:
    """Add the derivatives of one integral to `total`; also give that by e, and the rate."""
    nodes = work.nodes
    mean, rate, sin = nodes[at.MEAN_ANOMALY], nodes[at.RATE], nodes[at.SIN]
    cell, fraction = work.cells[edge, sub], work.fractions[edge, sub]
    after = cell + _ONE
    far = 0.5 * fraction * fraction * rate[after]
    near = fraction * (1 - 0.5 * fraction) * rate[cell]
    width = sign * (mean[after] - mean[cell])
    total = add_row(work.areas, cell, column, sign, total)
    total = add_row(work.slopes, cell, column, width * near, total)
    total = add_row(work.slopes, after, column, width * far, total)
    here = rate[cell] + fraction * (rate[after] - rate[cell])
    stretch = sin[cell] - sin[after]
    by_eccentricity = nodes[at.AREA_BY_ECCENTRICITY, cell] + stretch * (near + far)
    return total, by_eccentricity + here * (sin[cell] - fraction * stretch), here


@inner
def differentiate_bins(x: Array, work: Workspace, column: int) -> None:
    """Set `jacobian` from this column on, after `bin_beams` and `differentiate_beams`."""
    _accumulate_slopes(work, column)
    rows, jacobian, bins = work.total_slopes, work.jacobian, work.totals.size
    per_spread, count = 0.5 / math.sqrt(max(x[at.SPREAD], 1e-30)), work.heights.size
    for k in range(bins):
        total = zeros(RATE_LANES)
        by_eccentricity = by_origin = by_lag = by_shift = 0.0
        for beam in range(2):
            for level in range(np.uint64(count)):
                sub = np.uint64(beam * count) + level
                total, stretch, here = _add_integral_slopes(work, column, k, sub, 1.0, total)
                by_eccentricity += stretch
                by_origin -= here
                by_lag -= here * beam
                by_shift -= here * work.heights[level]
        store(rows, k, 0, total)
        rows[k, at.ECCENTRICITY], rows[k, at.ORIGIN] = by_eccentricity, by_origin
        rows[k, at.LAG], rows[k, at.SPREAD] = by_lag, by_shift * per_spread

    scale = bins / (count * math.tau)
    for k in range(bins):
        change = add_row(rows, k + 1 if k + 1 < bins else 0, 0, scale, zeros(LANES))
        store(jacobian, k, column, add_row(rows, k, 0, -scale, change))
    for each in range(2 * count):
        sub = np.uint64(each)
        turn, at_end, _ = _add_integral_slopes(work, column, bins + 1, sub, 1.0, zeros(RATE_LANES))
        turn, at_start, _ = _add_integral_slopes(work, column, bins, sub, -1.0, turn)
        store(rows, bins, 0, turn)
        rows[bins, at.ECCENTRICITY] = at_end - at_start
        for i in range(at.ECCENTRICITY + 1):
            jacobian[work.wraps[sub], column + i] += scale * rows[bins, i]
