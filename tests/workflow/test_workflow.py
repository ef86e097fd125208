"""The workflow as a user runs it, from a folder outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from astropy.table import Table
from helpers import CHECKOUT, ODD, closed_address, twinbeam_run, two_pulsars

import twinbeam
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.paths import PulsarPaths
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.inference.systematics.variants import Repeat
from twinbeam.records import read_record


def planned(folder, config):
    """The files that a run with this config would make."""
    (folder / "mine.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    run = twinbeam_run(folder, "mine.yaml", "--dry-run")
    assert run.returncode == 0, run.stdout
    outputs = (line.partition("output: ")[2] for line in run.stdout.splitlines())
    return {path.removeprefix("results/mine/") for o in outputs if o for path in o.split(", ")}


def test_a_run_makes_everything_and_sums_up(finished, two_bands):
    folder, run = finished
    assert run.returncode == 0, run.stdout
    results = folder / "results/mine"
    assert len(list(results.glob("*/*_plsec.p[dn][fg]"))) == 2 * 6 * 2
    assert (
        read_phaseogram(results / ODD / "phaseogram_all.ecsv").counts[12] == two_bands[1].counts[0]
    )
    plsec, mlp, comparison = (
        json.loads((results / ODD / f"{name}.json").read_text())
        for name in ("fit_plsec", "fit_mlp", "comparison")
    )
    assert comparison["two_delta_ln_l"] == pytest.approx(mlp["deviance"] - plsec["deviance"])
    assert comparison["verdict"] in ("plsec", "mlp", "undecided")
    intervals = json.loads((results / ODD / "intervals_mlp.json").read_text())
    assert (intervals["deviance"], intervals["theta_a_deg"]["best"]) == (
        mlp["deviance"],
        mlp["theta_a_deg"],
    )
    assert "sim (simulated)" in run.stdout
    assert "free fits: done" in run.stdout
    assert "jobid" not in run.stdout
    assert "does not know this version of Snakemake" not in run.stdout
    assert run.stdout.splitlines()[-1].endswith("open results/mine/index.html")
    assert "deviance" in (folder / "logs/mine/sim/fit_mlp.log").read_text()


def test_a_constrained_fit_has_a_figure_and_a_line_in_the_summary(finished):
    results = finished[0] / "results/mine"
    lines = (results / "summary.txt").read_text().split("Constrained fits\n")[1].splitlines()
    for model, line in zip(("plsec", "mlp"), lines[:2], strict=True):
        stem = f"{results}/sim/constraints/50% & near_{model}"
        assert Path(f"{stem}.pdf").read_bytes().startswith(b"%PDF")
        held, free = map(twinbeam.load_fit, (f"{stem}.json", results / f"sim/fit_{model}.json"))
        assert 61 <= held.theta_a_deg <= 63
        assert f"{model.upper()}, 50% & near" in line
        assert f"{held.deviance - free.deviance:+.1f} in deviance" in line


@pytest.mark.parametrize("name", ["constraints/50% & near_{}.json", "published/fit_{}.json"])
@pytest.mark.parametrize("model", ["plsec", "mlp"])
def test_load_fit_opens_the_other_fits_with_their_data(finished, name, model):
    fit = twinbeam.load_fit(finished[0] / "results/mine/sim" / name.format(model))
    assert (fit.model, fit.profile.name, fit.profile.bands) == (model, "sim", ["mid"])
    assert (fit.curves()["residual"] ** 2).sum() == pytest.approx(fit.deviance, abs=0.5)


def test_the_readers_take_the_comparison_from_its_file(finished, tmp_path):
    path = shutil.copytree(finished[0] / "results/mine/sim", tmp_path / "sim") / "comparison.json"
    stored = json.loads(path.read_text())

    def read(content):
        path.write_text(json.dumps(content))
        spec = SolutionSpec("free", PulsarPaths(path.parent), "sim", ("plsec", "mlp"))
        return read_solution(spec).comparison

    assert read(stored).vuong_p_value == stored["p_values"]["vuong"]
    assert read(stored | {"spread": 123.0}).spread == 123
    as_released = {key: value for key, value in stored.items() if key != "spread"}
    assert read(as_released).vuong_z == pytest.approx(stored["vuong_z"])
    with pytest.raises(twinbeam.InputError, match="compares other fits"):
        read(stored | {"deviance": {"plsec": 1, "mlp": 2}})


def test_a_change_reruns_no_more_than_it_must(finished):
    folder, config = finished[0], two_pulsars()
    assert planned(folder, config) == set()

    config["pulsars"]["sim"]["fit"] = {"seed": 1}
    remade = planned(folder, config)
    assert "sim/fit_mlp.json" in remade
    assert not any(ODD in path or "phaseogram" in path for path in remade)

    config = two_pulsars()
    config["pulsars"][ODD]["phase_offset"] = 0.5
    remade = planned(folder, config)
    assert {f"{ODD}/phaseogram_all.ecsv", f"{ODD}/fit_plsec.json"} <= remade
    assert not any(path.startswith("sim/") for path in remade)

    config = two_pulsars()
    config["pulsars"]["sim"]["constraints"]["50% & near"]["rho"] = 1
    remade = planned(folder, config)
    assert {"sim/constraints/50% & near_mlp.json", "table_constraints.tex"} <= remade
    # The new fit may beat the free one, which is only then made again.
    assert {path for path in remade if "fit_" in path} == {"sim/fit_plsec.json", "sim/fit_mlp.json"}

    config = two_pulsars()
    config["bootstrap"] = {"replicas": 2, "in_comparison": True}
    remade = planned(folder, config)
    assert {"sim/bootstrap/mlp_1.json", "sim/comparison.json", "scorecard.md"} <= remade
    assert not any("fit_" in path for path in remade)

    config = two_pulsars()
    config["pulsars"]["sim"]["title"] = "Renamed"
    remade = planned(folder, config)
    assert {"sim/profile_mlp.pdf", "index.html", "macros.tex"} <= remade
    records = {path for path in remade if path.endswith(".json")}
    assert records == {"provenance.json", "physical/probabilities.json", "sim/pulses.json"}


def test_the_abstract_quotes_both_shapes_where_the_page_does(finished):
    results = finished[0] / "results/mine"
    abstract = (results / "manuscript/manuscript.tex").read_text().partition(r"\end{abstract}")[0]
    said = (results / "findings.txt").read_text(encoding="utf-8")
    shapes = 2 * said.count("either shape") + said.count("With priors and ")
    assert 0 < shapes <= abstract.count("beams, the viewing angle")


def test_a_deleted_fit_is_made_again(finished, tmp_path):
    """Its figures and tables are still there, but the page links to the file itself."""
    fit = finished[0] / "results/mine/sim/physical/fit_mlp.json"
    aside = fit.rename(tmp_path / fit.name)
    try:
        assert "sim/physical/fit_mlp.json" in planned(finished[0], two_pulsars())
    finally:
        aside.rename(fit)


def test_a_change_of_style_redraws_and_refits_nothing(finished):
    folder = finished[0]
    assert planned(folder, two_pulsars()) == set()
    style = CHECKOUT / "src/twinbeam/report/figures/style.py"
    times = style.stat()
    try:
        style.touch()
        plan = twinbeam_run(
            folder, "mine.yaml", "--dry-run", "--max-checksum-file-size", "0"
        ).stdout
    finally:
        os.utime(style, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert "rule plot_fit" in plan
    assert "rule fit_" not in plan


def test_the_tables_as_data(finished):
    results = finished[0] / "results/mine"
    tables = {path.stem: Table.read(path, encoding="utf-8") for path in results.glob("*.ecsv")}
    assert set(tables) == {path.stem for path in results.glob("table_*.tex")}
    fit = read_fit(results / "sim/fit_plsec.json")
    row = tables["table_plsec"][-1]
    band = fit.best.bands[0].parameters
    assert (row["simulated"], row["rho"], row["eta4"]) == (True, band.rho, band.eta[3])
    assert tables["table_plsec"]["theta_a_deg"].unit == "deg"
    assert list(tables["table_published"]["rho"]) == [band.rho, 0.88]
    [row] = tables["table_solution"]
    assert row["deviance_free"] == fit.best.deviance
    assert row["deviance_released"] <= row["deviance_held"]
    assert [61 <= view <= 63 for view in tables["table_constraints"]["theta_a_deg"]] == [True] * 2
    macros = (results / "macros.tex").read_text()
    assert rf"{{sim.plsec.deviance}}{{\ensuremath{{{fit.best.deviance:.1f}}}}}" in macros


def test_the_bootstrap_and_the_systematics_are_targets(finished, tmp_path):
    folder, config = shutil.copytree(finished[0], tmp_path / "copy"), two_pulsars()
    del config["pulsars"][ODD]
    (folder / "mine.yaml").write_text(yaml.safe_dump(config))
    plan = twinbeam_run(folder, "mine.yaml", "systematics", "--dry-run").stdout
    assert "sim/systematics/nine_sub_beams_mlp.json" in plan
    assert "aperture" not in plan, "binned counts have none"
    repeat = "results/mine/sim/systematics/five_sub_beams_plsec.json"
    run = twinbeam_run(folder, "mine.yaml", "bootstrap", repeat, "--rerun-triggers", "mtime")
    assert run.returncode == 0, run.stdout[-3000:]
    joint = Table.read(folder / "results/mine/table_bootstrap.ecsv", encoding="utf-8")[-1]
    assert {joint["p_bootstrap_plsec"], joint["p_bootstrap_mlp"]} <= {0.5, 1}
    assert read_record(Repeat, folder / repeat).bins == 40


@pytest.mark.usefixtures("pdflatex")
def test_the_manuscript_compiles_with_every_reference(finished):
    assert (finished[0] / "results/mine/manuscript.pdf").read_bytes().startswith(b"%PDF")
    last_pass = (
        (finished[0] / "logs/mine/manuscript_pdf.log").read_text().split("This is pdfTeX")[-1]
    )
    assert "undefined" not in last_pass
    assert "too large for page" not in last_pass


def test_a_users_shape_runs_through_the_workflow(own_shapes, finished, tmp_path):
    shutil.copy(finished[0] / "counts.csv", tmp_path)
    config = {
        "shapes": {"ring": str(own_shapes)},
        "models": ["ring"],
        "fit": {"effort": "quick", "complexity": "simple"},
        "extensions": {"forms": ["moving_axis"], "replicas": 3},
        "pulsars": {"a": {"bands": [{"name": "all", "file": "counts.csv"}]}},
    }
    everything = planned(tmp_path, config)
    assert "table_ring.tex" in everything
    assert not any("comparison" in path for path in everything)
    plan = twinbeam_run(tmp_path, "mine.yaml", "extensions", "--dry-run").stdout
    assert all(f"a/extensions/{name}/null_ring_2.json" in plan for name in ("moving_axis", "own"))
    run = twinbeam_run(tmp_path, "mine.yaml", "results/mine/a/profile_ring.png")
    assert run.returncode == 0, run.stdout[-3000:]
    stored = json.loads((tmp_path / "results/mine/a/intervals_ring.json").read_text())
    own = stored["bands"][0]["parameters"]
    assert (own["own1"]["allowed"], own["sigma_ver"]["kind_90"]) == ([1, 60], "fixed")


def test_without_latex_the_run_succeeds_and_says_so(finished, tmp_path):
    for program in ("bash", "sh", "which"):  # Snakemake's Slurm plugin calls which on import.
        (tmp_path / program).symlink_to(shutil.which(program))
    folder = shutil.copytree(finished[0], tmp_path / "copy")
    (folder / "mine.yaml").write_text(yaml.safe_dump(two_pulsars(), sort_keys=False))
    for name in ("manuscript.pdf", "summary.txt"):
        (folder / "results/mine" / name).unlink(missing_ok=True)
    # The copy's input files have new paths, which would otherwise count as a change.
    run = twinbeam_run(folder, "mine.yaml", "--rerun-triggers", "mtime", PATH=str(tmp_path))
    assert run.returncode == 0, run.stdout
    assert run.stdout.count("manuscript.pdf was left out") == 1
    assert not (folder / "results/mine/manuscript.pdf").exists()


def test_snakemakes_own_report(finished):
    planned(finished[0], two_pulsars())
    run = twinbeam_run(finished[0], "mine.yaml", "--report", "report.html")
    assert run.returncode == 0, run.stdout
    text = (finished[0] / "report.html").read_text()
    assert all(name in text for name in ("tracks_mlp.png", "scorecard.md", "table_plsec.ecsv"))


def lightcurve_config(folder, address):
    pulsar = {"lightcurve": "J0007+7303", "bands": [{"name": "all", "emin": 0.1}]}
    config = {"lightcurve_url": address, "pulsars": {"cta1": pulsar}}
    (folder / "mine.yaml").write_text(yaml.safe_dump(config))
    return "mine.yaml", "results/mine/cta1/phaseogram_all.ecsv"


@pytest.mark.parametrize("source", ["server", "mirror"])
def test_a_light_curve_is_fetched(public_data, server, tmp_path, source):
    served, address = server
    mirror = {"TWINBEAM_MIRROR": str(public_data)} if source == "mirror" else {}
    if source == "server":
        shutil.copy(public_data / "3pc/lightcurves/J0007+7303_3PC_data.fits.gz", served)
    config, target = lightcurve_config(tmp_path, address)
    run = twinbeam_run(tmp_path, config, target, **mirror)
    assert run.returncode == 0, run.stdout
    assert read_phaseogram(tmp_path / target).counts.size == 200


def test_a_missing_file_with_no_network(tmp_path):
    run = twinbeam_run(tmp_path, lightcurve_config(tmp_path, closed_address())[0])
    assert run.returncode == 1
    assert run.stdout.count("could not be downloaded") == 1
    assert run.stdout.endswith("the folder that TWINBEAM_MIRROR names.\n")
    assert len(run.stdout.splitlines()) < 8
    assert not [p for name in ("results", "resources") for p in tmp_path.glob(f"{name}/**/[!.]*.*")]


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", "--snakefile", CHECKOUT / "Snakefile", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_plain_snakemake_plans_the_example_or_the_config_alone(tmp_path):
    assert "results/example/J0030+0451/fit_mlp.json" in snakemake(tmp_path, "-n").stdout
    config, _ = lightcurve_config(tmp_path, closed_address())
    plan = snakemake(tmp_path, "-n", "--configfile", config).stdout
    assert "results/mine/cta1/fit_mlp.json" in plan
    assert "J0030" not in plan


def test_a_bad_config_stops_before_any_job(tmp_path):
    (tmp_path / "mine.yaml").write_text("pulsars: {crab: {lightcurv: J0534+2200}}")
    ours, plain = (
        twinbeam_run(tmp_path, "mine.yaml"),
        snakemake(tmp_path, "--configfile", "mine.yaml"),
    )
    assert (ours.returncode, len(ours.stdout.splitlines())) == (1, 1)
    assert plain.returncode == 1
    assert "Did you mean lightcurve?" in ours.stdout
    assert "Did you mean lightcurve?" in plain.stderr
    assert not (tmp_path / "results").exists()
