"""Goodness-of-fit tests against data simulated from the fit.

A deviance is not χ² where counts are low or weighted, and nobody knows how many of the parameters
are effective. So many replicas give each statistic's distribution at the truth, and a few that are
searched and fitted again show how far fitting moves it.

A search gains about equally from each doubling of its work, so the gain of those short searches is
extrapolated to the work spent on the real data. The p-values are the tails of a scaled χ² for the
deviance, and of a normal distribution for the runs, with the simulated means and variances.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import gammaincc, ndtr

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.effort import EFFORTS
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import FitResult
from twinbeam.fit.search.archive import Archive
from twinbeam.fit.search.explorer import Explorer
from twinbeam.fit.search.rounds import FRESH_SHARE
from twinbeam.fit.search.survey import known_solutions
from twinbeam.fit.shared.descent import Ties
from twinbeam.fit.statistic import deviance
from twinbeam.inference.goodness.fourier import Series, best_series
from twinbeam.inference.goodness.record import Goodness, Tests
from twinbeam.inference.replicas import Replicator
from twinbeam.model.equations import expected_counts
from twinbeam.model.working import Working

_REPLICAS, _REFITTED = 600, 6
_REFIT_SHARE = 0.04
"""Of the fit's own work, for each replica that is fitted."""
_MOST_STARTS = 8
_STREAM = 1_000_002


class _Moments(NamedTuple):
    """Each holds the deviance and the number of runs."""

    observed: Array
    mean: Array
    variance: Array
    gain: float


def check_fit(bands: Sequence[Phaseogram], fit: FitResult, pool: Executor) -> Goodness:
    moments = list(pool.map(partial(_simulate, fit), range(len(bands)), bands))
    series = list(pool.map(best_series, bands))
    own = fit.form.parameters(fit.model, 2) - fit.form.parameters(fit.model, 1)
    each = tuple(
        _tests(data.name, data.counts.size, found, [yardstick], own)
        for data, found, yardstick in zip(bands, moments, series, strict=True)
    )
    observed, mean, variance, gain = (np.sum(v, axis=0) for v in zip(*moments, strict=True))
    # The replicas keep what the bands share, each worth 1. One band alone gains nothing from ΘA.
    shared = fit.parameters - own * len(bands) if len(bands) > 1 else 0
    together = _Moments(
        observed, mean - np.array([shared, 0]), variance * fit.overlap, float(gain) + shared
    )
    bins = sum(tests.bins for tests in each)
    joint = _tests("joint", bins, together, series, own * len(bands) + shared)
    return Goodness(each, joint, fit.simulated)


def _statistics(data: Phaseogram, expected: Array) -> Array:
    above = data.counts > expected
    return np.array([deviance(data, expected), (above != np.roll(above, 1)).sum()])


def _simulate(fit: FitResult, band: int, data: Phaseogram) -> _Moments:
    best, rng = fit.best, np.random.default_rng([fit.seed, _STREAM, band])
    expected = expected_counts(data.edges, best.bands[band].parameters, best.theta_a_deg, fit.model)
    source, known = Replicator(data, expected), known_solutions(fit, band)
    near = [x for x in known if abs(x.theta_a - known[0].theta_a) < math.radians(4)]
    at_truth = np.array([_statistics(source.draw(rng), expected) for _ in range(_REPLICAS)])
    starts = near[:_MOST_STARTS]
    replicas = (source.draw(rng) for _ in range(_REFITTED))
    changes = np.array([_effect_of_fitting(each, expected, fit, starts, rng) for each in replicas])
    gain, level = -changes[:, 0].mean(), at_truth.mean(axis=0)
    mean = np.maximum(level + changes.mean(axis=0), 0.05 * level)
    # A fitted χ² loses variance as it loses degrees of freedom.
    variance = (
        at_truth.var(axis=0) * [mean[0] / level[0], 1] + changes.var(axis=0, ddof=1) / _REFITTED
    )
    observed = np.array([best.bands[band].deviance, _statistics(data, expected)[1]])
    return _Moments(observed, mean, variance + 1e-9, float(gain))


def _effect_of_fitting(
    replica: Phaseogram, truth: Array, fit: FitResult, starts: Sequence[Working], rng: Generator
) -> Array:
    """The change in both statistics, from a short search that starts at the real data's minima.

    A search keeps finding ways to fit the noise, above all in faint data, and gains about as much
    with each doubling of its work. So its gain is extrapolated to the work that the real data had.
    """
    ties = Ties([Landscape(replica, fit.model, form=fit.form)])
    [land] = ties.held(starts[0][ties.places]) if fit.form.shared else ties.lands
    work = EFFORTS[fit.effort].for_form(fit.form).work
    explorer = Explorer(land, Archive(4, (float(starts[0].theta_a),)), rng)
    explorer.adopt(starts[0].copy(), 0)
    for x in starts:
        explorer.start_from(x)
    early, spent_early = explorer.archive.best(0), land.spent
    explorer.explore(spent_early + _REFIT_SHARE * work, np.ones(1), FRESH_SHARE, ())
    entries, unfitted = explorer.archive.cells[0], _statistics(replica, truth)
    if not entries:
        return np.zeros(2)
    change = _statistics(replica, land.likelihood("check").expected(entries[0].x)) - unfitted
    slope = (min(early, unfitted[0]) - entries[0].deviance) / math.log(land.spent / spent_early)
    further = max(slope * math.log(work / land.spent), 0)
    return change * (1 + further / max(-change[0], 1))


def _tests(name: str, bins: int, found: _Moments, series: Sequence[Series], fitted: int) -> Tests:
    (observed, runs), (mean, mean_runs) = found.observed.tolist(), found.mean.tolist()
    spread, runs_spread = np.sqrt(found.variance).tolist()
    return Tests(
        name=name,
        bins=bins,
        deviance=observed,
        expected_deviance=mean,
        deviance_spread=spread,
        # The tail of a scaled χ² with this mean and spread.
        deviance_p_value=float(gammaincc((mean / spread) ** 2, observed * mean / spread**2)),
        effective_parameters=found.gain,
        runs=int(runs),
        expected_runs=mean_runs,
        runs_spread=runs_spread,
        runs_p_value=float(ndtr((runs - mean_runs) / runs_spread)),
        fourier_harmonics=sum(each.harmonics for each in series),
        fourier_deviance=sum(each.deviance for each in series),
        delta_aic=observed + 2 * fitted - sum(each.aic for each in series),
    )
