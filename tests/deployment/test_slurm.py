import json
import re
import subprocess
import sys
import time

import pytest
import yaml
from helpers import twinbeam_run

ON_SLURM = ["--profile", "slurm", "--slurm-no-account", "--slurm-status-command", "squeue"]
ON_SLURM += ["--slurm-init-seconds-before-status-checks", "2", "--latency-wait", "5"]
ON_SLURM += ["--cores", "64"]  # As on a large submitting host.
GROUPS = {
    "phaseograms": "build_phaseogram",
    "pulses": "measure_pulses",
    "figures/published": "plot_beam_shapes",
    "figures/physical": "plot_physical write_physical_tables",
    "figures": "plot_fit",
    "tables": "copy_plotly find_neighbours report_pulsar write_tables",
}
"""The rules whose jobs go to Slurm together in this analysis, in Snakemake's order."""
ALONE = "fit_model fit_model fit_physical write_page write_manuscript write_index"
"""The free fit is cancelled, and so goes twice."""
pytestmark = pytest.mark.usefixtures("slurm")


def analysis(folder, name="PSR é+1"):
    folder.mkdir()
    bands = [{"name": "low", "emin": 0.3, "emax": 1}, {"name": "high", "emin": 1}]
    pulsar = {"lightcurve": "J0023+0923", "bands": bands}
    config = {"models": ["plsec"], "fit": {"effort": "quick"}, "pulsars": {name: pulsar}}
    config["pdf"] = False  # The same jobs, with LaTeX or without.
    (folder / "a.yaml").write_text(yaml.safe_dump(config))
    return folder / "results/a" / name


def slurm_jobs(*options):
    command = ["squeue", "--me", "--noheader", "--format", "%i|%c|%m|%k", *options]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line.split("|") for line in lines]


def test_a_cancelled_job_is_retried_and_the_fit_equals_a_local_one(
    public_data, tmp_path, monkeypatch
):
    monkeypatch.setenv("TWINBEAM_MIRROR", str(public_data))
    remote, local = analysis(tmp_path / "remote"), analysis(tmp_path / "local")
    log, output = tmp_path / "remote/logs/a" / remote.name / "fit_plsec.log", tmp_path / "printed"
    before = {number for number, *_ in slurm_jobs("--states", "all")}
    command = [sys.executable, "-m", "twinbeam", "run", "a.yaml", *ON_SLURM]
    with (
        output.open("w") as stream,
        subprocess.Popen(command, cwd=tmp_path / "remote", stdout=stream, stderr=stream) as run,
    ):
        while not log.is_file():  # The job opens it as it starts.
            assert run.poll() is None, output.read_text()[-4000:]
            time.sleep(0.2)
        [number] = (
            n for n, *_, comment in slurm_jobs() if "fit_model" in comment and n not in before
        )
        subprocess.run(["scancel", number], check=True)
        assert {path.name for path in remote.glob("*.json")} <= {"pulses.json"}
    assert run.returncode == 0, output.read_text()[-4000:]

    jobs = [job for job in slurm_jobs("--states", "all") if job[0] not in before]
    first, second = sorted(int(re.match(r"\d+", m)[0]) for *_, m, c in jobs if "fit_model" in c)
    assert second == 2 * first
    names = [comment.removeprefix("rule_").partition("_wildcards_")[0] for *_, comment in jobs]
    groups = ["_".join([group, *rules.split()]) for group, rules in GROUPS.items()]
    assert sorted(names) == sorted(groups + ALONE.split())
    assert {cpus for _, cpus, *_ in jobs} == {"1"}
    assert max(int(re.match(r"\d+", memory)[0]) for *_, memory, _ in jobs) == second
    assert not any("fetch" in comment for *_, comment in jobs)
    assert not list(remote.parent.rglob("*.part*"))
    assert (remote.parent / "index.html").is_file()

    target = f"results/a/{local.name}/fit_plsec.json"
    assert twinbeam_run(tmp_path / "local", "a.yaml", target).returncode == 0
    for name in ("fit_plsec.json", "intervals_plsec.json", "goodness_plsec.json"):
        assert json.loads((remote / name).read_text()) == json.loads((local / name).read_text())


def test_a_name_never_reaches_the_clusters_shell(public_data, tmp_path):
    analysis(tmp_path / "a", "$(touch made)")
    run = twinbeam_run(tmp_path / "a", "a.yaml", *ON_SLURM, TWINBEAM_MIRROR=str(public_data))
    assert run.returncode == 1
    assert "a cluster's shell would act on $" in run.stdout
    assert not list(tmp_path.rglob("made"))
