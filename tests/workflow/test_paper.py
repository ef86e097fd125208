"""`make paper` in small: its config, simulated files, and a server on loopback."""

import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
import yaml
from helpers import CRAB_VIEW, crab_like, twinbeam_run, write_csv
from loopback import serving
from paper import PULSARS, addresses, compare, simulate

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.statistic import deviance

FITTED = ("crab", "vela")
EACH_JOB = "--show-failed-logs"  # Snakemake's own output then names the jobs.


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    (served := folder / "served").mkdir()
    truths = [crab_like(t0=t0) for t0 in (0.11, 0.115, 0.12)]
    expected = {name: simulate(served, name, CRAB_VIEW, truths, 200_000) for name in FITTED}
    with serving(served) as server:
        settings = {**addresses(server), "fit": {"effort": "quick"}}

        def run(*targets, **changes):
            (folder / "local.yaml").write_text(yaml.safe_dump({**settings, **changes}))
            paths = [f"results/paper/{target}" for target in targets]
            done = twinbeam_run(folder, "paper", *paths, EACH_JOB, "--configfile", "local.yaml")
            assert done.returncode == 0, done.stdout
            return done.stdout

        printed = run(*(f"{name}/fit_plsec.json" for name in FITTED), "crab/folding.pdf")
        yield SimpleNamespace(
            folder=folder,
            results=folder / "results/paper",
            expected=expected,
            printed=printed,
            run=run,
            settings=settings,
        )


@pytest.mark.parametrize("name", FITTED)
def test_the_profiles_come_back_and_the_fit_reaches_the_truth(paper, name):
    for band, expected in zip(PULSARS[name].bands, paper.expected[name], strict=True):
        data = read_phaseogram(paper.results / name / f"phaseogram_{band.name}.ecsv")
        assert data.simulated
        assert data.variance is None
        assert deviance(data, expected) < 1.15 * band.bins + 4 * (2 * band.bins) ** 0.5
    assert compare(paper.results, name, paper.expected[name])["fit less truth"] <= 0


def test_the_crab_alone_is_refolded(paper):
    records = [json.loads((paper.results / name / "folding.json").read_text()) for name in FITTED]
    assert [record["method"] for record in records] == ["fast", "column"]
    assert "warning" not in paper.printed
    assert (paper.results / "crab/folding.png").is_file()


def test_a_published_histogram_replaces_a_band(paper):
    histogram = write_csv(paper.folder / "mine.csv", list(range(100, 150)))
    bands = [{"name": "published", "file": str(histogram), "phase_offset": 0}]
    pulsars = {**paper.settings["pulsars"], "vela": {"bands": bands}}
    printed = paper.run("vela/phaseogram_published.ecsv", pulsars=pulsars)
    assert read_phaseogram(paper.results / "vela/phaseogram_published.ecsv").counts[0] == 100
    assert "fold_photons" not in printed


def test_an_analysis_keeps_its_ephemeris_when_the_archive_moves_on(paper):
    phaseogram = paper.results / "crab/phaseogram_mid.ecsv"
    before, [cached] = phaseogram.read_bytes(), paper.folder.glob("resources/*/crab_all.gro")
    served = paper.folder / "served/all.gro"
    served.write_text("".join(served.read_text().splitlines(True)[:50]))
    cached.unlink()
    printed = twinbeam_run(
        paper.folder, "paper", str(cached.relative_to(paper.folder)), "--configfile", "local.yaml"
    ).stdout
    assert printed.count("crab_all.gro differs from the copy fetched before") == 1
    (paper.results / "crab/photons.fits").unlink()
    phaseogram.unlink()
    assert "pin_ephemeris" not in paper.run("crab/phaseogram_mid.ecsv")
    assert phaseogram.read_bytes() == before
    assert not (paper.folder / "outdated").exists(), "the photons were made again alike"


def test_a_run_that_is_killed_and_restarted_gives_the_same_results(paper):
    target = "results/paper/crab/phaseogram_low.ecsv"
    before = (paper.folder / target).read_bytes()
    command = ["paper", target, "--forcerun", "select_photons", "--configfile", "local.yaml"]
    with subprocess.Popen(
        [sys.executable, "-m", "twinbeam", "run", *command, EACH_JOB],
        cwd=paper.folder,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as job:
        assert any("rule fold_photons" in line for line in job.stderr)
        os.killpg(job.pid, signal.SIGKILL)
    assert list(paper.folder.glob(".snakemake/locks/*"))
    assert "rule fold_photons" in paper.run("crab/phaseogram_low.ecsv")
    assert (paper.folder / target).read_bytes() == before
