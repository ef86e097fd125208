"""Starting again after a run was killed, which leaves Snakemake's lock on the folder."""

import fcntl
import os
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from twinbeam.files import writing

_MARKS, _SNAKEMAKES_LOCKS = Path(".snakemake/twinbeam"), Path(".snakemake/locks")


def run_snakemake(command: Sequence[str], environment: Mapping[str, str]) -> int:
    """Each run leaves a mark, which the system keeps locked for just as long as Snakemake lives."""
    mark = _MARKS / str(os.getpid())
    with writing(mark):
        _clear_after_killed_runs()
        stream = mark.open("w")
    with stream:
        _take(stream.fileno())
        status = subprocess.run(command, env=environment, pass_fds=[stream.fileno()], check=False)
    if status.returncode >= 0:
        mark.unlink(missing_ok=True)
    return status.returncode


def _take(descriptor: int) -> bool:
    """False too on a file system without locks, where Snakemake's own advice then applies."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _is_abandoned(mark: Path) -> bool:
    with mark.open("a") as stream:
        return _take(stream.fileno())


def _clear_after_killed_runs() -> None:
    marks = list(_MARKS.iterdir())
    if marks and all(map(_is_abandoned, marks)):
        shutil.rmtree(_SNAKEMAKES_LOCKS, ignore_errors=True)
        for mark in marks:
            mark.unlink(missing_ok=True)
