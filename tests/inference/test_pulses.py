"""The measured pulses, the radio pulse and the striped wind, against answers known beforehand."""

from dataclasses import replace

import numpy as np
import pytest
from astropy.io import fits
from helpers import CRAB_VIEW, crab_like, seeds
from hypothesis import given, settings
from matplotlib.figure import Figure
from pint.templates.lcprimitives import LCGaussian, LCLorentzian
from pulses import observed, random_profile
from scipy.optimize import brentq

import twinbeam
from twinbeam.config.pulsar import Pulsar
from twinbeam.config.reader import checked
from twinbeam.data.binned.radio import read_radio
from twinbeam.data.catalogue.files import TABLE_FILE, lightcurve_file
from twinbeam.data.catalogue.properties import read_properties
from twinbeam.errors import InputError
from twinbeam.inference.posterior.draws import geometry_values
from twinbeam.inference.pulses import template, wind
from twinbeam.inference.pulses.measures import measure_pulses
from twinbeam.inference.pulses.pole import pole_offsets, pole_test
from twinbeam.inference.pulses.record import QUANTITIES, BandPulses, Measured
from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.jobs.radio import radio_of
from twinbeam.jobs.sources import from_binned
from twinbeam.model import geometry
from twinbeam.model.equations import pulsar_phase
from twinbeam.report.pulse_words import lag_in_words, value_and_error

PHASE = (np.arange(200) + 0.5) / 200


def bump(centre, height, width=0.02):
    return height * np.exp(-((((PHASE - centre + 0.5) % 1 - 0.5) / width) ** 2) / 2)


def profile_of(*rates, seed=0):
    rng = np.random.default_rng(seed)
    counts = [rng.poisson(100 + rate + 0 * PHASE) for rate in rates]
    return twinbeam.Profile.from_arrays(counts, simulated=True)


def near(row, name, truth):
    return abs(row[name] - truth) < 3.5 * row[f"{name}_error"] < 0.2


def test_the_values_are_those_of_pints_shapes():
    first, last = LCGaussian(p=[0.02, 0.2]), LCLorentzian(p=[0.1, 0.6])
    rate = 40 * first(PHASE) + 60 * last(PHASE)
    [row] = profile_of(rate).pulses()
    heights = 40 * first(np.array([0.2]))[0], 60 * last(np.array([0.6]))[0]
    truth = {"p1_phase": 0.2, "p2_phase": 0.6, "separation": 0.4}
    truth |= {"p1_fwhm": first.fwhm(), "p2_fwhm": last.fwhm()}
    truth["p1_over_p2"] = heights[0] / heights[1]
    assert row["peaks"] == 2
    assert [name for name, value in truth.items() if not near(row, name, value)] == []
    assert row["radio_lag"] is np.ma.masked


def test_the_bridge_is_the_middle_half():
    bridge = bump(0.4, 100, 0.08)
    [row] = profile_of(rate := bump(0.2, 900) + bump(0.6, 900) + bridge).pulses()
    assert near(row, "bridge_share", bridge[np.abs(PHASE - 0.4) < 0.1].sum() / rate.sum())


@pytest.mark.parametrize(
    ("rate", "peaks", "first", "last"),
    [
        (0, 0, None, None),
        (bump(0.99, 400), 1, 0.99, None),
        (bump(0.9, 400) + bump(0.1, 900) + bump(0.3, 400), 3, 0.9, 0.3),
        (bump(0.1, 600) + bump(0.7, 600) + 90 * (np.abs(PHASE - 0.4) < 0.3), 2, 0.1, 0.7),
    ],
)
def test_any_number_of_peaks_gets_a_row(rate, peaks, first, last):
    [row] = profile_of(rate).pulses()
    assert row["peaks"] == peaks
    for name, truth in (("p1_phase", first), ("p2_phase", last)):
        assert row[name] is np.ma.masked if truth is None else near(row, name, truth)


def test_a_shoulder_is_a_peak_without_a_width():
    [row] = profile_of(bump(0.3, 3000, 0.04) + bump(0.42, 1300, 0.05)).pulses()
    assert row["peaks"] == 2
    assert row["separation"] == pytest.approx(0.13, abs=0.03)
    assert row["p2_fwhm"] is np.ma.masked


def test_p2_keeps_its_name_in_a_band_that_has_lost_p1():
    _, high = profile_of(bump(0.2, 600) + bump(0.6, 400), bump(0.6, 2000)).pulses()
    assert high["p1_phase"] is high["separation"] is np.ma.masked
    assert near(high, "p2_phase", 0.6)


