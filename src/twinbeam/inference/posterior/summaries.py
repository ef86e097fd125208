"""Credible intervals from draws."""

import math

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.intervals.record import LEVELS, Interval, Pieces
from twinbeam.model.parameters import SECOND
from twinbeam.model.table import GEOMETRY, TABLE

_CIRCLES = {name: row.limits for name, row in TABLE.items() if row.circular}
_ALLOWED = {name: TABLE[name].limits for name in ("theta_a_deg", *GEOMETRY, "speed", "sharpness")}
_ALLOWED |= {"z": (0.0, TABLE["z"].limits[1]), "theta_b_deg": (0.0, 90.0)}  # The prior has z ≥ 0.


def unwrapped(name: str, values: Array) -> Array:
    """Phases and azimuths are given on a turn that is cut where they are sparsest."""
    if not (circle := _CIRCLES.get(name.removeprefix(SECOND))):
        return values
    low, turn = circle[0], circle[1] - circle[0]
    ordered, window = np.sort(values % turn, axis=None), max(values.size // 50, 1)
    spans = np.append(ordered[window:], ordered[:window] + turn) - ordered
    cut = ordered[spans.argmax()] + spans.max() / 2
    values = cut + (values - cut) % turn
    return np.asarray(values - turn * math.floor((np.median(values) - low) / turn))


def _ends(values: Array, level: int) -> tuple[float, float]:
    low, high = np.quantile(values, [(100 - level) / 200, (100 + level) / 200]).tolist()
    return low, high


def credible_interval(name: str, values: Array, best: float, prior: Array | None) -> Interval:
    """With equal tails. `prior` holds draws from the prior, to compare the width with."""
    values, plain = unwrapped(name, values), name.removeprefix(SECOND)
    median, circle = float(np.median(values)), _CIRCLES.get(plain)
    narrowing = None
    if prior is not None:
        widths = [np.ptp(_ends(each, 68)) for each in (unwrapped(name, prior), values)]
        narrowing = float(widths[0] / max(widths[1], 1e-12))
    share = (0.0, 1.0) if plain.endswith("_share") else None
    seen = min(0.0, float(values.min())), float(max(2 * values.max(), best))
    allowed = circle or share or _ALLOWED.get(plain, seen)

    def pieces(low: float, high: float) -> Pieces:
        if not circle or circle[0] <= low <= high <= circle[1]:
            return [(low, high)]
        low, high = (circle[0] + (end - circle[0]) % (circle[1] - circle[0]) for end in (low, high))
        return [(low, high)] if low <= high else [(circle[0], high), (low, circle[1])]

    if circle:
        median, best = (
            circle[0] + (v - circle[0]) % (circle[1] - circle[0]) for v in (median, best)
        )
    found = {level: pieces(*_ends(values, level)) for level in LEVELS}
    return Interval(best, found, allowed, bool(circle), median=median, narrowing=narrowing)
