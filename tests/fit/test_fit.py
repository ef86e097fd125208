import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from helpers import (
    CRAB_VIEW,
    DATA,
    crab_like,
    literal_counts,
    models,
    random_band,
    seeds,
    simulated,
)
from hypothesis import given

from twinbeam.data.binned.lightcurves import read_lightcurve
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit import limits, polish
from twinbeam.fit.fit_file import read_fit, write_fit
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.naming import named
from twinbeam.fit.polish import Finisher, literal_deviance
from twinbeam.fit.statistic import deviance
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.form import PAPERS
from twinbeam.model.working import from_working, place_of, to_working


def true_deviance(data, band):
    return deviance(data, expected_counts(data.edges, band, CRAB_VIEW, "plsec"))


@pytest.mark.parametrize("model", ["plsec", "mlp"])
def test_stored_parameters_give_back_the_deviance(fits, two_bands, model, tmp_path):
    write_fit(fits[model], tmp_path / "fit.json")
    stored = json.loads((tmp_path / "fit.json").read_text())
    assert (stored["format_version"], stored["model"]) == (1, model)
    assert [band["name"] for band in stored["bands"]] == ["low", "high"]
    assert stored["other_minima"]
    for minimum in (stored, *stored["other_minima"]):
        assert minimum["deviance"] == pytest.approx(sum(b["deviance"] for b in minimum["bands"]))
        assert minimum["deviance"] >= stored["deviance"]
        assert 0 < minimum["theta_a_deg"] < 90
        for data, band in zip(two_bands, minimum["bands"], strict=True):
            p = band["parameters"]
            counts = literal_counts(data.edges, p, minimum["theta_a_deg"], model)
            assert deviance(data, counts) == pytest.approx(band["deviance"], abs=0.5)
            assert max(p["rho"], abs(p["z"]), 2 * p["sigma_ver"]) <= 3


def test_the_curve_along_theta_a_holds_the_best_fit(fits):
    fit = fits["plsec"]
    angles = [point.theta_a_deg for point in fit.theta_a_curve]
    assert angles == sorted(angles)
    assert len(angles) >= 14
    assert min(point.deviance for point in fit.theta_a_curve) == pytest.approx(fit.best.deviance)


def test_a_fit_survives_its_file(fits, tmp_path):
    write_fit(fits["mlp"], tmp_path / "fit.json")
    assert read_fit(tmp_path / "fit.json") == fits["mlp"]
    assert "simulated" in fits["mlp"].flags


@pytest.mark.parametrize(
    ("content", "cause"),
    [('{"format_version": 2}', "Upgrade"), ('{"format_version": 1}', "not whole"), ("{", "JSON")],
)
def test_unreadable_fits(tmp_path, content, cause):
    (tmp_path / "fit.json").write_text(content)
    with pytest.raises(InputError, match=cause):
        read_fit(tmp_path / "fit.json")


@pytest.mark.usefixtures("tiny_effort")
def test_a_seed_gives_one_result_at_any_thread_count(fits, two_bands):
    assert fit_bands(two_bands, "mlp", effort="quick", threads=3) == fits["mlp"]
    assert fit_bands(two_bands, "mlp", effort="quick", seed=1).best != fits["mlp"].best


@pytest.mark.parametrize("shift", [0.0, 0.55])
def test_reaches_the_truth_at_any_phase_zero(shift):
    truths = [crab_like(t0=0.115 + shift), crab_like(t0=0.12 + shift, ln_n0=148, background=90)]
    bands = [simulated(str(k), truth, 100, seed=k) for k, truth in enumerate(truths)]
    fit = fit_bands(bands, "plsec", effort="quick", threads=2)
    assert fit.best.deviance <= sum(map(true_deviance, bands, truths))
    assert fit.pulsed
    assert "poor_fit" not in fit.flags
    for data, band in zip(bands, fit.best.bands, strict=True):
        beams = beam_counts(data.edges, band.parameters, fit.best.theta_a_deg, "plsec")
        first_pulse = np.abs((data.centres - shift + 0.5) % 1 - 0.5) < 0.15
        shares = beams[:, first_pulse].sum(axis=1) / beams.sum(axis=1)
        assert shares[0] > shares[1]


def test_one_band_of_uneven_bins():
    edges = np.linspace(0, 1, 61) ** 1.5 - 0.3
    data = simulated("uneven", crab_like(), 60, seed=4, edges=edges)
    fit = fit_bands([data], "plsec", effort="quick")
    assert fit.best.deviance <= true_deviance(data, crab_like())


def test_more_bins_than_the_search_works_on():
    truth = crab_like(ln_n0=145, background=2.0)
    data = simulated("many", truth, 3000, seed=5)
    assert fit_bands([data], "plsec", effort="quick").best.deviance <= true_deviance(data, truth)


def test_quick_effort_beats_the_reference_on_a_real_band(public_data):
    reference = json.loads((DATA / "reference/best_fits.json").read_text())["fits"]["crab"]
    path = public_data / "3pc/lightcurves/J0534+2200_3PC_data.fits.gz"
    data = read_lightcurve(path, "mid", 0.3, 3)
    # One seed in 30 ends higher, and which one depends on how the processor rounds.
    fits = [fit_bands([data], "plsec", effort="quick", seed=seed) for seed in range(3)]
    fit = sorted(fits, key=lambda own: own.best.deviance)[1]
    assert fit.best.deviance < reference["plsec"]["band_deviances"][1] + 5
    counts = literal_counts(
        data.edges, fit.best.bands[0].parameters.to_dict(), fit.best.theta_a_deg, "plsec"
    )
    assert deviance(data, counts) == pytest.approx(fit.best.deviance, abs=0.5)


