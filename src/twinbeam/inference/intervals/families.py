"""The good solutions of one band, grouped by geometry, and the beam curves that they span."""

import math
from collections.abc import Sequence

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.intervals.record import Family
from twinbeam.inference.intervals.solutions import ProfilePoint, Scan
from twinbeam.model.equations import beam_counts
from twinbeam.model.working import Working, cos_between_axes, from_working

_AXIS, _ORIGIN, _ECCENTRICITY = math.radians(45), math.tau * 0.1, 0.3
"""Two minima differ in kind beyond these. ΘA is not among them, since one family runs along it."""


def _alike(x: Working, y: Working) -> bool:
    return all(map(_alike_pairs, x.pairs, y.pairs))


def _alike_pairs(x: Working, y: Working) -> bool:
    change = (x - y).view(Working)
    origins = change.origin, change.origin + change.lag
    return bool(
        cos_between_axes(x, y) > math.cos(_AXIS)
        and min(map(math.cos, origins)) > math.cos(_ORIGIN)
        and abs(change.eccentricity) < _ECCENTRICITY
    )


def find_families(scan: Scan, excesses: Array, level: float, best: int) -> list[Family]:
    """Best first, each minimum joins the first family whose best member is like it."""
    groups = [[best]]
    for number in np.argsort(excesses, kind="stable").tolist():
        point = scan.points[number]
        if point.is_minimum and number != best and excesses[number] <= level:
            own = next((g for g in groups if _alike(point.x, scan.points[g[0]].x)), None)
            if own is None:
                groups.append(own := [])
            own.append(number)
    return [
        _family(scan, [scan.points[k] for k in group], max(float(excesses[group[0]]), 0))
        for group in groups
    ]


def _family(scan: Scan, members: Sequence[ProfilePoint], excess: float) -> Family:
    best, theta_a_deg = members[0], [math.degrees(member.theta_a) for member in members]
    return Family(
        delta_deviance=excess,
        theta_a_deg=theta_a_deg[0],
        theta_a_range_deg=(min(theta_a_deg), max(theta_a_deg)),
        parameters=from_working(best.x, scan.land.model),
        beam1_share=float(best.values[scan.quantities.names.index("beam1_share")]),
        minima=len(members),
    )


def beam_spread(scan: Scan, excesses: Array, level: float, families: Sequence[Family]) -> Array:
    """Of shape (beams, 2 ends, bins): over the families, and the ends of every interval."""
    land = scan.land
    within = [scan.points[k] for k in np.flatnonzero(excesses <= level)]
    ranked = np.argsort([point.values for point in within], axis=0)
    extremes = (within[k] for k in np.unique(ranked[[0, -1]]))
    solutions = [(from_working(p.x, land.model), math.degrees(p.theta_a)) for p in extremes]
    solutions += [(family.parameters, family.theta_a_deg) for family in families]
    samples = int(np.clip(4000 // land.data.counts.size, 2, 40))
    curves = np.array([beam_counts(land.data.edges, *s, land.model, samples) for s in solutions])
    ends = np.stack([curves.min(axis=0), curves.max(axis=0)], axis=1)
    # So few samples can land on a cusp, and no beam gives more than the whole.
    return np.minimum(ends, 2 * land.data.span)
