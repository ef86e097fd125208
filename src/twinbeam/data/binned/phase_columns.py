"""The ends of phase bins in turns, from the ways in which a table may give them."""

import math
from collections.abc import Mapping

import numpy as np

from twinbeam.data.binned.phaseogram import EDGE_TOLERANCE, Array
from twinbeam.errors import InputError

PHASE_COLUMNS = ("phase_min", "phase_max", "phase_centre", "phase")
_BOTH_ENDS = "Give phase_min and phase_max for each bin"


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
    turn = next((u for u in (1, 2, 360, 720) if abs(width * phases.size - u) < width / 4), None)
    exact = turn / phases.size if turn else width
    first = phases.min() / exact - before
    first = round(first) if abs(first - round(first)) < 5 * EDGE_TOLERANCE else first
    low = exact * (first + np.argsort(np.argsort(phases)))
    return low, low + exact
