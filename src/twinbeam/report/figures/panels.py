"""What the figures share: a stack of panels for each band, a legend, and a caption.

A figure has no prose on it. Its caption is its `get_label()`, and is stored in its files.
"""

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

    def caption(self, about: str) -> str:
        """`about` says what is drawn."""
        subject, *more = heading(self.fit, self.title, self.intervals).splitlines()
        return " ".join([f"{subject}.", about, *more, *data_credits(self.bands)])


def columns_for(stacks: int) -> int:
    """Four make a square, so that none stands alone."""
    return 2 if stacks == 4 else min(stacks, 3)


@contextmanager
def band_panels(
    view: FitView,
    heights: dict[str, float],
    about: str,
    sharex: bool = False,
    right: float = 0,
    for_all: dict[str, float] | None = None,
) -> Iterator[tuple[Figure, list[list[Axes]]]]:
    """Under each band's name, a panel for each label in `heights`, with room on the `right`.

    Both are in inches. With `sharex`, only the lowest of each band's panels labels its ticks.
    `for_all` gives one more stack, of what the bands share.
    """
    titled = [(as_text(band_label(band)), heights) for band in view.fit.best.bands]
    if for_all:
        titled.append(("All bands", for_all))
    width = style.PAGE_WIDTH if len(titled) > 1 else style.COLUMN_WIDTH
    columns, stacks, sized = columns_for(len(titled)), [], []
    with style.new_figure(width, 1, layout=None) as figure:
        for k, (title, own) in enumerate(titled):
            stacks.append(stack := add_stack(figure, len(own), sharex))
            stack[0].set_title(title)
            sized.append(list(zip(stack, own.values(), strict=True)))
            for axes, label in zip(stack, own, strict=True):
                axes.set_ylabel(label if k % columns == 0 or own is for_all else "")
        yield figure, stacks
        placed = [list(chain(*sized[k::columns])) for k in range(columns)]
        finish_stacks(figure, view.caption(about), view.fit.simulated, placed, right)


def add_stack(figure: Figure, rows: int, sharex: bool = True) -> list[Axes]:
    """Panels that `finish_stacks` will place."""
    stack = list(figure.subplots(rows, sharex=sharex, squeeze=False)[:, 0])
    for axes in stack:
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    return stack


def finish_stacks(
    figure: Figure,
    caption: str,
    simulated: bool,
    stacks: Sequence[Stack],
    right: float = 0.0,
    fill: bool = False,
) -> None:
    """As `finish`, for a figure without a layout engine. Its height follows from its content."""
    below = _LEGEND_ROW * _add_legend(figure, "lower center") + 2 * EDGE
    arrange(figure, stacks, EDGE, below, right + 2 * EDGE, fill)
    add_caption(figure, caption, simulated)


def finish(figure: Figure, caption: str, simulated: bool) -> None:
    """Add the caption, and below everything one legend for all the labelled lines."""
    _add_legend(figure, "outside lower center")
    figure.align_ylabels()
    add_caption(figure, caption, simulated)


def add_caption(figure: Figure, caption: str, simulated: bool) -> None:
    figure.set_label(caption)
    if simulated:
        add_title(figure, "Simulated data")


def add_title(figure: Figure, title: str) -> None:
    """Above any earlier one. The figure grows, so that its panels keep their size."""
    if not title.strip():
        return
    with style.laid_out(figure):
        lines, earlier = _heading_lines(figure, title), figure.get_suptitle().splitlines()
        before = figure.get_figheight()
        figure.set_figheight(after := before + LINE * len(lines) + (0 if earlier else EDGE))
        for axes in figure.axes:
            left, bottom, width, height = axes.get_position(original=True).bounds
            axes.set_position((left, bottom * before / after, width, height * before / after))
        figure.suptitle("\n".join(lines + earlier), y=1 - EDGE / after, **_HEADING)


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
