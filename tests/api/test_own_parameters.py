"""Models from a user's own parameters, local fits, and fits that hold the viewing angle."""

import numpy as np
import pytest
import yaml
from helpers import CRAB_VIEW, crab_like, literal_counts, write_csv

import twinbeam
from twinbeam import BeamModel, InputError
from twinbeam.cli import main

pytestmark = pytest.mark.usefixtures("tiny_effort")
TRUTH = {"model": "plsec", "theta_a_deg": CRAB_VIEW, **crab_like().to_dict()}
GENTLE = {"rho": 0.9, "z": 1, "t0": 0.1, "theta_c_deg": 50, "theta_q_deg": 90, "gamma": 1.5}
GENTLE |= {"psi0_deg": 50, "sharpness": 2, "eta1": -2, "background": 100}


@pytest.fixture(scope="module")
def profile():
    return BeamModel(**TRUTH).simulate(60, seed=1)


def test_a_model_gives_the_papers_equations_at_any_phase():
    edges = np.linspace(0, 1, 51)
    curves = BeamModel(**TRUTH).curves((edges[1:] + edges[:-1]) / 2 - 3)
    assert np.array(curves["model"]) == pytest.approx(
        literal_counts(edges, crab_like().to_dict(), CRAB_VIEW, "plsec", 1)
    )
    assert np.allclose(curves["beam1"] + curves["beam2"] + curves["background"], curves["model"])
    assert curves["psi2_deg"].min() == pytest.approx(CRAB_VIEW - 35.7, abs=3)


@pytest.mark.parametrize("name", ["Crab", "J0633+1746", "dragonfly", "B0833-45"])
def test_the_papers_tables_are_models(name):
    model = BeamModel.published(name)
    assert "rounding distorts" in str(model)
    assert np.isfinite(model.curves()["model"]).all()
    assert model.simulate(30).simulated
    again = BeamModel(model.model, model.theta_a_deg, model.parameters)
    assert again.to_pandas().equals(model.to_pandas())


def test_a_model_plots_without_data():
    assert "given parameters" in BeamModel("plsec", 60, **GENTLE).plot().get_label()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: BeamModel("plsec", 60, **GENTLE, rhoo=1), "Did you mean rho"),
        (lambda: BeamModel("plsc", 60, **GENTLE), "Did you mean plsec"),
        (lambda: BeamModel("plsec", 60, rho=1), "z: is missing"),
        (lambda: BeamModel("plsec", 120, **GENTLE), "theta_a_deg"),
        (lambda: BeamModel("plsec", 60, **GENTLE, ln_n0=300).simulate(), "Lower ln_n0"),
        (lambda: BeamModel.published("J1709-4429"), "not in the paper's tables"),
    ],
)
def test_bad_parameters_get_one_message(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_fit_from_the_truth_goes_downhill_and_says_that_it_is_local(profile, tmp_path):
    fit = twinbeam.fit_beams(profile, start=BeamModel(**TRUTH))
    counts = np.array(profile.to_table()["counts"])
    truth = literal_counts(np.linspace(0, 1, 61), crab_like().to_dict(), CRAB_VIEW, "plsec")
    assert fit.deviance < 2 * (truth - counts + counts * np.log(counts / truth)).sum()
    assert "local" in fit.flags
    assert "minimum_not_repeated" not in fit.flags
    curves = fit.curves()
    assert (curves["residual"] ** 2).sum() == pytest.approx(fit.deviance, abs=0.2)
    assert "local solution" in str(twinbeam.load_fit(path := fit.save(tmp_path)))
    assert twinbeam.fit_beams(profile, start=path).deviance < fit.deviance + 0.1
    with pytest.raises(InputError, match="need the global search"):
        fit.with_intervals()
    with pytest.raises(InputError, match="has the beam shape plsec, not mlp"):
        twinbeam.fit_beams(profile, "mlp", start=fit)


def test_a_start_for_other_data_is_scaled_and_turned_to_these(profile):
    start = TRUTH | {"t0": 0.5, "ln_n0": None, "background": 0}
    assert twinbeam.fit_beams(profile, start=start).deviance < 80


def test_the_command_takes_a_yaml_start_and_a_fixed_angle(profile, tmp_path, capsys):
    (tmp_path / "start.yaml").write_text(yaml.safe_dump(TRUTH))
    data = write_csv(tmp_path / "a.csv", profile.to_table()["counts"])
    words = ["fit", str(data), "--start", str(tmp_path / "start.yaml"), "--out"]
    assert main([*words, str(tmp_path / "a.json"), "--fix", "theta_a_deg=66"]) == 0
    assert "a local fit" in capsys.readouterr().out
    assert twinbeam.load_fit(tmp_path / "a.json").theta_a_deg == pytest.approx(66)
    assert main([*words, str(tmp_path / "b.json"), "--intervals", str(tmp_path / "c.json")]) == 1
    assert not (tmp_path / "b.json").exists()


def test_a_search_and_its_intervals_keep_a_fixed_angle(profile):
    fit = twinbeam.fit_beams(profile, effort="quick", fixed={"theta_a_deg": 63}).with_intervals()
    assert fit.theta_a_deg == pytest.approx(63)
    assert fit.intervals()["interval_90"][0] == "fixed"


def test_a_constrained_fit_says_its_cost_and_opens_again(profile, tmp_path):
    limits = {"theta_a_deg": (61, 63)}
    fit = twinbeam.fit_beams(profile, effort="quick", complexity="simple", constraints=limits)
    assert 61 - 1e-9 <= fit.theta_a_deg <= 63 + 1e-9
    assert "held to theta_a_deg 61 to 63, at a cost" in str(twinbeam.load_fit(fit.save(tmp_path)))
    with pytest.raises(InputError, match="Did you mean theta_a_deg"):
        twinbeam.fit_beams(profile, constraints={"theta_a": 63})


@pytest.mark.parametrize("shared", [[], ["rho", "t0", "gamma", "eta", "alpha"]])
def test_a_descent_that_ends_in_a_spike_still_gives_a_fit(shared):
    bands = [{"background": 100}, {"background": 20, "psi0_deg": 35}]
    truth = BeamModel("plsec", 60, bands, sigma_ver=0.2, **GENTLE)
    assert twinbeam.fit_beams(truth.simulate(70), start=truth, shared=shared).deviance < 170