def test_without_a_bridge_p1_is_the_first_after_the_radio_peak():
    profile = profile_of(bump(0.2, 600) + bump(0.6, 400))
    [row] = profile.with_radio(0.45).pulses()
    assert near(row, "separation", 0.6)
    assert near(row, "radio_lag", 0.15)
    assert near(profile.pulses()[0], "separation", 0.4)


@given(seeds)
@settings(max_examples=6)
def test_moving_the_phase_zero_moves_only_the_phases(seed):
    rng = np.random.default_rng(seed)
    data = observed(random_profile(rng)[0], seed % 2, rng)
    before, after = (measure_pulses([own]).lead.values for own in (data, data.shifted(0.63)))
    for name, own in before.items():
        moved = (own.value + 0.63) % 1 if name.endswith("phase") else own.value
        assert after[name].value == pytest.approx(moved, abs=0.2 * own.error)


def test_the_errors_hold_the_truth_about_two_times_in_three():
    inside = []
    for seed in range(40):
        shares, truth = random_profile(rng := np.random.default_rng(seed))
        values = measure_pulses([observed(shares, seed % 2, rng)]).lead.values
        inside += [abs(own.value - truth[name]) < own.error for name, own in values.items()]
    assert len(inside) > 250
    assert np.mean(inside) == pytest.approx(0.68, abs=0.1)


def test_the_templates_slopes_are_its_derivatives():
    x = np.array([0.1, 0.3, 0.2, -3, 0.4, 0.6, 0.2, 0.7, -1, -1.5, -0.5, 0.9, -0.3])
    for step, slope in zip(1e-6 * np.eye(x.size), template.rates(x, PHASE)[1], strict=True):
        up, down = (template.rates(x + sign * step, PHASE)[0] for sign in (1, -1))
        assert (up - down) / 2e-6 == pytest.approx(slope, abs=1e-5)


@given(seeds)
@pytest.mark.filterwarnings("error", "ignore:.*as if cut out")
def test_any_counts_in_any_bins_give_finite_values(seed):
    rng = np.random.default_rng(seed)
    bins = rng.choice([22, 25, 60, 1001])
    edges = np.append(0, rng.uniform(0.5, 1.5, bins).cumsum())
    edges = edges / edges[-1] - rng.choice([0, 0.5])
    shape = (
        rng.choice([0, 1, 30]) + (rng.random(bins) < rng.choice([0.05, 0.5])) + (edges[1:] < 0.2)
    )
    counts = rng.poisson(shape * 10 ** rng.uniform(0, 7)) + (np.arange(bins) == 3)
    [row] = twinbeam.Profile.from_arrays(counts, edges=edges).pulses()
    shown = [name for name in QUANTITIES if row[name] is not np.ma.masked]
    assert bool(shown) == bool(row["peaks"])
    assert all(np.isfinite(row[name]) and 0 <= row[f"{name}_error"] < np.inf for name in shown)


def test_a_barely_significant_pulse_has_honest_errors():
    rows = [profile_of(bump(0.3, 9, 0.08), seed=seed).pulses()[0] for seed in range(30)]
    pulls = [(row["p1_phase"] - 0.3) / row["p1_phase_error"] for row in rows if row["peaks"]]
    assert len(pulls) > 8
    assert 0.3 < np.median(np.abs(pulls)) < 1.2


def test_an_uneven_exposure_makes_no_pulse():
    exposure = 1 + bump(0.3, 3, 0.1)
    counts = np.random.default_rng(0).poisson(100 * exposure)
    assert twinbeam.Profile.from_arrays(counts, exposure=exposure).pulses()["peaks"] == [0]


@pytest.mark.parametrize("name", ["J1028-5819", "J2021+3651", "J1952+3252"])
def test_the_values_are_3pcs_whatever_the_offset(mirrored, public_data, name):
    table = fits.getdata(next(public_data.rglob(TABLE_FILE)), "PULSARS_BIGFILE")
    [theirs] = table[table["PSRJ"] == name]
    [row] = twinbeam.load_pulsar(name, (0.1, None), phase_offset=0.333).pulses()
    assert row["separation"] == pytest.approx(theirs["PKSEP"], abs=0.01)
    radio = fits.getdata(next(public_data.rglob(lightcurve_file(name))), "RADIO_PROFILE")
    peak = (radio["Ph_Min"][radio["Norm_Intensity"].argmax()] + 0.5) % 1 - 0.5
    assert row["radio_lag"] == pytest.approx(theirs["RADLAG"] - peak, abs=0.01), "3PC's is from 0"
    assert row["p1_phase"] == pytest.approx(theirs["PHI1"] + 0.333, abs=0.015)


