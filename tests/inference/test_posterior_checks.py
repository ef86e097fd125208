"""What is said of a posterior beside its intervals: its curves, its modes and its bands."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, made_up_fit, made_up_posterior, made_up_results, seeds, with_posteriors
from hypothesis import given

import twinbeam
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.statistic import deviance
from twinbeam.inference.posterior.agreement import stray_band
from twinbeam.inference.posterior.beaming import unlikely_shares
from twinbeam.inference.posterior.predictive import Curve, _Error
from twinbeam.inference.posterior.separation import described, mode_numbers
from twinbeam.inference.posterior.words import remarks
from twinbeam.model.priors import Priors
from twinbeam.report.findings import findings

EDGES = np.linspace(0, 1, 101)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2


@pytest.fixture(scope="module")
def released():
    return twinbeam.load_fit(DATA / "released/d4f5c55/physical/fit_plsec.json")


def test_predictive_curves_fit_the_counts_where_the_beams_alone_do_not(released):
    for data, curves in zip(released.profile._bands, released.predictive(20), strict=True):
        assert curves.shape == (20, data.counts.size)
        assert np.median([deviance(data, curve) for curve in curves]) < 1.5 * data.counts.size
    assert np.array_equal(released.predictive(2, seed=1), released.predictive(2, seed=1))


def test_a_draws_beams_are_those_of_its_row(released):
    model, row = released.beam_model(draw=7), released.draws()[7]
    assert model.theta_a_deg == row["theta_a_deg"]
    assert (model.parameters["mid"]["rho"], model.parameters["mid"]["ln_n0"]) == (
        row["rho"],
        row["mid.ln_n0"],
    )
    for call in (lambda: released.beam_model(draw=600), lambda: released.predictive(2.5)):
        with pytest.raises(twinbeam.InputError, match="Give a whole number"):
            call()


def test_the_models_error_has_the_moments_of_gaussian_process_regression():
    rng, size = np.random.default_rng(0), 0.05
    beams = 3000 * (0.1 + np.sin(np.pi * CENTRES) ** 2)
    counts = 500 + beams * (1 + 0.04 * np.sin(6 * np.pi * CENTRES))
    error = _Error([Phaseogram("a", EDGES, counts.round())], Priors(band_error=0), 1)
    curve = Curve(beams[None], np.full(100, 500.0), np.ones(100))
    drawn = np.array([error.draw([curve], size, rng) for _ in range(1500)])
    phases = (CENTRES - CENTRES[error._order[0]]) % 1
    prior = size**2 * np.exp(-np.abs(phases[:, None] - phases) / Priors().error_length)
    gain = prior @ np.linalg.inv(prior + np.diag(counts / beams**2))
    assert drawn.mean(axis=0) == pytest.approx(gain @ np.log((counts - 500) / beams), abs=0.004)
    assert drawn.std(axis=0) == pytest.approx(np.sqrt(np.diag(prior - gain @ prior)), rel=0.1)


@given(seeds)
def test_separate_modes_get_their_weights_and_one_mode_stays_whole(seed):
    rng = np.random.default_rng(seed)
    columns = {"theta_a_deg": rng.normal(50, 10, 1500), "speed": rng.random(1500)}
    columns |= {"t0": rng.normal(0, 0.03, 1500) % 1, "z_cos_theta_a": rng.exponential(1, 1500)}
    assert (mode_numbers(columns) == 1).all()
    columns["t0"][:450] = (columns["t0"][:450] + 0.5) % 1
    columns["theta_a_deg"][:150] += 200
    modes = described(columns | {"mode": mode_numbers(columns)})
    assert [mode.weight for mode in modes] == pytest.approx([0.7, 0.2, 0.1], abs=0.01)
    assert modes[1].percentiles["t0"][1] == pytest.approx(0.5, abs=0.01)


def test_a_beam_that_is_brightest_behind_itself_or_when_receding_is_told(released):
    band = replace(released._fit.best.bands[0].parameters, psi0_deg=1e4, alpha=(0, 0))

    def shares(eta1, index0):
        return unlikely_shares(replace(band, eta=(eta1,), index=(index0,)), 60, "plsec")

    assert shares(-9, 0)["receding_share"] < 0.05 < 0.95 < shares(9, 0)["receding_share"]
    assert shares(0, 9)["away_share"] < 0.05 < 0.95 < shares(0, -9)["away_share"]


def pulses(name, rng, first=300, second=300, shift=0.0):
    def peak(at):
        return np.exp(12 * (np.cos(2 * np.pi * (CENTRES - at - shift)) - 1))

    return Phaseogram(name, EDGES, 1.0 * rng.poisson(50 + first * peak(0.1) + second * peak(0.6)))


@given(seeds)
def test_only_a_band_that_does_not_belong_is_named(seed):
    rng = np.random.default_rng(seed)
    bands = [pulses("a", rng, 400, 200), pulses("b", rng), pulses("c", rng, 100, 300)]
    assert stray_band(bands) is stray_band(bands[::2]) is stray_band(bands[:1]) is None
    assert stray_band([*bands, pulses("flat", rng, 0, 0)]) is None
    stray = stray_band([bands[0], pulses("b", rng, 900, 900, shift=0.1), bands[2]])
    assert (stray.name, stray.shift) == ("b", pytest.approx(0.1, abs=0.006))
    wave = 1.0 * rng.poisson(200 + 80 * np.sin(2 * np.pi * (CENTRES + rng.random())))
    assert stray_band([*bands, Phaseogram("wave", EDGES, wave)]).name == "wave"


def test_bands_that_disagree_make_a_posterior_unreliable_in_every_output():
    rng, found = np.random.default_rng(0), made_up_posterior(fit := made_up_fit())
    stray = stray_band([pulses("a", rng), pulses("b", rng), pulses("c", rng, shift=-0.08)])
    found = replace(found, intervals=replace(found.intervals, stray_band=stray))
    assert not found.reliable
    said = findings(with_posteriors(made_up_results(fit), plsec=found))
    for words in (*remarks(found), said.answers["Geometry?"].lead, " ".join(said.warnings)):
        assert "band 'c' lies -0.08" in words
