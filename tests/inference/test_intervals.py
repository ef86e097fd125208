"""Profiles, families and curvature errors."""

import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import CRAB_VIEW, crab_like, literal_counts, made_up_fit, seeds, simulated
from hypothesis import given
from scipy.stats import chi2

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import BandFit, Minimum
from twinbeam.fit.statistic import deviance
from twinbeam.inference.assess import assess
from twinbeam.inference.intervals.curvature import curvature_errors
from twinbeam.inference.intervals.likelihood_profile import LikelihoodProfile
from twinbeam.inference.intervals.quantities import Range
from twinbeam.inference.intervals.record import Intervals
from twinbeam.model.equations import beam_counts
from twinbeam.model.form import LADDER, Form
from twinbeam.model.parameters import derive
from twinbeam.records import read_record, write_record


def thresholds(fit):
    return fit.thresholds.intervals


def along(values, excesses, allowed):
    ends = np.transpose([np.arange(values.size - 1), np.arange(1, values.size)])
    return LikelihoodProfile(values[ends], excesses[ends], allowed)


@given(seeds)
def test_a_parabola_gives_the_textbook_interval(seed):
    rng = np.random.default_rng(seed)
    best, sigma, level = rng.uniform(40, 60), rng.uniform(0.1, 5), rng.uniform(1, 16)
    values = np.sort([0, best, 100, *rng.uniform(0, 100, 10)])
    [ends] = along(values, ((values - best) / sigma) ** 2, Range(0, 100)).interval(level, best)
    assert ends == pytest.approx(best + sigma * np.sqrt(level) * np.array([-1, 1]))


def test_an_interval_may_have_pieces_and_may_cross_zero():
    values = np.arange(361.0)
    wells = np.min([(values - middle) ** 2 / 100 for middle in (5, 180, 365)], axis=0)
    pieces = along(values, wells, Range(0, 360, circular=True)).interval(4, 5)
    assert np.array(pieces) == pytest.approx(np.array([(0, 25), (160, 200), (345, 360)]))


def test_thresholds_allow_for_overlap_misfit_and_luck():
    fit = made_up_fit()
    assert thresholds(fit) == {68: 7, 90: 14}
    first, second, third = fit.best.bands
    doubled = replace(fit.best, bands=(first, replace(second, emax_gev=6), third))
    assert "overlapping_bands" not in fit.flags
    assert "overlapping_bands" in replace(fit, best=doubled).flags
    assert thresholds(replace(fit, best=doubled))[90] == 28
    assert thresholds(made_up_fit(deviance=3600))[90] == 42
    assert thresholds(made_up_fit(scatter=10))[90] == 19 < made_up_fit(scatter=10).margin
    assert np.isfinite(thresholds(made_up_fit(scatter=np.inf))[90])


def test_reduced_models_get_twice_the_rise_and_a_flag():
    full = made_up_fit()
    reduced = replace(full, form=LADDER["moderate"])
    climbed = replace(full, alternatives=(reduced.as_alternative,))
    assert thresholds(reduced) == thresholds(climbed) == {68: 14, 90: 28}
    assert reduced.margin == climbed.margin == 28
    assert (
        thresholds(replace(full, form=Form(pairs=2), alternatives=(full.as_alternative,)))[90] == 14
    )
    assert "reduced_model" in set(reduced.flags) & set(climbed.flags) - set(full.flags)


@pytest.mark.parametrize("bands", [1, 2, 3])
@pytest.mark.parametrize("rung", LADDER)
def test_the_wide_margin_is_the_widest_threshold(rung, bands):
    fit = replace(made_up_fit(), form=LADDER[rung], search_deviances=())
    fit = replace(fit, best=replace(fit.best, bands=fit.best.bands[:bands]))
    rise = chi2.isf(0.0027, 6 * bands + 1)
    assert fit.wide_margin == pytest.approx(rise if rung == "paper" else 2 * rise)
    assert thresholds(fit)[68] < thresholds(fit)[90] <= fit.margin < fit.wide_margin