def test_a_radio_pulsar_under_30_microjansky_is_not_radio_loud(public_data):
    known = read_properties(next(public_data.rglob(TABLE_FILE)))
    loud = [known[name].radio_loud for name in ("J0835-4510", "J1907+0602", "J0633+1746")]
    assert loud == [True, False, False]


def test_photons_get_3pcs_radio_pulse_only_if_their_phase_zero_is_known(public_data):
    path = next(public_data.rglob(lightcurve_file("J1028-5819")))
    pulsar, bands = Pulsar(lightcurve="J1028-5819"), profile_of(0)._bands
    check, theirs = SelfCheck("x", False, shift=0.25), radio_of(pulsar, bands, path)
    assert radio_of(pulsar, bands, path, check).phase == pytest.approx((theirs.phase - 0.25) % 1)
    assert radio_of(pulsar, bands, path, replace(check, shift=None)) is None
    assert radio_of(pulsar, bands, path, replace(check, faults={"smeared": ""})) is None
    assert radio_of(Pulsar(lightcurve="J1028-5819", radio=False), bands, path) is None


def test_a_users_radio_moves_as_far_as_the_bins_do(tmp_path):
    data = profile_of(bump(0.2, 600))
    data._bands = (data._bands[0].shifted(0.1),)
    keys = {"phaseograms": data.save(tmp_path), "phase_offset": 0.2512, "radio": 0}
    pulsar = checked(Pulsar, keys, "x")
    bands = [from_binned(pulsar.band("band1"), keys["phaseograms"][0])]
    assert radio_of(pulsar, bands, None).phase == pytest.approx(0.25)


@pytest.mark.parametrize(("header", "turns"), [("phase,flux", 1), ("", 2)])
def test_a_radio_profile_gives_its_peak(tmp_path, header, turns):
    intensity = bump(0.31, 1) + bump(0.8, 0.6) + np.random.default_rng(0).normal(0, 0.05, 200)
    rows = np.transpose([np.append(PHASE, PHASE + 1), np.tile(intensity, 2)])[: 200 * turns]
    np.savetxt(path := tmp_path / "radio.csv", rows, delimiter=",", header=header, comments="")
    radio = read_radio(path)
    assert abs(radio.phase - 0.31) < 4 * radio.error < 0.01
    figure = profile_of(bump(0.5, 600)).with_radio(path).plot()
    assert [axes.get_title() for axes in figure.axes] == ["Radio", "band1"]


@pytest.mark.parametrize(
    ("phase", "intensity", "cause"),
    [
        (360 * PHASE, bump(0.3, 1), "has phases from 0.9 to 359.1"),
        (PHASE[:50], bump(0.1, 1)[:50], "one whole turn"),
        (PHASE, np.ones(200), "no radio pulse"),
        (PHASE, np.random.default_rng(0).normal(size=200), "no radio pulse"),
        (PHASE, np.full(200, np.nan), "missing value"),
    ],
)
def test_bad_radio_profiles(tmp_path, phase, intensity, cause):
    np.savetxt(path := tmp_path / "radio.txt", np.transpose([phase, intensity]))
    with pytest.raises(InputError, match=f"radio.txt: .*{cause}"):
        read_radio(path)


@pytest.mark.parametrize("given", [True, 45, float("nan"), [0.1], "absent.csv"])
def test_a_radio_pulse_is_a_phase_or_a_file(given):
    with pytest.raises(InputError, match="radio"):
        profile_of(0).with_radio(given)


@pytest.mark.parametrize(("alpha", "zeta"), [(60, 42), (80, 75), (35, 70)])
def test_the_separation_is_that_of_the_magnetic_equators_crossings(alpha, zeta):
    tilt, view = np.radians([alpha, zeta])

    def above_sheet(phase):
        turn = 2 * np.pi * phase
        pole = [np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)]
        return np.dot(pole, [np.sin(view), 0, np.cos(view)])

    crossings = brentq(above_sheet, 0, 0.5), brentq(above_sheet, 0.5, 1)
    assert wind.separation(alpha, zeta) == pytest.approx(np.ptp(crossings))
    assert wind.separation(60, 42) == pytest.approx(0.28, abs=0.005), "Cerutti et al. (2025)"


def test_the_winds_draws_give_the_separation_back():
    profile = profile_of(bump(0.2, 600) + bump(0.5, 400)).with_radio(0.4)
    draws = profile.wind_angles()
    implied = wind.separation(draws["alpha_deg"], draws["zeta_deg"])
    assert np.median(implied) == pytest.approx(0.3, abs=0.02), "0.7 is 0.3 the other way round"
    median, low, high = wind.wind_intervals(profile._measured().lead)["zeta_deg"]
    assert np.median(draws["zeta_deg"]) == pytest.approx(median, abs=1)
    assert np.mean((low < draws["zeta_deg"]) & (draws["zeta_deg"] < high)) == pytest.approx(
        0.9, abs=0.01
    )


