"""An exposure column, from the file to the fit."""

import numpy as np
import pytest
from helpers import CRAB_VIEW, DATA, crab_like, seeds
from hypothesis import given
from scipy.stats import poisson

import twinbeam
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import read_phaseogram, write_phaseogram
from twinbeam.data.binned.pulsation import h_statistic, ln_chance
from twinbeam.errors import InputError
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.statistic import deviance
from twinbeam.inference.goodness.fourier import best_series
from twinbeam.inference.replicas import Replicator
from twinbeam.model.equations import expected_counts

EDGES = np.linspace(0, 1, 61)
STEP = np.repeat([0.2, 1.8], 30)


def table(path, **columns):
    rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
    path.write_text("\n".join([",".join(columns), *rows]))
    return path


def test_a_steady_source_is_not_pulsed():
    profile = twinbeam.load_phaseograms(DATA / "cases/tables/exposure.csv")
    [data] = profile._bands
    assert h_statistic(data) == pytest.approx(0, abs=1e-9)
    assert best_series(data).harmonics == 0
    assert set(profile.to_table()["counts"]) == {500, 1000}


@given(seeds)
def test_the_deviance_is_that_of_the_recorded_counts(seed):
    rng = np.random.default_rng(seed)
    exposure, model = rng.uniform(0.1, 3, (2, 60))
    mean = model * exposure / exposure.mean()
    counts = rng.poisson(mean)
    wanted = 2 * (poisson.logpmf(counts, counts) - poisson.logpmf(counts, mean)).sum()
    for weight, variance in ((1.0, None), (0.3, 0.09 * counts)):
        data = Phaseogram("", EDGES, weight * counts, variance).exposed(1e9 * exposure)
        assert deviance(data, weight * model) == pytest.approx(wanted)


@given(seed=seeds)
def test_joining_shifting_and_storing_keep_the_exposure(tmp_path_factory, seed):
    rng, path = np.random.default_rng(seed), tmp_path_factory.mktemp("band") / "a.ecsv"
    exposure = rng.integers(1, 50, 60)
    variance = 2.0 * exposure if seed % 2 else None
    steady = Phaseogram("a", EDGES, 3.0 * exposure, variance).exposed(exposure)
    changed = steady.shifted(rng.random()).merged(rng.integers(1, 9)).shifted(rng.random())
    write_phaseogram(changed, path)
    back = read_phaseogram(path)
    assert back.counts / np.diff(back.edges) == pytest.approx(3 * exposure.sum())
    assert back.observed.counts == pytest.approx(changed.observed.counts)
    assert back.exposure == pytest.approx(changed.exposure)
    assert "format_version: 2" in path.read_text()


def test_the_h_test_keeps_its_distribution():
    rng, exposure = np.random.default_rng(0), np.repeat([0.05, 3.85, 0.05, 0.05], 15)
    draws = (Phaseogram("", EDGES, 1.0 * rng.poisson(200 * exposure)) for _ in range(1500))
    chances = np.exp([ln_chance(h_statistic(data.exposed(exposure))) for data in draws])
    assert np.mean(chances < 0.05) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize("weight", [1.0, 0.5])
def test_replicas_have_the_noise_of_their_exposure(weight):
    rng = np.random.default_rng(1)
    counts = weight * rng.poisson(100 * STEP)
    data = Phaseogram("", EDGES, counts, None if weight == 1 else weight * counts).exposed(STEP)
    source = Replicator(data, np.full(60, 100 * weight))
    draws = np.array([source.draw(rng).counts for _ in range(300)]).reshape(300, 2, 30)
    assert draws.mean(axis=(0, 2)) == pytest.approx(100 * weight, rel=0.01)
    assert draws.var(axis=(0, 2)) == pytest.approx(100 * weight**2 / STEP[[0, -1]], rel=0.06)


def test_the_fit_uses_it(tiny_effort):
    truth = expected_counts(EDGES, crab_like(), CRAB_VIEW, "plsec")
    counts = np.random.default_rng(2).poisson(truth * STEP)
    best = fit_bands(
        [Phaseogram("a", EDGES, 1.0 * counts).exposed(STEP)], "plsec", effort="quick"
    ).best
    mean = STEP * expected_counts(EDGES, best.bands[0].parameters, best.theta_a_deg, "plsec")
    wanted = 2 * (poisson.logpmf(counts, counts) - poisson.logpmf(counts, mean)).sum()
    assert best.deviance == pytest.approx(wanted, abs=0.1)
    assert best.deviance < 100


def test_a_wide_bin_has_more_exposure_for_being_wide(tmp_path):
    widths = np.tile([1, 3], 15)
    edges = np.append(0, np.cumsum(widths)) / 60
    bins = {"phase_min": edges[:-1], "phase_max": edges[1:], "counts": 50 * widths}
    for column in ({"Livetime (s)": 7 * widths}, {"relative_exposure": np.ones(30)}):
        assert read_phaseogram(table(tmp_path / "a.csv", **bins, **column)).exposure is None
    with pytest.raises(InputError, match="relative_exposure"):
        read_phaseogram(table(tmp_path / "a.csv", **bins, exposure=np.ones(30)))


@pytest.mark.parametrize(
    ("counts", "name", "first", "cause"),
    [
        ("counts", "exposure", 0, "not positive in data row 1"),
        ("counts", "exposure", "", "missing"),
        ("counts", "exposure_factor", 1, "none named exposure"),
        ("counts (ct/s)", "exposure", 1, "already a rate"),
    ],
)
def test_an_exposure_that_cannot_be_used_is_refused(tmp_path, counts, name, first, cause):
    columns = {"phase_min": EDGES[:-1], counts: [5] * 60, name: [first, *STEP[1:]]}
    with pytest.raises(InputError, match=cause):
        read_phaseogram(table(tmp_path / "a.csv", **columns))
