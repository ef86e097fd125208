"""Where the posterior lies: its modes, and a population that has spread from those and the prior.

The modes alone lie in the posterior's narrow parts, and annealing alone misses the best of them in
a bright pulsar. Each point's shapes descend from its last ones, which is quick but makes no valid
Markov chain. So nothing here is kept as a draw: it gives the sampler its starts and proposals.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from twinbeam.inference.posterior.folded import for_sampling
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points
from twinbeam.inference.posterior.mixture import Mixture
from twinbeam.inference.posterior.modes import distinct, find_modes, try_other_shapes
from twinbeam.inference.posterior.plans import Plan
from twinbeam.inference.posterior.record import SAME_DEPTH

_STREAM = 1_000_008
_RELEVANT, _TRIES = 80.0, 3
"""An anchor's greatest cost above the best, and how often it tries other shapes."""
_POINTS, _STAGES, _SWEEPS = 200, 8, 15
_MODES_SHARE, _MODES_HEAT = 0.1, 2.0
_HOT, _HOT_SHARE, _COOLING = 2.0, 0.25, (0.3, 0.7)
"""A population that follows its own points contracts fast and spreads slowly. So it starts with
the likelihood raised to 1/_HOT, and cools between these shares of its sweeps. The hot
population's mixture goes on proposing, which keeps the tails within reach."""
_FIRST_RISE = 3.0
"""Annealing starts where the best quarter of the prior's draws span this much in -2 ln L."""
_LOCAL_FIRST = 6
"""Steps that spread the points which start at the modes."""


@dataclass(frozen=True)
class Explored:
    """Where one run starts."""

    points: Points
    wide: Mixture
    """Around the modes, and the population while it was hot."""


@dataclass(frozen=True)
class Survey:
    """Its points are in the space that `for_sampling` gives."""

    search_gap: float
    """In -2 ln of the posterior density, between the ends of the two best searches for modes."""
    runs: list[Explored]
    anchors: Points


def survey(
    likelihood: MarginalLikelihood,
    sketch: MarginalLikelihood,
    plan: Plan,
    seed: int,
    advance: Callable[[], object],
) -> Survey:
    """`sketch` is a cheaper likelihood, to start from. `advance` counts hops and runs."""
    rng, gap = np.random.default_rng([seed, _STREAM]), math.inf
    searches: list[Points] = []
    hops = plan.hops * likelihood.space.pairs
    while len(searches) < plan.searches * (1 if gap < SAME_DEPTH else 2):
        counted = advance if len(searches) < plan.searches else lambda: None
        searches.append(find_modes(likelihood, sketch, hops, rng, counted))
        if len(searches) > 1:
            gap = float(np.diff(sorted(found.cost.min() for found in searches))[0])
    found, space = Points.joined(searches), for_sampling(likelihood.space)
    likelihood, sketch = likelihood.over(space), sketch.over(space)
    modes, runs = distinct(space, likelihood.at(space.folded(found.y), found.u), 48), []
    for own in rng.spawn(plan.runs):
        runs.append(_explore(likelihood, sketch, modes, own))
        advance()
    every = Points.joined([modes, *(run.points for run in runs)])
    anchors = every[np.unique(every.y, axis=0, return_index=True)[1]]
    anchors = anchors[anchors.cost < anchors.cost.min() + _RELEVANT]
    for _ in range(_TRIES):
        try_other_shapes(likelihood, anchors, np.arange(len(anchors)), rng)
    return Survey(gap, runs, anchors)


def _explore(
    likelihood: MarginalLikelihood, sketch: MarginalLikelihood, modes: Points, rng: Generator
) -> Explored:
    space, at_modes = likelihood.space, Mixture.around_modes(likelihood, modes, _MODES_HEAT)
    points, wide = _first_population(likelihood, sketch, at_modes, rng), None
    for number in range(_SWEEPS):
        power = _HOT ** -np.interp(number / _SWEEPS, _COOLING, (1, 0))
        if power > 1 / _HOT and not wide:
            wide = Mixture.around_points(space, points[np.arange(_POINTS)], rng)
        order = rng.permutation(_POINTS)
        for own, other in (halves := np.split(order, 2), halves[::-1]):
            mixture = Mixture.around_points(space, points[other], rng)
            mixture = mixture.with_share_of(wide, _HOT_SHARE) if wide else mixture
            mixture = mixture.with_share_of(at_modes, _MODES_SHARE)
            _move(likelihood, points, own, mixture, number % 2 == 0, power, rng)
        if number % 3 == 1:
            try_other_shapes(likelihood, points, order[: _POINTS // 4], rng)
    assert wide
    return Explored(points, wide.with_share_of(at_modes, 0.3))


def _first_population(
    likelihood: MarginalLikelihood, sketch: MarginalLikelihood, at_modes: Mixture, rng: Generator
) -> Points:
    """Half spread from the modes, and half from an annealing of the prior."""
    modes, weights, half = at_modes.known, np.sqrt(at_modes.weights), _POINTS // 2
    wide = _annealed(sketch, rng)[rng.permutation(_POINTS)[:half]]
    if wide.u.shape[1:] != modes.u.shape[1:]:
        wide = likelihood.at(wide.y, likelihood.in_every_band(wide.u))
    points = modes[rng.choice(len(modes), _POINTS, p=weights / weights.sum())]
    for _ in range(_LOCAL_FIRST):
        _move(likelihood, points, np.arange(half), at_modes, True, 1 / _HOT, rng)
    usable = np.flatnonzero(np.isfinite(wide.cost))
    points[half + usable] = wide[usable]
    return points


def _annealed(likelihood: MarginalLikelihood, rng: Generator) -> Points:
    """Sequential Monte Carlo from the prior, which finds the posterior's wide and low parts."""
    space, size = likelihood.space, _POINTS
    points = likelihood.at(space.draw(4 * size, rng), likelihood.plain_shapes(4 * size), 8)
    points = points[np.isfinite(points.cost)]
    first = min(_FIRST_RISE / (np.quantile(points.values, 0.25) - points.values.min() + 1), 0.3)
    for before, power in pairwise([0, *np.geomspace(first, 1 / _HOT, _STAGES)]):
        weights = np.exp((power - before) * (points.values.min() - points.values) / 2)
        levels = (np.arange(size) + rng.random()) / size
        points = points[np.searchsorted(np.cumsum(weights / weights.sum())[:-1], levels)]
        mixture = Mixture.around_points(space, points[np.arange(size)], rng)
        for local in (False, True):
            _move(likelihood, points, np.arange(size), mixture, local, power, rng)
    return points


def _move(
    likelihood: MarginalLikelihood,
    points: Points,
    chosen: np.ndarray,
    mixture: Mixture,
    local: bool,
    power: float,
    rng: Generator,
) -> None:
    """One Metropolis-Hastings step for the `chosen` points, with the likelihood to this `power`."""
    now = points[chosen]
    if local:
        (y, ln_ratio), u = mixture.walk(now.y, rng), now.u
    else:
        y, u = mixture.draw(chosen.size, rng)
        ln_ratio = mixture.ln_density(now.y) - mixture.ln_density(y)
    ln_prior = likelihood.space.ln_prior(y)
    gain = ln_ratio + ln_prior - now.ln_prior + rng.exponential(1, chosen.size)
    highest = now.values + 2 * gain / power
    new = likelihood.at(y, u, below=highest - 2 * np.maximum(ln_prior, -1e300), ln_prior=ln_prior)
    points[chosen[new.values < highest]] = new[new.values < highest]
