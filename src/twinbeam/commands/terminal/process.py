"""Starting Snakemake, and handing what it says to a `Watch` until it ends."""

import json
import os
import re
import selectors
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from twinbeam.commands.terminal.watch import Watch

_TICK_SECONDS = 0.5


def follow(
    options: Sequence[str], environment: Mapping[str, str], watch: Watch, held: Sequence[int] = ()
) -> int:
    """Returns Snakemake's status. It inherits the open files `held`."""
    (events, to_events), (output, to_output) = os.pipe(), os.pipe()
    command = [sys.executable, "-m", "twinbeam.commands.terminal.launch"]
    command += [str(to_events), str(to_output), *options]
    child = subprocess.Popen(command, env=environment, pass_fds=[to_events, to_output, *held])
    os.close(to_events)
    os.close(to_output)

    def event(line: str) -> None:
        if line.endswith("}") and not interrupts:  # A kill may cut the last one short.
            watch.event(json.loads(line))

    try:
        with _passing_on_interrupts(child) as interrupts:
            _read({events: event, output: watch.output}, child, watch.tick)
            status = child.wait()
    finally:
        os.close(events)
        os.close(output)
        watch.close()
    if interrupts:
        raise KeyboardInterrupt
    return status


@contextmanager
def _passing_on_interrupts(child: "subprocess.Popen[bytes]") -> Iterator[list[int]]:
    """The first lets Snakemake cancel its jobs and lift its lock. The second does not wait."""
    seen: list[int] = []

    def pass_on(number: int, _: object) -> None:
        child.send_signal(signal.SIGKILL if seen else number)
        seen.append(number)

    if (before := signal.getsignal(signal.SIGINT)) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, pass_on)
    try:
        yield seen
    finally:
        signal.signal(signal.SIGINT, before)


def _read(
    handlers: Mapping[int, Callable[[str], None]],
    child: "subprocess.Popen[bytes]",
    tick: Callable[[], None],
) -> None:
    """Until the child ends, not until the pipes close: a job that it left may hold them open."""
    rest = dict.fromkeys(handlers, b"")
    with selectors.DefaultSelector() as selector:
        for pipe in handlers:
            selector.register(pipe, selectors.EVENT_READ)
        while selector.get_map():
            ended = child.poll() is not None
            if not (ready := selector.select(0 if ended else _TICK_SECONDS)) and ended:
                break
            for pipe in (key.fd for key, _ in ready):
                if not (block := os.read(pipe, 1 << 16)):
                    selector.unregister(pipe)
                # A download's bar has no line end until the next is drawn.
                *lines, rest[pipe] = re.split(rb"[\r\n]|(?<=B/s\])", rest[pipe] + (block or b"\n"))
                for line in lines:
                    handlers[pipe](line.decode(errors="replace"))
            tick()
