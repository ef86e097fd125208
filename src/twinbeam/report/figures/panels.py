"""What the figures of a fit share: a heading, a stack of panels for each band, and a legend."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from statistics import mean
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.polarisation import Polarisation
from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.record import Intervals
from twinbeam.model.canonical import quiet_phase
from twinbeam.report.figures import style
from twinbeam.report.figures.layout import EDGE, LINE, Stack, arrange
from twinbeam.report.headings import heading
from twinbeam.report.labels import band_label, data_credits

_HEADING: dict[str, Any] = {"fontsize": 9, "linespacing": 1.2}
_LEGEND_ROW = 0.175  # inches
HEMISPHERES = "Beam1 is the northern beam, so the line of sight is in the south."


class FitView(NamedTuple):
    """A fit, and all that its figures may show beside it."""

    fit: FitResult
    title: str
    intervals: Intervals | None = None
    bands: Sequence[Phaseogram] = ()
    off_pulse: tuple[float, float] | None = None
    polarisation: Polarisation | None = None

    @property
    def columns(self) -> int:
        """Of bands. Four make a square, so that none stands alone."""
        bands = len(self.fit.best.bands)
        return 2 if bands == 4 else min(bands, 3)

    @property
    def heading(self) -> str:
        return "\n".join([heading(self.fit, self.title, self.intervals), *data_credits(self.bands)])


@contextmanager
def band_panels(
    view: FitView, heights: dict[str, float], sharex: bool = False, note: str = "", right: float = 0
) -> Iterator[tuple[Figure, list[list[Axes]]]]:
    """Under each band's name, a panel for each label in `heights`, with room on the `right`.

    Both are in inches. With `sharex`, only the lowest of each band's panels labels its ticks.
    """
    bands = view.fit.best.bands
    width = style.PAGE_WIDTH if len(bands) > 1 else style.COLUMN_WIDTH
    with style.new_figure(width, 1, layout=None) as figure:
        stacks = [add_stack(figure, len(heights), sharex) for _ in bands]
        for stack, band in zip(stacks, bands, strict=True):
            stack[0].set_title(as_text(band_label(band)))
        for stack in stacks[:: view.columns]:
            for axes, label in zip(stack, heights, strict=True):
                axes.set_ylabel(label)
        yield figure, stacks
        sized = [list(zip(stack, heights.values(), strict=True)) for stack in stacks]
        columns = [list(chain(*sized[k :: view.columns])) for k in range(view.columns)]
        text = "\n".join(filter(None, [view.heading, note]))
        finish_stacks(figure, text, columns, right)


def add_stack(figure: Figure, rows: int, sharex: bool = True) -> list[Axes]:
    """Panels that `finish_stacks` will place."""
    stack = list(figure.subplots(rows, sharex=sharex, squeeze=False)[:, 0])
    for axes in stack:
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    return stack


def finish_stacks(
    figure: Figure, text: str, stacks: Sequence[Stack], right: float = 0.0, fill: bool = False
) -> None:
    """As `finish`, for a figure without a layout engine. Its height follows from its content."""
    rows, lines = _add_legend(figure, "lower center"), _heading_lines(figure, text)
    above, below = LINE * len(lines) + 2 * EDGE, _LEGEND_ROW * rows + 2 * EDGE
    arrange(figure, stacks, above, below, right + 2 * EDGE, fill)
    figure.suptitle("\n".join(lines), y=1 - EDGE / figure.get_figheight(), **_HEADING)


def finish(figure: Figure, text: str) -> None:
    """Add the heading, and below everything one legend for all the labelled lines."""
    _add_legend(figure, "outside lower center")
    figure.align_ylabels()
    add_heading(figure, text)


def add_heading(figure: Figure, text: str) -> None:
    """The figure grows by any lines beyond two, so that its panels keep their size."""
    lines = _heading_lines(figure, text)
    figure.set_figheight(figure.get_figheight() + LINE * max(len(lines) - 2, 0))
    figure.suptitle("\n".join(lines), **_HEADING)


def _add_legend(figure: Figure, place: Any) -> int:
    """Returns the number of its rows."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    if not entries:
        return 0
    letters = (mean(map(len, entries)) + max(map(len, entries))) / 2
    room = int(figure.get_figwidth() / (0.5 + 0.055 * letters))
    rows = -(-len(entries) // max(room, 1))
    columns = -(-len(entries) // rows)
    figure.legend(
        list(entries.values()), list(entries), loc=place, ncols=columns, columnspacing=1.2
    )
    return rows


def _heading_lines(figure: Figure, text: str) -> list[str]:
    room = 72 * (figure.get_figwidth() - 3 * EDGE)
    return [as_text(part) for line in text.splitlines() for part in _broken(line, room)]


def _broken(line: str, room: float) -> list[str]:
    """Lines of at most `room` points: broken between clauses, or else of even length."""
    font = FontProperties(size=_HEADING["fontsize"])
    width = text_to_path.get_text_width_height_descent(line, font, ismath=False)[0]
    if width <= room:
        return [line]
    middle = len(line) / 2
    for ends in (r"\. ", "[:;] "):
        breaks = [found.end() for found in re.finditer(ends, line)]
        at = min(breaks, key=lambda at: abs(at - middle), default=0)
        if abs(at - middle) < 0.7 * middle:
            return _broken(line[: at - 1], room) + _broken(line[at:], room)
    count = int(width / room) + 1
    widths = range(len(line) // count, len(line))
    tries = (textwrap.wrap(line, letters, break_on_hyphens=False) for letters in widths)
    return [
        part for own in next(t for t in tries if len(t) <= count) for part in _broken(own, room)
    ]


def shade_off_pulse(axes: Axes, off_pulse: tuple[float, float] | None) -> None:
    if off_pulse:
        first, length = off_pulse[0] % 1, (off_pulse[1] - off_pulse[0]) % 1
        for left in (first - 2, first - 1, first, first + 1):
            axes.axvspan(left, left + length, fc=style.SHADE_COLOUR, zorder=0, label="Off-pulse")


def as_text(words: str) -> str:
    """Keep matplotlib from reading a user's dollar signs as mathematics."""
    return words.replace("$", r"\$")


def first_phase(fit: FitResult) -> float:
    """Where to start the one turn that is shown, so that no pulse is cut in two."""
    best = fit.best
    quiet = quiet_phase([band.parameters for band in best.bands], best.theta_a_deg, fit.model)
    return round(quiet - 1 if quiet > 0.5 else quiet, 1) if fit.pulsed else 0.0
