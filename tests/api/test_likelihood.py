"""`Likelihood` against stored fits, finite differences, and the sampler that it stands for."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from helpers import CRAB_VIEW, DATA, crab_like
from scipy.stats import lognorm

import twinbeam
from twinbeam import BeamModel, InputError, Likelihood, Profile
from twinbeam.fit.statistic import deviance
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.sampler import sample

RELEASED = DATA / "released/d4f5c55"
BEAMS = {"rho": 0.9, "z": 1, "t0": 0.1, "theta_c_deg": 50, "theta_q_deg": 90, "gamma": 1.5}
BEAMS |= {"sigma_ver": 0.2, "psi0_deg": 50, "sharpness": 2, "eta1": -2}
BANDS = [{"name": "low", "background": 100}, {"name": "high", "background": 20, "psi0_deg": 35}]
SECOND = {"second_pair": BEAMS | {"t0": 0.35, "ln_n0": 4}}
ELLIPSE = {"ln_axis_ratio": 0.5, "ln_axis_ratio_slope": 0.2, "orientation_deg": 40}


def glow(psi, radius, beta=(0.5, 6)):
    return -((psi / radius) ** beta)


CASES = {
    "plsec": ("plsec", {}, {}),
    "mlp": ("mlp", {"psi0_deg": 6, "sharpness": 1.2, "index0": 0.3}, {}),
    "own shape": (glow, {"own": [2], "sharpness": 1}, {}),
    "two pairs": ("plsec", SECOND, {"pairs": 2}),
    "simple pairs": ("plsec", SECOND, {"pairs": "simple"}),
    "elliptical": ("plsec", ELLIPSE, {"elliptical": True}),
    "moving axis": ("plsec", {"theta_c_slope_deg": 10}, {"moving_axis": True}),
    "flow": ("plsec", {"theta_m_deg": 70, "theta_n_deg": 120}, {"flow": True}),
    "bare": ("plsec", {}, {"complexity": "bare"}),
    "fixed": ("plsec", {}, {"fixed": {"theta_a_deg": 60, "theta_q_deg": -270, "index": 0.5}}),
    "shared": ("plsec", {}, {"shared": ["rho", "t0", "gamma", "eta", "alpha"]}),
}


def differences(like, x, steps):
    moves = np.diag(steps)
    return [
        (like.log_likelihood(x + m) - like.log_likelihood(x - m)) / (2 * m.sum()) for m in moves
    ]


def deviances(like, x, fit):
    """Of each band, by the formula of docs/model.md for unweighted counts."""
    counts = [np.array(band["counts"]) for band in fit.curves().group_by("band").groups]
    order = np.argsort(np.argsort(fit.profile.bands))
    pairs = zip((counts[k] for k in order), like.expected(x), strict=True)
    return [2 * np.sum(mu - y + y * np.log(np.maximum(y, 1) / mu)) for y, mu in pairs]


@pytest.mark.parametrize("case", CASES)
def test_a_stored_fit_has_its_deviance_and_the_gradient_is_right(case, tmp_path):
    model, changes, form = CASES[case]
    truth = BeamModel(model, 60, BANDS, **BEAMS | changes)
    profile = truth.simulate(70)
    made = twinbeam.fit_beams(profile, start=truth, **form or {"complexity": "paper"})
    fit = twinbeam.load_fit(made.save(tmp_path))
    like = Likelihood(profile, model, **form)
    x = like.vector(fit)
    assert len(like.names) == len(set(like.names)) == fit._fit.parameters
    assert -2 * like.log_likelihood(x) == pytest.approx(fit.deviance, abs=0.5)
    assert deviances(like, x, fit) == pytest.approx(list(fit.to_table()["deviance"]), abs=0.5)
    # A fit may put the jump of a site beyond the light cylinder on one of these very phases.
    ours, theirs = (own.curves()["model"] for own in (like.beam_model(x), fit.beam_model()))
    assert np.sum(~np.isclose(ours, theirs, rtol=1e-6)) <= 2

    # A fit has no slope, and terms that cancel. So take the truth, as far as the form allows.
    added = {key: True for key in ("elliptical", "moving_axis", "flow") if key in form}
    added["pairs"] = 2 if "pairs" in form else 1
    free = Likelihood(profile, model, **added)
    values = dict(zip(free.names, free.vector(truth), strict=True))
    x = np.array([values.get(name, values.get(f"low.{name}")) for name in like.names])
    slopes = like.gradient(x)
    assert slopes == pytest.approx(differences(like, x, np.full(x.size, 1e-7)), rel=1e-3, abs=0.02)
    assert np.abs(slopes).max() > 10


@pytest.mark.parametrize("folder", [RELEASED, RELEASED / "published", DATA / "released/7147afb"])
def test_a_released_fit_has_its_deviance(folder):
    fit = twinbeam.load_fit(folder / "fit_plsec.json")
    like = Likelihood(fit.profile)
    assert -2 * like.log_likelihood(like.vector(fit)) == pytest.approx(fit.deviance, abs=0.1)


def test_weights_and_an_exposure_enter_as_in_the_equations():
    [uneven] = twinbeam.load_phaseograms(RELEASED / "with_exposure.ecsv")._bands
    data = replace(uneven, variance=0.4 * uneven.counts)
    like, band = Likelihood(Profile("x", [data])), crab_like(ln_n0=145.0, background=10.0)
    x = like.vector(BeamModel("plsec", CRAB_VIEW, **band.to_dict()))
    expected = twinbeam.equations.expected_counts(data.edges, band, CRAB_VIEW, "plsec")
    assert -2 * like.log_likelihood(x) == pytest.approx(deviance(data, expected), abs=0.1)


@pytest.fixture(scope="module")
def plain():
    truth = BeamModel("plsec", 60, BANDS, **BEAMS)
    like = Likelihood(truth.simulate(40))
    return like, like.vector(truth), truth


def test_names_and_bounds(plain):
    like, x, _ = plain
    assert like.names[:4] == ["theta_a_deg", "low.rho", "low.z", "low.t0"]
    assert dict(zip(like.names, x, strict=True))["high.psi0_deg"] == 35
    for name, value in [("theta_a_deg", 90), ("low.gamma", 0.9), ("high.t0", np.nan)]:
        outside = np.where(np.array(like.names) == name, value, x)
        assert like.log_likelihood(outside) == -np.inf
        assert np.isnan(like.gradient(outside)).all()
        with pytest.raises(InputError, match=f"{name}: is {value}"):
            like.expected(outside)
    with pytest.raises(InputError, match=r"shape \(42,\).*Give 43 numbers"):
        like.log_likelihood(x[1:])


def test_no_vector_within_the_bounds_gives_nan(plain):
    like, x, _ = plain
    rng = np.random.default_rng(0)
    for scale in np.geomspace(0.01, 1e4, 60):
        assert like.log_likelihood(np.clip(rng.normal(x, scale), *like.bounds.T)) < 0


def test_threads_and_other_processes_get_the_same_values(plain):
    like, x, _ = plain
    xs = np.random.default_rng(0).normal(x, 1e-3, (200, x.size))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(like.log_likelihood, xs)) == list(map(like.log_likelihood, xs))
    exec("def dome(psi, radius, beta=(1, 6)):\n  return -((psi / radius) ** beta)", typed := {})
    truth = BeamModel(typed["dome"], 60, own=[2], **BEAMS)
    own = Likelihood(truth.simulate(40), "dome")
    code = "import pickle, sys; f, x = pickle.load(sys.stdin.buffer); print(f(x))"
    sent = pickle.dumps((own.log_likelihood, x := own.vector(truth)))
    printed = subprocess.run(
        [sys.executable, "-c", code], input=sent, capture_output=True, check=True
    )
    assert float(printed.stdout) == own.log_likelihood(x)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"model": "mlp"}, "has the beam shape plsec"),
        ({"pairs": 2}, "has another number of pairs"),
        ({"fixed": {"gamma": 3}}, "does not have gamma 3"),
        ({"degrees": {"eta": 0}}, "does not have eta1 0"),
        ({"shared": ["gamma", "alpha"]}, "does not have psi0_deg the same in all bands"),
        ({"complexity": "auto"}, "auto is not one model"),
        ({"pears": 2}, "pairs"),
    ],
)
def test_a_model_of_another_form_is_refused(plain, keys, words):
    truth = plain[2]
    with pytest.raises(InputError, match=words):
        Likelihood(truth.simulate(40), **keys).vector(truth)


def test_other_bands_are_refused_and_a_free_likelihood_has_no_prior(plain):
    like, x, _ = plain
    with pytest.raises(InputError, match="has the bands high, low"):
        like.vector(BeamModel("plsec", 60, BANDS[::-1], **BEAMS))
    with pytest.raises(InputError, match='prior="physical"'):
        like.log_prior(x)


@pytest.fixture(scope="module")
def physical():
    fit = twinbeam.load_fit(RELEASED / "physical/fit_plsec.json")
    return fit, Likelihood(fit.profile, prior="physical", effort="quick")


def test_the_physical_likelihood_is_the_samplers_and_depends_on_x_alone(physical):
    fit, like = physical
    own, rng = like._function._likelihood, np.random.default_rng(0)
    points = sample(own, PLANS["quick"]._replace(warm_up=0, rounds=1), 0).points
    assert list(own.at(points.y).values) == list(points.values)
    points = points[rng.choice(len(points), 40)]
    xs = like._function._from_natural(own.whole_space.natural(own.space.unfolded(points.y, rng)))
    values = list(map(like.log_likelihood, xs))
    # The change of coordinates rounds, and the shapes' descent magnifies that to some 1e-5.
    assert values == pytest.approx(-points.values / 2, abs=1e-3)
    assert list(map(like.log_likelihood, xs[::-1])) == values[::-1]

    # Either difference may straddle one of the function's small jumps.
    slopes = [(like.gradient(x), differences(like, x, 1e-5 * x)) for x in xs[:20]]
    assert np.mean([np.isclose(*pair, rtol=0.01, atol=0.1) for pair in slopes]) > 0.9

    x = xs[0]
    assert pickle.loads(pickle.dumps(like)).log_likelihood(x) == like.log_likelihood(x)
    # The beams alone lack the model's error, so a single draw may fit much worse.
    assert np.median([sum(deviances(like, x, fit)) for x in xs]) < 1.2 * len(fit.curves())
    assert like.vector(like.beam_model(x))[2:] == pytest.approx(x[2:])
    assert like.vector(fit)[0] == fit.theta_a_deg


def test_the_prior_is_the_density_of_the_transformed_cube(physical):
    like = physical[1]
    for cube in np.random.default_rng(0).uniform(0.02, 0.98, (20, len(like.names))):
        x = like.prior_transform(cube)
        stretches = (like.prior_transform(cube + 1e-4) - like.prior_transform(cube - 1e-4)) / 2e-4
        assert like.log_prior(x) == pytest.approx(-np.log(stretches).sum(), abs=0.03)
        assert x[1] == pytest.approx(lognorm.ppf(cube[1], 0.5, scale=0.12), rel=1e-3)
    assert like.log_prior(np.zeros(len(like.names))) == -np.inf
