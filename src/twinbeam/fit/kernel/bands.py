"""The counts of several bands that share a geometry, and the arrays that fitting them needs.

A band's unknowns are a row of u. First comes its beam shape, in units of its prior: N(0, 1), and
correlated between the bands. Then comes the chain x of the model's error (`discrepancy`). Bands
with the same bins share one chain, which is kept in the row of the first of them.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinbeam.fit.kernel import discrepancy, statistic
from twinbeam.fit.kernel.algebra import combine
from twinbeam.fit.kernel.discrepancy import EXPECTED, FACTOR, PULSED, SCRATCH, SEEN, SLOPE, WIDTHS
from twinbeam.model.kernel import slot
from twinbeam.model.kernel.binning import beam_flux, bin_beams, differentiate_bins, locate_edges
from twinbeam.model.kernel.compiler import inner
from twinbeam.model.kernel.falling import SCRATCH_ROWS, make_falling
from twinbeam.model.kernel.geometry import narrow_grid, trace_arrivals, trace_directions
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM, WIDTH, set_shape
from twinbeam.model.kernel.rates import differentiate_rates, light_beams, shape_beams
from twinbeam.model.kernel.simd import add_row, store, zeros
from twinbeam.model.kernel.workspace import Array, Works, Workspace, aligned_zeros

# Bands.vectors, each shaped like u. A shape is MEAN + SPREAD u, and u's prior is centred on CENTRE.
MEAN, SPREAD, CENTRE, VALUES, TRIAL, STEP, DOWNHILL = range(7)
COST_ALONE, WITH_SLOPES, RESCALED = map(np.intp, range(3))
"""What `cost_of` does. The last also brings beams that are far from the height of the counts to it,
which a descent would take many steps for."""
Noise = tuple[float, float]
"""f², the variance of the model's error, and the power to which the likelihood is raised."""


class Bands(NamedTuple):
    """Goes with the workspaces that it was made for. One thread uses one."""

    edges: Array
    """In radians. All bands have as many bins, some perhaps of no width."""
    first_alike: NDArray[np.intp]
    """For each band, the first that has the same bins."""
    bins: Array
    vectors: Array
    own: Array
    common: Array
    """For each parameter, the prior's χ² is own × Σu² - common × (Σu)², summed over the bands."""
    fluxes: Array
    """Of each band's beams."""
    rows: Array
    """The slopes of each bin's counts by the shape, without the factor e^h."""
    coupling: Array
    """For each chain, L⁻¹ times the curvature between its chain and all the shapes."""
    matrices: Array
    by_shape: Array
    """The slopes of a pair's working parameters by its shape."""
    falling: bool
    """Whether shapes are bent so that their rates fall as the site recedes."""
    bending: Array
    """The scratch array of `make_falling`, and then a row for the shape that it gives."""
    scratch: Array
    last: Array
    """What a descent remembers of its last linearisation."""


