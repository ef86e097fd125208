import numpy as np
import pytest
from helpers import seeds
from hypothesis import given
from pint.eventstats import hm, hmw
from scipy.stats import poisson

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.diagnostics import h_statistic, pulsation_p_value
from twinbeam.fit.statistic import deviance, residuals, variance_scale


def band(counts, variance=None):
    return Phaseogram("band", np.linspace(0, 1, len(counts) + 1), counts * 1.0, variance)


@given(seeds)
def test_deviance_is_twice_the_poisson_log_likelihood_ratio(seed):
    rng = np.random.default_rng(seed)
    expected = rng.uniform(0.1, 5, 40)
    counts = rng.poisson(expected)
    wanted = 2 * (poisson.logpmf(counts, counts) - poisson.logpmf(counts, expected)).sum()
    assert deviance(band(counts), expected) == pytest.approx(wanted)
    assert np.sum(residuals(band(counts), expected) ** 2) == pytest.approx(wanted)


def test_a_common_weight_changes_nothing():
    counts, expected = np.random.default_rng(0).poisson(3, 40), np.full(40, 2.5)
    weighted = band(0.3 * counts, 0.09 * counts)
    assert deviance(weighted, 0.3 * expected) == pytest.approx(deviance(band(counts), expected))


def test_the_variance_scale_wraps_round_the_turn():
    counts, variance = np.random.default_rng(1).uniform(1, 9, (2, 30))
    window = [26, 27, 28, 29, 0, 1, 2, 3, 4]
    prior = 5 * variance.sum() / counts.sum()
    wanted = (variance[window].sum() + prior) / (counts[window].sum() + 5)
    assert variance_scale(band(counts, variance))[0] == pytest.approx(wanted)


def test_h_statistic_is_pints():
    rng = np.random.default_rng(2)
    phases = np.append(rng.random(3000), rng.normal(0.3, 0.03, 300)) % 1
    weights, index = rng.random(phases.size), (phases * 2000).astype(int)
    assert h_statistic(band(np.bincount(index, None, 2000))) == pytest.approx(hm(phases), rel=0.01)
    weighted = band(np.bincount(index, weights, 2000), np.bincount(index, weights**2, 2000))
    assert h_statistic(weighted) == pytest.approx(hmw(phases, weights), rel=0.01)


def test_flat_profiles_have_uniform_p_values():
    rng = np.random.default_rng(3)
    p = [pulsation_p_value([band(rng.poisson(mu, 50)) for mu in (2, 900)]) for _ in range(1500)]
    assert np.mean(np.less(p, 0.05)) == pytest.approx(0.05, abs=0.02)
    assert np.mean(np.less(p, 0.5)) == pytest.approx(0.5, abs=0.06)
