"""Ordinary slips end in a result or in one message, and never in a traceback."""

import json
import os
import subprocess
import sys

import pytest
from helpers import write_csv

import twinbeam
from twinbeam.cli import main
from twinbeam.fit.fit_file import write_fit


@pytest.fixture
def stored(tmp_path, monkeypatch, two_bands, fits):
    monkeypatch.chdir(tmp_path)
    for data in two_bands:
        write_csv(tmp_path / f"{data.name}.csv", data.counts)
    write_fit(fits["plsec"], tmp_path / "fit.json")
    return tmp_path / "fit.json"


def test_a_closed_pipe_costs_no_result(stored):
    reader, writer = os.pipe()
    os.close(reader)
    words = ["fit", "low.csv", "high.csv", "--start", "fit.json", "--out", "again.json"]
    command = [sys.executable, "-m", "twinbeam", *words]
    run = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, "")
    assert twinbeam.load_fit("again.json").deviance <= twinbeam.load_fit(stored).deviance + 0.3


def test_plot_takes_its_files_in_any_order(stored, capsys):
    assert main(["plot", "high.csv", "fit.json", "--out", "a.png", "low.csv"]) == 0
    assert not capsys.readouterr().err
    profile = twinbeam.load_phaseograms("high.csv", "low.csv")
    assert twinbeam.load_fit(stored, profile).profile.bands == ["low", "high"]
    assert profile.bands == ["high", "low"]


def test_a_fit_without_bands_is_refused(stored, capsys):
    stored.write_text(json.dumps(json.loads(stored.read_text()) | {"bands": []}))
    assert main(["plot", "fit.json"]) == 1
    assert capsys.readouterr().err.startswith("error: fit.json: ")


def test_a_value_is_fixed_once(stored, capsys):
    assert main(["fit", "low.csv", "--fix", "rho=0.5", "--fix", "rho=1.5"]) == 1
    assert "gives rho as 0.5 and 1.5" in capsys.readouterr().err


@pytest.mark.parametrize("keys", [{"bins": 50.5}, {"seed": -1}, {"seed": 0.5}])
def test_simulate_wants_whole_numbers(keys):
    with pytest.raises(twinbeam.InputError, match="whole number"):
        twinbeam.BeamModel.published("crab").simulate(**keys)
