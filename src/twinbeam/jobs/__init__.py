"""What the workflow's scripts share."""

import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout

from twinbeam.errors import InputError
from twinbeam.settings.shapefile import load_listed_shapes


def warn(warnings: Iterable[str], about: str | None = None) -> None:
    """Show each warning on the screen, and in the log if output goes to one."""
    for warning in warnings:
        for stream in {sys.stderr, sys.__stderr__}:
            print(f"warning: {f'{about}: ' if about else ''}{warning}", file=stream, flush=True)


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Send a job's output to its log, and end on bad input with the message alone.

    The config's own beam shapes are known within.
    """
    with open(path, "w", encoding="utf-8") as log:
        try:
            with redirect_stdout(log), redirect_stderr(log):
                load_listed_shapes()
                yield
        except InputError as error:
            print(f"error: {error}", file=log)
            sys.exit(f"error: {error}")
        except Exception:
            traceback.print_exc(file=log)
            raise
