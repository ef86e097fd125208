"""Why a run failed, and what to do about it."""

import re
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

from twinbeam.commands.terminal.stages import TARGETS
from twinbeam.errors import nearest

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
    grouped: bool = False
    """When one job of a cluster's group fails, Snakemake reports them all."""

    def cause(self, since: float) -> str | None:
        """What `twinbeam.jobs.logged` left. A job that never began has an earlier run's log."""
        try:
            fresh = self.logs[0].stat().st_mtime >= since
            text = self.logs[0].read_text(encoding="utf-8", errors="replace") * fresh
        except (OSError, IndexError):
            return None
        _, found, words = f"\n{text}".rpartition("\nerror: ")
        if not found:
            return None
        if (cause := f"error: {words.strip()}").startswith("error: twinbeam crashed"):
            return f"{cause}. That is a bug: please report it, with {self.logs[0]}."
        return cause


@dataclass
class Failures:
    jobs: dict[object, FailedJob] = field(default_factory=dict)
    exceptions: list[tuple[str, str]] = field(default_factory=list)
    """Snakemake's, as their class and their text."""
    printed: list[str] = field(default_factory=list)
    """The lines "error: ..." of the workflow, and of jobs, which may have no room for a log."""
    output: deque[str] = field(default_factory=lambda: deque(maxlen=_MOST_LINES))
    """The last of all else that was printed."""

    def lines(self, status: int, since: float) -> list[str]:
        """They end with a cause and its remedy."""
        causes = {job: own.cause(since) for job, own in self.jobs.items()}
        known = list(dict.fromkeys(filter(None, causes.values()))) or list(
            dict.fromkeys(self.printed)
        )
        silent = [own for job, own in self.jobs.items() if not causes[job]]
        if status < 0:
            remedy = "If memory ran out, give fewer --cores. Run it again to go on."
            return [f"error: Snakemake was killed by signal {-status}. {remedy}"]
        if known:
            silent = [own for own in silent if not own.grouped] * any(causes.values())
            more = len(known) - _MOST_CAUSES
            return [
                *(self._without_a_word(silent)[-1:] if silent else ()),
                *[f"{more} more error{'s' * (more > 1)}: see the files under logs/."] * (more > 0),
                *known[:_MOST_CAUSES],
            ]
        if silent:
            return self._without_a_word(silent)
        if self.exceptions:
            return _of_snakemake(*self.exceptions[0])
        return [*self.output, f"error: Snakemake ended with status {status}. {_VERBOSE}"]

    def _without_a_word(self, jobs: list[FailedJob]) -> list[str]:
        first, others = jobs[0], len(jobs) - 1
        name = f"the job {first.rule}" + f" (and {others} more)" * bool(others)
        logs = " and ".join(str(path) for path in first.logs if path.is_file())
        see = f" Its log is {logs}." * bool(logs)
        if first.remark:
            remark = " ".join(first.remark.split()).rstrip(".")
            remedy = "Mend that, or give it more with --set-resources, and run it again."
            return [f"error: {name} failed: {remark}.{see} {remedy}"]
        if any(re.search(r"SIGKILL|exit status 137", text) for _, text in self.exceptions):
            remedy = "Run it again with fewer --cores."
            return [f"error: {name} was killed, as happens when memory runs out.{see} {remedy}"]
        missing = [text for kind, text in self.exceptions if kind == "MissingOutputException"]
        evidence = missing[0].strip().splitlines()[:_MOST_LINES] if missing else self.output
        return [*evidence, f"error: {name} failed, and left no message.{see} {_VERBOSE}"]


def _of_snakemake(kind: str, text: str) -> list[str]:
    if kind == "MissingRuleException" and (found := re.search(r"produce (.*?) \(if you", text)):
        others = [name for name in TARGETS if name != found[1]]
        remedy = "Give the path of a result, or a target such as published, physical or free."
        return [
            f"error: {found[1]}: is no target of this analysis. {nearest(found[1], others)}{remedy}"
        ]
    if unknown := re.search(r"(?s)KeyError: '([^\n]*)'\nWildcards:.*?(\w+)=\1\n", text):
        name, wildcard = unknown.groups()
        return [f"error: {name}: is no {wildcard} of this analysis. Check the target's path."]
    lines = [line[:300] for line in text.strip().splitlines()]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES // 2 : -_MOST_LINES // 2] = ["..."]
    return [*lines, f"error: Snakemake stopped for this reason. {_REMEDIES.get(kind, _VERBOSE)}"]
