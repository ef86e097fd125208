"""What `twinbeam run` shows. A toy workflow has the real one's rule names, and takes seconds."""

import io
import os
import re
import signal
import subprocess
import sys
import time

import pytest
from helpers import CHECKOUT, rule_names

from twinbeam.commands.terminal.display import Display
from twinbeam.commands.terminal.ending import Ending
from twinbeam.commands.terminal.failures import FailedJob, Failures
from twinbeam.commands.terminal.stages import TARGETS, Stages, stage_of
from twinbeam.commands.terminal.watch import Watch
from twinbeam.inference.paths import SOLUTIONS, AnalysisPaths

TOY = """
rule free:
    input: "results/a/findings.txt"
rule fetch_file:
    output: "resources/x"
    log: "logs/x.log"
    shell: "bash fetch.sh; touch {output}"
rule write_index:
    input: "resources/x"
    output: "results/a/findings.txt", "results/a/index.html"
    shell: "echo 'warning: a neighbour' >&2; echo noise >&2; echo 'It fits.' | tee {output} >&2"
"""
ON_TOY = (
    "import sys, pathlib, twinbeam.cli, twinbeam.commands.run as run;"
    " run.WORKFLOW = pathlib.Path('toy'); sys.exit(twinbeam.cli.main())"
)


