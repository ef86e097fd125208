"""The ends of phase bins in turns, from the ways in which a table may give them."""

import math
from collections.abc import Mapping

import numpy as np

from twinbeam.data.binned.phaseogram import EDGE_TOLERANCE, Array
from twinbeam.errors import InputError

PHASE_COLUMNS = ("phase_min", "phase_max", "phase_centre", "phase")
_BOTH_ENDS = "Give phase_min and phase_max for each bin"
_SPANS = (1, 2, 360, 720)
"""One or two turns, in turns or in degrees."""


def bin_ends(source: object, columns: Mapping[str, Array]) -> tuple[Array, Array]:
    """Degrees and radians are known by their span, which no table in turns could have."""
    given = [name for name in PHASE_COLUMNS if name in columns]
    if not given:
        raise InputError(source, "has no column of phases", f"{_BOTH_ENDS}, or phase_centre")
    if given[:2] == ["phase_min", "phase_max"]:
        low, high = columns["phase_min"], columns["phase_max"]
    else:
        name = "phase_centre" if "phase_centre" in given else given[0]
        low, high = _around(source, name, columns[name])
    if not (low.size and np.isfinite([low, high]).all()):
        return low, high
    span = high.max() - low.min()
    fitting = (
        u for u in (360, math.tau) for n in (1, 2) if math.isclose(span, n * u, rel_tol=1e-3)
    )
    turn = next(fitting, 1)
    return low / turn, high / turn


def _around(source: object, name: str, phases: Array) -> tuple[Array, Array]:
    if phases.size < 2 or not np.isfinite(phases).all():
        return phases, phases
    width = np.ptp(phases) / (phases.size - 1)
    even = phases.min() + width * np.argsort(np.argsort(phases))
    if not (width and np.allclose(phases, even, rtol=0, atol=5 * EDGE_TOLERANCE * width)):
        cause = f"its {name} is not evenly spaced, or a row is missing or repeated"
        raise InputError(source, cause, _BOTH_ENDS)
    if name == "phase" and abs(phases.min() / width % 1 - 0.5) > 0.25:
        raise InputError(
            source,
            f"its phase starts at {phases.min():g}, which could be a bin's start or its centre",
            "Name the column phase_min or phase_centre",
        )
    before = {"phase_min": 0.0, "phase_max": 1.0}.get(name, 0.5)
    # A rounded first and last phase would move every edge. Most tables have one at phase 0.
    turn = next((u for u in _SPANS if abs(width * phases.size - u) < width / 4), None)
    exact = turn / phases.size if turn else width
    first = phases.min() / exact - before
    first = round(first) if abs(first - round(first)) < 5 * EDGE_TOLERANCE else first
    low = exact * (first + np.argsort(np.argsort(phases)))
    return low, low + exact


def unrounded(columns: Mapping[str, Array], counts: Array | None = None) -> dict[str, Array]:
    """With exact phases, if every printed one is the rounded phase of an even bin.

    Bins that were joined from finer ones can look the same. Their `counts` follow their widths.
    """
    printed = {name: columns[name] for name in PHASE_COLUMNS if name in columns}
    exact = {name: even for name, own in printed.items() if (even := _even(own)) is not None}
    if len(exact) < len(printed) or (counts is not None and _follow_widths(printed, counts)):
        return dict(columns)
    return {**columns, **exact}


def _even(phases: Array) -> Array | None:
    if phases.size < 3 or not np.isfinite(phases).all():
        return None
    units = (10.0**-d for d in range(7) if np.allclose(phases, phases.round(d), 0, 2e-7))
    if not (unit := next(units, 0)):
        return None
    ranks = np.argsort(np.argsort(phases, kind="stable"))
    for width in (span / phases.size for span in _SPANS):
        # The first is a bin's edge or its centre, and whole bins start at phase 0.
        first = round(2 * float(np.mean(phases / width - ranks))) / 2
        even = width * (first + ranks)
        if unit <= width and np.allclose(phases, even, rtol=0, atol=0.501 * unit):
            return even
    return None


def _follow_widths(printed: Mapping[str, Array], counts: Array) -> bool:
    """Whether the steps from bin to bin in counts and in width are correlated, at 3σ."""
    if not {"phase_min", "phase_max"} <= printed.keys() or not (counts >= 0).all():
        return False
    order = np.argsort(printed["phase_min"])
    widths = np.diff((printed["phase_max"] - printed["phase_min"])[order]).round(9)
    steps = np.diff(np.sqrt(counts[order]))
    return bool(widths @ steps > 3 * math.sqrt(widths**2 @ steps**2))
