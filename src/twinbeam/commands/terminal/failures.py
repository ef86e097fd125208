"""Why a run failed, and what to do about it. A job's own log tells how that job ended."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from os.path import normpath
from pathlib import Path

from twinbeam.commands.terminal.stages import TARGETS
from twinbeam.errors import nearest
from twinbeam.jobs import last_entry

_MOST_CAUSES, _MOST_LINES = 3, 12
_VERBOSE = "Run it again with --verbose to see more."
_REMEDIES = {
    "LockException": "If no other run is using this folder, run the command once with --unlock.",
    "IncompleteFilesException": "Run it again with --rerun-incomplete.",
    "MissingInputException": "Check the target's path and the config, and that the files exist.",
    "CreateCondaEnvironmentException": "Check conda and its channels, or leave out --sdm conda.",
}


@dataclass(frozen=True)
class FailedJob:
    rule: str
    logs: list[Path]
    """Its own, and then any of the cluster's."""
    remark: str = ""
    """The executor's."""

    def error(self, cause: str, remedy: str) -> str:
        logs = " and ".join(str(path) for path in self.logs if path.is_file())
        see = f" Its log is {logs}." if logs else ""
        return f"error: the job {self.rule} {cause}.{see} {remedy}"


@dataclass
class Failures:
    jobs: dict[object, FailedJob] = field(default_factory=dict)
    exceptions: list[tuple[str, str]] = field(default_factory=list)
    """Snakemake's, as their class and their text."""
    printed: list[str] = field(default_factory=list)
    """The lines "error: ..." of the workflow, and of jobs, which may have no room for a log."""
    output: deque[str] = field(default_factory=lambda: deque(maxlen=_MOST_LINES))
    """The last of all else that was printed."""

    def lines(self, status: int, since: float, targets: Sequence[str] = ()) -> list[str]:
        """They end with a cause and its remedy."""
        if status < 0:
            remedy = "If memory ran out, give fewer --cores. Run it again to go on."
            return [f"error: Snakemake was killed by signal {-status}. {remedy}"]
        causes = list(dict.fromkeys(self._causes(since)))
        if len(causes) > _MOST_CAUSES:
            return [
                f"The first of {len(causes)} errors (see logs/ for all):",
                *causes[:_MOST_CAUSES],
            ]
        if causes:
            return causes
        kind, text = self.exceptions[0] if self.exceptions else ("", "")
        quoted = [line[:300] for line in text.strip().splitlines()[:_MOST_LINES]]
        if job := next(iter(self.jobs.values()), None):
            return [*(self.output or quoted), job.error("failed, and left no message", _VERBOSE)]
        if not kind:
            return [*self.output, f"error: Snakemake ended with status {status}. {_VERBOSE}"]
        last = f"error: Snakemake stopped for this reason. {_REMEDIES.get(kind, _VERBOSE)}"
        return _wrong_target(targets, kind, text) or [*quoted, last]

    def _causes(self, since: float) -> list[str]:
        """When one job of a cluster's group fails, Snakemake blames all. Their logs do not."""
        logged, stopped = [], []
        for job in self.jobs.values():
            entry = last_entry(job.logs[0], since) if job.logs else ""
            if entry.startswith("error: "):
                logged.append(entry)
            elif remark := " ".join(job.remark.split()).rstrip("."):
                remedy = "Mend that, or give it more with --set-resources, and run it again."
                stopped.append(job.error(f"failed: {remark}", remedy))
            elif entry.startswith("started: "):
                remedy = "Run it again with fewer --cores or, on a cluster, more memory and time."
                stopped.append(job.error("was killed, as happens when memory runs out", remedy))
        return logged + stopped if logged else self.printed or stopped


def _wrong_target(targets: Sequence[str], kind: str, text: str) -> list[str]:
    """If Snakemake's refusal names one of the user's targets, or quotes a name from one."""
    for target in sorted(map(normpath, targets), key=len, reverse=True):  # One may hold another.
        if kind == "MissingRuleException" and target in text:
            hint = nearest(target, set(TARGETS) - {target})
            remedy = "Give the path of a result, or a target such as published, physical or free."
            return [f"error: {target}: is no target of this analysis. {hint}{remedy}"]
        for name in text.split("'")[1::2]:
            if kind == "InputFunctionException" and name in target.partition("/")[2]:
                return [f"error: {target}: this analysis has no {name!r}. Check the target's path."]
    return []
