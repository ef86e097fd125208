"""The prior that makes a beam's rate fall as its site recedes."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.inference.posterior.shapes import band_parameters, falling_shape, shape_priors
from twinbeam.inference.posterior.space import SPEED, THETA_A, Space
from twinbeam.model.equations import ln_count_rate
from twinbeam.model.kernel.falling import SCRATCH_ROWS, make_falling
from twinbeam.model.kernel.pivoted import PLACES, WIDTH
from twinbeam.model.priors import Priors

SPACE = Space(Priors(), 1)
MEAN, SPREAD = shape_priors(Priors(), "plsec", 1, 1, 1)
seeds = st.integers(0, 10_000)


def drawn(seed):
    rng = np.random.default_rng(seed)
    return SPACE.draw(1, rng)[0], MEAN + 1.5 * SPREAD * rng.normal(size=WIDTH)


def rises(y, shape):
    """The most that ln C gains in a step towards greater ε, by the literal equations."""
    band, approach = band_parameters(SPACE.working(y), shape, "plsec"), y[SPEED] * np.sin(y[0])
    epsilon = np.geomspace(1 / (1 + approach), 1 / (1 - approach), 40) / band.gamma
    ln_rates = ln_count_rate(np.linspace(20, 180, 17), epsilon, band, "plsec")
    return np.diff(np.maximum(ln_rates, ln_rates.max() - 50), axis=0).max()


@given(seeds)
def test_at_a_fixed_angle_the_rate_falls_as_the_site_recedes(seed):
    y, shape = drawn(seed)
    assert rises(y, falling_shape(SPACE.working(y), shape, SPREAD)) < 1e-9


def test_the_normal_priors_alone_let_it_rise():
    assert np.mean([rises(*drawn(seed)) > 0 for seed in range(40)]) > 0.5


def test_a_shape_that_falls_well_stays_as_it_is():
    y, shape = drawn(0)[0], MEAN.copy()
    y[THETA_A], shape[[PLACES["eta1"], PLACES["alpha1"]]] = math.radians(30), (-4, -0.2)
    assert falling_shape(SPACE.working(y), shape, SPREAD / 30) == pytest.approx(shape, abs=1e-4)


@given(seeds)
def test_the_slopes_are_those_of_finite_differences(seed):
    y, shape = drawn(seed)
    geometry, slopes = SPACE.working(y), np.empty((SCRATCH_ROWS, WIDTH))
    make_falling(shape, SPREAD, np.asarray(geometry)[0], np.empty(WIDTH), slopes)
    ahead, behind = (
        np.array([falling_shape(geometry, shape + step, SPREAD) for step in size * np.eye(WIDTH)])
        for size in (1e-5, -1e-5)
    )
    assert slopes[:WIDTH] == pytest.approx((ahead - behind).T / 2e-5, rel=1e-3, abs=1e-4)
