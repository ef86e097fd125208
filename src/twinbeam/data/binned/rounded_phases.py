"""Even bins, from a table that prints their phases with too few decimals to show it."""

import math
from collections.abc import Mapping

import numpy as np

from twinbeam.data.binned.phase_columns import PHASE_COLUMNS
from twinbeam.data.binned.phaseogram import Array

_SPANS = (1, 2, 360, 720)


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
