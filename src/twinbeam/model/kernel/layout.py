"""The working parameter vector, and the arrays that the kernel's stages share.

Angles are in radians. u is ln ε scaled to [-1, 1] over a turn, and the polynomials of the paper
are Chebyshev series in u. `twinbeam.model.working` converts to and from the paper's parameters.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Parameters on which ln C(E) depends.
VIEW = 0  # ΘA
TILT = 1  # θC
LEAD = 2  # θQ
SPEED = 3  # v/c
PIVOT = 4  # 3 coefficients of the ln ψ at which the shape turns over
LN_SHARPNESS = 7
NORM = 8  # 5 coefficients of ln N; ln C is linear in these and the next
INDEX = 13  # 4 coefficients of Γ or λ
RATE_SIZE = 17
# Parameters that map E to the observed phase.
ECCENTRICITY = 17  # ρ sin ΘA
ORIGIN = 18  # 2π × the phase at which M = 0 for Beam1
LAG = 19  # Beam2's origin less Beam1's, less π: -2 z cos ΘA
SPREAD = 20  # (σver cos ΘA / 2)²; the profile is even in the sub-beams' shift
BACKGROUND = 21
SIZE = 22
# A wide vector has these too, on which ln C(E) depends as well. Slopes are by ln γε.
ELONGATION = 22  # ln of the cross-section's axis ratio
ELONGATION_SLOPE = 23
ORIENTATION = 24
TILT_SLOPE = 25
LEAD_SLOPE = 26
OWN = 27  # 3 parameters of a user's shape, each from 0 to 1 over its range
WIDE_SIZE = 30

LINEAR_SIZE = RATE_SIZE - NORM
RATE_LANES = 20  # RATE_SIZE and SIZE, rounded up to whole vector registers
LANES = 24

# Rows of Workspace.nodes. Each holds Beam1's nodes and then Beam2's.
COS, SIN, SIDE, ENERGY, COS_ANGLE, ANGLE, LN_ANGLE, FACTOR, OFFSET, LN_RATE, RATE = range(11)
BY_ANGLE, BY_PIVOT, BY_SHARPNESS, MEAN_ANOMALY, AREA, AREA_BY_ECCENTRICITY = range(11, 17)
PER_LENGTH, BY_COS_ANGLE, BY_BOOST, ANOMALY = range(17, 21)
_NODE_ROWS = 21


class Workspace(NamedTuple):
    """The grid, the bins and the last evaluation on them. One thread uses one workspace."""

    shape: int
    """The beam shape, as numbered in `shapes.SHAPES`."""
    function: int
    """The address of a user's shape, which then takes that one's place; or 0."""
    points: int
    """Nodes for each beam, from E = 0 to 2π inclusive."""
    edges: Array
    """2π × the phase of each bin edge."""
    nodes: Array
    aim: Array
    """For a wide vector: ln γε and the derivatives of ln ψ, at each node."""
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
    fractions: Array
    """How far through its cell each of these lies."""
    heights: Array
    """The height of each of a beam's sub-beams, from -1 to 1."""
    wraps: NDArray[np.intp]
    """The bin in which each sub-beam passes M = 0."""
    places: Array
    """Scratch space for the M of each edge."""
    totals: Array
    """The integral of all sub-beams up to each edge."""
    total_slopes: Array
    expected: Array
    jacobian: Array
    """∂expected/∂parameter, of shape (bins, LANES)."""


Works = tuple[Workspace, ...]
"""One for each pair of beams."""


def pair_width(size: int) -> int:
    """How many of a working vector's parameters each pair of beams has."""
    return SIZE if size % WIDE_SIZE else WIDE_SIZE


def aligned_zeros(rows: int, columns: int) -> Array:
    """Allocate a matrix that starts on a cache line, so that no vector load straddles two."""
    block = np.zeros(rows * columns + 8)
    skip = -block.ctypes.data % 64 // 8
    return block[skip : skip + rows * columns].reshape(rows, columns)


def make_workspace(
    shape: int, function: int, edges: Array, cells: int, sub_beams: int, wide: bool
) -> Workspace:
    """Allocate for bins with these edges in phase, and a grid of `cells` steps in E."""
    points, bins, more = cells + 1, edges.size - 1, LANES * wide
    anomaly = np.tile(np.linspace(0, 2 * np.pi, points), 2)
    nodes = aligned_zeros(_NODE_ROWS, 2 * points)
    nodes[ANOMALY], nodes[COS], nodes[SIN] = anomaly, np.cos(anomaly), np.sin(anomaly)
    nodes[SIDE] = np.repeat([-1.0, 1.0], points)
    return Workspace(
        shape=shape,
        function=function,
        points=points,
        edges=2 * np.pi * np.asarray(edges, dtype=float),
        nodes=nodes,
        aim=np.zeros((2 * points * wide, 6)),
        slopes=aligned_zeros(2 * points, LANES + more),
        areas=aligned_zeros(2 * points, RATE_LANES + more),
        pieces=aligned_zeros(2 * points, 16),
        lookup=np.zeros(2 * cells + 2, np.uint32),
        cells=np.zeros((2 * sub_beams, bins + 2), np.uint32),
        fractions=np.zeros((2 * sub_beams, bins + 2)),
        heights=np.linspace(-1, 1, sub_beams),
        wraps=np.zeros(2 * sub_beams, np.intp),
        places=np.zeros(bins),
        totals=np.zeros(bins),
        total_slopes=aligned_zeros(bins + 1, LANES),
        expected=np.zeros(bins),
        jacobian=aligned_zeros(bins, LANES + more),
    )
