"""Whether the draws can be trusted, and the evidence that comes with them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.intervals.record import Sampling
from twinbeam.inference.posterior.marginal import Points
from twinbeam.inference.posterior.record import failed_checks
from twinbeam.inference.posterior.space import ORIGIN, Space
from twinbeam.inference.posterior.summaries import unwrapped
from twinbeam.model.priors import CONSTANTS, DEFAULTS

_AIMED_R_HAT = 1.01


class Sweep(NamedTuple):
    """A population, after each of its points has been offered a move."""

    points: Points
    ln_weights: Array
    """Of the proposals, if they were an importance sample."""


Chain = list[Sweep]


def r_hat(chains: Sequence[Array]) -> float:
    """Rank-normalised split-R̂ (Vehtari et al. 2021), of chains in the order of their draws."""
    halves = np.array([half for own in chains for half in np.split(own[: own.size // 2 * 2], 2)])
    largest = 1.0
    for values in (halves, np.abs(halves - np.median(halves))):
        # Ties share their mean rank. scipy.stats takes as long to import as a tenth of a quick fit.
        ordered = np.sort(values, axis=None)
        ranks = (ordered.searchsorted(values) + ordered.searchsorted(values, "right") + 1) / 2
        scores = ndtri((ranks - 3 / 8) / (values.size + 1 / 4))
        within, between = scores.var(axis=1, ddof=1).mean(), scores.mean(axis=1).var(ddof=1)
        largest = max(largest, math.sqrt(1 + between / max(within, 1e-12)))
    return largest


def _largest_r_hat(chains: Sequence[Chain], space: Space) -> float:
    ys = np.array([np.vstack([sweep.points.y for sweep in chain]) for chain in chains])
    ys[..., ORIGIN] = unwrapped("t0", ys[..., ORIGIN] / math.tau)
    # Two pairs may change places, so only what they have in common is compared.
    return max(r_hat(list(ys[..., k])) for k in range(space.size if space.pairs == 1 else 2))


def _importance(sweeps: Sequence[Sweep]) -> tuple[float, float]:
    """ln of the evidence and the effective sample size, with truncated weights (Ionides 2008)."""
    ln_weights = np.concatenate([sweep.ln_weights for sweep in sweeps])
    weights = np.exp(ln_weights - (top := ln_weights.max()))
    weights = np.minimum(weights, weights.mean() * math.sqrt(weights.size))
    return float(top + math.log(weights.mean())), float(weights.sum() ** 2 / (weights @ weights))


def are_enough(chains: Sequence[Chain], space: Space, effective: float) -> bool:
    """A few large weights mean that proposals still find ground that the populations lack."""
    size = _importance([sweep for chain in chains for sweep in chain])[1]
    return size >= effective and _largest_r_hat(chains, space) < _AIMED_R_HAT


def sampling(chains: Sequence[Chain], search_costs: Sequence[float], space: Space) -> Sampling:
    ln_evidence, size = _importance([sweep for chain in chains for sweep in chain])
    apart = float(np.ptp([_importance(chain)[0] for chain in chains]))
    largest, gap = _largest_r_hat(chains, space), float(np.ptp(search_costs))
    return Sampling(
        converged=not failed_checks(largest, gap, size),
        r_hat=largest,
        search_gap=gap,
        ln_evidence=ln_evidence,
        ln_evidence_error=max(size**-0.5, apart / 2),
        priors={name: space.priors.normal(name) for name in DEFAULTS},
        effective_size=size,
        constants={name: getattr(space.priors, name) for name in CONSTANTS},
    )
