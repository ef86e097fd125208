"""All that relies on Snakemake's internals, for want of an option that does the same.

pyproject.toml caps Snakemake's version for their sake. Should one change all the same, the run
goes on without it and says so.
"""

import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake.io import IOFile

from twinbeam.jobs import warn


@contextmanager
def _or_warn(consequence: str) -> Iterator[None]:
    try:
        yield
    except (AttributeError, TypeError):
        warn([f"twinbeam does not know this version of Snakemake, so {consequence}"])


def config_files(workflow: Any) -> list[str] | None:
    """Those of --configfile, or None if unknown. Paths in a config are relative to its file."""
    with _or_warn("give the config to twinbeam run, and not to --configfile"):
        return list(workflow.overwrite_configfiles)
    return None


def typed_settings(workflow: Any) -> dict[str, Any]:
    """Those of --config alone. Snakemake's own reading of the files takes 063 for octal."""
    with _or_warn("--config is passed over: put its settings in the config's file"):
        return dict(workflow.config_settings.config)
    return {}


def recorded_inputs(workflow: Any, folder: Path) -> dict[Path, dict[Path, str | None]]:
    """For each result that this run has not made or found current: its inputs, and their checksums.

    Rules with `ancient` inputs are left out, since those never outdate anything.
    """
    with _or_warn("results that this run did not ask for may be out of date"):
        settled = set(workflow.dag.jobs) - set(workflow.dag.needrun_jobs())
        current = {Path(path) for job in settled for path in job.output}
        lasting = {
            rule.name
            for rule in workflow.rules
            if any(getattr(path, "is_ancient", False) for path in rule.input)
        }
        found = {}
        for path in set(folder.rglob("*")) - current:
            record = workflow.persistence.metadata(IOFile(str(path)))
            if record and record.input and record.rule not in lasting:
                sums = record.input_checksums or {}
                found[path] = {Path(name): sums.get(name) for name in record.input}
        return found
    return {}


def uses_conda(workflow: Any) -> bool:
    with _or_warn("fermipy is used only if it is installed beside twinbeam"):
        return "conda" in str(workflow.deployment_settings.deployment_method).lower()
    return False


def lift_default_rate_limit(workflow: Any) -> None:
    """Under a rate limit, each finished job leaves a timer that wakes the scheduler every second.

    In a long run they come to take a whole core. We never reach the default limit, and
    --max-jobs-per-timespan can only change it.
    """
    with _or_warn("its scheduler may take a core in a long run"):
        limiter = workflow.scheduler.job_rate_limiter
        if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
            workflow.scheduler.job_rate_limiter = None


def require_plain_names(workflow: Any) -> None:
    """The Slurm executor pastes names and paths into a shell's double quotes."""
    with _or_warn("on a cluster, see for yourself that no name has $, a quote or a backslash"):
        if workflow.non_local_exec:
            files = [
                path for job in workflow.dag.needrun_jobs() for path in (*job.input, *job.output)
            ]
            for path in [os.getcwd(), *files]:
                if signs := " ".join(sorted(set(path) & set("$`'\"\\"))):
                    sys.exit(f"error: {path}: a cluster's shell would act on {signs}. Rename it.")


def find_python_by_name() -> None:
    """Snakemake hands the interpreter's path to a shell without quotes, so a space would break it.

    By its bare name, it is found whether or not that is quoted.
    """
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, *os.get_exec_path()])
