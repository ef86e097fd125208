"""Draws of the shared geometry, by adaptive population Metropolis-Hastings.

Each half of a population moves by proposals from a mixture fitted to the other half, which also
has a component at every mode. The proposals that do not depend on the present point are an
importance sample, and give the evidence. Two searches for modes, and then two populations, run
apart so that they can check each other.

A population starts half at the modes and half from an annealing of the prior. The modes alone lie
in the posterior's narrow parts, and annealing alone misses the best of them in a bright pulsar.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.effort import EffortName
from twinbeam.inference.posterior.convergence import Chain, Sweep, are_enough
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points
from twinbeam.inference.posterior.mixture import Mixture
from twinbeam.inference.posterior.modes import distinct, find_modes, try_other_shapes
from twinbeam.inference.posterior.space import FoldedSpace

_STREAM = 1_000_006
_MODES_SHARE, _MODES_HEAT = 0.1, 2.0
_HOT, _HOT_SHARE, _COOLING = 2.0, 0.25, (0.3, 0.7)
"""A population that follows its own points contracts fast and spreads slowly. So it starts with
the likelihood raised to 1/_HOT, and cools between these shares of the warm-up. The hot
population's mixture goes on proposing, which keeps the tails within reach."""
_FIRST_RISE = 3.0
"""Annealing starts where the best quarter of the prior's draws span this much in -2 ln L."""
_TURNED_SHARE = 0.12
_LOCAL_FIRST = 6
"""Steps that spread the points which start at the modes."""


class Plan(NamedTuple):
    rounds: int
    """Of the search for modes."""
    points: int
    stages: int
    """Of the annealing."""
    warm_up: int
    kept: int
    """Sweeps. Until the draws are enough, the older half of these is replaced by new ones."""
    renewals: int
    draws: int


PLANS: dict[EffortName, Plan] = {
    "quick": Plan(3, 200, 8, 15, 12, 1, 600),
    "standard": Plan(6, 400, 12, 21, 18, 2, 1500),
    "thorough": Plan(20, 800, 30, 60, 48, 4, 4000),
}


@dataclass(frozen=True)
class Sampled:
    modes: Points
    search_costs: list[float]
    """The lowest cost that each search found by itself."""
    chains: list[Chain]


def sample(
    likelihood: MarginalLikelihood, sketch: MarginalLikelihood, effort: EffortName, seed: int
) -> Sampled:
    """`sketch` is a cheaper likelihood, to start from."""
    plan, space = PLANS[effort], likelihood.space
    rngs = np.random.default_rng([seed, _STREAM]).spawn(2)
    searches = [find_modes(likelihood, sketch, plan.rounds * space.pairs, rng) for rng in rngs]
    modes = starts = distinct(space, Points.joined(searches), 64)
    if space.pairs == 1:
        folded = FoldedSpace(space.priors, 1)
        likelihood, sketch = likelihood.over(folded), sketch.over(folded)
        starts = distinct(space, likelihood.at(folded.folded(modes.y), modes.u), 48)
    runs = [_sweeps(likelihood, starts, _annealed(sketch, plan, rng), plan, rng) for rng in rngs]
    chains = [list(islice(run, plan.kept)) for run in runs]
    for _ in range(plan.renewals):
        if are_enough(chains, space, plan.points / 2):
            break
        half = plan.kept // 2
        chains = [[*old[half:], *islice(run, half)] for old, run in zip(chains, runs, strict=True)]
    return Sampled(modes, [float(found.cost.min()) for found in searches], chains)


