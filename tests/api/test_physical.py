"""The physical solution as a user meets it: in a config, the command, Python and a whole run."""

import json

import numpy as np
import pytest
from astropy.table import Table
from helpers import write_csv

import twinbeam
from twinbeam.cli import main
from twinbeam.config.reader import check_config
from twinbeam.errors import InputError
from twinbeam.inference.intervals.rounding import in_words


def settings(tmp_path, name, **content):
    return check_config(content, tmp_path / "a.yaml").physical_settings(name)


def test_a_pulsars_priors_override_the_analysis_and_no_outside_angle_is_read_unasked(tmp_path):
    pulsars = {"J0534+2200": {"priors": {"z": [0, 2], "theta_a_deg": "outside"}}, "J0835-4510": {}}
    content = {"pulsars": pulsars, "priors": {"z": [0, 0.5], "widths": 2}}
    crab, vela = (settings(tmp_path, name, **content)["priors"] for name in pulsars)
    assert crab == {"z": [0, 2], "widths": 2, "theta_a_deg": [62, 1]}
    assert vela == {"z": [0, 0.5], "widths": 2}


@pytest.mark.parametrize(
    ("priors", "words"),
    [
        ({"theta_a_deg": 63}, "Give its mean and a deviation"),
        ({"theta_a_deg": [63, 0]}, "a deviation above 0"),
        ({"theta_a_deg": [200, 2]}, "cannot be 200"),
        ({"theta_a_deg": "outside"}, "no outside angle is known"),
        ({"rho": [1, 0.2]}, "ln_rho"),
        ({"band_correlation": 1}, "band_correlation"),
    ],
)
def test_bad_priors_are_refused_with_a_remedy(tmp_path, priors, words):
    with pytest.raises(InputError, match=words):
        settings(tmp_path, "J1709-4429", pulsars={"J1709-4429": {"priors": priors}})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--draws", "d.ecsv"], "Add --prior physical"),
        (["--prior", "physical", "--elliptical"], "takes no elliptical"),
        (["--prior", "physical", "--goodness", "g.json"], "is not for the physical solution"),
    ],
)
def test_options_that_do_not_go_together_write_nothing(
    tmp_path, monkeypatch, capsys, two_bands, options, words
):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "a.csv", two_bands[0].counts)
    assert main(["fit", "a.csv", "--model", "plsec", "--out", "f.json", *options]) != 0
    assert words in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]


def test_the_command_and_python_give_one_posterior_for_one_seed(tmp_path, capsys, two_bands):
    write_csv(counts := tmp_path / "a.csv", two_bands[0].counts)
    (tmp_path / "priors.yaml").write_text("z: [0, 0.5]")
    out, intervals = tmp_path / "fit_mlp.json", tmp_path / "intervals_mlp.json"
    words = ["fit", counts, "--model", "mlp", "--prior", "physical", "--effort", "quick"]
    words += ["--out", out, "--intervals", intervals, "--priors", tmp_path / "priors.yaml"]
    assert main(list(map(str, words))) == 0
    assert "90% credible intervals" in capsys.readouterr().out
    stored = json.loads(intervals.read_text())
    assert stored["sampling"]["priors"]["z"] == [0, 0.5]

    profile = twinbeam.load_phaseograms(counts)
    fit = twinbeam.fit_beams(
        profile, "mlp", prior="physical", priors={"z": (0, 0.5)}, effort="quick"
    )
    assert fit.intervals()["median"][0] == stored["theta_a_deg"]["median"]
    for loaded in (twinbeam.load_fit(out, profile), twinbeam.load_fit(fit.save(tmp_path / "b"))):
        assert all(loaded.draws() == fit.draws())
        assert loaded.with_intervals().ln_evidence == fit.ln_evidence
    assert len(fit.plot(kind="corner").axes) == 28
    with pytest.raises(InputError, match="ln_evidence"):
        twinbeam.compare(fit, fit)


def test_one_fits_draws_are_neither_lost_to_another_nor_taken_for_its(
    tmp_path, monkeypatch, capsys, two_bands
):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "a.csv", two_bands[0].counts)
    write_csv(tmp_path / "b.csv", two_bands[1].counts)
    physical, draws = ["--prior", "physical", "--effort", "quick"], tmp_path / "draws_plsec.ecsv"
    first = ["fit", "a.csv", *physical, "--out", "a.json", "--intervals", "intervals_plsec.json"]
    second = ["fit", "b.csv", *physical, "--out", "b.json"]
    assert main(first) == 0
    kept = draws.read_text()
    assert main(second) == 1
    assert "draws_plsec.ecsv: is there already" in capsys.readouterr().err
    assert draws.read_text() == kept

    assert main([*second, "--draws", draws.name]) == 0
    assert main(["plot", "a.json", "--kind", "corner"]) == 1
    assert main(first) == 1, "the draws are now the second fit's"
    assert main(second) == 0, "a fit may replace its own draws"


def test_a_run_leads_with_the_physical_solution(finished):
    [results] = (finished[0] / "results").iterdir()
    summary = (results / "summary.txt").read_text()
    for text in (summary, (results / "index.html").read_text()):
        assert text.index("The physical solution") < text.index("The free fit")
    assert summary.count("The physical solution:") == 1
    table = Table.read(results / "physical/table_intervals.ecsv")
    assert all((table["low_90"] <= table["median"]) & (table["median"] <= table["high_90"]))
    assert ".physical.plsec.theta-a-deg.90}" in (results / "physical" / "macros.tex").read_text()
    assert "assumed by the priors" in (results / "scorecard.md").read_text()


@pytest.mark.filterwarnings("ignore:.*Gaussian likelihood")
@pytest.mark.usefixtures("mirrored")
def test_a_subtracted_flux_gives_the_posterior_of_its_counts(tmp_path):
    counted = twinbeam.load_pulsar("J0631+1036", [(0.1, None)], bins=50)
    counts, variance = (np.array(counted.to_table()[name]) for name in ("counts", "variance"))
    flux = twinbeam.Profile.from_arrays(1e-9 * (counts - counts.mean()), 1e-18 * variance)
    first, second = (
        twinbeam.fit_beams(profile, prior="physical", effort="quick") for profile in (counted, flux)
    )
    one, other = (
        np.percentile(fit.draws()["theta_a_deg"], [16, 50, 84]) for fit in (first, second)
    )
    assert one == pytest.approx(other, abs=8)
    stored = twinbeam.load_fit(second.save(tmp_path))._estimate.intervals.bands[0]
    misses = 1e9 * np.array(stored.predicted.counts[1]) - (counts - counts.mean())
    assert np.mean(misses**2 / variance) < 1.3
    low, high = map(float, in_words(stored.parameters["background"]).split(" to "))
    assert -1e-9 * counts.mean() <= low < high < 0
