"""Stored files, a full disk, and two runs in one folder."""

import fcntl
import json
import resource
import subprocess
import sys

import pytest
from helpers import CHECKOUT, literal_counts, twinbeam_run, write_csv

import twinbeam
from twinbeam.config.reader import check_config, read_config
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.statistic import deviance
from twinbeam.model.form import PAPERS

SAMPLES = CHECKOUT / "tests/data/released/version1"


def test_what_version_1_stored_opens_whole(tmp_path):
    stored = json.loads((SAMPLES / "fit_plsec.json").read_text())
    fit = twinbeam.load_fit(SAMPLES / "fit_plsec.json")
    assert fit.profile.simulated
    assert len(fit.intervals()) == 15
    data, [band] = read_phaseogram(SAMPLES / "phaseogram_mid.ecsv"), stored["bands"]
    expected = literal_counts(data.edges, band["parameters"], fit.theta_a_deg, "plsec")
    assert deviance(data, expected) == pytest.approx(fit.deviance, abs=0.5)
    again = json.loads(fit.save(tmp_path).read_text())
    assert all(again[key] == stored[key] for key in stored if "version" not in key)
    config = check_config(read_config(SAMPLES / "config.yaml"), SAMPLES / "config.yaml")
    assert config.fit_settings("crab").form == PAPERS


def test_a_newer_fit_is_refused(tmp_path):
    stored = json.loads((SAMPLES / "fit_plsec.json").read_text())
    (tmp_path / "fit.json").write_text(json.dumps(stored | {"format_version": 2}))
    with pytest.raises(twinbeam.InputError, match=r"format version 2.*Upgrade"):
        twinbeam.load_fit(tmp_path / "fit.json")


@pytest.fixture
def analysis(tmp_path):
    write_csv(tmp_path / "a.csv", range(20_000))
    (tmp_path / "a.yaml").write_text("pulsars: {é +1: {phaseograms: a.csv}}", encoding="utf-8")
    return "a.yaml", "results/a/é +1/phaseogram_a.ecsv"


def test_a_full_disk_leaves_no_result_and_the_next_run_goes_on(analysis, tmp_path):
    full = subprocess.run(
        [sys.executable, "-m", "twinbeam", "run", *analysis],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert full.returncode == 1
    assert "free space, and run it again" in full.stderr
    assert not [path for path in (tmp_path / "results").rglob("*") if path.is_file()]
    assert twinbeam_run(tmp_path, *analysis).returncode == 0
    assert read_phaseogram(tmp_path / analysis[1]).counts.size == 20_000


def test_a_second_run_of_one_analysis_is_told_to_wait(analysis, tmp_path):
    mark = tmp_path / ".snakemake/twinbeam/1"
    mark.parent.mkdir(parents=True)
    mark.write_text("a")
    with mark.open() as stream:
        fcntl.flock(stream, fcntl.LOCK_EX)
        second = twinbeam_run(tmp_path, *analysis)
    assert (second.returncode, len(second.stdout.splitlines())) == (1, 1)
    assert "Wait for it" in second.stdout
    assert not (tmp_path / "results").exists()