def _annealed(likelihood: MarginalLikelihood, plan: Plan, rng: Generator) -> Points:
    """Sequential Monte Carlo from the prior, which finds the posterior's wide and low parts."""
    space, size = likelihood.space, plan.points
    points = likelihood.at(space.draw(4 * size, rng), likelihood.plain_shapes(4 * size), 8)
    points = points[np.isfinite(points.cost)]
    first = min(_FIRST_RISE / (np.quantile(points.values, 0.25) - points.values.min() + 1), 0.3)
    for before, power in pairwise([0, *np.geomspace(first, 1 / _HOT, plan.stages)]):
        weights = np.exp((power - before) * (points.values.min() - points.values) / 2)
        levels = (np.arange(size) + rng.random()) / size
        points = points[np.searchsorted(np.cumsum(weights / weights.sum())[:-1], levels)]
        mixture = Mixture.around_points(space, points[np.arange(size)], rng)
        mixture = mixture.with_share_of(mixture.turned(), _TURNED_SHARE)
        for local in (False, True):
            _move(likelihood, points, np.arange(size), mixture, local, power, rng)
    return points


def _sweeps(
    likelihood: MarginalLikelihood, modes: Points, wide: Points, plan: Plan, rng: Generator
) -> Iterator[Sweep]:
    """Those after the warm-up, without end. Half the points start at `modes`, and half `wide`."""
    space, half = likelihood.space, plan.points // 2
    at_modes = Mixture.around_modes(likelihood, modes, _MODES_HEAT)
    weights = np.sqrt(at_modes.weights)
    wide = wide[rng.permutation(len(wide))[:half]]
    if wide.u.shape[1:] != modes.u.shape[1:]:
        wide = likelihood.at(wide.y, likelihood.in_every_band(wide.u))
    points, hot = modes[rng.choice(len(modes), plan.points, p=weights / weights.sum())], None
    for _ in range(_LOCAL_FIRST):
        _move(likelihood, points, np.arange(half), at_modes, True, 1 / _HOT, rng)
    usable = np.flatnonzero(np.isfinite(wide.cost))
    points[half + usable] = wide[usable]
    for number in count():
        power = _HOT ** -np.interp(number / plan.warm_up, _COOLING, (1, 0))
        if power > 1 / _HOT and not hot:
            hot = Mixture.around_points(space, points[np.arange(len(points))], rng)
            hot = hot.with_share_of(hot.turned(), _TURNED_SHARE)
        local, order, ln_weights = number % 2 == 0, rng.permutation(len(points)), []
        for own, other in (halves := np.split(order, 2), halves[::-1]):
            mixture = Mixture.around_points(space, points[other], rng)
            others = (hot, _HOT_SHARE) if hot else (mixture.turned(), _TURNED_SHARE)
            mixture = mixture.with_share_of(*others).with_share_of(at_modes, _MODES_SHARE)
            ln_weights.append(_move(likelihood, points, own, mixture, local, power, rng))
        if number % 3 == 1:
            try_other_shapes(likelihood, points, order[: len(order) // 4], rng)
        if number >= plan.warm_up:
            kept = points[np.arange(len(points))]
            kept.y, kept.ln_prior = space.unfolded(kept.y, rng)
            yield Sweep(kept, np.empty(0) if local else np.concatenate(ln_weights))


def _move(
    likelihood: MarginalLikelihood,
    points: Points,
    chosen: np.ndarray,
    mixture: Mixture,
    local: bool,
    power: float,
    rng: Generator,
) -> Array:
    """One step for the `chosen` points, with the likelihood raised to `power`.

    Unless it is `local`, this returns ln of each proposal's importance weight.
    """
    now, ln_density = points[chosen], np.zeros(chosen.size)
    if local:
        (y, ln_ratio), u = mixture.walk(now.y, rng), now.u
    else:
        y, u = mixture.draw(chosen.size, rng)
        ln_ratio = mixture.ln_density(now.y) - (ln_density := mixture.ln_density(y))
    ln_prior = likelihood.space.ln_prior(y)
    gain = ln_ratio + ln_prior - now.ln_prior + rng.exponential(1, chosen.size)
    highest = now.values + 2 * gain / power
    below = highest + 3 * (not local) - 2 * np.maximum(ln_prior, -1e300)
    new = likelihood.at(y, u, below=below, ln_prior=ln_prior)
    points[chosen[new.values < highest]] = new[new.values < highest]
    return np.asarray(-new.cost / 2 - ln_density)
