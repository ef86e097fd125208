import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, literal_counts, models, random_band, seeds
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.model import equations, working
from twinbeam.model.canonical import order_beams
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.parameters import BandParameters, derive, exchange_beams
from twinbeam.model.table import ADDED, DERIVED, OF_A_BAND

EDGES = np.linspace(0, 1, 41)


@pytest.fixture(scope="module")
def cases(public_data):
    return json.loads((DATA / "reference/model_vectors.json").read_text())["cases"]


def test_reference_vectors(cases):
    assert len(cases) == 8
    for case in cases:
        band, wanted = BandParameters.from_dict(case["parameters"]), np.array(case["expected"])
        counts = expected_counts(np.linspace(0, 1, 201), band, case["theta_a_deg"], case["model"])
        assert np.max(np.abs(counts - wanted) / np.sqrt(wanted)) < 0.05, case["name"]


def test_derived_values_are_the_papers():
    for pulsar in json.loads((DATA / "reference/published_tables.json").read_text()).values():
        for row in pulsar["bands"]:
            band = BandParameters.from_dict({**row["parameters"], "ln_n0": 0})
            ours, theirs = derive(band, pulsar["theta_a_deg"]), row["derived"]
            # The margins are what the rounding of the published inputs allows.
            assert ours.d == pytest.approx(theirs["d"], abs=0.012)
            assert ours.theta_b_deg == pytest.approx(theirs["theta_b_deg"], abs=0.4)
            assert (ours.t1, ours.t2) == pytest.approx((theirs["t1"], theirs["t2"]), abs=0.002)
            assert ours.sigma_rad == pytest.approx(theirs["sigma_rad"], abs=0.02)


def test_the_papers_beam1_is_ours_at_any_phase_zero(cases):
    for number, case in enumerate(cases):
        band, view = BandParameters.from_dict(case["parameters"]), case["theta_a_deg"]
        band = replace(band, t0=(band.t0 + 0.137 * number) % 1)
        for given_as in (band, exchange_beams(band, view)):
            (ordered,) = order_beams([given_as], view, case["model"])
            assert (ordered.z, ordered.t0) == pytest.approx((band.z, band.t0)), case["name"]


@given(seeds, models)
def test_agrees_with_bisection(seed, model):
    band, view = random_band(seed, model)
    wanted = literal_counts(EDGES, band.to_dict(), view, model, samples=20)
    assert expected_counts(EDGES, band, view, model, samples=20) == pytest.approx(wanted, rel=1e-7)


@given(st.floats(0, 3), st.floats(-np.pi, np.pi))
def test_kepler_takes_the_outer_root(eccentricity, mean):
    (anomaly,) = equations.solve_kepler(np.array([mean]), eccentricity)
    assert anomaly - eccentricity * np.sin(anomaly) == pytest.approx(mean, abs=1e-9)
    assert anomaly * mean >= 0
    assert 1 - eccentricity * np.cos(anomaly) > -1e-9


@given(seeds, models)
def test_exchanging_the_beams(seed, model):
    band, view = random_band(seed, model)
    exchanged = beam_counts(EDGES, exchange_beams(band, view), view, model, samples=10)
    assert exchanged[::-1] == pytest.approx(beam_counts(EDGES, band, view, model, 10), rel=1e-7)


@given(seeds, models)
def test_exchanging_viewing_angle_and_beam_tilt(seed, model):
    band, view = random_band(seed, model)
    band = replace(band, gamma=1.1)
    twin = working.exchange_angles(working.to_working(band, view, model))
    new_theta_a = np.degrees(twin.theta_a)
    assert abs(new_theta_a - view) > 4
    counts = expected_counts(EDGES, working.from_working(twin, model), new_theta_a, model, 10)
    assert counts == pytest.approx(expected_counts(EDGES, band, view, model, 10), rel=1e-6)


def test_polynomials_absorb_the_scale_of_a_large_gamma():
    band, view = random_band(3, "plsec")
    x = working.to_working(band, view, "plsec")
    profiles = []
    for gamma in (300, 3000):
        x.speed = np.sqrt(1 - gamma**-2)
        profiles.append(expected_counts(EDGES, working.from_working(x, "plsec"), view, "plsec"))
    assert profiles[0] == pytest.approx(profiles[1], rel=1e-3)


@given(seeds)
def test_the_other_end_of_the_axis(seed):
    band, view = random_band(seed, "plsec")
    other = replace(band, theta_q_deg=band.theta_q_deg + 180, theta_c_deg=180 - band.theta_c_deg)
    psi = equations.axis_angle(EDGES, band, view, 1)
    assert equations.axis_angle(EDGES, other, view, 1) == pytest.approx(180 - psi)


@given(seeds, models, st.integers(1, 39))
def test_a_phase_shift_rolls_the_bins(seed, model, bins):
    band, view = random_band(seed, model)
    moved = expected_counts(EDGES, replace(band, t0=band.t0 + bins / 40), view, model, 10)
    assert moved == pytest.approx(np.roll(expected_counts(EDGES, band, view, model, 10), bins))


@given(seeds, models)
def test_rebinning(seed, model):
    band, view = random_band(seed, model)
    fine = expected_counts(EDGES, band, view, model, 10)
    merged = expected_counts(EDGES[::4], band, view, model, 40)
    assert merged == pytest.approx(fine.reshape(-1, 4).mean(axis=1))


def test_a_wider_bin_expects_more_counts():
    band, view = random_band(0, "mlp")
    kept = np.array([0, 1, 3, 10, 11, 25, 40])
    summed = np.add.reduceat(expected_counts(EDGES, band, view, "mlp", 500), kept[:-1])
    uneven = expected_counts(EDGES[kept], band, view, "mlp", 5000)
    assert uneven / 6 == pytest.approx(summed / 40, rel=1e-3)


def test_the_table_of_parameters_names_every_field_of_a_band():
    rows = (*OF_A_BAND, *ADDED)
    band = BandParameters.from_flat({row.name: k + 1.0 for k, row in enumerate(rows)})
    assert list(band.flat().items()) == [(row.name, k + 1.0) for k, row in enumerate(rows)]
    assert set(vars(derive(band, 60))) == {row.name for row in DERIVED}