def test_without_a_pulse_the_winds_draws_are_the_priors():
    with pytest.warns(UserWarning, match="prior draws"):
        draws = profile_of(0).wind_angles()
    assert [np.median(own) for own in draws.itercols()] == pytest.approx([45, 60], abs=1.5)


@pytest.mark.parametrize("lead", [0, 25, -70])
def test_the_pole_is_placed_by_the_light_from_the_star(lead):
    """The star's light arrives later than the site's, by the site's distance along our view."""
    band, arrival = crab_like(), np.array([0.3])
    t_psr = pulsar_phase(arrival, band, CRAB_VIEW, 1)
    nearer = geometry.site(t_psr, band, 1) @ geometry.line_of_sight(CRAB_VIEW) / (2 * np.pi)
    pole_faces_us = -(band.theta_q_deg + lead) / 360
    [radio] = arrival + nearer - t_psr + pole_faces_us
    for phase in (radio, radio + 0.5):
        assert pole_offsets(geometry_values(band, CRAB_VIEW), phase) == pytest.approx(lead)


def test_the_v_test_is_uniform_for_poles_at_random():
    rng = np.random.default_rng(0)
    p_values = np.array([pole_test(rng.uniform(-90, 90, 50)).p_value for _ in range(1000)])
    assert np.mean(p_values < 0.1) == pytest.approx(0.1, abs=0.03)
    assert pole_test(rng.normal(0, 20, 50)).p_value < 1e-6
    assert pole_test(rng.normal(90, 20, 50)).p_value > 0.99


def test_a_pole_at_a_fixed_offset_is_neither_aligned_nor_at_random():
    trailing = pole_test(np.linspace(-65, -25, 60))
    assert (trailing.mean_deg, trailing.p_value) == pytest.approx((-45, 0.5))
    assert trailing.rayleigh_p_value < 1e-6
    assert pole_test(np.arange(-90, 90, 3)).rayleigh_p_value == pytest.approx(1)


def test_values_have_the_digits_that_their_errors_allow():
    shown = [value_and_error(Measured(0.47052, error)) for error in (0.0012, 0.007, 3.2)]
    assert shown == [("0.4705", "0.0012"), ("0.471", "0.007"), ("0", "3")]
    early = BandPulses("x", 1, {"radio_lag": Measured(0.99, 0.004)})
    assert lag_in_words(early) == "P1 leads the radio peak by 0.010 ± 0.004 turns"


def test_a_plot_takes_a_title_and_a_panel():
    one, two = profile_of(bump(0.2, 600)), profile_of(0, 0)
    assert one.plot(kind="pulses").get_suptitle() == "Pulsar\nSimulated data"
    assert one.plot(kind="wind", title="").get_suptitle() == "Simulated data"
    axes = Figure().subplots(2)[0]
    assert one.plot(ax=axes, title="$5") is axes.figure
    assert (len(axes.patches), axes.get_title("right")) == (1, "Simulated data")
    with pytest.raises(InputError, match="ax: is one panel"):
        two.plot(ax=axes)
    with pytest.raises(InputError, match="only binned counts"):
        one.plot(kind="phase_energy")
    assert set(QUANTITIES) < set(two.pulses().to_pandas())


def test_folded_photons_come_as_a_table(public_data):
    path = next(public_data.rglob("crab_ft1.fits.gz"))
    ephemeris = next(public_data.rglob("crab_all.gro"))
    with pytest.warns(UserWarning):  # noqa: PT030
        profile = twinbeam.fold_photons(path, ephemeris, (0.1, None), bins=50, phase_offset=0.3)
    photons, [data] = profile.photons(), profile._bands
    assert photons.colnames == ["mjd", "energy_gev", "phase"]
    chosen = photons["phase"][photons["energy_gev"] >= 0.1]
    assert np.histogram(chosen, data.edges)[0] == pytest.approx(data.counts)
    assert profile.plot(kind="phase_energy").axes[0].get_ylabel() == "Energy (GeV)"


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_only_jodrell_banks_ephemeris_brings_its_radio_peak(public_data):
    path = next(public_data.rglob("crab_ft1.fits.gz"))
    jodrell, par = (
        twinbeam.fold_photons(
            path, next(public_data.rglob(name)), (0.1, None), bins=50, phase_offset=0.3, radius=3
        ).pulses()[0]
        for name in ("crab_all.gro", "crab_2008.par")
    )
    assert jodrell["radio_lag"] == pytest.approx((jodrell["p1_phase"] - 0.3) % 1)
    assert par["radio_lag"] is np.ma.masked
