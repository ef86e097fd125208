"""Draws of the shared geometry, by Metropolis-Hastings chains in independent runs.

A run goes in rounds. Within each its proposal is a fixed mixture, which is fitted to the rounds
before, and so settles (adaptive MCMC: Roberts & Rosenthal 2007). The chains mostly take
independent draws from that mixture, and else steps shaped like its components.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import logsumexp

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior.anchored import AnchoredLikelihood
from twinbeam.inference.posterior.convergence import Diagnosis, Round, diagnose
from twinbeam.inference.posterior.exploration import Explored
from twinbeam.inference.posterior.marginal import Points
from twinbeam.inference.posterior.mixture import Mixture
from twinbeam.inference.posterior.plans import Plan
from twinbeam.inference.posterior.proposal import Trials
from twinbeam.inference.posterior.record import failed_checks

_STREAM = 1_000_006
_CHAINS, _JUMPS = 2, 8
"""In each run; and the independent proposals in each step of a chain."""
_WALKS_EVERY = 3
_FIRST_STEPS, _MORE_STEPS = 150, 30
"""Of each chain in the first round, and how many more each round has than the last."""
_DROPPED = 1 / 3
"""Of the rounds after the warm-up, the first are not kept either."""
_WIDE_SHARE, _OTHERS_SHARE, _ALONE = 0.08, 0.3, 3
"""A run that still falls short after _ALONE rounds also proposes what the next run has found."""
_NEGLIGIBLE = 5.0
"""A proposal whose ln weight is this far below the mean need not be known exactly."""
_AIMED_R_HAT = 1.02


class Sampled(NamedTuple):
    points: Points
    """In the space that was sampled."""
    diagnosis: Diagnosis


def sample(
    likelihood: AnchoredLikelihood,
    plan: Plan,
    seed: int,
    advance: Callable[[], object] = lambda: None,
) -> Sampled:
    """`advance` counts the rounds."""
    *rngs, rng = np.random.default_rng([seed, _STREAM]).spawn(plan.runs + 1)
    runs = [_Run(likelihood, *own) for own in zip(likelihood.survey.runs, rngs, strict=True)]
    for _ in range(plan.warm_up):
        for run in runs:
            run.offer(run.fitted, _FIRST_STEPS * _CHAINS * _JUMPS)
        advance()
    usual = plan.rounds * likelihood.space.pairs
    for number in range(max(usual, 2 * plan.rounds)):
        proposals = [run.fitted for run in runs]
        for k, (run, own) in enumerate(zip(runs, proposals, strict=True)):
            shared = own.with_share_of(proposals[k - 1], _OTHERS_SHARE)
            run.go_on(own if number < _ALONE else shared, _FIRST_STEPS + number * _MORE_STEPS)
        if number < usual:
            advance()
        kept = [run.rounds[int((number + 1) * _DROPPED) :] for run in runs]
        found = diagnose(kept, likelihood.space, rng)
        if found.r_hat < _AIMED_R_HAT and found.effective_size >= plan.effective:
            break
        if number + 1 >= usual and not failed_checks(found.r_hat, 0, found.effective_size):
            break
    return Sampled(Points.joined([own.points for rounds in kept for own in rounds]), found)


class _Offer(NamedTuple):
    mixture: Mixture
    points: Points
    ln_weights: Array


class _Run:
    def __init__(self, likelihood: AnchoredLikelihood, explored: Explored, rng: Generator) -> None:
        self._likelihood, self._wide, self._rng = likelihood, explored.wide, rng
        self._trials, self._ln_evidence = Trials(), -math.inf
        own = Mixture.around_points(likelihood.space, explored.points, rng)
        self.fitted = own.with_share_of(self._wide, 0.25)
        self.rounds: list[Round] = []

    def offer(self, mixture: Mixture, count: int) -> _Offer:
        """Independent draws, some from the exploration's wide mixture. They renew `fitted`."""
        mixture = mixture.with_share_of(self._wide, _WIDE_SHARE)
        y = mixture.draw_points(count, self._rng)
        ln_densities = mixture.ln_density(y)
        points = self._likelihood.at(y, -2 * (self._ln_evidence - _NEGLIGIBLE + ln_densities))
        ln_weights = -points.cost / 2 - ln_densities
        self._ln_evidence = float(logsumexp(np.sort(ln_weights)[:-5])) - math.log(count)
        self._trials.add(points, ln_weights)
        self.fitted = self._trials.mixture(self._likelihood.folded, self._rng)
        return _Offer(mixture, points, ln_weights)

    def go_on(self, mixture: Mixture, steps: int) -> None:
        """Add a round. New chains start from draws of the proposal."""
        mixture, offered, ln_weights = self.offer(mixture, steps * _CHAINS * _JUMPS)
        lots = ln_weights + self._rng.exponential(1, ln_weights.size)
        before = self.rounds[-1].points if self.rounds else offered[lots > np.median(lots)]
        now, kept, kept_weights = before[np.arange(-_CHAINS, 0)], [], []
        for step, jumps in enumerate(np.arange(lots.size).reshape(-1, _CHAINS, _JUMPS).tolist()):
            if step % _WALKS_EVERY == 0:
                self._walk(now, mixture)
                own = -now.cost / 2 - mixture.ln_density(now.y)
            for chain, rows in enumerate(jumps):
                for row in rows:
                    if lots[row] > own[chain]:
                        own[chain], now[chain] = ln_weights[row], offered[row]
            kept.append(now[np.arange(_CHAINS)])
            kept_weights.append(own.copy())
        weights = np.concatenate(kept_weights)
        self.rounds.append(Round(Points.joined(kept), _CHAINS, weights, ln_weights))

    def _walk(self, now: Points, mixture: Mixture) -> None:
        y, ln_ratio = mixture.walk(now.y, self._rng)
        highest = now.cost + 2 * (ln_ratio + self._rng.exponential(1, len(y)))
        new = self._likelihood.at(y, highest)
        now[new.cost < highest] = new[new.cost < highest]
