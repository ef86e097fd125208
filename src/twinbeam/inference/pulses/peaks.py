"""Which of a template's bumps are significant peaks, and which of those are P1 and P2.

Places are indices of the template's grid. They may pass the end of the turn, and then wrap.

A peak is a maximum with a prominence above 3σ, and at least 5% of the pulse's height. Beside a
single maximum, a shoulder of 2σ counts too. Its phase is the centroid of its top 5%.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import isotonic_regression

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.pulses.template import POINTS, Template

_SIGMAS, _SHOULDER_SIGMAS = 3, 2
"""A shoulder needs less, since a template has one only if the evidence asks for another bump."""
_SMOOTHING = (0.005, 0.01, 0.02, 0.04)
"""In turns. A peak may be significant on any of these scales, or on none."""
_SLIGHT = 0.05
"""Of the pulse's height. A lower peak does not count, nor one that stands out by under a quarter of
this, nor a lesser difference between valleys."""
_LEAD = 0.1
"""Turns by which P1 may come before the radio peak."""


class Peak(NamedTuple):
    top: int
    start: int
    end: int
    """Its top is sought from `start` to here."""
    slope: float = 0.0
    """Of the flank on which it stands, if it is a shoulder."""

    @property
    def phase(self) -> float:
        return self.top / POINTS % 1


def stretch(curves: Array, start: int, end: int) -> Array:
    """With both ends."""
    return curves.take(np.arange(start, end + 1), axis=-1, mode="wrap")


def _significance(template: Template, weights: Mapping[int, float]) -> float:
    """Of a weighted sum of the curve's values, on the scale on which it is highest."""
    places, sharp = sorted(weights), np.zeros(POINTS)
    np.add.at(sharp, np.mod(places, POINTS), [weights[k] for k in places])
    widths = [w * POINTS for w in _SMOOTHING if w * POINTS < np.diff(places).min() / 2]
    filters = np.array([sharp, *(gaussian_filter1d(sharp, w, mode="wrap") for w in widths)])
    return float(np.max(filters @ template.curve / (template.draws @ filters.T).std(axis=0)))


def _maxima(template: Template, first: int) -> Iterator[int]:
    """Those of significant prominence, in the turn that starts at the lowest point."""
    turn = stretch(template.curve, first, first + POINTS)
    rises = np.diff(turn) > 0
    for k in (1 + np.flatnonzero(rises[:-1] & ~rises[1:])).tolist():
        higher = np.flatnonzero(turn > turn[k])
        before, after = max(higher[higher < k], default=0), min(higher[higher > k], default=POINTS)
        valleys = before + turn[before:k].argmin(), k + turn[k : after + 1].argmin()
        saddle = int(max(valleys, key=lambda at: turn[at]))
        high = min(turn[k] - turn[0], 4 * (turn[k] - turn[saddle])) > _SLIGHT * np.ptp(turn)
        if not higher.size or (
            high and _significance(template, {first + k: 1, first + saddle: -1}) > _SIGMAS
        ):
            yield first + k


def _shoulders(template: Template, first: int, main: int) -> Iterator[tuple[float, Peak]]:
    """Where a flank of the main peak bulges above its convex hull, with the significance."""
    turn = stretch(template.curve, first, first + POINTS)
    convex = 1 + np.flatnonzero(np.diff(turn, 2) > 0)
    before, after = convex[convex < main - first], convex[convex > main - first]
    for low, high in ((0, max(before, default=1)), (min(after, default=POINTS - 1), POINTS)):
        corners = low + isotonic_regression(np.diff(turn[low : high + 1])).blocks
        for start, end in pairwise((first + corners).tolist()):
            own = stretch(template.curve, start, end)
            slope = (own[-1] - own[0]) / (end - start)
            k = int(np.argmax(own - slope * np.arange(own.size)))
            if 0 < k < end - start and own[k] - turn[0] > _SLIGHT * np.ptp(turn):
                share = k / (end - start)
                bulge = {start: share - 1, start + k: 1, end: -share}
                yield _significance(template, bulge), Peak(start + k, start, end, slope)


def find_peaks(template: Template) -> list[Peak]:
    """In order of phase. Beside a single maximum, a shoulder counts too, as it does in 3PC."""
    if not np.ptp(template.curve):
        return []
    first = int(template.curve.argmin())
    tops, shoulder = list(_maxima(template, first)), None
    if len(tops) == 1:
        sigmas, shoulder = max(_shoulders(template, first, tops[0]), default=(0, None))
        if shoulder and sigmas > _SHOULDER_SIGMAS:
            tops = sorted([*tops, shoulder.top])
    valleys = [a + int(stretch(template.curve, a, b).argmin()) for a, b in pairwise(tops)]
    ends = pairwise([first, *valleys, first + POINTS])
    peaks = [Peak(top, *own) for top, own in zip(tops, ends, strict=False)]
    return [shoulder if shoulder and shoulder.top == peak.top else peak for peak in peaks]


def first_and_last(
    curve: Array, peaks: Sequence[Peak], radio_phase: float | None
) -> tuple[Peak, Peak | None]:
    """P1 and P2. The gap between peaks that sinks lowest is the off-pulse, and P1 follows it.

    Of gaps that are about as low, it is that which holds the radio peak, or else the longest.
    """
    if len(peaks) == 1:
        return peaks[0], None
    gaps = list(pairwise([*peaks, peaks[0]]))

    def length(gap: tuple[Peak, Peak]) -> int:
        return (gap[1].top - gap[0].top) % POINTS

    def preference(gap: tuple[Peak, Peak]) -> tuple[bool, bool, int]:
        depth = stretch(curve, gap[0].top, gap[0].top + length(gap)).min() - curve.min()
        to_radio = 1 if radio_phase is None else (radio_phase - _LEAD - gap[0].phase) % 1
        return depth <= _SLIGHT * np.ptp(curve), to_radio * POINTS < length(gap), length(gap)

    last, first = max(gaps, key=preference)
    return first, last
