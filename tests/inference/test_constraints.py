"""Fits within limits from outside, and fits repeated under other choices."""

from dataclasses import replace

import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.io import fits as fitsfile
from helpers import edited, literal_counts, models, pint_photons, random_band, seeds
from hypothesis import given

from twinbeam.config import constraints as constraintconfig
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.binning import bin_photons
from twinbeam.data.photons.events import WEIGHT_KEYWORD
from twinbeam.data.photons.subspace import coverage
from twinbeam.fit.statistic import deviance
from twinbeam.inference.constraints.record import ConstrainedFit, Constraint
from twinbeam.inference.constraints.search import constrain
from twinbeam.inference.restricted_searches import read_minima, with_lowest
from twinbeam.inference.systematics.refit import repeat_fit
from twinbeam.inference.systematics.variants import VARIANTS, Repeat
from twinbeam.jobs.sources import varied
from twinbeam.model.equations import beam_counts
from twinbeam.records import read_record, write_record


@pytest.mark.parametrize(
    "limits",
    [
        {"theta_a_deg": [20, 25]},
        {"theta_a_deg": 69.5, "rho": 0.88, "theta_q_deg": [90, 115], "sigma_ver": [0, 0.1]},
        {"theta_a_deg": 60, "z": [0.5, 1.5], "theta_c_deg": [20, 60], "gamma": [1.5, 3]},
        {"theta_a_deg": 60, "eta4": 0, "index3": 0, "bands": {"high": {"background": 40}}},
        {"theta_a_deg": 69.5, "bands": {"high": {"t0": [0.1, 0.12], "psi0_deg": [60, 120]}}},
    ],
)
@pytest.mark.usefixtures("tiny_effort")
def test_a_constrained_fit_keeps_its_limits_and_its_deviance(fits, two_bands, tmp_path, limits):
    spelt = constraintconfig.Constraint(**limits).spelt_out("mine", ["low", "high"])
    constraint, free = Constraint.from_dict(spelt), fits["plsec"]
    best = constrain(two_bands, free, constraint).best
    low, high = constraint.theta_a_deg
    assert low - 1e-6 <= best.theta_a_deg <= high + 1e-6
    for data, band, own in zip(two_bands, best.bands, constraint.bands, strict=True):
        for name, (low, high) in own.items():
            assert low - 1e-6 <= band.parameters.flat()[name] <= high + 1e-6, name
        literal = literal_counts(data.edges, vars(band.parameters), best.theta_a_deg, "plsec")
        assert deviance(data, literal) == pytest.approx(band.deviance, abs=0.5)
    found = ConstrainedFit(constraint, "plsec", best, free.best.deviance, True)
    write_record(found, tmp_path / "a.json")
    assert read_record(ConstrainedFit, tmp_path / "a.json") == found


@pytest.mark.usefixtures("tiny_effort")
def test_a_limit_that_the_free_fit_meets_costs_nothing(fits, two_bands):
    free = fits["mlp"]
    near = (free.best.theta_a_deg - 1, free.best.theta_a_deg + 1)
    found = constrain(two_bands, free, Constraint("near", near, [{}, {}]))
    assert (found.best, found.cost) == (free.best, 0)


@pytest.mark.usefixtures("tiny_effort")
def test_a_constrained_fit_that_beats_the_free_one_becomes_it(assessed, two_bands, tmp_path):
    free = assessed["plsec"].fit
    worse = replace(free, best=free.other_minima[-1], other_minima=())
    assert worse.best.deviance > free.best.deviance + 0.05
    here = Constraint("here", (free.best.theta_a_deg,) * 2, [{}, {}])
    found = ConstrainedFit(here, "plsec", free.best, worse.best.deviance, True)
    write_record(found, tmp_path / "within.json")
    minima = read_minima([tmp_path / "within.json"], None)
    assert with_lowest(two_bands, assessed["plsec"], minima) is assessed["plsec"]

    lowest = with_lowest(two_bands, replace(assessed["plsec"], fit=worse), minima)
    better, intervals = lowest.fit, lowest.intervals
    assert intervals.deviance == better.best.deviance <= free.best.deviance
    assert "free solution: improved by the search within the constraint here" in str(better)
    assert found.cost < 0 <= found.against(better).cost
    for data, band in zip(two_bands, better.best.bands, strict=True):
        counts = literal_counts(data.edges, vars(band.parameters), better.best.theta_a_deg, "plsec")
        assert deviance(data, counts) == pytest.approx(band.deviance, abs=0.5)


@given(seeds, models)
def test_sub_beams_are_spread_evenly_over_the_same_height(seed, model):
    (band, view), edges = random_band(seed, model), np.linspace(0, 1, 13)
    lag = band.sigma_ver * np.linspace(-0.5, 0.5, 5)
    # t0 is the arrival from the middle, so it moves with the height.
    turns = np.cos(np.radians(view)) / (2 * np.pi)
    thin = [replace(band, sigma_ver=0, z=band.z + dz, t0=band.t0 + dz * turns) for dz in lag]
    each = [beam_counts(edges, one, view, model, 20) for one in thin]
    assert beam_counts(edges, band, view, model, 20, sub_beams=5) == pytest.approx(np.mean(each, 0))


@pytest.mark.parametrize("name", ["control", "half_bins", "nine_sub_beams"])
@pytest.mark.usefixtures("tiny_effort")
def test_a_repeated_fit(assessed, two_bands, tmp_path, name):
    fit = assessed["plsec"].fit
    changed = [varied(data, VARIANTS[name], None) for data in two_bands]
    assert [data.counts.sum() for data in changed] == [data.counts.sum() for data in two_bands]
    repeat = repeat_fit(two_bands, fit, name, changed)
    assert repeat.bins == (54 if name == "half_bins" else 108)
    assert repeat.followed["deviance"] < fit.best.deviance + (0.1 if name == "control" else 50)
    assert abs(repeat.followed["bands"][0]["background"]) < 0.25 * two_bands[0].counts.min()
    write_record(repeat, tmp_path / "a.json")
    assert read_record(Repeat, tmp_path / "a.json") == repeat


def test_variants_of_real_photons(tmp_path):
    def weigh(hdus):
        hdus[1].header[WEIGHT_KEYWORD] = "PSRJ0030+0451"

    path = edited(pint_photons(), tmp_path, weigh)
    rows, data = fitsfile.getdata(path), bin_photons(path, "a", 0.1, None, 40)
    raw, finer = (varied(data, VARIANTS[name], path) for name in ("unweighted", "double_bins"))
    assert (raw.variance, raw.counts.sum()) == (None, (rows["ENERGY"] >= 100).sum())
    assert finer.merged(2).counts == pytest.approx(data.counts)
    assert data.variance is not None
    with open_fits(path) as file:
        cone = coverage(file)
    apart = SkyCoord(rows["RA"], rows["DEC"], unit="deg").separation(
        SkyCoord(*cone.centre, unit="deg")
    )
    near = (apart.deg <= cone.radius / 3) & (rows["ENERGY"] >= 100)
    assert varied(data, VARIANTS["third_aperture"], path).meta["photons"] == near.sum()
