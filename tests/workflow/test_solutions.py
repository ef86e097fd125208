"""Which solutions a run makes, in what order, and which page it ends by naming."""

import re

import pytest
import yaml
from helpers import twinbeam_run

from twinbeam.cli import main
from twinbeam.commands import run_lock

SEARCHES = {
    "fit_model",
    "search_model",
    "search_published_geometry",
    "search_constrained",
    "fit_constrained",
}


def write_config(folder, **keys):
    band = {"name": "mid", "emin": 0.3, "emax": 3, "bins": 40}
    pulsar = {"simulate": {"published": "crab"}, "bands": [band]}
    pulsar["constraints"] = {"near": {"theta_a_deg": [61, 63]}}
    (folder / "a.yaml").write_text(yaml.safe_dump({"pulsars": {"p": pulsar}, **keys}))


def plan(folder, *targets, **keys):
    """The rule and the priority of each job, by its first output."""
    write_config(folder, **keys)
    run = twinbeam_run(folder, "a.yaml", *targets, "--dry-run")
    assert run.returncode == 0, run.stdout
    jobs = {}
    for job in re.split(r"(?m)^(?:local)?rule ", run.stdout)[1:]:
        if output := re.search(r"output: results/a/([^,\n]*)", job):
            priority = re.search(r"priority: (\S+)", job)
            jobs[output[1]] = job.split(":")[0], int(priority[1]) if priority else 0
    return jobs


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return plan(tmp_path_factory.mktemp("whole"))


def test_the_published_solution_needs_no_search_and_goes_before_them(whole, tmp_path):
    alone = plan(tmp_path, "published")
    assert alone == plan(tmp_path, solutions=["published"])
    assert {"p/published/fit_plsec.json", "p/published/profile_plsec.pdf"} <= alone.keys()
    shared = {path for path in alone if "published/" not in path}
    assert shared == {"p/phaseogram_mid.ecsv", "beam_shapes.pdf"}
    searches = {rule: priority for rule, priority in whole.values() if rule in SEARCHES}
    assert searches.keys() == SEARCHES
    assert min(whole[path][1] for path in alone) > max(searches.values())


def test_the_physical_solution_needs_no_search_and_goes_before_them(whole, tmp_path):
    alone = plan(tmp_path, "physical")
    assert {"p/physical/fit_plsec.json", "p/physical/profile_plsec.pdf"} <= alone.keys()
    assert {path for path in alone if "physical/" not in path} == {
        "p/phaseogram_mid.ecsv",
        "p/pulses.json",
    }
    assert min(whole[path][1] for path in alone) > whole["p/fit_mlp.json"][1]
    assert "p/physical/other_pairs/fit_mlp.json" in plan(tmp_path, "pairs")


def test_the_free_solution_brings_the_others_only_if_the_config_has_them(whole, tmp_path):
    expected = {path: job for path, job in whole.items() if not re.search("(shed|cal)/", path)}
    assert "p/fit_mlp.json" in expected
    assert plan(tmp_path, solutions=["free"]) == expected
    assert plan(tmp_path, "free") == whole, "its page and scorecard show them all"


def test_single_figures_and_tables_are_targets(tmp_path):
    names = [
        "p/physical/skymap_mlp.pdf",
        "p/published/skymap_mlp.pdf",
        "p/published/tracks_mlp.pdf",
    ]
    jobs = plan(tmp_path, "summarise", "write_scorecard", *(f"results/a/{name}" for name in names))
    drawn = {path for path, (rule, _) in jobs.items() if rule == "plot_on_request"}
    assert drawn == set(names[:2])
    assert {"write_tables", "write_index"} <= {rule for rule, _ in jobs.values()}


@pytest.mark.parametrize(
    ("targets", "solutions", "page"),
    [
        ([], None, "index.html"),
        (["published"], None, "published/index.html"),
        ([], ["published"], "published/index.html"),
        (["all", "published"], None, "index.html"),
        (["free"], ["published"], "index.html"),
    ],
)
def test_a_run_ends_by_naming_the_page_that_it_made(
    tmp_path, monkeypatch, capsys, targets, solutions, page
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run_lock, "run_alone", lambda *_: 0)
    write_config(tmp_path, solutions=solutions)
    (tmp_path / "results/a/published").mkdir(parents=True)
    for name in ("index.html", "published/index.html"):
        (tmp_path / "results/a" / name).touch()
    assert main(["run", "a.yaml", *targets, "--verbose"]) == 0
    assert capsys.readouterr().err == f"Results are in results/a; open results/a/{page}\n"