@pytest.fixture
def start(tmp_path):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy/Snakefile").write_text(TOY)
    (tmp_path / "a.yaml").write_text("pulsars: J0023+0923")

    def started(fetch, *options):
        (tmp_path / "fetch.sh").write_text(fetch)
        return subprocess.Popen(
            [sys.executable, "-c", ON_TOY, "run", "a.yaml", *options, "--cores", "1"],
            cwd=tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    return started


def ended(run):
    lines = run.communicate(timeout=120)[0].splitlines()
    return run.returncode, [re.sub(r"^ +\d+:\d\d  ", "", line) for line in lines]


def test_a_run_shows_its_stages_and_then_what_it_found(start):
    found = ["", "It fits.", "", "Results are in results/a; open results/a/index.html"]
    status, lines = ended(start("", "FREE"))
    assert (status, lines[0], lines[4:]) == (0, "Running a: 3 jobs on 1 core", found)
    assert set(lines[1:4]) == {
        "input files: done",
        "warning: a neighbour",
        "tables and pages: done",
    }
    assert ended(start("")) == (0, ["Nothing to do: the results are up to date.", *found])


def test_a_dry_run_is_snakemakes_own_however_it_is_spelt(start):
    status, lines = ended(start("", "-nF"))
    assert (status, "rule fetch_file:" in lines) == (0, True)


def test_a_failure_ends_with_its_cause_and_remedy(start):
    message = "error: x: could not be downloaded. Check the network."
    status, lines = ended(start(f"echo '{message}' | tee logs/x.log >&2; exit 1"))
    assert (status, lines[1:]) == (1, ["input files: a job failed (logs/x.log)", message])


def test_ctrl_c_prints_one_line_and_leaves_no_lock(start, tmp_path):
    code = 'import time; open("up", "w"); time.sleep(99)'  # Python would print a traceback.
    run = start(f"exec '{sys.executable}' -c '{code}'")
    while not (tmp_path / "up").exists():
        assert run.poll() is None
        time.sleep(0.05)
    os.killpg(run.pid, signal.SIGINT)
    status, lines = ended(run)
    assert (status, [line.split()[0] for line in lines]) == (130, ["Running", "Interrupted."])
    assert not list(tmp_path.glob(".snakemake/locks/*"))


def test_every_rule_has_a_stage_or_is_a_target():
    text = "".join(path.read_text() for path in CHECKOUT.glob("workflow/rules/*.smk"))
    rules = re.findall(r"(?m)^(?:rule|checkpoint|use rule \w+ as) (\w+)", text)
    assert {rule for rule in (*rules, *rule_names()) if not stage_of(rule)} == set(TARGETS)


def test_phaseograms_are_not_done_before_the_bands_have_added_theirs():
    stages, said = Stages(), []
    stages.plan({"choose_bands": 1, "build_phaseogram": 1, "all": 1, "total": 3})
    rules = ["build_phaseogram", "choose_bands", "build_phaseogram", "build_phaseogram"]
    for job, (rule, total) in enumerate(zip(rules, [3, 3, 5, 5], strict=True)):
        stages.start(job, rule)
        under_way = stages.under_way()
        stages.stop(job, succeeded=True)
        stages.count(job + 1, total)
        said.append(stages.newly_complete())
    assert said == [[], ["energy bands"], [], ["phaseograms"]]
    assert under_way == "phaseograms 2/3"


def test_a_pipe_is_never_long_silent_nor_flooded():
    now, times = 0, [0]
    display = Display(stream := io.StringIO(), lambda: now)
    for now in range(601):
        display.progress(3, 9, "")  # Between two jobs.
        display.progress(3, 9, "free fits 1/4")
        times += [now] * (stream.getvalue().count("\n") - len(times) + 1)
    assert times[:6] == [0, 30, 60, 90, 120, 150]
    assert len(times) < 14
    assert stream.getvalue().startswith("   0:30  ... free fits 1/4 (3 of 9 jobs in all)\n")


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def results(tmp_path):
    paths = AnalysisPaths(tmp_path)
    for name in SOLUTIONS:
        paths.solution(name).folder.mkdir(exist_ok=True)
        paths.solution(name).summary.write_text(f"{name}\n")
    (tmp_path / "findings.txt").write_text("findings\n")
    return paths


def test_a_terminal_gets_a_bar_with_any_download(results, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    watch = Watch(Ending(results, SOLUTIONS, [], 0), Display(screen := Terminal()))
    watch.event({"kind": "run_info", "stats": {"fetch_file": 2, "total": 2}})
    watch.event({"kind": "job_info", "jobid": 1, "rule_name": "fetch_file"})
    watch.output("ft1.fits:  45%|####5     | 450M/1.00G [00:15<00:18, 30.0MB/s]")
    watch.tick()
    assert screen.getvalue().endswith("0/2 jobs  input files 0/2; ft1.fits 45%")
    watch.close()


def test_only_current_results_are_shown(results):
    def shown(*targets, since=float("inf"), whole=True):
        return list(Ending(results, SOLUTIONS, targets, since, whole).findings())

    assert shown() == shown("free") == shown(str(results.index)) == ["findings"]
    assert shown("published") == ["published"]
    assert shown("bootstrap") == shown(whole=False) == []
    assert shown("bootstrap", since=0) == ["findings"]
    (results.folder / "findings.txt").unlink()
    assert shown() == ["published", "free"]


def test_a_further_target_ends_with_its_own_findings_and_table(results):
    results.extension_findings.write_text("needed")
    results.table("extensions", "ecsv").touch()
    ending = Ending(results, SOLUTIONS, ["extensions"], float("inf"))
    assert list(ending.findings()) == ["needed"]
    assert next(ending.where()).endswith("table_extensions.ecsv")
    assert "needed" not in Ending(results, SOLUTIONS, [], float("inf")).findings()


def test_long_findings_are_cut_between_pulsars(results):
    (path := results.folder / "findings.txt").write_text(
        "".join(["pulsar\n" * 6 + "\n"] * 9) + "caveat"
    )
    [text] = Ending(results, SOLUTIONS, [], 0).findings()
    assert text.count("pulsar\n") == 36
    assert text.endswith(f"\n\n... (the rest is in {path})\n\ncaveat")


@pytest.fixture
def failed(tmp_path):
    def job(name, text, **more):
        (tmp_path / name).write_text(text)
        return FailedJob("fit_model", [tmp_path / name], **more)

    return job


JOB = """
import os, signal, sys
from twinbeam.errors import InputError
from twinbeam.jobs import logged
with logged("job.log"):
    print("plsec fit: 10%", flush=True)
    {}
"""


@pytest.mark.parametrize(
    ("end", "message"),
    [
        ("raise InputError('a.csv', 'is empty', 'Fill it')", r"a\.csv: is empty\. Fill it\.$"),
        ("print('error: not ours'); {}[1]", r"twinbeam crashed with KeyError.*it, with job\.log"),
        ("sys.exit(3)", r"twinbeam crashed with SystemExit\(3\)"),
        ("os.kill(os.getpid(), signal.SIGKILL)", r"the job fit_model was killed.*fewer --cores"),
        ("pass", r"the job fit_model failed, and left no message.*--verbose"),
    ],
)
def test_a_jobs_own_log_tells_how_it_ended(end, message, tmp_path):
    subprocess.run([sys.executable, "-c", JOB.format(end)], cwd=tmp_path, check=False)
    failures = Failures({1: FailedJob("fit_model", [tmp_path / "job.log"])})
    [line] = failures.lines(1, 0)
    assert re.match(f"error: {message}", line)
    [line] = failures.lines(1, since=float("inf"))
    assert "left no message" in line, "the log is an earlier run's"


def test_what_a_log_cannot_tell_comes_from_elsewhere(failed):
    begun = failed("a.log", "started: today\n")
    timed_out = failed("b.log", "started: today\n", remark="SLURM status is: 'TIMEOUT'.")
    assert "'TIMEOUT'" in Failures({1: timed_out}).lines(1, 0)[-1]
    full = "error: a: cannot be written (No space left on device). Check the free space."
    assert Failures({1: begun}, printed=[full]).lines(1, 0) == [full]
    assert "killed by signal 9" in Failures({1: begun}).lines(-9, 0)[-1]


def test_many_failures_take_few_lines(failed):
    jobs = {k: failed(f"{k}.log", f"error: {k % 50}: is bad. Mend it.\n") for k in range(200)}
    lines = Failures(jobs).lines(1, 0)
    assert (len(lines), lines[-1]) == (4, "error: 2: is bad. Mend it.")
    assert "50 errors" in lines[0]


def test_of_a_clusters_group_only_the_killed_job_is_blamed(failed, tmp_path):
    done, killed = failed("a.log", "started: x\nfinished: y\n"), failed("b.log", "started: x\n")
    waiting = FailedJob("plot_fit", [tmp_path / "c.log"])
    [line] = Failures(dict(enumerate([done, killed, waiting]))).lines(1, 0)
    assert re.search(r"was killed.*b\.log", line)


def test_a_job_that_succeeds_on_a_retry_is_not_blamed(results, failed):
    watch = Watch(Ending(results, SOLUTIONS, [], 0), Display(screen := io.StringIO()))
    watch.event({"kind": "targets", "targets": [], "whole": True})
    for job, name in enumerate(("first", "second")):
        [log] = failed(name, f"error: the {name}\n").logs
        fields = {"rule_name": "fit_model", "log": [log], "rule_msg": None}
        watch.event({"kind": "job_error", "jobid": job, **fields})
    watch.event({"kind": "job_finished", "job_id": 1})
    watch.finish(1)
    assert screen.getvalue().splitlines()[1:] == ["error: the first"]


def test_snakemakes_own_refusals_end_with_a_remedy():
    def lines(kind, text, *targets):
        return Failures(exceptions=[(kind, text)]).lines(1, 0, targets)

    text = "MissingRuleException:\nNo rule to produce publised (if you use input functions ..."
    [line] = lines("MissingRuleException", text, "free", "publised")
    assert "Did you mean published?" in line
    text = "Error:\n  KeyError: 'carb'\nWildcards:\n  pulsar=carb\n  model=plsec\nTraceback:"
    [line] = lines("InputFunctionException", text, "results/a/carb/fit_plsec.json")
    assert "this analysis has no 'carb'" in line
    assert "--unlock" in lines("LockException", "Directory cannot be locked.")[-1]
    assert len(lines("MissingInputException", "a file\n" * 500)) < 15
