"""Data like a band's own, drawn afresh from a fit. They are marked as simulated."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.effort import EffortName
from twinbeam.fit.forms import Choice, fit_form
from twinbeam.fit.result import FitResult
from twinbeam.fit.statistic import variance_scale
from twinbeam.inference.comparison.bootstrap import Replica
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import PAPERS
from twinbeam.model.parameters import MODELS

_STREAM = 1_000_003


class Replicator:
    """Raw counts are Poisson. Weighted counts are sums of a Poisson number of weights.

    A phaseogram does not keep its weights, so they are taken from a gamma distribution. Its scale
    gives each bin the data's variance, and its shape the data's scatter of variance about counts.
    """

    def __init__(self, data: Phaseogram, expected: Array) -> None:
        self._data, self._exposure = data.observed, data.exposure
        self._expected = expected if data.exposure is None else expected * data.exposure
        self._scale, variance = variance_scale(self._data), self._data.variance
        unweighted = variance is None or data.gaussian
        self._shape = math.inf if unweighted else self._weight_shape(np.asarray(variance))

    def _weight_shape(self, variance: Array) -> float:
        """k, from Var(variance - s counts) = μ s³ (k + 3)/(k + 1)².

        Only the fainter bins count: there the shape matters, and there s is steady.
        """
        scale, faint = self._scale, self._expected <= np.quantile(self._expected, 0.75)
        misses = ((variance - scale * self._data.counts) / scale)[faint]
        ratio = max(misses @ misses / (self._expected * scale)[faint].sum(), 1e-6)
        return max((1 + math.sqrt(1 + 8 * ratio)) / (2 * ratio) - 1, 0.05)

    def draw(self, rng: Generator) -> Phaseogram:
        shape, variance = self._shape, None
        if self._data.gaussian:
            counts, variance = rng.normal(self._expected, np.sqrt(self._scale)), self._scale
        elif shape == math.inf:
            counts = rng.poisson(self._expected).astype(float)
        else:
            unit = self._scale / (shape + 1)
            photons = rng.poisson(self._expected / (shape * unit))
            counts = rng.gamma(shape * photons, unit)
            variance = counts**2 * (shape + 1) / (shape * photons + 1)
        if not counts.any():  # An empty band cannot be fitted, and the real one was not empty.
            return self.draw(rng)
        meta = {**self._data.meta, "simulated": True}
        return replace(self._data, counts=counts, variance=variance, meta=meta).exposed(
            self._exposure
        )


def draw_bands(bands: Sequence[Phaseogram], truth: FitResult, rng: Generator) -> list[Phaseogram]:
    best, drawn = truth.best, []
    for data, band in zip(bands, best.bands, strict=True):
        expected = expected_counts(data.edges, band.parameters, best.theta_a_deg, truth.model)
        drawn.append(Replicator(data, expected).draw(rng))
    return drawn


def fit_replica(
    bands: Sequence[Phaseogram],
    truth: FitResult,
    number: int,
    effort: EffortName,
    threads: int = 1,
    form: Choice = PAPERS,
) -> Replica:
    """Draw data from a fit, and fit both models blind, with equal effort.

    Neither search knows the truth, which would give its own model a head start.
    """
    rng = np.random.default_rng([truth.seed, _STREAM, MODELS.index(truth.model), number])
    drawn, seed = draw_bands(bands, truth, rng), int(rng.integers(2**31))
    fits = (fit_form(drawn, m, form, effort=effort, seed=seed, threads=threads) for m in MODELS)
    return Replica(truth.model, effort, {fit.model: fit.best.deviance for fit in fits})
