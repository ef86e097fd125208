"""Goodness of fit, Vuong's test and the bootstrap."""

import json
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from astropy.io import fits as fitsfile
from helpers import CRAB_VIEW, crab_like, made_up_fit, pint_photons, simulated

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.result import BandFit, Minimum
from twinbeam.fit.statistic import deviance
from twinbeam.inference import replicas
from twinbeam.inference.assess import assess
from twinbeam.inference.comparison.bootstrap import Bootstrap
from twinbeam.inference.comparison.shapes import Comparison, compare, write_comparison
from twinbeam.inference.goodness.fourier import best_series
from twinbeam.inference.goodness.record import Goodness
from twinbeam.inference.replicas import Replicator, fit_replica
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import Form
from twinbeam.records import read_record, write_record
from twinbeam.report.tables.comparison import comparison_sheet

EDGES = np.linspace(0, 1, 101)
PHASES = EDGES[:-1] + 0.005


@pytest.mark.parametrize("third_peak", [0, 0.05])
def test_a_third_peak_is_rejected(third_peak, tmp_path):
    data, peak = (
        simulated("a", crab_like(ln_n0=153.0), 100, 3),
        np.exp(-((PHASES - 0.7) ** 2) / 8e-4),
    )
    extra = third_peak * data.counts.sum() * peak / peak.sum()
    bands = [replace(data, counts=data.counts + np.random.default_rng(0).poisson(extra))]
    found = assess(bands, fit_bands(bands, "plsec", effort="quick", seed=1))
    fit, goodness = found.fit, found.goodness
    assert goodness.rejected == ("poor_fit" in fit.flags) == bool(third_peak)
    assert found.reliable != bool(third_peak)
    assert (goodness.joint.delta_aic > 0) == bool(third_peak)
    write_record(goodness, tmp_path / "a.json")
    assert read_record(Goodness, tmp_path / "a.json") == goodness


@pytest.mark.parametrize(("photons", "power"), [(2, 1), (40, 4)])
def test_replicas_scatter_as_real_photon_weights_do(photons, power):
    """These weights are all over 0.4. A power of them is more like a faint pulsar's."""
    weights, rng = (
        fitsfile.getdata(pint_photons())["PSRJ0030+0451"] ** power,
        np.random.default_rng(0),
    )
    rates = photons * (1.2 + np.sin(2 * np.pi * PHASES))

    def observe():
        bins = np.repeat(np.arange(100), rng.poisson(rates))
        drawn = rng.choice(weights, bins.size)
        return Phaseogram("a", EDGES, *(np.bincount(bins, w, 100) for w in (drawn, drawn**2)))

    expected = rates * weights.mean()
    real = [deviance(observe(), expected) for _ in range(400)]
    ours = [deviance(Replicator(observe(), expected).draw(rng), expected) for _ in range(400)]
    assert np.mean(ours) == pytest.approx(np.mean(real), abs=0.4 * np.std(real))
    assert np.std(ours) == pytest.approx(np.std(real), rel=0.25)


def test_the_fourier_series_finds_its_own_order():
    rates = 1e4 * np.exp(np.sin(2 * np.pi * PHASES) + 0.3 * np.cos(6 * np.pi * PHASES))
    data = Phaseogram("a", EDGES, np.random.default_rng(1).poisson(rates).astype(float))
    series = best_series(data)
    assert series.harmonics in (3, 4)
    assert deviance(data, rates) - 25 < series.deviance < deviance(data, rates)


@pytest.mark.parametrize("weight", [1, 0.3])
def test_vuongs_spread_is_that_of_repeated_observations(weight):
    shapes = {
        "plsec": crab_like(),
        "mlp": crab_like(index=(0.3,), eta=(), alpha=(), psi0_deg=5, sharpness=1, ln_n0=7),
    }
    pair = [
        replace(made_up_fit(model), best=Minimum(CRAB_VIEW, (BandFit("a", 0, p, 100, 1, (), 0),)))
        for model, p in shapes.items()
    ]
    first, second = (expected_counts(EDGES, p, CRAB_VIEW, model) for model, p in shapes.items())
    counts = weight * np.random.default_rng(0).poisson((first + second) / 2 / weight, (2000, 100))
    sets = [Phaseogram("a", EDGES, c, None if weight == 1 else weight * c) for c in counts]
    ratios = [deviance(data, second) - deviance(data, first) for data in sets]
    assert compare(sets[:1], *pair).spread == pytest.approx(np.std(ratios), rel=0.05)


