"""The extensions' equations, in both forms of the model."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import models, random_band, seeds
from hypothesis import given, settings
from scipy.spatial.transform import Rotation

from twinbeam.config.shape_file import load_shape
from twinbeam.errors import InputError
from twinbeam.fit.likelihood import BandLikelihood, Bins
from twinbeam.model import equations, geometry
from twinbeam.model.form import FOUR_BEAM, LADDER, PAPERS, SIMPLE_PAIRS, Form
from twinbeam.model.parameters import BandParameters, exchange_beams
from twinbeam.model.table import OPTIONS
from twinbeam.model.working import exchange_beams as exchange_working
from twinbeam.model.working import from_working, to_working

EDGES = np.linspace(0, 1, 41)
FIXED_AXIS = {"theta_c_slope_deg": 0, "theta_q_slope_deg": 0}


def extended(seed, model, pairs=1):
    (band, view), rng = random_band(seed, model), np.random.default_rng(seed)
    band = replace(
        band,
        ln_axis_ratio=rng.uniform(0.1, 0.6),
        ln_axis_ratio_slope=rng.normal(0, 0.2),
        orientation_deg=rng.uniform(0, 180),
        theta_c_slope_deg=rng.uniform(-2, 2),
        theta_q_slope_deg=rng.uniform(-20, 20),
        theta_m_deg=rng.uniform(75, 105),
        theta_n_deg=rng.uniform(0, 360),
    )
    other = replace(band, t0=rng.random(), rho=band.rho / 2, z=-band.z / 2, background=0.0)
    return replace(band, second_pair=other if pairs == 2 else None), view


def kernel(x, model, cells=4096, with_jacobian=False, options=OPTIONS):
    form = Form(x.pair_count, **dict.fromkeys(options, True))
    likelihood = BandLikelihood(Bins(EDGES, np.ones(40), np.ones(40)), model, form, cells)
    return likelihood.linear_model(x)[1] if with_jacobian else likelihood.expected(x)


def check_jacobian(x, model, tolerance, options=OPTIONS):
    jacobian = np.asarray(kernel(x, model, 256, True, options))
    for column, step in enumerate(1e-7 * np.eye(x.size)):
        above, below = (kernel(x + sign * step, model, 256, False, options) for sign in (1, -1))
        margin = tolerance * np.abs(jacobian[:, column]).max() + 1e-6 * above.max()
        assert (above - below) / 2e-7 == pytest.approx(jacobian[:, column], abs=margin), column


@settings(max_examples=10)
@given(seeds, models)
def test_both_forms_agree_and_the_jacobian_is_right(seed, model):
    band, view = extended(seed, model, pairs=1 + seed % 2)
    x = to_working(band, view, model)
    wanted = equations.expected_counts(EDGES, band, view, model, 1000)
    assert kernel(x, model) == pytest.approx(wanted, rel=3e-3)
    check_jacobian(x, model, 1e-4)
    back = from_working(x, model)
    assert [p.flat() for p in back.pairs] == [pytest.approx(p.flat(), abs=1e-7) for p in band.pairs]
    assert BandParameters.from_dict(band.to_dict()) == band


@settings(max_examples=10)
@given(seeds, models)
def test_a_flow_alone_takes_the_path_of_round_beams(seed, model):
    (band, view), turned = random_band(seed, model), extended(seed, model)[0]
    band = replace(band, theta_m_deg=turned.theta_m_deg, theta_n_deg=turned.theta_n_deg)
    x, wanted = (
        to_working(band, view, model),
        equations.expected_counts(EDGES, band, view, model, 1000),
    )
    assert kernel(x, model, options=["flow"]) == pytest.approx(wanted, rel=3e-3)
    check_jacobian(x, model, 1e-4, ["flow"])


@given(seeds)
def test_the_flows_doppler_factor_against_its_velocity_in_three_dimensions(seed):
    (band, view), t_psr = extended(seed, "plsec"), np.random.default_rng(seed).random(5)
    along = replace(band, theta_c_deg=band.theta_m_deg, theta_q_deg=band.theta_n_deg)
    for beam in equations.BEAMS:
        velocity = band.speed * geometry.beam_axis(t_psr, replace(along, **FIXED_AXIS), beam)
        wanted = band.gamma * (1 + velocity @ geometry.line_of_sight(view))
        assert 1 / equations.inverse_doppler(t_psr, band, view, beam) == pytest.approx(wanted)


@given(seeds)
def test_the_seen_phases_are_those_that_some_arrival_has(seed):
    band, view = random_band(seed, "plsec")
    band = replace(
        band, rho=np.random.default_rng(seed).uniform(0.3, 1.6) / np.sin(np.radians(view))
    )
    for beam in equations.BEAMS:
        arrived = equations.pulsar_phase(np.linspace(0, 1, 20001), band, view, beam)
        seen = geometry.seen_phases(band, view, beam, 101)
        apart = np.abs((seen[:, None] - arrived + 0.5) % 1 - 0.5)
        assert max(apart.min(axis=0).max(), apart.min(axis=1).max()) < 0.02


@given(seeds, models)
def test_switched_off_each_is_the_papers_model(seed, model):
    band, view = random_band(seed, model)
    plain = kernel(to_working(band, view, model), model, 256, options=())
    wide = to_working(replace(band, orientation_deg=33), view, model)
    dark = replace(band, second_pair=replace(band, ln_n0=-500, background=0))
    for x in (wide, to_working(dark, view, model)):
        assert kernel(x, model, 256) == pytest.approx(plain, rel=1e-9)


@given(seeds, models)
def test_north_and_south_stay_symmetric(seed, model):
    band, view = extended(seed, model)
    twin = exchange_beams(band, view)
    ours, theirs = (equations.beam_counts(EDGES, b, view, model, 3) for b in (band, twin))
    assert ours == pytest.approx(theirs[::-1], rel=1e-5)
    x = exchange_working(to_working(band, view, model))
    assert from_working(x, model).flat() == pytest.approx(twin.flat(), abs=1e-7)


@given(seeds)
def test_the_ellipse_against_a_rotation_into_the_beams_frame(seed):
    (band, view), t_psr = extended(seed, "plsec"), np.random.default_rng(seed).random(1)
    for beam in equations.BEAMS:
        epsilon = equations.inverse_doppler(t_psr, band, view, beam)
        [w] = np.log(band.gamma * epsilon)
        tilt = band.theta_c_deg + band.theta_c_slope_deg * w
        turn = 360 * t_psr[0] + band.theta_q_deg + band.theta_q_slope_deg * w
        frame = Rotation.from_euler("ZYZ", [turn, 180 - tilt, -band.orientation_deg], degrees=True)
        northern = geometry.line_of_sight(view) * [1, 1, -1]
        long, short, up = frame.inv().apply((3 - 2 * beam) * northern)
        ratio = np.exp(band.ln_axis_ratio + band.ln_axis_ratio_slope * w)
        psi = np.degrees(np.arccos(up)) * np.hypot(long / ratio, short) / np.hypot(long, short)
        wanted = equations.ln_count_rate(psi * np.sqrt(ratio), epsilon, band, "plsec")
        assert equations.ln_rate_at(t_psr, band, view, "plsec", beam) == pytest.approx(wanted)


@given(seeds)
def test_the_two_pairs_are_drawn_in_one_frame(seed):
    (band, view), t_det = extended(seed, "plsec", pairs=2), np.array([0.3])
    starts = []
    for _, pair, beam in equations.beams_of(band):
        t_psr = equations.pulsar_phase(t_det, pair, view, beam)
        nearer = geometry.site(t_psr, pair, beam) @ geometry.line_of_sight(view) / (2 * np.pi)
        starts += list(t_det - t_psr + geometry.lead(pair, band, view) + nearer)
    assert np.cos(2 * np.pi * (np.array(starts) - starts[0])) == pytest.approx(1)


@pytest.mark.usefixtures("own_shapes")
@settings(max_examples=5)
@given(seeds)
def test_plsec_written_as_a_users_shape_is_plsec(seed):
    band, view = random_band(seed, "plsec")
    own = replace(band, own=(band.sharpness,), sharpness=1)
    x, wanted = (
        to_working(own, view, "cutoff"),
        equations.expected_counts(EDGES, band, view, "plsec"),
    )
    assert equations.expected_counts(EDGES, own, view, "cutoff") == pytest.approx(wanted)
    assert kernel(x, "cutoff") == pytest.approx(kernel(to_working(band, view, "plsec"), "plsec"))
    check_jacobian(x, "cutoff", 1e-3)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def mine(psi radius): pass", "cannot be run"),
        ("def mien(psi, radius): return psi", "Did you mean mien"),
        ("def mine(psi): return psi", "wrong arguments"),
        ("def mine(psi, radius, width=3): return psi", "wrong arguments"),
        ("def mine(psi, radius, width=(3, 1)): return psi", "wrong arguments"),
        ("def mine(psi, radius): return 0 if psi < radius else -9", "arrays and for single"),
        ("import numpy as np\ndef mine(psi, radius): return np.log(radius - psi)", "gives nan"),
    ],
)
def test_mistakes_in_a_shape(tmp_path, source, cause):
    (tmp_path / "a.py").write_text(source)
    with pytest.raises(InputError, match=f"a.py: .*{cause}"):
        load_shape("mine", tmp_path / "a.py")


def test_parameters_are_counted():
    assert PAPERS.parameters("plsec", 3) == 64
    assert [form.parameters("mlp", 1) - 1 for form in LADDER.values()] == [9, 12, 16, 21]
    assert Form(pairs=2, elliptical=True, moving_axis=True).parameters("mlp", 1) == 52
    assert FOUR_BEAM.parameters("plsec", 4) == 17 + 4 * 9
    assert SIMPLE_PAIRS.parameters("mlp", 3) == 2 * (5 + 3 * 14) + 3 + 1
