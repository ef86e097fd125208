"""The counts of several bands that share a geometry, and the arrays that fitting them needs.

A band's unknowns are a row of u. First comes its beam shape, in units of its prior: N(0, 1), and
correlated between the bands. Then comes the chain x of the model's error (`discrepancy`). Bands
with the same bins share one chain, that of their `leader`.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinbeam.fit.kernel import discrepancy as of
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.layout import Array, Works, aligned_zeros
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM, WIDTH, light, place
from twinbeam.model.kernel.response import Responses, make_responses, respond, set_response

# Bands.vectors, each shaped like u. A shape is MEAN + SPREAD u, and u's prior is centred on CENTRE.
MEAN, SPREAD, CENTRE, VALUES, TRIAL, STEP, DOWNHILL = range(7)
Noise = tuple[float, float]
"""f², the variance of the model's error, and the power to which the likelihood is raised."""


class Bands(NamedTuple):
    """Goes with the workspaces that it was made for. One thread uses one."""

    edges: Array
    """In radians. All bands have as many bins, some perhaps of no width."""
    leader: NDArray[np.intp]
    responses: Responses
    bins: Array
    vectors: Array
    own: Array
    common: Array
    """For each parameter, the prior's χ² is own × Σu² - common × (Σu)², summed over the bands."""
    rates: Array
    rows: Array
    """The slopes of each bin's counts by the shape, without the factor e^h."""
    coupling: Array
    """For each leader, L⁻¹ times the curvature between its chain and all the shapes."""
    matrices: Array
    powers: Array
    scratch: Array


def make_bands(works: Works, edges: Array, correlation: Array) -> Bands:
    """`correlation` is that of each parameter's prior between any two bands."""
    count, bins, pairs, nodes = len(edges), edges.shape[1] - 1, len(works), 2 * works[0].points
    size, own = pairs * WIDTH, 1 / (1 - correlation)
    return Bands(
        edges=edges,
        leader=(edges[:, None] == edges).all(axis=2).argmax(axis=1),
        responses=make_responses(count * pairs, bins, works[0]),
        bins=np.zeros((count, of.ROWS, bins)),
        vectors=np.zeros((7, count, size + bins)),
        own=own,
        common=(own - 1) / (1 + (count - 1) * correlation),
        rates=np.zeros((count, pairs, nodes)),
        rows=aligned_zeros(count * bins, size).reshape(count, bins, size),
        coupling=aligned_zeros(count * bins, count * size).reshape(count, bins, -1),
        matrices=aligned_zeros(2 * count * size, count * size).reshape(2, count * size, -1),
        powers=aligned_zeros(pairs * nodes, 8).reshape(pairs, nodes, 8),
        scratch=aligned_zeros(2, max(count * size, 8 * math.ceil(bins / 8))),
    )


@inner
def set_geometry(geometry: Array, noise: Noise, works: Works, bands: Bands) -> float:
    """Return what the error of each band alone adds to -2 ln L by widening the variances."""
    total = 0.0
    for pair in range(len(works)):
        place(geometry[pair], works[pair], bands.powers[pair])
    for b in range(len(bands.edges)):
        total += noise[1] * of.set_noise(noise[0], bands.bins[b])
        for pair in range(len(works) * (bands.leader[b] == b)):
            which = b * len(works) + pair
            set_response(geometry[pair], bands.edges[b], works[pair], bands.responses, which)
    return total


@inner
def _expect(geometry: Array, u: Array, b: int, rescale: bool, works: Works, bands: Bands) -> None:
    """Set band b's `rows` and expected counts from its u."""
    values, rows, bins, size = (
        bands.vectors[VALUES, b],
        bands.rows[b],
        bands.bins[b],
        bands.own.size,
    )
    for i in range(size):
        values[i] = bands.vectors[MEAN, b, i] + bands.vectors[SPREAD, b, i] * u[i]
    for pair in range(len(works)):
        work, own = works[pair], values[pair * WIDTH : (pair + 1) * WIDTH]
        light(geometry[pair], own, work, bands.powers[pair], bands.rates[b, pair])
        which = bands.leader[b] * len(works) + pair
        respond(bands.responses, which, work.slopes, rows, pair * WIDTH)
    factor, pulsed = bands.bins[bands.leader[b], of.FACTOR], bins[of.PULSED]
    background, total, counts = math.exp(min(values[BACKGROUND], 300.0)), 1e-200, 0.0
    for k in range(pulsed.size):
        both = rows[k, NORM] + (size > WIDTH) * rows[k, size - WIDTH + NORM]
        pulsed[k] = factor[k] * max(both, 0.0)
        total, counts = total + pulsed[k], counts + bins[of.COUNTS, k]
    ratio = max(counts - background * pulsed.size, 0.01 * counts) / total
    if rescale and not 0.8 < ratio < 1.25:
        for norm in range(NORM, size, WIDTH):
            u[norm] += math.log(ratio) / bands.vectors[SPREAD, b, norm]
        for k in range(pulsed.size):
            pulsed[k] *= ratio
            for i in range(size):
                rows[k, i] *= ratio
    for k in range(pulsed.size):
        bins[of.EXPECTED, k] = pulsed[k] + background * bins[of.WIDTHS, k] + 1e-30
        rows[k, BACKGROUND] = background * bins[of.WIDTHS, k] / factor[k]


@inner
def cost_of(
    geometry: Array, u: Array, noise: Noise, rescale: bool, works: Works, bands: Bands
) -> float:
    """The deviance and the priors' χ², after `set_geometry`.

    With `rescale`, beams far from the height of the counts are brought to it, which a descent
    would take many steps for.
    """
    centre, size, total = bands.vectors[CENTRE], bands.own.size, 0.0
    for b in range(len(u)):
        if bands.leader[b] == b:
            total += noise[1] * of.set_factors(u[b, size:], noise[0], bands.bins[b])
        _expect(geometry, u[b], b, rescale, works, bands)
        total += noise[1] * of.misfit(bands.bins[b])
    for i in range(size):
        together = 0.0
        for b in range(len(u)):
            together += u[b, i] - centre[b, i]
            total += bands.own[i] * (u[b, i] - centre[b, i]) ** 2
        total -= bands.common[i] * together**2
    return total
