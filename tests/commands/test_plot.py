"""Figures from the command line, and a fit by a pulsar's name."""

import json
import shutil

import pytest
from helpers import CHECKOUT

from twinbeam.cli import main

STORED = CHECKOUT / "tests/data/released/version1"


@pytest.fixture(autouse=True)
def _here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_stored_fit_is_drawn_with_its_data_or_says_that_it_lacks_them(tmp_path, capsys):
    shutil.copy(STORED / "fit_plsec.json", "alone.json")
    for words, with_data in (
        ([STORED / "fit_plsec.json"], True),
        (["alone.json", STORED / "phaseogram_mid.ecsv"], True),
        (["alone.json"], False),
    ):
        assert main(["plot", *map(str, words), "--out", "a.svg", "--title", "Mine"]) == 0
        drawn = (tmp_path / "a.svg").read_text()
        assert all(words in drawn for words in ("<!-- Mine -->", "<!-- Simulated data -->"))
        assert "Mine (simulated), PLSEC" in drawn, "the caption is in the metadata"
        assert ("Residual" in drawn) == with_data
        assert ("only the model is drawn" in capsys.readouterr().err) != with_data
    assert main(["plot", "alone.json", "--out", "a.svg", "--title", ""]) == 0
    assert f"<!-- {tmp_path.name}" not in (tmp_path / "a.svg").read_text()
    assert main(["plot", "alone.json", "--kind", "Geometry"]) == 0
    assert (tmp_path / "alone_geometry.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["plot", "gone.json"], "gone.json: cannot be read"),
        (["plot", STORED / "fit_plsec.json", "--out", "a.doc"], "End its name in .png"),
        (["plot", STORED / "fit_plsec.json", "--kind", "corner"], "--prior physical"),
        (
            ["plot", STORED / "fit_plsec.json", STORED / "../7147afb/phaseogram_low.ecsv"],
            "not a fit of",
        ),
        (["fit", STORED / "phaseogram_mid.ecsv", "--plot", "a"], "End its name in .png"),
        (["fit", "a.csv", "--out", "a.png", "--plot", "a.png"], "named for two results"),
        (["fit", "J1028"], "neither a file nor a pulsar in 3PC. Did you mean J1028-5819? Give"),
        (["fit", "PSR", "1028"], "Did you mean J1028-5819? Give"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_nothing(tmp_path, capsys, words, message):
    assert main(list(map(str, words))) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


@pytest.mark.usefixtures("tiny_effort")
def test_a_name_is_enough_for_a_fit(public_data, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("TWINBEAM_MIRROR", str(public_data))
    monkeypatch.setattr("twinbeam.api.loading.cache_folder", lambda: tmp_path / "cache")
    command = ["fit", "psr", "j0023+0923", "--effort", "QUICK", "--plot", "a.svg"]
    assert main(command) == 0
    printed = capsys.readouterr()
    assert "which is not a measurement" in printed.out
    assert "form: complexity " in printed.out
    assert "chosen by the counts\n  for the paper's model, give --complexity paper" in printed.out
    assert "PSR J0023+0923" in (tmp_path / "a.svg").read_text()
    path = tmp_path / "J0023+0923/fit_plsec.json"
    assert json.loads(path.read_text())["form"]["fixed"], "the counts chose a simple form"
    assert (path.parent / "phaseogram_all.ecsv").is_file()
    assert main(command) == 1
    assert "fit_plsec.json: is there already" in capsys.readouterr().err

    free = path.read_text()
    assert main(["fit", "J0023+0923", "--prior", "physical", "--effort", "quick"]) == 0
    assert path.read_text() == free
    assert main(["plot", "J0023+0923/physical/fit_plsec.json", "--kind", "corner"]) == 0
    assert (tmp_path / "fit_plsec_corner.png").is_file()
    assert main(["plot", "J0023+0923/physical/fit_plsec.json", "--out", "b.svg"]) == 0
    assert "Residual" in (tmp_path / "b.svg").read_text(), "its data lie a folder up"
