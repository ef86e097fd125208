"""Place stacks of panels from the number of lines and digits around them.

Matplotlib's layout engines measure every tick several times, which takes as long as the drawing.
They serve the figures that a run draws only once. All lengths here are in inches.
"""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy

LINE, EDGE = 0.155, 0.05
_DIGIT, _TICK_LABEL, _TICK_PAD, _PAD = 0.058, 0.12, 0.05, 0.05
Stack = Sequence[tuple[Axes, float]]
"""Panels from top to bottom, each with its height."""


def arrange(
    figure: Figure, stacks: Sequence[Stack], above: float, below: float, right: float, fill: bool
) -> None:
    """Set the figure's height, and leave these margins. With `fill`, all stacks end level."""
    tallest = max(map(_height, stacks))
    width, height = figure.get_figwidth(), above + tallest + below
    figure.set_figheight(height)
    for stack in stacks:
        spare = (tallest - _height(stack)) / len(stack) if fill else 0
        top = height - above
        for axes, own in stack:
            bottom = top - _title_room(axes) - own - spare
            axes.set_position((0, bottom / height, 1, (own + spare) / height))
            top = bottom - _room_below(axes)

    # The panels' heights have now settled their ticks.
    ticks = [max(2 * _DIGIT, *(_tick_width(axes) for axes, _ in stack)) for stack in stacks]
    labels = [max(_text_room(axes.get_ylabel()) for axes, _ in stack) for stack in stacks]
    panel = (width - right - sum(ticks) - sum(labels)) / len(stacks) - 2 * EDGE
    left = 0.0
    for stack, tick, label in zip(stacks, ticks, labels, strict=True):
        left += EDGE + label + tick
        for axes, _ in stack:
            box = axes.get_position(original=True)
            axes.set_position((left / width, box.y0, panel / width, box.height))
            beside = offset_copy(axes.transAxes, figure, x=-tick - _PAD)
            under = offset_copy(axes.transAxes, figure, y=-_tick_height(axes) - _PAD)
            axes.yaxis.set_label_coords(0, 0.5, beside)
            axes.xaxis.set_label_coords(0.5, 0, under)
        left += panel + EDGE


def _text_room(text: str) -> float:
    return LINE * len(text.splitlines()) + _PAD if text else 0


def _height(stack: Stack) -> float:
    return sum(_title_room(axes) + own + _room_below(axes) for axes, own in stack)


def _title_room(axes: Axes) -> float:
    return _text_room(axes.get_title()) + _PAD


def _room_below(axes: Axes) -> float:
    return max(_tick_height(axes) + _text_room(axes.get_xlabel()), _PAD)


def _tick_offset(axis: Axis) -> float:
    """From the panel's edge to its tick labels; zero if it shows none."""
    tick = axis.majorTicks[0]
    return _TICK_PAD + tick.get_tick_padding() / 72 if tick.label1.get_visible() else 0


def _tick_height(axes: Axes) -> float:
    return (offset := _tick_offset(axes.xaxis)) and offset + _TICK_LABEL


def _tick_width(axes: Axes) -> float:
    """The labels must be plain text."""
    axis, (low, high) = axes.yaxis, sorted(axes.get_ylim())
    values = list(axis.get_majorticklocs())
    labels = zip(values, axis.get_major_formatter().format_ticks(values), strict=True)
    digits = (len(text) - text.count(".") / 2 for value, text in labels if low <= value <= high)
    return (offset := _tick_offset(axis)) and offset + _DIGIT * max(digits, default=0)
