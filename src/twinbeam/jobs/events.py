"""What Snakemake's own process tells `twinbeam run`, which decides what the terminal shows."""

import json
import threading
from contextlib import suppress
from typing import Any, TextIO

_streams: list[TextIO] = []
_lock = threading.Lock()


def listen(stream: TextIO) -> None:
    _streams.append(stream)


def send(kind: str, **fields: Any) -> bool:
    """Returns whether anyone listens. Under plain `snakemake` or `--verbose`, nobody does."""
    for stream in _streams:
        with _lock, suppress(OSError):  # The run outlives a `twinbeam run` that was killed.
            print(json.dumps({"kind": kind, **fields}, default=str), file=stream, flush=True)
    return bool(_streams)
