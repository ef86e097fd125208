"""Intervals in words, with no more digits than their width supports."""

import math

import numpy as np

from twinbeam.inference.intervals.record import Interval, Pieces, joined

UNCONSTRAINED = "unconstrained"


def decimals(interval: Interval, level: int = 90) -> int:
    """Enough for four steps across a typical piece, and twenty across all that is allowed."""
    width, (low, high) = interval.width(level) / len(interval.pieces[level]), interval.allowed
    if low == high:
        return 2
    step = max(min(width / 4, (high - low) / 20), 1e-9)
    return min(max(math.ceil(-math.log10(step)), 0), 5)


def rounded(value: float, places: int) -> str:
    return f"{round(value, places) + 0.0:.{places}f}"


def outwards(pieces: Pieces, places: int) -> Pieces:
    """Rounded so as never to claim more. Pieces that then meet are joined."""
    scale = 10**places
    steps = [(math.floor(a * scale + 1e-6), math.ceil(b * scale - 1e-6)) for a, b in pieces]
    return joined(np.divide(steps, scale))


def in_words(interval: Interval, level: int = 90) -> str:
    """Such as "41 to 85", "< 0.6", "70 to 215, 250 to 360" or "unconstrained"."""
    kind, places = interval.kind(level), decimals(interval, level)
    if kind in (UNCONSTRAINED, "fixed"):
        return kind
    ends = [
        (rounded(low, places), rounded(high, places))
        for low, high in outwards(interval.pieces[level], places)
    ]
    words = [low if low == high else f"{low} to {high}" for low, high in ends]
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
