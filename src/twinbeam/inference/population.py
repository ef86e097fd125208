"""A pulsar's entry in a catalogue, and which of its values the data constrain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.stats import mannwhitneyu

from twinbeam.data.catalogue.properties import Properties
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.intervals.record import Interval, Pieces, joined
from twinbeam.inference.intervals.rounding import span
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.pulses.record import Pulses

Status = Literal["fitted", "poor_fit", "too_faint", "failed", "not_run"]
STATUSES: tuple[Status, ...] = ("fitted", "poor_fit", "too_faint", "failed", "not_run")
SELECTABLE = ("theta_a_deg", "rho")
"""Not θQ, whose narrow intervals often miss the truth, in any model (`benchmarks/blind.py`)."""
QUANTITIES = (*SELECTABLE, "theta_q_line_deg")
_NARROW = 1 / 3
"""A constrained value's 90% interval lies within this share of the allowed range."""


@dataclass(frozen=True)
class Entry:
    name: str
    title: str
    properties: Properties
    status: Status
    note: str = ""
    h_test: float | None = None
    found: Assessment | None = None
    physical: Posterior | None = None
    psr: str | None = None
    band: int = 0
    """That with the strongest pulse, whose geometry stands for the pulsar's in the free fit."""
    pulses: Pulses | None = None
    pole_offset_deg: float | None = None
    """The posterior's mean, where it is reliable and there is a radio pulse."""

    @property
    def accepted(self) -> Assessment | None:
        """The free fit, unless it is rejected."""
        return self.found if self.status == "fitted" else None

    def interval(self, quantity: str) -> Interval:
        assert self.found
        if quantity == "theta_a_deg":
            return self.found.intervals.theta_a_deg
        own = self.found.intervals.bands[self.band].parameters
        return as_line(own["theta_q_deg"]) if quantity == "theta_q_line_deg" else own[quantity]

    def constrains(self, quantity: str) -> bool:
        """Never where the model is rejected, nor for the ΘA of one band, which may be its θC."""
        if not (self.accepted and quantity in SELECTABLE):
            return False
        if quantity == "theta_a_deg" and len(self.accepted.fit.best.bands) == 1:
            return False
        return is_narrow(self.interval(quantity))

    def allows(self, quantity: str, low: float, high: float) -> bool:
        return any(a <= high and low <= b for a, b in self.interval(quantity).pieces[90])


def medians(entries: Sequence[Entry], quantity: str, kind: str | None) -> dict[str, float]:
    """Of the physical solution, for each pulsar of this class in which the data tell of it."""
    return {
        entry.name: interval.median
        for entry in entries
        if entry.properties.kind == kind and entry.physical and entry.physical.reliable
        if not (interval := entry.physical.shared[quantity]).prior_only
        if interval.median is not None
    }


class ClassDifference(NamedTuple):
    young: int
    millisecond: int
    middles: tuple[float, float]
    """The median of each class's medians."""
    p_value: float


def class_difference(entries: Sequence[Entry], quantity: str) -> ClassDifference | None:
    """By the Mann-Whitney test. None unless both classes have a value."""
    young, old = (
        list(medians(entries, quantity, kind).values()) for kind in ("young", "millisecond")
    )
    if not (young and old):
        return None
    middles = float(np.median(young)), float(np.median(old))
    return ClassDifference(len(young), len(old), middles, float(mannwhitneyu(young, old).pvalue))


def is_narrow(interval: Interval) -> bool:
    (low, high), (least, most) = span(interval), interval.allowed
    return least < most and high - low <= _NARROW * (most - least)


def as_line(azimuth: Interval) -> Interval:
    """θQ from 0° to 180°: an axis and its other end lie on one line."""
    if azimuth.kind(90) == "fixed":
        return Interval.fixed(azimuth.best % 180)

    def folded(pieces: Pieces) -> Pieces:
        parts = [
            (max(low - 180 * k, 0), min(high - 180 * k, 180))
            for low, high in pieces
            for k in range(math.floor(low / 180), max(math.ceil(high / 180), int(low // 180) + 1))
        ]
        return joined(parts)

    pieces = {level: folded(own) for level, own in azimuth.pieces.items()}
    return Interval(azimuth.best % 180, pieces, (0, 180), circular=True)
