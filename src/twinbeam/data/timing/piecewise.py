"""A costly function of time at millions of times, by polynomials wherever those are exact.

The span is cut into pieces, and each is halved until a Chebyshev series follows the function on
it. Nothing need be known of the function: around a glitch or a kink the pieces shrink until they
hold so few times that evaluating those is cheaper.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebval, chebvander

from twinbeam.data.binned.phaseogram import Array

Function = Callable[[np.ndarray], np.ndarray]
"""Takes and gives extended precision."""

_FIRST_WIDTH = 16 * 86400.0
_TERMS = 17
# Nodes that include both ends, so that a step cannot hide beyond the last.
_NODES = chebpts2(_TERMS)
_TO_SERIES = np.linalg.inv(chebvander(_NODES, _TERMS - 1)).T
_CHUNK = 100_000


def interpolate(function: Function, times: Array, tolerance: float) -> np.ndarray:
    """`function` at `times`. A series is accepted if its last terms are below `tolerance`."""
    order = np.argsort(times, kind="stable")
    times = times[order]
    values, unknown = np.empty(times.size, np.longdouble), np.ones(times.size, bool)
    width = _FIRST_WIDTH
    starts = np.floor(times[0]) + width * np.arange((times[-1] - times[0] + 1) // width + 1)
    while starts.size and width > 1:
        first, counts = _members(times, starts, width)
        starts, first, counts = (v[counts > 2 * _TERMS] for v in (starts, first, counts))
        nodes = starts[:, None] + width / 2 * (1 + _NODES.astype(np.longdouble))
        at_nodes = _in_chunks(function, nodes.ravel()).reshape(nodes.shape)
        # What is left over a piece's first value fits in a double.
        series = (at_nodes - at_nodes[:, :1]).astype(float) @ _TO_SERIES
        good = np.abs(series[:, -3:]).max(axis=1) < tolerance

        piece = np.repeat(np.flatnonzero(good), counts[good])
        rows = np.arange(piece.size) + (first - np.cumsum(counts * good) + counts)[piece]
        for k in range(0, rows.size, _CHUNK):
            some, of = rows[k : k + _CHUNK], piece[k : k + _CHUNK]
            u = (times[some] - starts[of]) * (2 / width) - 1
            terms = series.T.take(of, axis=1)
            values[order[some]] = at_nodes[of, 0] + chebval(u, terms, tensor=False)
        unknown[rows] = False
        width /= 2
        starts = np.sort(np.concatenate([starts[~good], starts[~good] + width]))
    values[order[unknown]] = _in_chunks(function, times[unknown].astype(np.longdouble))
    return values


def _members(times: Array, starts: Array, width: float) -> tuple[np.ndarray, np.ndarray]:
    first = np.searchsorted(times, starts)
    return first, np.searchsorted(times, starts + width) - first


def _in_chunks(function: Function, times: np.ndarray) -> np.ndarray:
    parts = [function(times[k : k + _CHUNK]) for k in range(0, times.size, _CHUNK)]
    return np.concatenate([np.empty(0, np.longdouble), *parts])