@pytest.mark.parametrize("model", ["plsec", "mlp"])
def test_the_fit_and_its_intervals_agree(assessed, fits, two_bands, model):
    found = assessed[model]
    fit, intervals, goodness = found.fit, found.intervals, found.goodness
    best = fit.best
    assert fits[model].best.deviance >= best.deviance == intervals.deviance
    assert goodness.joint.deviance == pytest.approx(best.deviance)
    assert min(point.deviance for point in fit.theta_a_curve) == pytest.approx(best.deviance)
    for point in (*fit.theta_a_curve, *fit.other_minima):
        if point.deviance < best.deviance + intervals.thresholds[68] - 0.5:
            assert intervals.theta_a_deg.contains(point.theta_a_deg, 68)
    for data, band, own in zip(two_bands, best.bands, intervals.bands, strict=True):
        literal = literal_counts(data.edges, band.parameters.to_dict(), best.theta_a_deg, model)
        assert deviance(data, literal) == pytest.approx(band.deviance, abs=0.5)
        beams = beam_counts(data.edges, band.parameters, best.theta_a_deg, model)
        values = vars(band.parameters) | vars(derive(band.parameters, best.theta_a_deg))
        shares = beams.sum(axis=1) / beams.sum()
        values |= {"beam1_share": shares[0], "beam2_share": shares[1]}
        for name, interval in own.parameters.items():
            assert interval.best == pytest.approx(values[name], abs=2e-3), name
            assert interval.contains(interval.best, 68)
            assert all(interval.contains(end, 90) for piece in interval.pieces[68] for end in piece)
        least, most = np.array(own.beam_spread).transpose(1, 0, 2)
        assert np.all(np.abs(beams - beams.clip(least, most)) < 0.03 * beams.max())
        costs = [family.delta_deviance for family in own.families]
        assert costs[0] == pytest.approx(0, abs=0.01)
        assert max(costs) <= intervals.thresholds[90]


@pytest.mark.usefixtures("tiny_effort")
def test_a_profile_that_finds_a_better_minimum_updates_the_fit(fits, two_bands):
    fit = fits["plsec"]
    band, view = fit.best.bands[0], fit.best.theta_a_deg
    spoilt = replace(band.parameters, background=1.03 * band.parameters.background)
    worse = deviance(two_bands[0], literal_counts(two_bands[0].edges, vars(spoilt), view, "plsec"))
    bands = (replace(band, parameters=spoilt, deviance=worse), fit.best.bands[1])
    before = replace(fit, best=Minimum(view, bands), other_minima=(), survey=())
    found = assess(two_bands, before)
    after, intervals = found.fit, found.intervals
    assert intervals.deviance == after.best.deviance < before.best.deviance - 20
    assert intervals.theta_a_deg.best == after.best.theta_a_deg


@pytest.mark.usefixtures("tiny_effort")
def test_threads_change_nothing(assessed, fits, two_bands):
    assert assess(two_bands, fits["mlp"], threads=2) == assessed["mlp"]


@pytest.mark.usefixtures("tiny_effort")
def test_a_flat_profile_constrains_nothing():
    counts = np.random.default_rng(0).poisson(50, 40).astype(float)
    bands = [Phaseogram("flat", np.linspace(0, 1, 41), counts)]
    intervals = assess(bands, fit_bands(bands, "mlp", effort="quick")).intervals
    every = [intervals.theta_a_deg, *intervals.bands[0].parameters.values()]
    assert {interval.kind(68) for interval in every} == {"unconstrained"}


def test_the_curvature_against_differences_of_the_literal_equations():
    data = simulated("a", crab_like(), 100, 0)
    band = crab_like(ln_n0=crab_like().ln_n0 + np.log(100), background=100 * crab_like().background)

    def errors(band):
        best = Minimum(CRAB_VIEW, (BandFit("a", 0, band, 100, True, (), False),))
        return curvature_errors([Landscape(data, "plsec")], best)

    def counts(name="theta_a_deg", step=0):
        values = {"theta_a_deg": CRAB_VIEW, **band.flat()}
        values[name] += step
        theta_a_deg = values.pop("theta_a_deg")
        return literal_counts(data.edges, vars(band.with_flat(values)), theta_a_deg, "plsec", 20)

    slopes = [(counts(k, 1e-5) - counts(k, -1e-5)) / 2e-5 for k in ("theta_a_deg", *band.flat())]
    weighted = np.transpose(slopes / np.sqrt(counts()))
    norms = np.linalg.norm(weighted, axis=0)
    others_free, others_fixed = errors(band)
    assert others_fixed == pytest.approx(1 / norms[0], rel=0.02)
    wanted = np.linalg.norm(np.linalg.pinv(weighted / norms)[0]) / norms[0]
    assert others_free == pytest.approx(wanted, rel=0.02)
    # A hundredth of the counts gives ten times the error, and one beyond 90° is left out.
    assert 10 * wanted > 90
    assert errors(crab_like()) == (None, pytest.approx(10 * others_fixed))


def test_the_file(assessed, tmp_path):
    intervals = assessed["plsec"].intervals
    write_record(intervals, path := tmp_path / "a.json", reliable=True)
    stored, back = json.loads(path.read_text()), read_record(Intervals, path)
    assert stored["format_version"] == 1
    assert np.shape(stored["theta_a_deg"]["interval_90"])[1] == 2
    assert back.theta_a_deg == intervals.theta_a_deg
    for ours, theirs in zip(intervals.bands, back.bands, strict=True):
        assert (ours.parameters, ours.families) == (theirs.parameters, theirs.families)
