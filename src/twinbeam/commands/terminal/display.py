"""Lines that stay, and below them the progress: a bar on a terminal, and else a line at times."""

import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Never, TextIO

if TYPE_CHECKING:
    from tqdm import tqdm

_SHORTEST_SILENCE, _LONGEST_SILENCE = 30, 900
"""In seconds. Between them it grows with the run, so that a long run does not fill a log."""


class Display:
    def __init__(self, stream: TextIO, clock: Callable[[], float] = time.monotonic) -> None:
        self._stream, self._clock = stream, clock
        self._started = self._last_line = clock()
        self._bar: tqdm[Never] | None = None

    def say(self, text: str) -> None:
        with suppress(OSError):  # A reader that has gone, as `head` does, must not end the run.
            if self._bar is not None:
                self._bar.clear()
            print(text, file=self._stream, flush=True)

    def step(self, text: str) -> None:
        """A line with the time since the start."""
        self._last_line = self._clock()
        self.say(f"{self._elapsed():>7}  {text}")

    def progress(self, done: int, total: int, under_way: str) -> None:
        if self._stream.isatty():
            with suppress(OSError):
                self._draw(done, total, under_way)
            return
        silence = min(max((self._clock() - self._started) / 5, _SHORTEST_SILENCE), _LONGEST_SILENCE)
        if under_way and self._clock() - self._last_line >= silence:
            self.step(f"... {under_way} ({done} of {total} jobs in all)")

    def close(self) -> None:
        if self._bar is not None:
            with suppress(OSError):
                self._bar.close()
            self._bar = None

    def _draw(self, done: int, total: int, under_way: str) -> None:
        from tqdm import tqdm

        if self._bar is None:
            self._bar = tqdm(file=self._stream, leave=False, nrows=2, bar_format="{desc}")
        # tqdm's own measure hides the bar on a terminal that gives its size as 0.
        self._bar.ncols = shutil.get_terminal_size().columns - 1
        # Jobs take from a second to many minutes, so their count foretells no time.
        self._bar.bar_format = f"{self._elapsed():>7}  |{{bar:20}}| {{n}}/{{total}} jobs  {{desc}}"
        self._bar.n, self._bar.total = done, total
        self._bar.set_description_str(under_way)

    def _elapsed(self) -> str:
        minutes, seconds = divmod(int(self._clock() - self._started), 60)
        hours, minutes = divmod(minutes, 60)
        return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"
