"""Intervals in words, with no more digits than their width supports."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from twinbeam.inference.intervals.record import Interval, Pieces, joined
from twinbeam.records import more_places

UNCONSTRAINED, NOT_DETERMINED = "unconstrained", "not determined"


def decimals(interval: Interval, level: int = 90) -> int:
    """Enough for four steps across a typical piece, and twenty across all that is allowed."""
    width, (low, high) = interval.width(level) / len(interval.pieces[level]), interval.allowed
    if low == high:
        return 2
    largest = high - low if high - low < math.inf else interval.best
    most = 5 + more_places(largest)
    return min(more_places(max(min(width / 4, (high - low) / 20), 10.0**-most)), most)


def rounded(value: float, places: int) -> str:
    return f"{round(value, places) + 0.0:.{places}f}"


def outwards(pieces: Pieces, places: int) -> Pieces:
    """Rounded so as never to claim more. Pieces that then meet are joined."""
    scale = 10**places
    steps = [(math.floor(a * scale + 1e-6), math.ceil(b * scale - 1e-6)) for a, b in pieces]
    return joined(np.divide(steps, scale))


def _without_lone_points(interval: Interval, level: int, step: float) -> Pieces:
    """A piece that is narrower than a step is a lone minimum. It joins its nearest neighbour.

    The search found no path to it, which does not show that the values between are excluded.
    """
    pieces, (start, end) = interval.pieces[level], interval.allowed
    across_zero = interval.circular and pieces[0][0] <= start and pieces[-1][1] >= end
    gaps = [(first[1], second[0]) for first, second in pairwise(pieces)]
    closed = [
        min(gaps[max(k - 1, 0) : k + 1], key=lambda gap: gap[1] - gap[0])
        for k, (low, high) in enumerate(pieces)
        if gaps and high - low < step and not (across_zero and k in (0, len(gaps)))
    ]
    return joined(pieces + closed) if closed else pieces


def in_words(interval: Interval, level: int = 90) -> str:
    """Such as "41 to 85", "< 0.6", "70 to 215, 250 to 360" or "unconstrained"."""
    kind, places = interval.kind(level), decimals(interval, level)
    if kind in (UNCONSTRAINED, "fixed"):
        return kind
    pieces = _without_lone_points(interval, level, 10.0**-places)
    if pieces[-1][1] - pieces[0][0] < 10.0**-places / 2:
        return NOT_DETERMINED
    if pieces != interval.pieces[level]:
        return in_words(replace(interval, pieces={level: pieces}), level)
    ends = [(rounded(low, places), rounded(high, places)) for low, high in outwards(pieces, places)]
    words = [f"{low} to {high}" for low, high in ends]
    if kind == "upper_limit":
        words[0] = f"< {ends[0][1]}"
    if kind == "lower_limit":
        words[-1] = f"> {ends[-1][0]}"
    return ", ".join(words)


def span(interval: Interval, level: int = 90) -> tuple[float, float]:
    """The shortest stretch that holds every piece. On a circle it may pass the allowed range."""
    pieces = interval.pieces[level]
    if not interval.circular:
        return pieces[0][0], pieces[-1][1]
    turn = interval.allowed[1] - interval.allowed[0]
    twice = pieces + [(low + turn, high + turn) for low, high in pieces]
    arcs = [(twice[k][0], twice[k + len(pieces) - 1][1]) for k in range(len(pieces))]
    low, high = min(arcs, key=lambda arc: arc[1] - arc[0])
    return (low, high) if interval.best >= low - 1e-9 else (low - turn, high - turn)
