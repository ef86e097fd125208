"""Counts in phase bins from the rates at the nodes, and their derivatives.

Each node's arrival, the mean anomaly M, is known, so no root has to be found. The rate is taken
as linear in M between nodes, integrated cumulatively, and differenced at the bin edges; a beam's
sub-beams are shifts of that one integral. For e > 1 the nodes of the inner roots fall
outside 0 ≤ M ≤ 2π, and are never read. The derivatives are exact for this discrete model, which
a descent along a narrow valley needs.
"""

import math

import numpy as np

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.simd import add_lanes, add_row, fused, store, zeros
from twinbeam.model.kernel.workspace import LANES, RATE_LANES, Array, Workspace

_ONE = np.uint32(1)  # Unsigned indices spare Numba its test for negative ones.
# A row of `pieces` has three groups of four: the terms in 1, f and f², for a fraction f of the
# cell, of the derivatives by nothing, e, the origin and the lag. Then come its two nodes' weights.
_TIMING, _NEAR, _FAR = slot.ECCENTRICITY - 1, 12, 13


@scalar
def first_seen(work: Workspace) -> int:
    """The first node in use. As many are left out at the end of each beam's grid."""
    return np.intp(work.lookup[0])  # type: ignore[return-value]


@inner
def _index_cells(work: Workspace) -> None:
    """Fill in the table that finds a cell from M."""
    points, lookup, mean = work.points, work.lookup, work.nodes[node.MEAN_ANOMALY]
    first = 0
    while mean[first + 1] <= 0:
        first += 1
    density = (lookup.size - 2) / math.tau
    for k in range(lookup.size):
        lookup[k] = 0
    for i in range(np.uint64(first + 1), np.uint64(points - 1 - first)):
        lookup[np.uint32(mean[i] * density) + _ONE] += _ONE
    cell = first
    for k in range(lookup.size):
        cell += lookup[k]
        lookup[k] = cell


@scalar
def _integral(nodes: Array, cell: np.unsignedinteger, fraction: float) -> float:
    mean, rate, after = nodes[node.MEAN_ANOMALY], nodes[node.RATE], cell + _ONE
    height = rate[cell] + 0.5 * fraction * (rate[after] - rate[cell])
    return nodes[node.AREA, cell] + (mean[after] - mean[cell]) * fraction * height


@scalar
def beam_flux(work: Workspace, beam: int) -> float:
    """The integral of C over a turn in M, after `bin_beams`."""
    base, bins = np.uint32(beam * work.points), work.totals.size
    whole = _integral(work.nodes, base + work.cells[0, bins + 1], work.fractions[0, bins + 1])
    return whole - _integral(work.nodes, base + work.cells[0, bins], work.fractions[0, bins])


@inner
def locate_edges(x: Array, work: Workspace) -> None:
    """Find where each sub-beam crosses each bin edge, after `geometry.trace_arrivals`."""
    _index_cells(work)
    edges, lookup, bins, first = work.edges, work.lookup, work.totals.size, first_seen(work)
    mean, count = work.nodes[node.MEAN_ANOMALY], work.heights.size
    density = (lookup.size - 2) / math.tau
    inset = -mean[first] / (mean[first + 1] - mean[first])
    for sub in range(2 * count):
        origin = x[slot.ORIGIN] + sub // count * (math.pi + x[slot.LAG])
        origin += work.heights[sub % count] * math.sqrt(x[slot.SPREAD])
        origin += math.tau * np.floor((edges[0] - origin) / math.tau)
        cells, places, fractions, wrap = work.cells[sub], work.places[sub], work.fractions[sub], 0
        for k in range(np.uint64(bins)):
            m = edges[k] - origin
            wrap += m < math.tau
            # The clip also keeps a parameter that is not a number from indexing out of bounds.
            m = m if m < math.tau else m - math.tau
            m = m if m > 0.0 else 0.0
            places[k] = m if m < math.tau - 1e-13 else math.tau - 1e-13
        for k in range(np.uint64(bins)):
            m = places[k]
            cell = np.uint64(lookup[np.uint32(m * density)])
            cell += np.uint64(m > mean[cell + _ONE])
            while m > mean[cell + _ONE]:
                cell += _ONE
            cells[k] = cell
        cells[bins], fractions[bins] = first, inset
        cells[bins + 1], fractions[bins + 1] = work.points - 2 - first, 1 - inset
        work.wraps[sub] = max(wrap - 1, 0)