@pytest.mark.usefixtures("tiny_effort")
@pytest.mark.parametrize(
    "counts",
    [np.full(40, 100.0), np.random.default_rng(0).poisson(100, 40), np.eye(40)[7]],
    ids=["constant", "noise", "one photon"],
)
def test_a_flat_profile_is_flagged(counts):
    data = Phaseogram("flat", np.linspace(0, 1, 41), counts * 1.0)
    fit = fit_bands([data], "mlp", effort="quick")
    assert "no_significant_pulsation" in fit.flags
    assert "theta_A" not in str(fit)
    assert fit.best.deviance <= deviance(data, np.full(40, counts.mean())) + 0.01


@pytest.mark.usefixtures("tiny_effort")
def test_a_profile_that_the_model_cannot_draw_is_flagged():
    edges = np.linspace(0, 1, 101)
    counts = np.round(1e4 * (1.5 + np.sin(2 * np.pi * 17 * edges[1:])))
    assert (
        "poor_fit" in fit_bands([Phaseogram("comb", edges, counts)], "plsec", effort="quick").flags
    )


def test_a_frozen_parameter_stays(two_bands):
    data = two_bands[0]
    x = to_working(replace(crab_like(), t0=0.12), CRAB_VIEW, "plsec")
    frozen = [place_of(name) for name in ("theta_a_deg", "theta_q_deg", "eta4", "background")]
    held = x[frozen]
    land = Landscape(
        data, "plsec", lambda _: {k: (v, v) for k, v in zip(frozen, held, strict=True)}
    )
    end = land.descend("fine", x, 200, tolerance=1e-3).value
    assert x[frozen].tolist() == held.tolist()
    assert end < true_deviance(data, crab_like())


def test_limits_are_named():
    box = limits.usual_box(np.radians(CRAB_VIEW))
    x = limits.clip(to_working(crab_like(rho=5, gamma=1e3), CRAB_VIEW, "plsec"), box)
    assert limits.names_at_limit(x, limits.box(PAPERS, "plsec", x.theta_a, 1, {})) == (
        "rho",
        "gamma",
    )


def test_a_spike_narrower_than_a_bin_is_refused(two_bands):
    land = Landscape(two_bands[1], "plsec")
    assert land.resolved_deviance("check", to_working(crab_like(), CRAB_VIEW, "plsec")) < np.inf
    flat = {"eta": (0,) * 4, "index": (0,) * 4, "alpha": (0, 0), "sharpness": 2, "ln_n0": 12}
    needle = crab_like(theta_c_deg=180 - CRAB_VIEW, psi0_deg=0.4, sigma_ver=1, **flat)
    for t0 in np.linspace(0, 1, 9):
        spike = to_working(replace(needle, t0=t0), CRAB_VIEW, "plsec")
        assert land.deviance("check", spike) < land.resolved_deviance("check", spike) == np.inf


@given(seeds, models)
def test_the_kernel_names_the_beams_as_the_equations_do(two_bands, seed, model):
    (band, view), quiet = random_band(seed, model), np.random.default_rng(seed).random()
    x, [shares] = named(Landscape(two_bands[0], model), to_working(band, view, model), quiet)
    edges = quiet + np.linspace(0, 1, 401)
    counts = beam_counts(edges, from_working(x, model), view, model, 20)
    assert shares == pytest.approx(counts.sum(axis=1) / counts.sum(), abs=0.003)
    first, second = counts @ edges[1:] / counts.sum(axis=1)
    assert first < second + 0.003


@pytest.mark.filterwarnings("error")
def test_a_minimum_that_the_equations_do_not_bear_out_is_dropped(two_bands, monkeypatch):
    """As when a flare hides between the kernel's nodes, and the equations see it every time."""
    land, x = Landscape(two_bands[0], "plsec"), to_working(crab_like(), CRAB_VIEW, "plsec")
    land.descend("fine", x, 200)

    def finished():
        with ThreadPoolExecutor(1) as pool:
            return Finisher([land], pool).finish([[(0.0, x)]])

    assert finished()
    flare = 40.0 * (np.arange(two_bands[0].counts.size) == 7)
    monkeypatch.setattr(polish, "expected_counts", lambda *given: expected_counts(*given) + flare)
    assert finished() is None


def test_counts_that_overflow_are_refused_without_a_warning(two_bands):
    land = Landscape(two_bands[0], "plsec")
    assert literal_deviance(land, crab_like(ln_n0=1000.0), CRAB_VIEW, 0.0) is None


def test_a_start_that_is_not_a_number_is_refused(two_bands):
    land = Landscape(two_bands[0], "mlp")
    for column in map(place_of, PAPERS.fitted("mlp")[1:]):
        x = to_working(crab_like(), CRAB_VIEW, "plsec")
        x[column] = np.nan
        assert land.descend("coarse", x, 5).value == np.inf


def test_the_survey_holds_real_minima(fits, two_bands):
    fit = fits["plsec"]
    assert len(fit.survey) > 1
    misses = []
    for options in fit.survey:
        assert sum(band[0][0] for band in options.bands) <= fit.best.deviance + fit.wide_margin
        for data, band in zip(two_bands, options.bands, strict=True):
            stored, parameters = band[-1]
            counts = expected_counts(data.edges, parameters, options.theta_a_deg, "plsec")
            misses.append(abs(deviance(data, counts) - stored))
    assert np.median(misses) < 0.1
    assert max(misses) < 3, "they are scored on the search's own grid"
