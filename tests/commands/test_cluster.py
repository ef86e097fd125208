"""Which profile a run takes, and what it asks of Slurm. tests/deployment has a real cluster."""

import os
import re
from pathlib import Path

import pytest
import yaml
from helpers import CHECKOUT, twinbeam_run

from twinbeam.cli import main
from twinbeam.commands import run_lock
from twinbeam.commands.terminal import process

OURS = CHECKOUT / "profiles/slurm"
PLACES = ["slurm", "profiles/slurm", "user/snakemake/slurm", "site/snakemake/slurm"]
"""In order of precedence."""


@pytest.fixture
def chosen(tmp_path, monkeypatch):
    """Gives the profile that `twinbeam run` hands to Snakemake."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "user"))
    monkeypatch.setenv("XDG_CONFIG_DIRS", str(tmp_path / "site"))
    given = []

    def note(options, environment, _watch, _held):
        given.append(environment.get("SNAKEMAKE_PROFILE") or options[-1])
        return 0

    def choose(*options):
        assert main(["run", "example", *options]) == 0
        return Path(given.pop()).resolve()

    monkeypatch.setattr(run_lock, "run_alone", lambda _analysis, _options, run: run([]))
    monkeypatch.setattr(process, "follow", note)
    return choose


def profile_in(folder, name="config.yaml"):
    folder.mkdir(parents=True)
    (folder / name).write_text("jobs: 3")
    return folder


@pytest.mark.parametrize("name", ["config.yaml", "config.v8+.yaml", "profile.yaml"])
def test_the_users_own_profiles_come_first(chosen, tmp_path, name):
    assert chosen("--profile", "slurm") == chosen("--profile", "profiles/slurm/") == OURS
    for place in reversed(PLACES):
        own = profile_in(tmp_path / place, name)
        assert chosen("--profile", "slurm") == chosen("--profile=slurm") == own
    assert chosen("--profile", "profiles/slurm") == tmp_path / "profiles/slurm"
    assert chosen("--profile", "other") == tmp_path / "other"


def test_a_folder_of_logs_is_no_profile(chosen, tmp_path, monkeypatch):
    profile_in(tmp_path / "slurm", "1234.out")
    assert chosen("--profile", "slurm") == OURS
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "slurm")
    assert chosen() == OURS


def test_a_checkouts_profile_does_not_hide_the_users(chosen, tmp_path, monkeypatch):
    own = profile_in(tmp_path / PLACES[2])
    monkeypatch.chdir(CHECKOUT)
    assert chosen("--profile", "slurm") == own
    assert chosen("--profile", "profiles/slurm") == OURS


def submitted(folder, present, targets):
    """What sbatch is asked. It refuses every job, so only jobs that are ready reach it."""
    (mocks := folder / "bin").mkdir()
    for name in ("sacct", "sacctmgr", "scancel", "scontrol", "sinfo", "squeue", "sbatch"):
        note = 'echo "$*" >> asked; exit 1' if name == "sbatch" else ""
        (mocks / name).write_text(f"#!/bin/sh\n{note}\n")
        (mocks / name).chmod(0o755)
    band = {"name": "mid", "emin": 0.3, "emax": 3, "bins": 40}
    pulsars = {f"p{k}": {"simulate": {"published": "crab"}, "bands": [band]} for k in range(12)}
    (folder / "a.yaml").write_text(yaml.safe_dump({"models": ["plsec"], "pulsars": pulsars}))
    for path in (folder / "results/a/p0" / name for name in ("phaseogram_mid.ecsv", *present)):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    options = ["--profile", str(OURS), "--cores", "64", "--retries", "0"]
    options += ["--default-resources", "slurm_partition=mine", "--slurm-no-account"]
    options += ["--slurm-init-seconds-before-status-checks=1", "--seconds-between-status-checks=1"]
    paths = [f"results/a/{target}" for target in targets]
    run = twinbeam_run(
        folder, "a.yaml", *paths, *options, PATH=f"{mocks}{os.pathsep}{os.environ['PATH']}"
    )
    assert (folder / "asked").is_file(), run.stdout[-3000:]
    assert run.stdout.splitlines()[-1].startswith("error: the job "), run.stdout
    return (folder / "asked").read_text()


def requests(asked):
    """The group or rule, minutes, MB and CPUs of each."""
    request = r"--comment rule_([a-z/]+)\S* .*-p mine -t (\d+) --mem (\d+) .*--cpus-per-task=(\d+) "
    return sorted(re.findall(request, asked))


def test_a_group_asks_sbatch_for_what_one_job_needs(tmp_path):
    present = [f"{kind}_plsec.json" for kind in ("fit", "intervals", "goodness")]
    targets = [f"p{k}/phaseogram_mid.ecsv" for k in range(12)]
    targets += [f"p0/{name}_plsec.pdf" for name in ("profile", "skymap", "dominance")]
    asked = submitted(tmp_path, present, targets)
    assert requests(asked) == [
        ("figures", "5", "1000", "1"),
        ("phaseograms", "30", "1000", "1"),
        ("phaseograms", "80", "1000", "1"),
    ]


def test_the_published_figures_go_together_and_wait_for_no_free_fit(tmp_path):
    present = ["published/fit_plsec.json", "published/fit_mlp.json"]
    present += ["published/comparison.json", "published/reproduction.json"]
    figures = ["profile_plsec.pdf", "tracks_plsec.pdf"]
    targets = [f"p0/{folder}{name}" for folder in ("", "published/") for name in figures]
    assert requests(submitted(tmp_path, present, [*targets, "beam_shapes.pdf"])) == [
        ("figures/published", "10", "1000", "1"),
        ("search", "60", "1000", "1"),
    ]
