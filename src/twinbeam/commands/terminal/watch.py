"""Following a run: what is shown at once, and what is kept for its end."""

import logging
import re
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from twinbeam.commands.terminal.display import Display
from twinbeam.commands.terminal.ending import Ending, from_here
from twinbeam.commands.terminal.failures import FailedJob, Failures
from twinbeam.commands.terminal.stages import Stages, stage_of
from twinbeam.inference.paths import AnalysisPaths

_SLOW_PREPARATIONS = ("Creating conda environment", "Pulling singularity image")
_DOWNLOAD = re.compile(r"(.+?): +(\d+%|[\d.]+[kMG]?B)[| ].*B/s\]\s*$")
"""The bar of `twinbeam.data.remote.download`."""


class Watch:
    def __init__(self, ending: Ending, display: Display) -> None:
        self._ending, self._display = ending, display
        self._stages, self._failures = Stages(), Failures()
        self._quiet = self._started = self._catalogue = False
        self._workdir, self._cores, self._download = Path(), 0, ("", 0.0)
        self._said: set[str] = set()
        self._held: list[str] = []
        self._notes: list[str] = []

    def event(self, given: Mapping[str, Any]) -> None:
        """From `logger.py`, `launch.py` or the workflow."""
        stages, job = self._stages, given.get("jobid", given.get("job_id"))
        match given["kind"]:
            case "targets":
                self._quiet = True
                self._ending = replace(self._ending, targets=given["targets"], whole=given["whole"])
            case "analysis":  # Options such as --config may have changed it.
                self._workdir, self._catalogue = from_here(given["folder"]), given["catalogue"]
                results = AnalysisPaths(self._workdir / given["results"])
                self._ending = replace(self._ending, results=results, solutions=given["solutions"])
            case "notes":
                self._notes += given["notes"]
            case "workflow_started":
                self._started = True
            case "resources_info":
                self._cores = given["cores"] or self._cores
            case "run_info" if given["stats"] and not stages.total:
                stages.plan(given["stats"])
                cores = f" on {_counted(self._cores, 'core')}" if self._cores else ""
                name = self._ending.results.folder.name
                self._display.say(f"Running {name}: {_counted(stages.total, 'job')}{cores}")
            case "job_info":
                stages.start(job, given["rule_name"])
            case "job_finished":
                stages.stop(job, succeeded=True)
                self._failures.jobs.pop(job, None)  # A retry has mended it.
            case "progress":
                stages.count(given["done"], given["total"])
                self._announce(stages.newly_complete())
            case "job_error":
                self._job_failed(job, given)
            case "error":
                self._failures.exceptions.append((given["exception"], given["message"]))
            case "message":
                self._message(given["level"], given["message"])

    def output(self, line: str) -> None:
        """A line that a job or the workflow wrote to standard error."""
        if line.startswith("warning: "):
            self._say_once(line)
        elif line.startswith("error: "):
            self._failures.printed.append(line)
        elif bar := _DOWNLOAD.match(line):
            self._download = "" if bar[2] == "100%" else f"{bar[1]} {bar[2]}", time.monotonic()
        elif line.strip() and not re.match(r"Using (workflow specific )?profile", line):
            self._failures.output.append(line[:300])

    def tick(self) -> None:
        if self._stages.total:
            under_way, (download, seen) = self._stages.under_way(), self._download
            # Its bar is drawn every 15 s, and one of unknown size never reaches 100%.
            if download and time.monotonic() - seen < 20:
                under_way += f"; {download}"
            self._display.progress(self._stages.done, self._stages.total, under_way)

    def finish(self, status: int) -> None:
        self._display.close()
        if status and self._quiet:
            if self._catalogue:  # It has a table of the pulsars that did not fail.
                self._show(list(replace(self._ending, whole=False).findings()))
            lines = self._failures.lines(status, self._ending.since, self._ending.targets)
            self._display.say("\n".join(lines))
        elif self._quiet and not self._started:  # An option asked for something other than a run.
            for line in self._held:
                self._display.say(line)
        elif not status:
            if self._quiet:
                self._announce(self._stages.newly_complete(at_end=True))
                if not self._stages.total:
                    self._display.say("Nothing to do: the results are up to date.")
                self._show([*self._ending.findings(), *self._notes])
            for line in self._ending.where():
                self._display.say(line)

    def close(self) -> None:
        self._display.close()

    def _job_failed(self, job: object, given: Mapping[str, Any]) -> None:
        rule, logs = given["rule_name"], [self._workdir / path for path in given["log"] or ()]
        self._stages.stop(job, succeeded=False)
        self._failures.jobs[job] = FailedJob(rule, logs, given["rule_msg"] or "")
        # The others may run for long yet, so it is said now, and explained at the end.
        if (words := f"{stage_of(rule) or rule}: a job failed") not in self._said:
            self._said.add(words)
            self._display.step(words + (f" ({logs[0]})" if logs else ""))

    def _message(self, level: int, text: str) -> None:
        if level >= logging.ERROR:
            if not self._failures.jobs:
                self._failures.output.extend(text.splitlines())
        elif level >= logging.WARNING:
            self._say_once(f"warning: {text.strip()}")
        elif text.startswith(_SLOW_PREPARATIONS):
            self._display.step(text)
        elif not self._started:
            self._held.append(text)

    def _announce(self, stages: list[str]) -> None:
        for name in stages:
            self._display.step(f"{name}: done")

    def _say_once(self, line: str) -> None:
        if line not in self._said:
            self._said.add(line)
            self._display.say(line)

    def _show(self, paragraphs: list[str]) -> None:
        if paragraphs:
            with suppress(OSError):
                print("", "\n\n".join(paragraphs), "", sep="\n", file=sys.stdout, flush=True)


def _counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
