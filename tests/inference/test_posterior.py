"""The physical solution: its priors, its symmetries, its summaries and whole fits."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import logsumexp, softmax

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.statistic import deviance
from twinbeam.inference.intervals.record import Sampling
from twinbeam.inference.posterior import sampler
from twinbeam.inference.posterior.anchored import anchored_likelihood
from twinbeam.inference.posterior.convergence import Diagnosis
from twinbeam.inference.posterior.draws import Draws, geometry_values
from twinbeam.inference.posterior.folded import FoldedSpace, with_angles_exchanged
from twinbeam.inference.posterior.marginal import MarginalLikelihood
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.record import BayesFactor, Posterior
from twinbeam.inference.posterior.shapes import band_parameters, shape_priors
from twinbeam.inference.posterior.space import LAG, ORIGIN, SPEED, THETA_A, Space
from twinbeam.inference.posterior.summaries import credible_interval
from twinbeam.inference.posterior.systematic import SPLIT_OFF
from twinbeam.inference.posterior.words import (
    credible_in_words,
    median_and_ends,
    posterior_lines,
    remarks,
)
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.priors import Priors
from twinbeam.model.table import Normal

SPACE, EDGES = Space(Priors(), 1), np.linspace(0, 1, 61)
seeds = st.integers(0, 10_000)


def band_at(y, model="plsec"):
    """With the beam shape at the centre of its priors."""
    return band_parameters(SPACE.working(y), shape_priors(Priors(), model, 1, 1, 1)[0], model)


def pulses(y, model="plsec"):
    return beam_counts(EDGES, band_at(y, model), math.degrees(y[THETA_A]), model, 20)


def test_the_priors_are_the_distributions_that_they_are_said_to_be():
    priors, levels = Priors(widths=2), np.linspace(0.01, 0.99, 9)[:, None]
    z, half_normal = priors.marginals(["z"]), stats.truncnorm(0, 1.5, scale=2)
    assert z.quantiles(levels) == pytest.approx(half_normal.ppf(levels), abs=1e-4)
    assert z.ln_density(levels) == pytest.approx(half_normal.logpdf(levels[:, 0]), abs=1e-4)
    cosines = np.cos(np.radians(priors.marginals(["theta_c_deg"]).quantiles(levels)))
    assert cosines == pytest.approx(1 - 2 * levels, abs=1e-4)


@given(seeds)
def test_the_prior_in_the_samplers_coordinates_has_the_right_jacobian(seed):
    [y] = SPACE.clip(SPACE.draw(1, np.random.default_rng(seed)))
    steps = 1e-7 * np.eye(y.size)
    jacobian = [(SPACE.natural(y + step) - SPACE.natural(y - step)) / 2e-7 for step in steps]
    plain = SPACE.marginals.ln_density(SPACE.natural(y))
    assert SPACE.ln_prior(y) == pytest.approx(plain + np.linalg.slogdet(jacobian)[1], abs=1e-4)


@given(seeds, st.sampled_from(["plsec", "mlp"]))
def test_the_mirror_that_is_removed_gives_the_same_profile(seed, model):
    [y] = SPACE.clip(SPACE.draw(1, np.random.default_rng(seed)))
    y[LAG] *= -1
    mirrored = SPACE.clip(y)
    assert mirrored[LAG] >= 0
    expected = pulses(y, model)[::-1]
    assert pulses(mirrored, model) == pytest.approx(expected, abs=1e-6 * expected.max())


def test_a_credible_interval_has_equal_tails_also_across_the_end_of_a_turn():
    normal = stats.norm.ppf(np.linspace(0, 1, 20_001)[1:-1])
    plain = credible_interval("rho", 1 + 0.1 * normal, 1.0, 1 + 0.3 * normal)
    assert plain.pieces[90] == [pytest.approx((1 - 0.1645, 1 + 0.1645), abs=1e-3)]
    assert (plain.median, plain.narrowing) == pytest.approx((1, 3))
    turned = credible_interval("t0", (0.98 + 0.1 * normal) % 1, 0.9, 0.11 * normal)
    assert turned.contains(0.1, 90)
    assert not turned.contains(0.5, 90)
    assert credible_in_words(turned) == "0.98 (0.81 to 1.15), prior only"


def test_a_small_far_mode_does_not_make_a_posterior_prior_only():
    rng = np.random.default_rng(0)
    values = np.append(rng.normal(0.3, 0.05, 930), rng.normal(2.6, 0.1, 70))
    assert not credible_interval("z", values, 0.3, np.abs(rng.normal(size=1000))).prior_only


def test_a_bayes_factor_decides_only_if_it_is_large_sure_and_converged():
    base = Sampling(True, 1.0, 0.0, 0.0, 0.1, {})

    def verdict(**changes):
        return BayesFactor.of(replace(base, **changes), base).verdict("first", "second")

    assert (verdict(ln_evidence=4), verdict(ln_evidence=-4)) == ("first", "second")
    for doubt in ({"ln_evidence": 2}, {"ln_evidence_error": 1}, {"converged": False}):
        assert verdict(**{"ln_evidence": 4} | doubt) == "undecided"


@pytest.fixture(scope="module")
def simulated():
    """One band from the literal equations, its truth, and its posterior."""
    values = {"theta_a_deg": 65, "ln_model_error": -3, "theta_c_deg": 75, "theta_q_deg": 95}
    values |= {"speed": 0.6, "ln_rho": -0.2, "z": 0.7, "ln_sigma_ver": -2, "t0": 0.45}
    y = SPACE.point(np.array([values[key] for key in SPACE.keys], float))
    y[ORIGIN] = 2.0
    pulsed = pulses(y).sum(axis=0)
    counts = np.random.default_rng(1).poisson(40 + 6000 * pulsed / pulsed.sum()).astype(float)
    bands = [Phaseogram("one", EDGES, counts, meta={"simulated": True})]
    found = fit_physical(bands, "plsec", Priors(), effort="quick")
    return bands, geometry_values(band_at(y), 65), found


def test_a_posterior_finds_what_a_profile_shows_directly(simulated):
    _, truth, found = simulated
    assert found.sampling.converged
    assert found.fit.flags == ["simulated"]
    assert remarks(found) == []
    for name in ("z_cos_theta_a", "rho_sin_theta_a"):
        assert found.shared[name].contains(truth[name], 90)
    assert found.shared["z_cos_theta_a"].narrowing > 2


def test_the_stored_draws_fit_the_data_through_the_literal_equations(simulated, tmp_path):
    [data], _, found = simulated
    paths = [tmp_path / name for name in ("fit.json", "intervals.json", "draws.ecsv")]
    found.write(*paths)
    read = Posterior.read(*paths)
    assert (read.fit, read.shared, read.sampling) == (found.fit, found.shared, found.sampling)
    like, angles = read.fit.best.bands[0].parameters, read.draws.columns["theta_a_deg"]
    deviances = [
        deviance(data, expected_counts(EDGES, read.draws.band(n, "one", like), angles[n], "plsec"))
        for n in range(30)
    ]
    assert 40 < np.median(deviances) < 110, "of 60 bins, with the noise of the draws themselves"


def test_the_fit_is_a_draw_from_the_middle_of_the_main_mode(simulated):
    found = simulated[2]
    row, [band] = found.draws.table.meta["row_of_fit"], found.fit.best.bands
    assert band.parameters == found.draws.band(row, "one", band.parameters)
    assert found.draws.table["mode"][row] == 1
    for name in ("theta_a_deg", "rho", "z", "gamma", "theta_c_deg", "theta_q_deg"):
        assert found.shared[name].contains(found.shared[name].best, 90), name
    assert sum(mode.weight for mode in found.intervals.modes) == pytest.approx(1)


@pytest.mark.parametrize("left", ["six rows", "no last line break", "six rows of an older file"])
def test_a_truncated_file_of_draws_is_refused(simulated, tmp_path, left):
    found, path = simulated[2], tmp_path / "draws.ecsv"
    found.draws.write(path, found.fit)
    older = DATA / "released/d4f5c55/physical/draws_plsec.ecsv"
    lines = (older if "older" in left else path).read_text().splitlines(True)
    path.write_text("".join(lines)[:-1] if "break" in left else "".join(lines[:-594]))
    with pytest.raises(InputError, match=r"draws\.ecsv: is not whole"):
        Draws.read(path)


def test_the_viewing_angle_is_stored_and_quoted_with_its_systematic_error(simulated, tmp_path):
    found, paths = simulated[2], [tmp_path / k for k in ("fit.json", "intervals.json", "d.ecsv")]
    found.write(*paths)
    stored = json.loads(paths[1].read_text())["theta_a_deg"]
    [(low, high)], [(least, most)] = stored["interval_90"], stored["interval_90_total"]
    assert 0 <= least <= low < high <= most <= 90
    assert most - least > high - low + 3
    assert f"({math.floor(least)} to {math.ceil(most)})" in "".join(posterior_lines(found))
    assert "theta_A" not in str(found)
    assert {name for name, own in found.shared.items() if own.interval_90_total} == set(SPLIT_OFF)


def test_an_older_posterior_says_that_it_lacks_the_systematic_error():
    names = "fit_plsec.json", "intervals_plsec.json", "draws_plsec.ecsv"
    older = Posterior.read(*(DATA / "released/d4f5c55/physical" / name for name in names))
    assert "without their systematic error" in remarks(older)[-1]


def test_an_outside_angle_enters_as_a_prior_and_is_declared(simulated):
    priors = Priors({"theta_a_deg": Normal(65, 1)})
    found = fit_physical(simulated[0], "plsec", priors, effort="quick")
    assert found.intervals.theta_a_deg.pieces[90] == [pytest.approx((63.4, 66.6), abs=0.6)]
    assert found.intervals.theta_a_deg.prior_only
    assert found.intervals.theta_a_deg.interval_90_total is None
    assert "the viewing angle has the prior 65 +- 1 deg" in remarks(found)


@pytest.mark.parametrize(
    ("counts", "remark"),
    [
        ([50] * 22, "no significant pulsation"),
        ([0] * 30 + [1] + [0] * 9, "no significant pulsation"),
        ([3] * 49 + [10**9], "the beams alone do not fit"),
    ],
    ids=["flat", "one photon", "one huge bin"],
)
def test_data_that_no_beam_made_still_give_a_result_that_says_so(counts, remark, tmp_path):
    """A whole run makes this solution by default, and must not stop at it."""
    data = Phaseogram("odd", np.linspace(0, 1, len(counts) + 1), np.array(counts, float))
    found = fit_physical([data], "plsec", Priors(), effort="quick")
    found.write(*(tmp_path / name for name in ("fit.json", "intervals.json", "draws.ecsv")))
    assert any(remark in said for said in remarks(found)), remarks(found)
    assert not found.reliable
    assert bool(posterior_lines(found)) == found.fit.pulsed


def test_a_users_shape_has_its_own_parameters_drawn(simulated, own_shapes):
    found = fit_physical(simulated[0], "ring", Priors(), effort="quick")
    assert found.draws.columns["one.own1"].std() > 0
    assert found.fit.best.deviance < 120


def test_the_folded_prior_unfolds_to_the_prior():
    rng, folded = np.random.default_rng(0), FoldedSpace(Priors(), 1)
    y = SPACE.draw(20_000, rng)
    back = folded.unfolded(folded.folded(y), rng)
    for place in range(SPACE.size):
        assert stats.ks_2samp(y[:, place], back[:, place]).statistic < 0.015
    assert np.mean(np.abs(back - y)[:, THETA_A] > 1e-6) > 0.1
    assert np.isfinite(folded.ln_prior(folded.folded(y))).all()


@given(seeds)
def test_the_folded_prior_is_that_of_both_twins_and_the_profile_is_theirs(seed):
    rng, folded = np.random.default_rng(seed), FoldedSpace(Priors(), 1)
    [y] = SPACE.clip(SPACE.draw(1, rng))
    [back] = folded.unfolded((own := folded.folded(y))[None], rng)
    total = pulses(y).sum(axis=0)
    assert pulses(back).sum(axis=0) == pytest.approx(total, abs=1e-6 * total.max())
    twins, ln_priors = with_angles_exchanged(y)[0], []
    for point in (y, twins) if twins[SPEED] < 1 else (y,):
        steps = 1e-8 * np.eye(y.size)
        slopes = [folded.difference(*folded.folded(point + [[1], [-1]] * step)) for step in steps]
        ln_priors.append(SPACE.ln_prior(point) - np.linalg.slogdet(np.divide(slopes, 2e-8))[1])
    assert folded.ln_prior(own) == pytest.approx(logsumexp(ln_priors), abs=1e-3)


def test_a_faint_pulse_has_the_posterior_of_plain_importance_sampling():
    """Chains that all started at the modes gave θQ half its true width."""
    rng, centres = np.random.default_rng(0), (EDGES[1:] + EDGES[:-1]) / 2
    counts = rng.poisson(12 + 9 * np.exp(-(((centres - 0.4) / 0.1) ** 2) / 2)).astype(float)
    bands = [Phaseogram("faint", EDGES, counts)]
    likelihood, y = MarginalLikelihood(bands, "plsec", SPACE, 1.0), SPACE.draw(25_000, rng)
    ln_weights = -likelihood.at(y, likelihood.plain_shapes(len(y)), 8).values / 2
    exact = dict(
        zip(SPACE.keys, SPACE.natural(rng.choice(y, 3000, p=softmax(ln_weights))).T, strict=True)
    )
    found = fit_physical(bands, "plsec", Priors(), effort="quick")
    ln_evidence = logsumexp(ln_weights) - math.log(len(y))
    assert found.sampling.ln_evidence == pytest.approx(ln_evidence, abs=0.5)
    for name in ("theta_a_deg", "theta_q_deg", "speed"):
        assert 0.8 < np.mean([found.shared[name].contains(v, 90) for v in exact[name]]) < 0.97


@pytest.mark.parametrize(("r_hat", "rounds"), [(1.01, 1), (1.03, 2), (1.2, 4)])
def test_a_run_that_has_not_converged_goes_on_up_to_its_budget(
    simulated, monkeypatch, r_hat, rounds
):
    plan, seen = PLANS["quick"]._replace(hops=1, warm_up=0, rounds=2), []

    def diagnose(*_):
        seen.append(r_hat)
        return Diagnosis(r_hat, 500, 0, 0)

    monkeypatch.setattr(sampler, "diagnose", diagnose)
    sampler.sample(anchored_likelihood(simulated[0], "plsec", SPACE, plan, 0), plan, 0)
    assert len(seen) == rounds


def test_no_azimuth_of_the_beam_is_preferred():
    """A prior about 90° held faint data there, and bright data then moved elsewhere."""
    drawn = SPACE.natural(SPACE.draw(4000, np.random.default_rng(0)))
    azimuths = drawn[:, SPACE.keys.index("theta_q_deg")] % 360
    assert stats.kstest(azimuths, stats.uniform(0, 360).cdf).pvalue > 0.01


def test_an_azimuth_with_two_modes_is_not_quoted_beyond_a_turn():
    drawn = np.append(np.linspace(340, 359, 600), np.linspace(160, 175, 400))
    median, low, high = median_and_ends(credible_interval("theta_q_deg", drawn, 350, None))
    assert -20 <= float(low) < float(median) < 0 < 170 < float(high) <= 180
