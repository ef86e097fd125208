"""Whether the draws can be trusted, and the evidence that comes with them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from arviz_stats.base import array_stats
from numpy.random import Generator
from scipy.optimize import brentq
from scipy.special import expit

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior.marginal import Points
from twinbeam.inference.posterior.space import ORIGIN, Space


class Round(NamedTuple):
    """A stretch of one run's chains, with one proposal."""

    points: Points
    """Step after step, with a point of each chain for each."""
    chains: int
    """How many chains there are."""
    ln_weights: Array
    """Of those points: ln of the posterior's density, before normalising, over the proposal's."""
    offered_ln_weights: Array
    """The same for independent draws from the proposal."""


class Diagnosis(NamedTuple):
    r_hat: float
    effective_size: float
    """These two are the worst of any coordinate."""
    ln_evidence: float
    ln_evidence_error: float


def mixing(traces: Array) -> tuple[float, float]:
    """Rank-normalised split R̂ and the bulk effective size (Vehtari et al. 2021), at their worst.

    The axes are coordinate, chain and step. A chain that never moves gives an infinite R̂.
    """
    with np.errstate(all="ignore"):
        r_hats, sizes = array_stats.rhat(traces), array_stats.ess(traces)
    worst = np.where(np.isnan(r_hats), np.inf, r_hats).max()
    return float(worst), float(np.fmax(sizes, 1).min())


def bridged_evidence(rounds: Sequence[Round]) -> float:
    """ln Z by bridge sampling (Meng & Wong 1996), which needs no weight to be truncated."""
    drawn = np.concatenate([own.ln_weights for own in rounds])
    offered = np.concatenate([own.offered_ln_weights for own in rounds])
    ln_odds = math.log(drawn.size / offered.size)

    def excess(ln_z: float) -> float:
        return float(expit(offered + ln_odds - ln_z).sum() - expit(ln_z - ln_odds - drawn).sum())

    return float(brentq(excess, drawn.min() - 1e3, max(drawn.max(), offered.max()) + 1e3))


def traces_of(y: Array, space: Space) -> Array:
    """For `mixing`, from points of the whole space whose axes are step and chain.

    Every coordinate is there, in a form that neither a whole turn nor the order of pairs changes.
    """
    y, sines = y.copy(), np.sin(y[..., ORIGIN])
    y[..., ORIGIN] = np.cos(y[..., ORIGIN])
    pairs = [np.dstack([y[..., space.of_pair(k)], sines[..., k]]) for k in range(space.pairs)]
    return np.dstack([y[..., : space.of_pair(0).start], *np.sort(pairs, axis=0)]).T


def diagnose(runs: Sequence[Sequence[Round]], space: Space, rng: Generator) -> Diagnosis:
    chains = []
    for rounds in runs:
        y = space.unfolded(np.vstack([own.points.y for own in rounds]), rng)
        chains.append(y.reshape(-1, rounds[0].chains, space.size))
    r_hat, size = mixing(traces_of(np.hstack(chains), space))
    ln_evidences = list(map(bridged_evidence, runs))
    # Two runs can agree by luck, but the error is no less than that of so many draws.
    error = max(np.std(ln_evidences, ddof=1) / math.sqrt(len(runs)), size**-0.5)
    return Diagnosis(r_hat, size, float(np.mean(ln_evidences)), float(error))
