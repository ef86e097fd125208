"""Draws of the shared geometry, by adaptive population Metropolis-Hastings.

Each half of a population moves by proposals from a mixture fitted to the other half, which also
has a component at every mode. The proposals that do not depend on the present point are an
importance sample, and give the evidence. Two searches for modes, and then two populations, run
apart so that they can check each other.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.effort import EffortName
from twinbeam.inference.posterior.convergence import Chain, Sweep, are_enough
from twinbeam.inference.posterior.likelihood import Likelihood, Points
from twinbeam.inference.posterior.mixture import Mixture
from twinbeam.inference.posterior.modes import distinct, find_modes, try_other_shapes
from twinbeam.inference.posterior.space import FoldedSpace

_STREAM = 1_000_006
_MODES_SHARE, _START_HEAT, _MODES_HEAT = 0.15, 4.0, 2.0
_HOT, _HOT_SHARE, _COOLING = 3.0, 0.3, (0.5, 0.8)
"""A population that follows its own points contracts fast and spreads slowly. So it starts with
the posterior raised to 1/_HOT, and cools between these shares of the warm-up. The hot
population's mixture goes on proposing, which keeps the tails within reach."""
_TURNED_SHARE = 0.15
_LOCAL_FIRST = 4
"""Sweeps in which each point stays near its own mode, so that the mixture learns them all."""


class Plan(NamedTuple):
    rounds: int
    """Of the search for modes."""
    points: int
    warm_up: int
    kept: int
    """Sweeps. Until the draws are enough, the older half of these is replaced by new ones."""
    renewals: int
    draws: int


PLANS: dict[EffortName, Plan] = {
    "quick": Plan(3, 200, 21, 12, 1, 600),
    "standard": Plan(6, 400, 24, 18, 3, 1500),
    "thorough": Plan(20, 800, 60, 48, 4, 4000),
}


@dataclass(frozen=True)
class Sampled:
    modes: Points
    search_costs: list[float]
    """The lowest cost that each search found by itself."""
    chains: list[Chain]


def sample(likelihood: Likelihood, sketch: Likelihood, effort: EffortName, seed: int) -> Sampled:
    """`sketch` is a cheaper likelihood, for the search."""
    plan, space = PLANS[effort], likelihood.space
    rngs = np.random.default_rng([seed, _STREAM]).spawn(2)
    searches = [find_modes(likelihood, sketch, plan.rounds * space.pairs, rng) for rng in rngs]
    modes = starts = distinct(space, Points.joined(searches), 64)
    if space.pairs == 1:
        likelihood = copy(likelihood)
        likelihood.space = folded = FoldedSpace(space.priors, 1)
        starts = distinct(space, likelihood.at(folded.folded(modes.y), modes.u), 48)
    runs = [_sweeps(likelihood, starts, plan, rng) for rng in rngs]
    chains = [list(islice(run, plan.kept)) for run in runs]
    for _ in range(plan.renewals):
        if are_enough(chains, space, plan.points):
            break
        half = plan.kept // 2
        chains = [[*old[half:], *islice(run, half)] for old, run in zip(chains, runs, strict=True)]
    return Sampled(modes, [float(found.cost.min()) for found in searches], chains)


def _sweeps(likelihood: Likelihood, modes: Points, plan: Plan, rng: Generator) -> Iterator[Sweep]:
    """Those after the warm-up, without end."""
    at_modes = Mixture.around_modes(likelihood, modes, _MODES_HEAT)
    start = Mixture.around_modes(likelihood, modes, _START_HEAT)
    points, hot = modes[rng.choice(len(modes), plan.points, p=start.weights)], None
    for number in count():
        heat = _HOT ** np.interp(number / plan.warm_up, _COOLING, (1, 0))
        if heat < _HOT and not hot:
            hot = Mixture.around_points(likelihood.space, points[np.arange(len(points))], rng)
            hot = hot.with_share_of(hot.turned(), _TURNED_SHARE)
        local, order = number < _LOCAL_FIRST or number % 3 == 0, rng.permutation(len(points))
        ln_weights = []
        for own, other in (halves := np.split(order, 2), halves[::-1]):
            mixture = start
            if number >= _LOCAL_FIRST // 2:
                fitted = Mixture.around_points(likelihood.space, points[other], rng)
                other_share = (hot, _HOT_SHARE) if hot else (fitted.turned(), _TURNED_SHARE)
                fitted = fitted.with_share_of(*other_share)
                mixture = fitted.with_share_of(at_modes, _MODES_SHARE)
            ln_weights.append(_move(likelihood, points, own, mixture, local, heat, rng))
        if number % 3 == 1:
            try_other_shapes(likelihood, points, order[: len(order) // 4], rng)
        if number >= plan.warm_up:
            importance = np.empty(0) if local else np.concatenate(ln_weights)
            kept = points[np.arange(len(points))]
            if isinstance(space := likelihood.space, FoldedSpace):
                kept.y, kept.ln_prior = space.unfolded(kept.y, rng)
            yield Sweep(kept, importance)


def _move(
    likelihood: Likelihood,
    points: Points,
    chosen: np.ndarray,
    mixture: Mixture,
    local: bool,
    heat: float,
    rng: Generator,
) -> Array:
    """One step for the `chosen` points. Returns ln of each proposal's importance weight."""
    now = points[chosen]
    y, u = (mixture.step(now.y, rng), now.u) if local else mixture.draw(chosen.size, rng)
    ln_density = mixture.ln_density(y)
    allowed = 2 * heat * (mixture.ln_density(now.y) - ln_density + rng.exponential(1, chosen.size))
    new = likelihood.at(y, u, below=now.cost + allowed + (0 if local else 3))
    taken = new.cost < now.cost + allowed
    points[chosen[taken]] = new[taken]
    return np.asarray(-new.cost / 2 - ln_density)
