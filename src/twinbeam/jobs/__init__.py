"""What the workflow's scripts share. The modules here go from settings and files to results."""

import gc
import os
import re
import resource
import sys
import time
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path

from twinbeam.config.shape_file import load_listed_shapes
from twinbeam.errors import InputError
from twinbeam.files import writing

PACKAGE = "TWINBEAM_PACKAGE"
"""The variable in which the workflow names the package's folder, for the conda environments."""
PACKAGE_FOLDER = Path(__file__).resolve().parents[1]


def optional_path(given: str | Sequence[str]) -> Path | None:
    """Snakemake gives an empty list for an input that a job lacks."""
    return Path(given) if isinstance(given, str) else None


def warn(warnings: Iterable[str], about: str | None = None) -> None:
    """Show each warning on the screen, and in the log if output goes to one."""
    for warning in warnings:
        for stream in {sys.stderr, sys.__stderr__}:
            # One write, so that the lines of jobs that run side by side stay whole.
            line = f"warning: {f'{about}: ' if about else ''}{warning}\n"
            with suppress(BrokenPipeError):
                print(line, end="", file=stream, flush=True)


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Send a job's output to its log, and end on bad input with the message alone.

    The log opens with "started: ", and closes with "finished: " or "error: ". The config's own beam
    shapes are known within.
    """
    try:
        with writing(Path(path)):
            Path(path).write_text(f"started: {time.ctime()}\n", encoding="utf-8")
            log = open(path, "a", encoding="utf-8")  # noqa: SIM115
    except InputError as error:
        sys.exit(f"error: {error}")
    try:
        with redirect_stdout(log), redirect_stderr(log):
            _require_own_package()
            load_listed_shapes()
            # The garbage collector would walk through all the imported modules again and again.
            gc.freeze()
            yield
            with writing(Path(path)):
                print(f"finished: {_usage()}", flush=True)
    except InputError as error:
        with suppress(OSError):  # The disk may be full.
            print(f"error: {error}", file=log)
        sys.exit(f"error: {error}")
    except (Exception, SystemExit) as error:
        remedy = f"That is a bug: please report it, with {path}"
        with suppress(OSError):
            traceback.print_exc(file=log)
            print(f"error: twinbeam crashed with {error!r}. {remedy}.", file=log)
        raise
    finally:
        with suppress(OSError):
            log.close()


def last_entry(log: Path, since: float = 0) -> str:
    """That of `logged`, with any lines after it. Empty unless the job has started since then."""
    if not log.is_file() or log.stat().st_mtime < since:
        return ""
    text = log.read_text(encoding="utf-8", errors="replace")
    return re.split(r"(?m)^(?=(?:started|finished|error): )", text)[-1].strip()


def _require_own_package() -> None:
    if Path(os.environ.get(PACKAGE, PACKAGE_FOLDER)) != PACKAGE_FOLDER:
        cause = "is not the twinbeam that started this run"
        raise InputError(PACKAGE_FOLDER, cause, "Remove .snakemake/conda, and run it again")


def _usage() -> str:
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / megabyte
    script = Path(sys.argv[0]).stem.rpartition(".")[2]
    return f"{script} used {time.process_time():.0f} CPU-s and {memory:.0f} MB"
