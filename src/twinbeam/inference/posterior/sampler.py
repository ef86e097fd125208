"""Draws of the shared geometry, by adaptive population Metropolis-Hastings.

Each half of a population moves by proposals from a mixture fitted to the other half, which also
has a component at every mode. The proposals that do not depend on the present point are an
importance sample, and give the evidence. Two searches for modes, and then two populations, run
apart so that they can check each other.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.effort import EffortName
from twinbeam.inference.posterior.likelihood import Likelihood, Points
from twinbeam.inference.posterior.mixture import Mixture
from twinbeam.inference.posterior.modes import distinct, find_modes, try_other_shapes

_STREAM = 1_000_006
_MODES_SHARE, _START_HEAT, _MODES_HEAT = 0.15, 4.0, 2.0
_HOT, _HOT_SHARE, _COOLING = 2.2, 0.2, (0.45, 0.75)
"""A population that follows its own points contracts fast and spreads slowly. So it starts with
the posterior raised to 1/_HOT, and cools between these shares of the warm-up. The hot
population's mixture goes on proposing, which keeps the tails within reach."""
_LOCAL_FIRST = 6
"""Sweeps in which each point stays near its own mode, so that the mixture learns them all."""


class Plan(NamedTuple):
    rounds: int
    points: int
    warm_up: int
    kept: int
    draws: int


PLANS: dict[EffortName, Plan] = {
    "quick": Plan(4, 200, 24, 12, 600),
    "standard": Plan(7, 400, 39, 21, 1500),
    "thorough": Plan(20, 800, 90, 45, 4000),
}


class Chain(NamedTuple):
    sweeps: list[Points]
    ln_weights: Array
    """Of the importance sample."""


@dataclass(frozen=True)
class Sampled:
    modes: Points
    search_costs: list[float]
    """The lowest cost that each search found by itself."""
    chains: list[Chain]


def sample(likelihood: Likelihood, effort: EffortName, seed: int) -> Sampled:
    plan, space = PLANS[effort], likelihood.space
    rngs = np.random.default_rng([seed, _STREAM]).spawn(2)
    searches = [find_modes(likelihood, plan.rounds * space.pairs, rng) for rng in rngs]
    modes = distinct(space, Points.joined(searches), 64)
    chains = [_run(likelihood, modes, plan, rng) for rng in rngs]
    return Sampled(modes, [float(found.cost.min()) for found in searches], chains)


def _run(likelihood: Likelihood, modes: Points, plan: Plan, rng: Generator) -> Chain:
    at_modes = Mixture.around_modes(likelihood, modes, _MODES_HEAT)
    start = Mixture.around_modes(likelihood, modes, _START_HEAT)
    points = modes[rng.choice(len(modes), plan.points, p=start.weights)]
    kept, ln_weights, hot = [], [], None
    for number in range(-plan.warm_up, plan.kept):
        early = number + plan.warm_up < _LOCAL_FIRST
        heat = _HOT ** np.interp(1 + number / plan.warm_up, _COOLING, (1, 0))
        if heat < _HOT and not hot:
            hot = Mixture.around_points(likelihood.space, points[np.arange(len(points))], rng)
        local, order = early or number % 3 == 0, rng.permutation(len(points))
        for own, other in (halves := np.split(order, 2), halves[::-1]):
            mixture = start
            if number + plan.warm_up >= _LOCAL_FIRST // 2:
                fitted = Mixture.around_points(likelihood.space, points[other], rng)
                fitted = fitted.with_share_of(hot, _HOT_SHARE) if hot else fitted
                mixture = fitted.with_share_of(at_modes, _MODES_SHARE)
            weights = _move(likelihood, points, own, mixture, local, heat, rng)
            ln_weights += [weights] * (number >= 0 and not local)
        if number % 3 == 1:
            try_other_shapes(likelihood, points, order[: len(order) // 4], rng)
        if likelihood.space.pairs == 1:
            _exchange_angles(likelihood, points, rng)
        kept += [points[np.arange(len(points))]] * (number >= 0)
    return Chain(kept, np.concatenate(ln_weights))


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
    new = likelihood.at(y, u, beside=now, allowed=allowed + (0 if local else 3))
    taken = new.cost < now.cost + allowed
    points[chosen[taken]] = new[taken]
    return np.asarray(-new.cost / 2 - ln_density)


def _exchange_angles(likelihood: Likelihood, points: Points, rng: Generator) -> None:
    """A Gibbs step between a point and its twin, which has the same likelihood."""
    twins, ln_stretch = likelihood.space.with_angles_exchanged(points.y)
    ln_prior = likelihood.space.ln_prior(twins)
    taken = rng.logistic(size=len(points)) < ln_prior - points.ln_prior + ln_stretch
    points.y[taken], points.ln_prior[taken] = twins[taken], ln_prior[taken]


def ln_evidence(chain: Chain) -> tuple[float, float]:
    """With its standard error."""
    weights = np.exp(chain.ln_weights - (top := chain.ln_weights.max()))
    error = weights.std() / weights.mean() / math.sqrt(weights.size)
    return float(top + math.log(weights.mean())), float(error)
