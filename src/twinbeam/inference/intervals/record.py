"""What the data allow for each parameter, and the record of that (see docs/formats.md)."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np

from twinbeam.files import reading_json, write_json
from twinbeam.model.parameters import BandParameters

FORMAT_VERSION = 1
LEVELS = (68, 90)
Pieces = list[tuple[float, float]]
Kind = Literal["bounded", "lower_limit", "upper_limit", "unconstrained", "fixed"]

_FILLED, _FILLED_FROM_ONE_SIDE = 0.9, 0.95
"""An interval that covers this share of the allowed range says nothing."""


@dataclass(frozen=True)
class Interval:
    best: float
    pieces: dict[int, Pieces]
    """For each of the LEVELS, in ascending order."""
    allowed: tuple[float, float]
    circular: bool = False

    @classmethod
    def fixed(cls, value: float) -> Self:
        return cls(value, {level: [(value, value)] for level in LEVELS}, (value, value))

    def contains(self, value: float, level: int) -> bool:
        if self.circular:
            value = self.allowed[0] + (value - self.allowed[0]) % (
                self.allowed[1] - self.allowed[0]
            )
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
        return Interval(1 - self.best, pieces, self.allowed)

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {"best": self.best}
        content |= {f"interval_{level}": self.pieces[level] for level in LEVELS}
        content |= {f"kind_{level}": self.kind(level) for level in LEVELS}
        return content | {"allowed": self.allowed, "circular": self.circular}

    @classmethod
    def from_dict(cls, content: dict[str, Any]) -> Self:
        pieces = {k: [(lo, hi) for lo, hi in content[f"interval_{k}"]] for k in LEVELS}
        low, high = content["allowed"]
        return cls(content["best"], pieces, (low, high), content["circular"])


@dataclass(frozen=True)
class Family:
    """Minima of one band that have a like geometry, and the best of them."""

    delta_deviance: float
    """Of the joint fit, with the other bands at their best for this ΘA."""
    theta_a_deg: float
    theta_a_range_deg: tuple[float, float]
    parameters: BandParameters
    beam1_share: float
    minima: int

    @classmethod
    def from_dict(cls, content: dict[str, Any]) -> Self:
        parameters = BandParameters.from_dict(content["parameters"])
        views = tuple(content["theta_a_range_deg"])
        fields: dict[str, Any] = {**content, "parameters": parameters, "theta_a_range_deg": views}
        return cls(**fields)


@dataclass(frozen=True)
class BandIntervals:
    name: str
    parameters: dict[str, Interval]
    families: list[Family]
    beam_spread: list[list[list[float]]]
    """For each beam, the least and the most counts in each bin, within the 90% threshold."""


@dataclass(frozen=True)
class Intervals:
    model: str
    deviance: float
    """The fit's, from which differences are counted."""
    thresholds: dict[int, float]
    theta_a_deg: Interval
    curvature_error_deg: float | None
    fixed_curvature_error_deg: float | None
    bands: list[BandIntervals]
    flags: list[str]

    @property
    def reliable(self) -> bool:
        return "poor_fit" not in self.flags


def write_intervals(intervals: Intervals, path: Path) -> None:
    bands = [
        {
            "name": band.name,
            "parameters": {name: each.to_dict() for name, each in band.parameters.items()},
            "families": [
                {**vars(family), "parameters": family.parameters.to_dict()}
                for family in band.families
            ],
            "beam_spread": np.round(band.beam_spread, 4).tolist(),
        }
        for band in intervals.bands
    ]
    content = {
        "format_version": FORMAT_VERSION,
        "model": intervals.model,
        "reliable": intervals.reliable,
        "flags": intervals.flags,
        "deviance": intervals.deviance,
        **{f"delta_deviance_{level}": intervals.thresholds[level] for level in LEVELS},
        "theta_a_deg": {
            **intervals.theta_a_deg.to_dict(),
            "curvature_error": intervals.curvature_error_deg,
            "curvature_error_others_fixed": intervals.fixed_curvature_error_deg,
        },
        "bands": bands,
    }
    write_json(path, content)


def read_intervals(path: Path) -> Intervals:
    with reading_json(path, FORMAT_VERSION) as content:
        view = content["theta_a_deg"]
        bands = [
            BandIntervals(
                band["name"],
                {name: Interval.from_dict(each) for name, each in band["parameters"].items()},
                [Family.from_dict(family) for family in band["families"]],
                band["beam_spread"],
            )
            for band in content["bands"]
        ]
        return Intervals(
            model=content["model"],
            deviance=content["deviance"],
            thresholds={level: content[f"delta_deviance_{level}"] for level in LEVELS},
            theta_a_deg=Interval.from_dict(view),
            curvature_error_deg=view["curvature_error"],
            fixed_curvature_error_deg=view["curvature_error_others_fixed"],
            bands=bands,
            flags=content["flags"],
        )
