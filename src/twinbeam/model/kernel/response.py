"""The sparse matrix that takes a pair's rates at the nodes to its counts in the bins.

It is the integral of `binning`, for when one geometry is tried with many beam shapes. Its nodes
span just the part of E that is seen, so that M runs from 0 to 2π over them for any eccentricity.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.layout import Array, Workspace
from twinbeam.model.kernel.simd import add_row, store, zeros

_ONE = np.uint32(1)
LENGTH = at.AREA
"""The row of `Workspace.nodes` that holds each cell's length in M."""


class Responses(NamedTuple):
    """Several matrices. Each has a row for each bin and beam, with one bin's rows adjacent."""

    starts: NDArray[np.uint32]
    nodes: NDArray[np.uint32]
    weights: Array
    cells: NDArray[np.intp]
    """Scratch space, as are the next: the cell of each (edge, sub-beam), counted over turns."""
    parts: Array
    cover: Array


def make_responses(count: int, bins: int, work: Workspace) -> Responses:
    most, subs = 4 * bins * work.points, 2 * work.heights.size
    return Responses(
        starts=np.zeros((count, 2 * bins + 1), np.uint32),
        nodes=np.zeros((count, most), np.uint32),
        weights=np.zeros((count, most)),
        cells=np.zeros((bins + 1, subs), np.intp),
        parts=np.zeros((bins + 1, subs, 2)),
        cover=np.zeros(most),
    )


@inner
def spread_nodes(eccentricity: float, work: Workspace) -> None:
    """Fill in cos E, sin E, M, the cells' lengths, and the table that finds a cell from M."""
    nodes, points, lookup = work.nodes, work.points, work.lookup
    eccentricity, first = (eccentricity if 0.0 < eccentricity < 1e3 else 0.0), 0.0
    if eccentricity > 1:
        first = min(math.sqrt(6 * (eccentricity - 1)), 3.0)
        for _ in range(6):
            slope = max(1 - eccentricity * math.cos(first), 1e-12)
            first -= (first - eccentricity * math.sin(first)) / slope
    step = (math.tau - 2 * first) / (points - 1)
    cos, sin, cos_step, sin_step = math.cos(first), math.sin(first), math.cos(step), math.sin(step)
    mean, length = nodes[at.MEAN_ANOMALY], nodes[LENGTH]
    for i in range(points):
        nodes[at.COS, i] = nodes[at.COS, i + points] = cos
        nodes[at.SIN, i] = nodes[at.SIN, i + points] = sin
        mean[i] = min(max(first + i * step - eccentricity * sin, 0.0), math.tau)
        cos, sin = cos * cos_step - sin * sin_step, sin * cos_step + cos * sin_step
    mean[0], mean[points - 1], mean[points] = 0.0, math.tau, math.tau
    for i in range(points):
        length[i] = length[i + points] = mean[i + 1] - mean[i]
    for i in range(points):
        nodes[at.PER_LENGTH, i] = 1 / (length[i] + 1e-300)
    density = (lookup.size - 2) / math.tau
    for slot in range(lookup.size):
        lookup[slot] = 0
    for i in range(1, points - 1):
        lookup[np.uint32(mean[i] * density) + _ONE] = i
    cell = lookup[0]
    for slot in range(lookup.size):
        cell = lookup[slot] = max(cell, lookup[slot])


@inner
def _locate(x: Array, edges: Array, work: Workspace, out: Responses) -> None:
    """Find each edge's cell, and the weights of that cell's two nodes in its part up to there."""
    nodes, lookup, count = work.nodes, work.lookup, work.heights.size
    mean, density = nodes[at.MEAN_ANOMALY], (lookup.size - 2) / math.tau
    for sub in range(2 * count):
        origin = x[at.ORIGIN] + sub // count * (math.pi + x[at.LAG])
        origin = edges[0] - 2 * math.tau + (origin - edges[0]) % math.tau
        origin -= work.heights[sub % count] * min(math.sqrt(x[at.SPREAD]), 1.0)
        # A parameter that is not a number must not index out of bounds.
        origin = origin if abs(origin) < 100 else -1.0
        for k in range(np.uint64(edges.size)):
            turns = np.floor((edges[k] - origin) * (1 / math.tau))
            m = min(max(edges[k] - origin - turns * math.tau, 0.0), math.tau)
            cell = np.uint64(lookup[np.uint32(m * density)])
            cell += np.uint64(m > mean[cell + _ONE])
            while m > mean[cell + _ONE]:
                cell += _ONE
            inside = m - mean[cell]
            far = 0.5 * inside * inside * nodes[at.PER_LENGTH, cell]
            out.cells[k, sub] = np.intp(cell) + np.intp(turns) * work.points
            out.parts[k, sub, 0], out.parts[k, sub, 1] = inside - far, far


@inner
def set_response(x: Array, edges: Array, work: Workspace, out: Responses, which: int) -> None:
    """After `spread_nodes`, for bins with these edges in radians."""
    _locate(x, edges, work, out)
    starts, nodes, weights = out.starts[which], out.nodes[which], out.weights[which]
    cells, parts, cover, count = out.cells, out.parts, out.cover, work.heights.size
    points, length, bins = work.points, work.nodes[LENGTH], edges.size - 1
    for k in range(bins):
        for beam in range(2):
            span = cells[k + 1, (beam + 1) * count - 1] - cells[k, beam * count] + 2
            starts[2 * k + beam + 1] = starts[2 * k + beam] + span
    for entry in range(np.uint64(starts[2 * bins])):
        weights[entry] = cover[entry] = 0.0
    # A sub-beam covers the whole cells from that of a bin's left edge up to that of its right
    # edge. The parts of those two are then put right.
    scale = bins / (count * math.tau)
    for row in range(2 * bins):
        edge, beam = np.uint64(row >> 1), row & 1
        lowest = cells[edge, np.uint64(beam * count)]
        for sub in range(np.uint64(beam * count), np.uint64((beam + 1) * count)):
            left = np.uint64(starts[np.uint64(row)] + cells[edge, sub] - lowest)
            right = np.uint64(starts[np.uint64(row)] + cells[edge + _ONE, sub] - lowest)
            weights[left] -= parts[edge, sub, 0]
            weights[left + _ONE] -= parts[edge, sub, 1]
            weights[right] += parts[edge + _ONE, sub, 0]
            weights[right + _ONE] += parts[edge + _ONE, sub, 1]
            cover[left] += 0.5
            cover[right] -= 0.5
    for row in range(2 * bins):
        base = (row & 1) * points
        node = np.uint32(cells[row >> 1, (row & 1) * count]) % np.uint32(points)
        covered = before = 0.0
        for entry in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            covered += cover[entry]
            after = covered * length[node]
            weights[entry], nodes[entry] = scale * (weights[entry] + before + after), base + node
            before, node = after, np.uint32(node + _ONE if node + _ONE < points else 0)


@inner
def respond(responses: Responses, which: int, slopes: Array, rows: Array, column: int) -> None:
    """Set 16 columns of `rows`, from this one on, to the matrix times the first 16 of `slopes`."""
    starts, nodes = responses.starts[which], responses.nodes[which]
    weights = responses.weights[which]
    for k in range(rows.shape[0]):
        total = zeros(16)
        for entry in range(np.uint64(starts[2 * k]), np.uint64(starts[2 * k + 2])):
            total = add_row(slopes, nodes[entry], 0, weights[entry], total)
        store(rows, k, column, total)
