"""Fits a run's proposal to all that it has tried, by population Monte Carlo (Cappé et al. 2008)."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points
from twinbeam.inference.posterior.mixture import Mixture

_FITTED, _COMPONENTS = 2500, (3, 9, 27)
"""The coarser fits cover what the finest has too few points to know of."""
_PATCHES, _PATCHES_SHARE = 20, 0.12


class Trials:
    """Points that were proposed independently, with their importance weights."""

    def __init__(self) -> None:
        self._points: list[Points] = []
        self._weights: list[Array] = []

    def add(self, points: Points, ln_weights: Array) -> None:
        """The largest weights are truncated, and the batch counts as its effective size."""
        ordered = np.sort(ln_weights[ln_weights > -np.inf])
        ceiling = ordered[-round(np.sqrt(ordered.size))]
        weights = np.exp(np.minimum(ln_weights - ceiling, 0))
        kept = weights > 1e-4
        self._points.append(points[kept])
        self._weights.append(weights[kept] * weights.sum() / (weights @ weights))

    def mixture(self, likelihood: MarginalLikelihood, rng: Generator) -> Mixture:
        """With more components where it falls farthest short (Raftery & Bao 2010)."""
        points, sums = Points.joined(self._points), np.cumsum(np.concatenate(self._weights))
        chosen = np.searchsorted(sums / sums[-1], (np.arange(_FITTED) + rng.random()) / _FITTED)
        distinct = points[np.unique(chosen)]
        fits = (Mixture.around_points(likelihood.space, distinct, rng, k) for k in _COMPONENTS)
        mixture, *others = (each.refined(points.y[chosen]) for each in fits)
        for count, other in enumerate(others, 2):
            mixture = mixture.with_share_of(other, 1 / count)
        worst = np.argsort(distinct.cost / 2 + mixture.ln_density(distinct.y))[:_PATCHES]
        patches = Mixture.around_modes(likelihood, distinct[worst], 1.0)
        patches = replace(patches, weights=np.full(worst.size, 1 / worst.size))
        return mixture.with_share_of(patches, _PATCHES_SHARE)
