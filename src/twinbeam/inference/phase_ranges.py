"""Ranges of pulse phase for phase-resolved spectra, from a fit (see docs/fermipy.md)."""

from dataclasses import dataclass

import numpy as np

from twinbeam.inference.estimate import Estimate
from twinbeam.inference.extensions.answers import bridge, main_peaks
from twinbeam.inference.intervals.record import Pieces
from twinbeam.inference.paper.features import EDGES, ON_PULSE
from twinbeam.model.equations import Array, beam_counts

_LEAST_RANGE, _LEAST_OFF_PULSE = 0.02, 0.05
"""In turns."""
_LEAST_SECOND_PEAK = 0.05


@dataclass(frozen=True)
class PhaseRanges:
    ranges: dict[str, Pieces]
    """Each within 0 to 1, so one that wraps has two pieces."""
    notes: list[str]


def phase_ranges(found: Estimate, offset: float = 0.0) -> PhaseRanges:
    """Of the bands together, in the phases from before `offset` was added to the data's."""
    fit = found.fit
    if not fit.pulsed:
        return PhaseRanges({}, ["without a significant pulsation there are no phase ranges"])
    theta_a_deg, edges = fit.best.theta_a_deg, EDGES + offset
    beams: Array = np.sum(
        [
            b.bins * beam_counts(edges, b.parameters, theta_a_deg, fit.model, 20)
            for b in fit.best.bands
        ],
        0,
    )
    pulsed, notes = beams.sum(axis=0), []
    if found.fault:
        notes.append(f"do not rely on these ranges, whose fit is unreliable ({found.fault})")
    off = max(_runs(pulsed < ON_PULSE * pulsed.max(), _LEAST_OFF_PULSE), key=np.sum, default=None)
    on = np.ones(pulsed.size, bool) if off is None else ~off
    masks = {"on_pulse": on}
    if off is None:
        notes.append(
            f"the model has no true off-pulse range: the beams stay above {ON_PULSE:.0%} of their"
            f" peak nearly everywhere, and their least is {pulsed.min() / pulsed.max():.1%}"
        )
    else:
        masks["off_pulse"] = off
    notes += _doubts(found)
    highest, other = main_peaks(pulsed)
    is_peak = pulsed[other] >= pulsed.take([other - 1, other + 1], mode="wrap").max()
    if is_peak and pulsed[other] > _LEAST_SECOND_PEAK * pulsed[highest]:
        masks["bridge"] = bridge(pulsed) & on
    for number, beam in enumerate(beams, 1):
        masks[f"beam{number}"] = on & (beam > pulsed / 2)
    ranges = {name: _pieces(np.any(_runs(mask, _LEAST_RANGE), 0)) for name, mask in masks.items()}
    return PhaseRanges({name: pieces for name, pieces in ranges.items() if pieces}, notes)


def _doubts(found: Estimate) -> list[str]:
    """A steady floor of the beams and the background can stand in for each other."""
    fit, intervals, always_on = found.fit, found.intervals, []
    if not intervals:
        return []
    for band in intervals.bands:
        for family in band.families:
            beams = beam_counts(EDGES, family.parameters, family.theta_a_deg, fit.model, 4)
            pulsed = beams.sum(axis=0)
            always_on.append(not _runs(pulsed < ON_PULSE * pulsed.max(), _LEAST_OFF_PULSE))
    notes = []
    if any(always_on) and not all(always_on):
        notes.append(
            f"of {len(always_on)} families of solutions that fit a band, {sum(always_on)} have no"
            " off-pulse range, so the data do not settle whether there is one"
        )
    if any(len(band.families) > 1 for band in intervals.bands):
        notes.append("which beam dominates where holds for the best fit only")
    if intervals.sampling:
        notes.append("these are the ranges of the physical solution, from a central draw")
    return notes


def _runs(mask: np.ndarray, least: float) -> list[np.ndarray]:
    """Each unbroken stretch round the turn that is at least this long, as a mask."""
    starts = mask & ~np.roll(mask, 1)
    number = np.cumsum(starts) % max(starts.sum(), 1)
    runs = (mask & (number == k) for k in np.unique(number))
    return [run for run in runs if run.mean() >= least]


def _pieces(mask: np.ndarray) -> Pieces:
    ends = EDGES[np.flatnonzero(np.diff(np.atleast_1d(mask), prepend=False, append=False))]
    return [(low, high) for low, high in ends.round(6).reshape(-1, 2).tolist()]
