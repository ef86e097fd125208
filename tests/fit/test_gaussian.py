"""Rates and background-subtracted counts. All the data here are simulated."""

import numpy as np
import pytest
from astropy.table import Table
from scipy.stats import chi2

import twinbeam
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.report.tables.parameters import parameters_sheet

pytestmark = pytest.mark.filterwarnings("ignore:.*Gaussian likelihood")
BINS = 80
PHASE = (np.arange(BINS) + 0.5) / BINS
TRUTH = twinbeam.BeamModel(
    "plsec", 65, rho=0.9, z=0.5, t0=0.1, theta_c_deg=80, theta_q_deg=95, gamma=1.5, psi0_deg=40,
    sharpness=3, eta1=-1,
)  # fmt: skip
PULSE = TRUTH.curves(np.arange(0.5, 10 * BINS) / (10 * BINS))["model"].reshape(-1, 10).mean(axis=1)


def subtracted(unit=1.0, level=-60.0, seed=0, pulse=PULSE):
    error = 30.0 + 20 * (np.arange(BINS) % 3)
    values = np.random.default_rng(seed).normal(pulse + level, error)
    return Table({"phase_centre": PHASE, "excess": unit * values, "excess_err": unit * error})


def chi_square(rows, model):
    return np.sum(((rows["excess"] - model) / rows["excess_err"]) ** 2)


@pytest.mark.parametrize("unit", [1, 1e-13])
def test_the_free_fit_minimises_chi_square(unit, tmp_path):
    rows = subtracted(unit)
    with pytest.warns(UserWarning, match="fitted with a Gaussian likelihood"):
        profile = twinbeam.load_phaseograms(rows)
    fit = twinbeam.fit_beams(profile, effort="quick", complexity="simple")
    curves = fit.curves()
    assert fit.deviance == pytest.approx(chi_square(rows, curves["model"]), abs=0.3)
    assert 0 < chi_square(rows, unit * (PULSE - 60)) - fit.deviance < 45
    assert curves["background"][0] < -20 * unit
    assert curves["error"].tolist() == pytest.approx(rows["excess_err"].tolist(), abs=0)
    again = twinbeam.load_fit(fit.save(tmp_path))
    assert "the likelihood is Gaussian" in str(again)
    assert again.profile.to_table()["counts"].tolist() == rows["excess"].tolist()
    drawn = fit.simulate().to_table()["counts"]
    assert chi2.sf(np.sum(((drawn - curves["model"]) / curves["error"]) ** 2), BINS) > 1e-3


def test_the_public_likelihood_and_its_gradient():
    rows = subtracted()
    like = twinbeam.Likelihood(twinbeam.load_phaseograms(rows))
    x, k = like.vector(TRUTH), [name.endswith("background") for name in like.names].index(True)
    x[k] = -50
    assert -2 * like.log_likelihood(x) == pytest.approx(chi_square(rows, PULSE - 50), rel=0.01)
    slope = np.sum((rows["excess"] - PULSE + 50) / rows["excess_err"] ** 2)
    assert like.gradient(x)[k] == pytest.approx(slope, rel=0.02)


def test_what_is_measured_depends_on_neither_the_zero_nor_the_unit():
    first, second = (
        twinbeam.load_phaseograms(subtracted(*each)) for each in ((1, -60), (1e-9, -5000))
    )
    assert h_statistic(first._bands[0]) == pytest.approx(h_statistic(second._bands[0]))
    one, other = first.pulses()[0], second.pulses()[0]
    assert one["peaks"] == 2
    for name in ("separation", "p1_fwhm", "p1_over_p2", "bridge_share"):
        assert one[name] == pytest.approx(other[name], abs=0.2 * one[f"{name}_error"])


def test_noise_alone_has_the_h_of_noise():
    bands = (twinbeam.load_phaseograms(subtracted(seed=k, pulse=0))._bands[0] for k in range(200))
    assert np.mean(list(map(h_statistic, bands))) == pytest.approx(2.5, abs=0.5)


def test_a_rate_in_a_wide_bin_is_the_same_rate(tmp_path):
    edges = np.append(np.arange(0, 0.5, 0.02), [0.5, 0.75, 1])
    rows = {"phase_min": edges[:-1], "phase_max": edges[1:], "rate": [2.5] * 27, "err": [0.1] * 27}
    Table(rows).write(tmp_path / "a.csv")
    assert h_statistic(read_phaseogram(tmp_path / "a.csv")) == pytest.approx(0, abs=1e-9)


def test_values_without_errors_are_refused():
    rows = subtracted()
    with pytest.raises(twinbeam.InputError, match="background-subtracted, and has no errors"):
        twinbeam.load_phaseograms(rows["phase_centre", "excess"])
    rows["excess_err"][3] = 0
    with pytest.raises(twinbeam.InputError, match="error is not positive in data row 4"):
        twinbeam.load_phaseograms(rows)


def test_a_table_in_pandas_stays_gaussian():
    frame = twinbeam.load_phaseograms(subtracted(level=500)).to_pandas()
    assert twinbeam.load_phaseograms(frame)._bands[0].gaussian


def test_arrays_with_negative_values_say_that_they_are_gaussian():
    rows = subtracted()
    with pytest.warns(UserWarning, match="has negative values, so it is fitted with a Gaussian"):
        twinbeam.Profile.from_arrays(rows["excess"], rows["excess_err"] ** 2)


def test_a_tiny_background_keeps_its_digits_in_latex():
    profile = twinbeam.load_phaseograms(subtracted(1e-13, level=-500, pulse=0))
    fit = twinbeam.fit_beams(profile, effort="quick", complexity="bare").with_intervals()
    assert r"{\times}10^{-11}" in parameters_sheet([fit._as_solution()], "plsec").tex()
