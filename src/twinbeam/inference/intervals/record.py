"""What the data allow for each parameter, and the record of that (see docs/formats.md)."""

import math
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import BeforeValidator, PlainSerializer

from twinbeam.fit.result import StoredParameters
from twinbeam.records import Rearranged, shortened

LEVELS = (68, 90)
Pieces = list[tuple[float, float]]
Kind = Literal["bounded", "lower_limit", "upper_limit", "unconstrained", "fixed"]

_FILLED, _FILLED_FROM_ONE_SIDE = 0.9, 0.95
"""An interval that covers this share of the allowed range says nothing."""
_ROUNDED = PlainSerializer(shortened)
_NullIfNan = Annotated[
    float,
    BeforeValidator(lambda value: math.nan if value is None else value),
    PlainSerializer(lambda value: None if math.isnan(value) else value),
]
PRIOR_ONLY_BELOW = 1.25
"""A posterior that is not this many times narrower than its prior has learnt next to nothing."""


def joined(pieces: Pieces | np.ndarray, gap: float = 0.0) -> Pieces:
    """In order, and as one where they overlap or lie within `gap` of each other."""
    ends = np.asarray(pieces, float).reshape(-1, 2)
    lows, highs = ends[np.argsort(ends[:, 0])].T
    highs = np.maximum.accumulate(highs)
    breaks = np.flatnonzero(lows[1:] > highs[:-1] + gap + 1e-12)
    firsts, lasts = np.append(0, breaks + 1), np.append(breaks, lows.size - 1)
    return list(zip(lows[firsts].tolist(), highs[lasts].tolist(), strict=True)) if lows.size else []


@dataclass(frozen=True)
class Interval(Rearranged):
    best: float
    pieces: dict[int, Pieces]
    """For each of the LEVELS, in ascending order."""
    allowed: tuple[float, float]
    circular: bool = False
    median: float | None = None
    """Of a posterior, as is the next."""
    narrowing: float | None = None
    """The width of the prior's 68% interval over that of this one."""
    interval_90_total: Pieces | None = None
    """With ΘA's systematic error, for the values that it moves."""

    STORED_AT: ClassVar = {f"pieces.{level}": f"interval_{level}" for level in LEVELS}

    def derived(self) -> dict[str, Any]:
        return {f"kind_{level}": self.kind(level) for level in LEVELS}

    @classmethod
    def fixed(cls, value: float) -> Self:
        return cls(value, {level: [(value, value)] for level in LEVELS}, (value, value))

    @property
    def prior_only(self) -> bool:
        return self.narrowing is not None and self.narrowing < PRIOR_ONLY_BELOW

    @property
    def in_total(self) -> Self:
        """With any systematic error in its 90% interval. This is the one to quote."""
        return replace(self, pieces=self.pieces | {90: self.interval_90_total or self.pieces[90]})

    def contains(self, value: float, level: int) -> bool:
        if self.circular:
            start, end = self.allowed
            value = start + (value - start) % (end - start)
        return any(low - 1e-9 <= value <= high + 1e-9 for low, high in self.pieces[level])

    def width(self, level: int) -> float:
        return sum(high - low for low, high in self.pieces[level])

    def kind(self, level: int) -> Kind:
        pieces, (low, high) = self.pieces[level], self.allowed
        if low == high:
            return "fixed"
        from_low, to_high = math.isclose(pieces[0][0], low), math.isclose(pieces[-1][1], high)
        one_sided = from_low != to_high and not self.circular
        if self.width(level) >= (_FILLED_FROM_ONE_SIDE if one_sided else _FILLED) * (high - low):
            return "unconstrained"
        if not one_sided:
            return "bounded"
        return "upper_limit" if from_low else "lower_limit"

    def complement(self) -> "Interval":
        """Of one minus a share."""
        pieces = {k: [(1 - hi, 1 - lo) for lo, hi in v[::-1]] for k, v in self.pieces.items()}
        median = None if self.median is None else 1 - self.median
        return Interval(1 - self.best, pieces, self.allowed, median=median)


@dataclass(frozen=True)
class Family:
    """Minima of one band that have a like geometry, and the best of them."""

    delta_deviance: float
    """Of the joint fit, with the other bands at their best for this ΘA."""
    theta_a_deg: float
    theta_a_range_deg: tuple[float, float]
    parameters: StoredParameters
    beam1_share: float
    minima: int


@dataclass(frozen=True)
class Predicted:
    """A posterior's expected counts in one band, with the model's error h."""

    counts: Annotated[list[list[float]], _ROUNDED]
    """The 5th, 50th and 95th percentile in each bin."""
    deviance: float
    """The median over the draws, as is the next."""
    moved_share: float
    """Of the beams' counts, how many h adds or takes away."""


@dataclass(frozen=True)
class Mode:
    """A part of a posterior that lies apart from the rest."""

    weight: float
    percentiles: dict[str, tuple[float, float, float]]
    """The 5th, 50th and 95th, by the parameter's name."""


@dataclass(frozen=True)
class StrayBand:
    """A band whose pulse does not go with the others'."""

    name: str
    shift: float
    """In turns: how much later than theirs its pulse comes, where the two are most alike."""
    correlation: float
    shifted_correlation: float


@dataclass(frozen=True)
class BandIntervals:
    name: str
    parameters: dict[str, Interval]
    families: list[Family]
    beam_spread: Annotated[list[list[list[float]]], _ROUNDED]
    """For each beam, the least and the most counts in each bin, within the 90% threshold."""
    predicted: Predicted | None = None


@dataclass(frozen=True)
class Sampling:
    """How a posterior was sampled."""

    converged: bool
    r_hat: float
    search_gap: float
    """Between the best two independent searches for modes, in -2 ln of the posterior density."""
    ln_evidence: float
    """Up to a constant that depends on the data alone."""
    ln_evidence_error: float
    priors: dict[str, tuple[float, float] | None]
    """The mean and the deviation of each. None is uniform or isotropic."""
    effective_size: float | None = None
    """The least of any coordinate."""
    constants: dict[str, bool | float] | None = None
    """The priors' other settings."""
    sampler: str = "twinbeam"


@dataclass(frozen=True)
class Intervals(Rearranged):
    model: str
    deviance: float
    """The fit's, from which differences are counted."""
    thresholds: dict[int, _NullIfNan]
    """Credible intervals have none."""
    theta_a_deg: Interval
    curvature_error_deg: float | None
    fixed_curvature_error_deg: float | None
    bands: list[BandIntervals]
    flags: list[str]
    sampling: Sampling | None = None
    modes: list[Mode] = field(default_factory=list)
    stray_band: StrayBand | None = None

    STORED_AT: ClassVar = {
        **{f"thresholds.{level}": f"delta_deviance_{level}" for level in LEVELS},
        "curvature_error_deg": "theta_a_deg.curvature_error",
        "fixed_curvature_error_deg": "theta_a_deg.curvature_error_others_fixed",
    }
