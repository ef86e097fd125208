"""The whole profile: one or two pairs of beams, and the background.

Each pair has a workspace, and `width` places in the vector x. The first workspace receives
the sum. Numba compiles each function once for each length of the tuple of workspaces.
"""

import math

from twinbeam.model.kernel import slot
from twinbeam.model.kernel.binning import bin_beams, differentiate_bins, locate_edges
from twinbeam.model.kernel.compiler import entry, inner, pasted, scalar
from twinbeam.model.kernel.geometry import (
    differentiate_directions,
    trace_arrivals,
    trace_directions,
)
from twinbeam.model.kernel.rates import differentiate_rates, light_beams, shape_beams
from twinbeam.model.kernel.workspace import Array, Works, Workspace


@pasted
def part(x: Array, pair: int, width: int) -> Array:
    return x[pair * width : (pair + 1) * width]


@scalar
def _relative_width(work: Workspace, k: int) -> float:
    return (work.edges[k + 1] - work.edges[k]) * work.expected.size / math.tau


@inner
def trace(x: Array, works: Works) -> None:
    """Work out all that does not depend on NORM and INDEX."""
    for pair in range(len(works)):
        work, own = works[pair], part(x, pair, works[0].width)
        trace_arrivals(own, work)
        locate_edges(own, work)
        trace_directions(own, work)
        shape_beams(own, work)


@inner
def predict(x: Array, works: Works) -> None:
    """Set `expected`, after `trace`."""
    whole, width = works[0], works[0].width
    for pair in range(len(works)):
        light_beams(part(x, pair, width), works[pair])
        bin_beams(works[pair])
    for k in range(whole.expected.size):
        whole.expected[k] += x[slot.BACKGROUND] * _relative_width(whole, k)
    for pair in range(1, len(works)):
        counts = works[pair].expected
        for k in range(counts.size):
            whole.expected[k] += counts[k]


@inner
def differentiate(x: Array, works: Works) -> None:
    """Set `jacobian`, after `predict`."""
    whole, width = works[0], works[0].width
    for pair in range(len(works)):
        work, own = works[pair], part(x, pair, width)
        differentiate_rates(own, work)
        differentiate_directions(own, work)
        differentiate_bins(own, work)
    for k in range(whole.expected.size):
        whole.jacobian[k, slot.BACKGROUND] = _relative_width(whole, k)
    for pair in range(1, len(works)):
        columns = works[pair].jacobian
        for k in range(whole.expected.size):
            for i in range(width):
                whole.jacobian[k, pair * width + i] = columns[k, i]


@entry
def evaluate(x: Array, works: Works, with_jacobian: bool) -> None:
    """Set the first workspace's `expected`, and its `jacobian` if asked."""
    trace(x, works)
    predict(x, works)
    if with_jacobian:
        differentiate(x, works)


@entry
def evaluate_alike(xs: Array, works: Works, expected: Array) -> None:
    """Fill in a row of `expected` for each row of xs. All have the first one's geometry."""
    trace(xs[0], works)
    for band in range(len(xs)):
        for pair in range(len(works) if band else 0):
            shape_beams(part(xs[band], pair, works[0].width), works[pair])
        predict(xs[band], works)
        for k in range(expected.shape[1]):
            expected[band, k] = works[0].expected[k]
