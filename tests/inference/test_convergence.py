"""The sampler's diagnostics and evidence, and the systematic error, against known answers."""

import numpy as np
import pytest
from scipy import stats

from twinbeam.inference.posterior.convergence import Round, bridged_evidence, mixing, traces_of
from twinbeam.inference.posterior.space import Space
from twinbeam.inference.posterior.systematic import (
    SystematicError,
    displaced,
    shortest_90,
    total_intervals,
)
from twinbeam.model.priors import Priors


def test_r_hat_sees_chains_that_differ_in_place_or_in_width_or_that_drift():
    first, second = np.random.default_rng(0).normal(size=(2, 2000))
    r_hat, size = mixing(np.array([[first, second]]))
    assert r_hat < 1.01
    assert size == pytest.approx(4000, rel=0.15)
    for other in (second + 1, second * 3, second + np.linspace(-2, 2, 2000)):
        assert mixing(np.array([[first, other]]))[0] > 1.05


def test_chains_that_never_move_have_not_converged():
    places = np.random.default_rng(0).normal(size=(1, 200, 1))
    r_hat, size = mixing(np.repeat(places, 50, axis=2))
    assert r_hat > 2
    assert size < 300


@pytest.mark.parametrize("place", range(16))
def test_with_two_pairs_every_coordinate_is_checked(place):
    space = Space(Priors(), 2)
    y = space.draw(2000, np.random.default_rng(0)).reshape(500, 4, 16)
    y[..., 2:9] += 10 * (np.arange(7) != 5)  # The pairs differ, but for their phases.
    swapped = y.copy()
    swapped[:, 0, 2:] = np.roll(y[:, 0, 2:], 7, axis=1)
    assert mixing(traces_of(swapped, space))[0] < 1.02
    y[:, 0, place] = np.quantile(y[..., place], 0.97)
    assert mixing(traces_of(y, space))[0] > 1.05


def test_the_bridge_gives_the_evidence_where_the_weights_have_no_variance():
    rng, target, proposal = np.random.default_rng(0), stats.norm(0, 3), stats.norm()
    drawn, offered = (each.rvs((20_000, 3), rng) for each in (target, proposal))
    weights = [7 + (target.logpdf(x) - proposal.logpdf(x)).sum(axis=1) for x in (drawn, offered)]
    assert bridged_evidence([Round(None, 1, *weights)]) == pytest.approx(7, abs=0.06)


def test_the_scatter_leaves_an_isotropic_line_of_sight_isotropic():
    rng = np.random.default_rng(0)
    moved = displaced(np.degrees(np.arccos(rng.random(20_000))), SystematicError(0, 20), rng)
    assert stats.kstest(np.cos(np.radians(moved)), "uniform").pvalue > 0.01
    moved = displaced(np.full(20_000, 50.0), SystematicError(9, 5), rng)
    assert (moved.mean(), moved.std()) == pytest.approx((59, 5), rel=0.03)


def test_the_shortest_interval_reaches_the_most_probable_end():
    values = stats.expon.ppf(np.linspace(0, 1, 5000, endpoint=False))
    assert shortest_90(values) == pytest.approx((0, np.log(10)), abs=0.01)


def test_the_products_that_a_profile_shows_are_held_in_the_total_error():
    given = {"theta_a_deg": 40, "rho": 1, "z": 0.5, "sigma_ver": 0.1, "speed": 0.5}
    given |= {"d": 1.25**0.5, "theta_b_deg": 63.435}
    columns = {name: np.full(500, float(value)) for name, value in given.items()}
    total = total_intervals(columns, np.random.default_rng(0), SystematicError(0, 1))
    step, angle = np.radians(1.645), np.radians(40)
    assert total["theta_a_deg"] == pytest.approx((40 - 1.645, 40 + 1.645), abs=0.1)
    assert np.ptp(total["rho"]) == pytest.approx(2 * step / np.tan(angle), rel=0.03)
    assert np.ptp(total["z"]) == pytest.approx(step * np.tan(angle), rel=0.03)
