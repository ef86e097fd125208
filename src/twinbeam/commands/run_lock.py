"""One run of an analysis at a time, and starting again after one was killed."""

import fcntl
import os
import shutil
import uuid
from collections.abc import Callable, Sequence
from pathlib import Path

from twinbeam.errors import InputError
from twinbeam.files import writing
from twinbeam.locks import taking_turns

_MARKS, _SNAKEMAKES_LOCKS = Path(".snakemake/twinbeam"), Path(".snakemake/locks")
_ONLY_LOOKING = {"-n", "--dry-run", "--dryrun", "--summary", "--dag"}


def run_alone(analysis: str, options: Sequence[str], run: Callable[[list[int]], int]) -> int:
    """Each run leaves a mark, which the system keeps locked for just as long as Snakemake lives.

    `run` is given the open files that Snakemake must inherit, and returns its status.
    """
    if _ONLY_LOOKING & set(options):
        return run([])
    mark = _MARKS / uuid.uuid4().hex
    with writing(mark), taking_turns(_MARKS.with_suffix(".lock")):
        _look_at_other_runs(analysis)
        mark.write_text(analysis, encoding="utf-8")
        held = os.open(mark, os.O_WRONLY)
        _take(held)
    try:
        status = run([held])
    finally:
        os.close(held)
    if status >= 0:
        mark.unlink(missing_ok=True)
    return status


def _take(descriptor: int) -> bool | None:
    """None on a file system without locks, where Snakemake's own advice then applies."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return False if isinstance(error, BlockingIOError) else None
    return True


def _look_at_other_runs(analysis: str) -> None:
    """Refuse if one is at this analysis. If all were killed, lift the lock that they left."""
    abandoned = {}
    for mark in _MARKS.iterdir():
        with mark.open("a") as stream:
            abandoned[mark] = _take(stream.fileno())
        if abandoned[mark] is False and mark.read_text(encoding="utf-8") == analysis:
            cause = "another twinbeam run is making it"
            raise InputError(f"results/{analysis}", cause, "Wait for it, or run in another folder")
    if abandoned and all(abandoned.values()):
        shutil.rmtree(_SNAKEMAKES_LOCKS, ignore_errors=True)
        for mark in abandoned:
            mark.unlink(missing_ok=True)
