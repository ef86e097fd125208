import json
import re
import subprocess
import sys

import numpy as np
import pytest
from helpers import write_csv

from twinbeam.cli import main
from twinbeam.config.reader import check_config, read_config
from twinbeam.fit.joint import progress_bar

COUNTS = np.arange(30.0) + 5


def edited(old, new):
    def write(path):
        text = write_csv(path, COUNTS).read_text()
        assert old in text
        path.write_text(text.replace(old, new, 1))

    return write


BAD_FILES = {
    "negative in data row 3": edited(",7\n", ",-7\n"),
    "missing or not finite in data row 3": edited(",7\n", ",\n"),
    "not finite in data row 4": edited(",8\n", ",inf\n"),
    "not finite in data row 5": edited(",9\n", ",nan\n"),
    "'seven', which is not a number": edited(",7\n", ",seven\n"),
    "more values than the header": edited(",7\n", ",7,5\n"),
    "not a whole number": edited(",7\n", ",7.5\n"),
    "bins overlap": edited("\n0.1,", "\n0.09,"),
    "leave a gap": edited("\n0.1,", "\n0.11,"),
    "does not end after it starts": edited("\n0.1,0.1333333333", "\n0.1,0.1"),
    "no column counts": edited("counts", "n"),
    "no column of phases": edited("phase_min,phase_max", "a,b"),
    "over 100,000 bins": lambda path: write_csv(path, np.ones(100_001)),
    "no header row": lambda path: path.write_text(""),
    "no rows": lambda path: path.write_text("phase_min,phase_max,counts\n"),
    "is empty": lambda path: write_csv(path, 0 * COUNTS),
    "fewer than the 22 parameters": lambda path: write_csv(path, COUNTS[:21]),
    "variance is not positive": lambda path: write_csv(path, COUNTS, 0 * COUNTS),
    "two turns that differ": lambda path: write_csv(path, np.arange(60), turns=2),
    "not one turn": lambda path: write_csv(path, COUNTS, turns=0.8),
    "not UTF-8 text": lambda path: path.write_bytes(b"\x1f\x8b\x08\x00\xff"),
    "not valid ECSV": lambda path: path.write_text("# %ECSV 1.0\n# ---\n# datatype: [\n1 2\n"),
    "cannot be read": lambda path: None,
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_gets_one_message_and_leaves_nothing(tmp_path, capsys, cause):
    BAD_FILES[cause](band := tmp_path / "band.csv")
    assert main(["fit", str(band), "--model", "mlp", "--out", str(tmp_path / "out/fit.json")]) == 1
    (message,) = capsys.readouterr().err.splitlines()
    assert message.startswith(f"error: {band}: ")
    assert cause in message
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("bands", "out", "cause"),
    [
        (["a.csv"], "a.csv", "one of the input files"),
        (["a.csv"], ".", "cannot be written"),
        (["a.csv"], "a.csv/fit.json", "cannot be written"),
        (["a.csv", "./a.csv"], "fit.json", "given twice"),
    ],
)
def test_bad_arguments(tmp_path, monkeypatch, capsys, bands, out, cause):
    monkeypatch.chdir(tmp_path)
    before = write_csv(tmp_path / "a.csv", COUNTS).read_text()
    assert main(["fit", *bands, "--model", "mlp", "--out", out]) == 1
    assert cause in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == [before]


@pytest.mark.usefixtures("tiny_effort")
def test_fit_writes_its_bands_in_the_order_given(tmp_path, capsys, monkeypatch, two_bands):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    raw = write_csv(tmp_path / "z raw.csv", two_bands[0].counts)
    counts = two_bands[1].counts
    weighted = write_csv(tmp_path / "a.csv", 0.4 * counts, 0.16 * counts)
    out = tmp_path / "new folder" / "fit.json"
    options = ["--model", "PLSEC", "--out", str(out), "--effort\u00a0Quick\u00a0--seed", "7"]
    assert main(["fit", str(raw), str(weighted), *options]) == 0
    stored, printed = json.loads(out.read_text()), capsys.readouterr()
    assert [band["name"] for band in stored["bands"]] == ["z raw", "a"]
    assert (stored["seed"], stored["searches"]["total"]) == (7, 2)
    assert f"deviance {stored['deviance']:.1f}" in printed.out
    assert (
        f"{stored['theta_a_deg']:.1f} deg at the best fit, which is not a measurement"
        in printed.out
    )
    assert "100%" in printed.err
    assert "not found twice" not in printed.out


def test_a_short_fit_leaves_no_progress_bar_in_a_log(capsys):
    with progress_bar("fit", 2, shown=True) as bar:
        bar.update(2)
    assert not capsys.readouterr().err


@pytest.mark.usefixtures("tiny_effort")
def test_fit_with_intervals(tmp_path, monkeypatch, capsys, two_bands):
    monkeypatch.chdir(tmp_path)
    command = ["fit", str(write_csv(tmp_path / "a.csv", two_bands[1].counts)), "--model", "mlp"]
    command += ["--effort", "quick", "--out", "fit.json", "--intervals", "i.json", "--goodness"]
    assert main([*command, "./i.json"]) == 1
    assert "named for two results" in capsys.readouterr().err
    assert main([*command, "g.json"]) == 0
    assert re.search(r"theta_A = .*; 90% interval: ", capsys.readouterr().out)
    fit, intervals, tests = (
        json.loads((tmp_path / f"{name}.json").read_text()) for name in ("fit", "i", "g")
    )
    assert fit["deviance"] == intervals["deviance"] == tests["joint"]["deviance"]


def test_an_unknown_analysis(capsys):
    assert main(["run", "lightcurve"]) == 1
    assert "Did you mean lightcurves?" in capsys.readouterr().err


def test_a_misspelt_choice_gets_one_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["FIT", "a.csv", "--effort", "quik"])
    [line] = capsys.readouterr().err.splitlines()
    assert line.endswith("Did you mean quick? See twinbeam fit --help.")


@pytest.mark.parametrize("command", ["", "run", "init", "fit", "plot", "fold"])
def test_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    assert f"example: twinbeam {command}" in capsys.readouterr().out


def test_help_waits_for_no_heavy_import():
    code = "import sys, twinbeam.cli; sys.exit(bool({'numpy', 'pydantic'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_init_writes_a_config_whose_comments_work_too(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["init", "--pulsar", "vela"]) == 0
    path = tmp_path / "mine.yaml"
    assert list(check_config(read_config(path), path).pulsars) == ["J0835-4510"]
    assert check_config(read_config(path), path).fit_settings("J0835-4510").complexity == "paper"
    assert main(["init"]) == 1
    assert "is there already" in capsys.readouterr().err
    for name in ("ft1.fits", "ft2.fits", "pulsar.par", "low.csv", "high.csv"):
        (tmp_path / name).touch()
    path.write_text(re.sub(r"(?m)^( +)# (?= |\w+:)(?!\w+:.*\.$)", r"\1", path.read_text()))
    pulsars = check_config(read_config(path), path).pulsars
    assert [len(pulsar.bands) for pulsar in pulsars.values()] == [2, 0, 2]