def test_photons_that_count_twice_do_not_make_a_preference_surer(fits, two_bands):
    def repeated(times):
        pair = []
        for fit in fits.values():
            bands = (replace(fit.best.bands[0], emin_gev=1.0),) * times
            pair.append(replace(fit, best=replace(fit.best, bands=bands)))
        return compare(two_bands[:1] * times, *pair)

    assert repeated(2).two_delta_ln_l == pytest.approx(2 * repeated(1).two_delta_ln_l)
    assert repeated(2).vuong_z == pytest.approx(repeated(1).vuong_z)


@pytest.mark.parametrize(
    ("mlp", "scatter", "spread", "verdict"),
    [
        (1030, 0, 10, "plsec"),
        (970, 0, 10, "mlp"),
        (1030, 0, 20, "undecided"),
        (1030, 31, 1, "undecided"),
    ],
)
def test_the_verdict(tmp_path, mlp, scatter, spread, verdict):
    pair = made_up_fit(scatter=scatter), made_up_fit("mlp", mlp)
    write_comparison(Comparison(*pair, spread), tmp_path / "a.json")
    stored = json.loads((tmp_path / "a.json").read_text())
    assert stored["verdict"] == verdict
    assert stored["two_delta_ln_l"] == pytest.approx(mlp - 1000)
    assert stored["search_scatter"] == pytest.approx(scatter)
    assert stored["p_values"]["vuong"] == pytest.approx(
        {10: 0.0027, 20: 0.1336, 1: 0}[spread], abs=1e-4
    )


def test_unlike_forms_show_the_penalised_difference(tmp_path):
    plsec, mlp = made_up_fit(), made_up_fit("mlp", 1010)
    assert Comparison(plsec, mlp, 5).difference_in_words == "+10.0"
    test = Comparison(plsec, replace(mlp, form=Form(degrees={"eta": 3})), 5)
    write_comparison(test, tmp_path / "a.json")
    stored, penalised = json.loads((tmp_path / "a.json").read_text()), 10 - 3 * np.log(1200)
    assert stored["penalised_difference"] == pytest.approx(penalised)
    assert stored["vuong_z"] == pytest.approx(penalised / 5)
    assert stored["parameters"]["plsec"] - stored["parameters"]["mlp"] == 3
    words = "+10.0, or -11.3 after the penalty for PLSEC's 3 more parameters"
    assert test.difference_in_words == words
    pulsar = SimpleNamespace(name="a", title="a", simulated=True, fits={}, comparison=test)
    assert comparison_sheet([pulsar]).data()["penalised_difference"][-1] == pytest.approx(penalised)


def test_only_fits_of_the_same_bands_are_compared(fits, two_bands):
    for bands, pair in ((two_bands, ("mlp", "plsec")), (two_bands[:1], ("plsec", "mlp"))):
        with pytest.raises(InputError, match="same bands"):
            compare(bands, *(fits[model] for model in pair))


def test_a_bootstrap_of_enough_replicas_decides(tmp_path):
    def tested(replicas):
        values = {"plsec": np.linspace(0, 40, replicas), "mlp": np.linspace(-40, 9, replicas)}
        bootstrap = Bootstrap(10, {k: v.tolist() for k, v in values.items()}, 1, "quick")
        return Comparison(made_up_fit(), made_up_fit("mlp", 1010), 20, bootstrap)

    assert (tested(18).verdict, tested(19).verdict) == ("undecided", "plsec")
    bootstrap = tested(39).bootstrap
    assert (bootstrap.p_value("mlp"), bootstrap.p_value("plsec")) == (1 / 40, 11 / 40)
    assert replace(bootstrap, overlap=2).p_value("mlp") > 0.1
    write_record(bootstrap, tmp_path / "a.json")
    assert read_record(Bootstrap, tmp_path / "a.json") == bootstrap


def test_replicas_get_one_search_for_both_models(fits, two_bands, monkeypatch):
    calls = []

    def spy(bands, model, _form, **options):
        calls.append(([data.counts.tolist() for data in bands], options))
        assert all(data.simulated for data in bands)
        return fits[model]

    monkeypatch.setattr(replicas, "fit_form", spy)
    for number in (0, 0, 1):
        assert set(fit_replica(two_bands, fits["mlp"], number, "quick").deviances) == set(fits)
    assert calls[0] == calls[1] == calls[2] == calls[3] != calls[4] == calls[5]