@inner
def bin_beams(work: Workspace) -> None:
    """Set `expected` to the counts from the rates at the nodes, after `locate_edges`."""
    nodes, points, totals, expected = work.nodes, work.points, work.totals, work.expected
    mean, rate, area = nodes[node.MEAN_ANOMALY], nodes[node.RATE], nodes[node.AREA]
    bins, first, count = totals.size, first_seen(work), work.heights.size
    later_rate, later_area, per_length = rate[points:], area[points:], nodes[node.PER_LENGTH]
    one = other = area[first] = later_area[first] = 0.0
    for i in range(np.uint64(first), np.uint64(points - 1 - first)):
        half = 0.5 * (mean[i + _ONE] - mean[i])
        one = area[i + _ONE] = fused(half, rate[i] + rate[i + _ONE], one)
        other = later_area[i + _ONE] = fused(half, later_rate[i] + later_rate[i + _ONE], other)

    for k in range(bins):
        totals[k] = expected[k] = 0.0
    for sub in range(2 * count):
        base = np.uint32(sub // count * points)
        rates, areas = rate[base:], area[base:]
        cells, places, fractions = work.cells[sub], work.places[sub], work.fractions[sub]
        for k in range(np.uint64(bins)):
            cell = np.uint64(cells[k])
            depth = places[k] - mean[cell]
            fraction = fractions[k] = depth * per_length[cell]
            height = fused(0.5 * fraction, rates[cell + _ONE] - rates[cell], rates[cell])
            totals[k] += fused(depth, height, areas[cell])
        expected[work.wraps[sub]] += beam_flux(work, sub // count)

    scale = bins / (count * math.tau)
    for k in range(bins):
        change = totals[k + 1 if k + 1 < bins else 0] - totals[k]
        expected[k] = max(scale * (expected[k] + change), 0.0)


@inner
def _accumulate_slopes(work: Workspace, column: int) -> None:
    """Fill in `areas` and `pieces`."""
    nodes, points, first, pieces = work.nodes, work.points, first_seen(work), work.pieces
    mean, rate, sin = nodes[node.MEAN_ANOMALY], nodes[node.RATE], nodes[node.SIN]
    for beam in range(2):
        running, stretch, start = zeros(RATE_LANES), 0.0, beam * points
        for i in range(np.uint64(start + first), np.uint64(start + points - 1 - first)):
            after = i + _ONE
            half, shrinking = 0.5 * (mean[after] - mean[i]), 0.5 * (sin[i] - sin[after])
            here, rise = rate[i], rate[after] - rate[i]
            near, far = half * rate[i], half * rate[after]
            store(work.areas, i, column, running)
            nodes[node.AREA_BY_ECCENTRICITY, i] = stretch
            pieces[i, 1], pieces[i, 2], pieces[i, 3] = stretch + here * sin[i], -here, -here * beam
            pieces[i, 5], pieces[i, 6], pieces[i, 7] = rise * sin[i], -rise, -rise * beam
            pieces[i, 9], pieces[i, _NEAR], pieces[i, _FAR] = -shrinking * rise, near, far
            piece = add_row(work.slopes, i, column, near, running)
            running = add_row(work.slopes, after, column, far, piece)
            stretch += shrinking * (here + rate[after])


@scalar
def _add_integral_slopes(
    work: Workspace, column: int, edge: int, sub: int, sign: float, rates: Array, timing: Array
) -> tuple[Array, Array, float]:
    """Add the derivatives of one integral to those by the rates' and the timing's parameters.

    Also give that by the origin.
    """
    pieces, at_edge = work.pieces, (np.uint64(sub), np.uint64(edge))
    cell = work.cells[at_edge] + np.uint64((sub >= work.heights.size) * work.points)
    fraction = work.fractions[at_edge]
    part, square = sign * fraction, sign * fraction * fraction
    rates = add_row(work.areas, cell, column, sign, rates)
    rates = add_row(work.slopes, cell, column, (part + part - square) * pieces[cell, _NEAR], rates)
    rates = add_row(work.slopes, cell + _ONE, column, square * pieces[cell, _FAR], rates)
    own = add_row(pieces, cell, 4, part, add_row(pieces, cell, 8, square, zeros(4)))
    timing = add_lanes(add_row(pieces, cell, 0, sign, own), 1.0, timing)
    return rates, timing, fused(fraction, pieces[cell, 6], pieces[cell, 2])


@inner
def _differentiate_columns(x: Array, work: Workspace, column: int) -> None:
    """Set as many columns of `jacobian` as the paper's model has, from this one on."""
    _accumulate_slopes(work, column)
    rows, jacobian, bins, heights = work.total_slopes, work.jacobian, work.totals.size, work.heights
    per_spread, count = 0.5 / math.sqrt(max(x[slot.SPREAD], 1e-30)), heights.size
    for k in range(bins):
        rates, timing, by_shift = zeros(RATE_LANES), zeros(4), 0.0
        for beam in range(2):
            for level in range(count):
                sub = beam * count + level
                rates, timing, moved = _add_integral_slopes(
                    work, column, k, sub, 1.0, rates, timing
                )
                by_shift = fused(moved, heights[np.uint64(level)], by_shift)
        store(rows, k, 0, rates)
        store(rows, k, _TIMING, add_row(rows, k, _TIMING, 1.0, timing))
        rows[k, slot.SPREAD] = by_shift * per_spread

    scale = bins / (count * math.tau)
    for k in range(bins):
        change = add_row(rows, k + 1 if k + 1 < bins else 0, 0, scale, zeros(LANES))
        store(jacobian, k, column, add_row(rows, k, 0, -scale, change))
    for sub in range(2 * count):
        rates, timing = zeros(RATE_LANES), zeros(4)
        for end in range(2):
            sign = 2.0 * end - 1
            rates, timing, _ = _add_integral_slopes(
                work, column, bins + end, sub, sign, rates, timing
            )
        store(rows, bins, 0, rates)
        store(rows, bins, _TIMING, add_row(rows, bins, _TIMING, 1.0, timing))
        for i in range(slot.ECCENTRICITY + 1):
            jacobian[work.wraps[sub], column + i] += scale * rows[bins, i]


@inner
def differentiate_bins(x: Array, work: Workspace) -> None:
    """Set `jacobian` from the `slopes` of ln C, after `bin_beams`."""
    for column in range(0, work.width, slot.PAPERS_SIZE):
        _differentiate_columns(x, work, column)
