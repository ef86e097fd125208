"""The arrays that the kernel's parts share."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinbeam.model.equations import SUB_BEAMS
from twinbeam.model.kernel import node, slot
from twinbeam.model.parameters import MODELS, Model
from twinbeam.model.user_shapes import OWN_SHAPES

Array = NDArray[np.float64]

RATE_LANES, LANES = 20, 24
"""`slot.RATE_SIZE` and `slot.PAPERS_SIZE`, rounded up to whole vector registers."""
ADDED_LANES = 4 * math.ceil((slot.SIZE - slot.PAPERS_SIZE) / 4)


class Workspace(NamedTuple):
    """The grid, the bins and the last evaluation on them. One thread uses one workspace."""

    shape: int
    """The beam shape, as numbered in `MODELS`."""
    function: int
    """The address of a user's shape, which then takes that one's place; or 0."""
    width: int
    """How many of a pair's slots are in use: the paper's, or all."""
    added: int
    """Has the bit of each slot that an extension has switched on."""
    points: int
    """Nodes for each beam, from E = 0 to 2π inclusive."""
    edges: Array
    """2π × the phase of each bin edge."""
    nodes: Array
    aim: Array
    """With all slots in use: the derivatives of ln ψ, at each node."""
    slopes: Array
    """∂ln C/∂parameter at each node."""
    areas: Array
    """∂/∂parameter of the integral of C up to each node."""
    pieces: Array
    """For each cell, terms of the derivatives of the integral over a fraction of it."""
    lookup: NDArray[np.uint32]
    """The grid cell that holds each of a row of evenly spaced mean anomalies."""
    cells: NDArray[np.uint32]
    """The cell of each (sub-beam, edge); two more columns hold the start and end of the turn."""
    places: Array
    fractions: Array
    """M at each of these, and how far into its cell that lies, as a share of the cell."""
    heights: Array
    """The height of each of a beam's sub-beams, from -1 to 1."""
    wraps: NDArray[np.intp]
    """The bin in which each sub-beam passes M = 0."""
    totals: Array
    """The integral of all sub-beams up to each edge."""
    total_slopes: Array
    expected: Array
    jacobian: Array
    """∂expected/∂parameter, with a row for each bin."""


Works = tuple[Workspace, ...]
"""One for each pair of beams. The first has room for the Jacobian of them all."""


def aligned_zeros(rows: int, columns: int) -> Array:
    """Allocate a matrix that starts on a cache line, so that no vector load straddles two."""
    block = np.zeros(rows * columns + 8)
    skip = -block.ctypes.data % 64 // 8
    return block[skip : skip + rows * columns].reshape(rows, columns)


def workspaces(
    model: Model,
    edges: Array,
    cells: int,
    sub_beams: int = SUB_BEAMS,
    pairs: int = 1,
    added: Sequence[str] = (),
) -> Works:
    """For bins with these edges in phase, and a grid of `cells` steps in E.

    `added` names the parameters of any extensions.
    """
    own, points, bins = OWN_SHAPES.get(model), cells + 1, edges.size - 1
    extended = bool(added) or own is not None
    more = LANES if extended else 0
    anomaly = np.tile(np.linspace(0, 2 * np.pi, points), 2)

    def workspace(columns: int) -> Workspace:
        nodes = aligned_zeros(node.ROWS, 2 * points)
        nodes[[node.ANOMALY, node.COS, node.SIN]] = anomaly, np.cos(anomaly), np.sin(anomaly)
        nodes[node.SIDE] = np.repeat([-1.0, 1.0], points)
        return Workspace(
            shape=0 if own else MODELS.index(model),
            function=own.compiled.address if own else 0,
            width=slot.SIZE if extended else slot.PAPERS_SIZE,
            added=sum(1 << slot.OF_ADDED[name] for name in added),
            points=points,
            edges=2 * np.pi * np.asarray(edges, dtype=float),
            nodes=nodes,
            aim=np.zeros((2 * points if extended else 0, 5)),
            slopes=aligned_zeros(2 * points, LANES + more),
            areas=aligned_zeros(2 * points, RATE_LANES + more),
            pieces=aligned_zeros(2 * points, 16),
            lookup=np.zeros(2 * cells + 2, np.uint32),
            cells=np.zeros((2 * sub_beams, bins + 2), np.uint32),
            places=np.zeros((2 * sub_beams, bins)),
            fractions=np.zeros((2 * sub_beams, bins + 2)),
            heights=np.linspace(-1, 1, sub_beams) if sub_beams > 1 else np.zeros(1),
            wraps=np.zeros(2 * sub_beams, np.intp),
            totals=np.zeros(bins),
            total_slopes=aligned_zeros(bins + 1, LANES),
            expected=np.zeros(bins),
            jacobian=aligned_zeros(bins, columns),
        )

    return workspace(pairs * (LANES + more)), *(workspace(LANES + more) for _ in range(1, pairs))