def make_bands(edges: Array, correlation: Array, falling: bool) -> Bands:
    """`correlation` is that of each parameter's prior between any two bands."""
    count, bins = len(edges), edges.shape[1] - 1
    size, own = correlation.size, 1 / (1 - correlation)
    return Bands(
        edges=edges,
        first_alike=(edges[:, None] == edges).all(axis=2).argmax(axis=1),
        bins=np.zeros((count, discrepancy.ROWS, bins)),
        vectors=np.zeros((7, count, size + bins)),
        own=own,
        common=(own - 1) / (1 + (count - 1) * correlation),
        fluxes=np.zeros((count, 2 * size // WIDTH)),
        rows=aligned_zeros(count * bins, size).reshape(count, bins, size),
        coupling=aligned_zeros(count * bins, count * size).reshape(count, bins, -1),
        matrices=aligned_zeros(2 * count * size, count * size).reshape(2, count * size, -1),
        by_shape=aligned_zeros(slot.SIZE, WIDTH),
        falling=falling,
        bending=aligned_zeros(SCRATCH_ROWS + 1, WIDTH),
        scratch=aligned_zeros(2, max(count * size, 8 * math.ceil(bins / 8))),
        last=np.zeros(3),
    )


@inner
def set_geometry(geometry: Array, noise: Noise, works: Works, bands: Bands) -> float:
    """Return what the error of each band alone adds to -2 ln L by widening the variances."""
    for pair in range(len(works)):
        x, work = geometry[pair], works[pair]
        narrow_grid(x, work)
        trace_arrivals(x, work)
        trace_directions(x, work)
        _use_bins(x, bands.edges[0], work)
    total = 0.0
    for b in range(len(bands.edges)):
        total += noise[1] * discrepancy.set_noise(noise[0], bands.bins[b])
    return total


@inner
def _use_bins(x: Array, edges: Array, work: Workspace) -> None:
    for k in range(edges.size):
        work.edges[k] = edges[k]
    locate_edges(x, work)


@inner
def _use_shape(b: int, pair: int, x: Array, work: Workspace, bands: Bands) -> None:
    """Give x this band's and pair's part of VALUES, and set `by_shape`."""
    shape, by_shape = bands.vectors[VALUES, b, pair * WIDTH :], bands.by_shape
    if not bands.falling:
        set_shape(shape, work.shape, work.function != 0, x, by_shape)
        return
    bent = bands.bending[SCRATCH_ROWS]
    make_falling(shape, bands.vectors[SPREAD, b, pair * WIDTH :], x, bent, bands.bending)
    set_shape(bent, work.shape, work.function != 0, x, by_shape)
    for j in range(slot.PIVOT, slot.RATE_SIZE):
        combine(bands.bending[:WIDTH], by_shape[j], by_shape, j)


@inner
def _set_rows(x: Array, work: Workspace, by_shape: Array, rows: Array, column: int) -> None:
    """Set WIDTH columns to the slopes of a pair's counts by its shape, by the chain rule."""
    differentiate_rates(x, work)
    differentiate_bins(x, work)
    for k in range(len(rows)):
        total = zeros(WIDTH)
        for j in range(slot.PIVOT, slot.RATE_SIZE):
            total = add_row(by_shape, j, 0, work.jacobian[k, j], total)
        for j in range(slot.OWN, work.width):
            total = add_row(by_shape, j, 0, work.jacobian[k, j], total)
        store(rows, k, column, total)


@inner
def _expect(geometry: Array, u: Array, b: int, task: np.intp, works: Works, bands: Bands) -> None:
    """Set band b's expected counts from its u, and its `rows` if the task needs them."""
    values, rows, bins = bands.vectors[VALUES, b], bands.rows[b], bands.bins[b]
    size, factor, pulsed = bands.own.size, bands.bins[bands.first_alike[b], FACTOR], bins[PULSED]
    for i in range(size):
        values[i] = bands.vectors[MEAN, b, i] + bands.vectors[SPREAD, b, i] * u[i]
    for k in range(pulsed.size):
        pulsed[k] = 0.0
    for pair in range(len(works)):
        x, work = geometry[pair], works[pair]
        if bands.first_alike[b] != bands.first_alike[b - 1]:
            _use_bins(x, bands.edges[b], work)
        _use_shape(b, pair, x, work, bands)
        shape_beams(x, work)
        light_beams(x, work)
        bin_beams(work)
        for k in range(pulsed.size):
            pulsed[k] += factor[k] * work.expected[k]
        for beam in range(2):
            bands.fluxes[b, 2 * pair + beam] = beam_flux(work, beam)
        if task != COST_ALONE:
            _set_rows(x, work, bands.by_shape, rows, pair * WIDTH)
    background, total, counts = math.exp(min(values[BACKGROUND], 300.0)), 1e-200, 0.0
    for k in range(pulsed.size):
        total, counts = total + pulsed[k], counts + bins[statistic.COUNTS, k]
    ratio = max(counts - background * pulsed.size, 0.01 * counts) / total
    if task == RESCALED and not 0.8 < ratio < 1.25:
        for norm in range(NORM, size, WIDTH):
            u[norm] += math.log(ratio) / bands.vectors[SPREAD, b, norm]
        for k in range(pulsed.size):
            pulsed[k] *= ratio
            for i in range(size):
                rows[k, i] *= ratio
    for k in range(pulsed.size):
        bins[EXPECTED, k] = pulsed[k] + background * bins[WIDTHS, k] + 1e-30
        rows[k, BACKGROUND] = background * bins[WIDTHS, k] / factor[k]


@inner
def _narrowing(variance: float, bands: Bands) -> float:
    """Set SEEN, and return what integrating over the model's error adds to -2 ln L."""
    total = 0.0
    for b in range(len(bands.bins)):
        bins, chain = bands.bins[b], bands.bins[bands.first_alike[b]]
        for k in range(bins.shape[1]):
            bins[SCRATCH, k], bins[SEEN, k] = 0.0, bins[SLOPE, k] * bins[PULSED, k]
            chain[SCRATCH, k] += bins[SEEN, k] ** 2
    for b in range(len(bands.bins)):
        if bands.first_alike[b] == b:
            total += discrepancy.factorise_chain(bands.bins[b, SCRATCH], variance, bands.bins[b])
    return total


@inner
def cost_of(
    geometry: Array, u: Array, noise: Noise, task: np.intp, works: Works, bands: Bands
) -> float:
    """The deviance, the priors' χ² and the integral over the model's error, after `set_geometry`.

    Without the last, a descent would trade the background for beams, whose error fits the noise.
    """
    centre, size, total = bands.vectors[CENTRE], bands.own.size, 0.0
    for b in range(len(u)):
        if bands.first_alike[b] == b:
            total += noise[1] * discrepancy.set_factors(u[b, size:], noise[0], bands.bins[b])
        _expect(geometry, u[b], b, task, works, bands)
        total += noise[1] * discrepancy.misfit(bands.bins[b])
    total += noise[1] * _narrowing(noise[0], bands)
    for i in range(size):
        together = 0.0
        for b in range(len(u)):
            together += u[b, i] - centre[b, i]
            total += bands.own[i] * (u[b, i] - centre[b, i]) ** 2
        total -= bands.common[i] * together**2
    return total
