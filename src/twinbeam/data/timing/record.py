"""The record of how photons got their phases (see docs/formats.md).

`twinbeam fold` puts the same in its file's header: FOLDKERN, FOLDCLK, FOLDDROP, HTEST and HISTORY.
"""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.binned.pulsation import (
    SIGNIFICANT_P_VALUE,
    drifts,
    h_statistic,
    histogram,
    ln_chance,
)
from twinbeam.records import read_record, write_record

NEAR_DEG = 3.0
_HARMLESS_BLUR = 0.25
"""Bins. A timing error below this blurs a profile less than the binning does."""

Method = Literal["fast", "pint"]


@dataclass
class Folding:
    method: Method | Literal["column"]
    """What gave the phases. `column` is the file's own PULSE_PHASE."""
    read: int
    simulated: bool
    dropped: dict[str, int] = field(default_factory=dict)
    h_test: float = 0.0
    h_test_near: float | None = None
    """Of the photons within NEAR_DEG of the pulsar, where there are others too."""
    ephemeris: str | None = None
    ephemeris_sha256: str | None = None
    radio_at_zero: bool = False
    """Whether the ephemeris is known to put the radio peak at phase zero."""
    times_at: str | None = None
    spacecraft_position: Literal["ft2", "photons"] | None = None
    spacecraft_files: list[dict[str, str]] = field(default_factory=list)
    pint_version: str | None = None
    kernel: str | None = None
    clock: str | None = None
    frequency_hz: float | None = None
    timing_error_us: float = 0.0
    timing_error_cause: str | None = None
    check_us: float | None = None
    """The fast path's largest difference from PINT on the sample."""
    substitutions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def kept(self) -> int:
        return self.read - sum(self.dropped.values())

    def test_pulsation(
        self, seconds: Array, phases: Array, weights: Array | None, near: np.ndarray | None = None
    ) -> None:
        """Set the H-tests, and warn of a pulse that is missing or that moves."""
        self.h_test = h_statistic(histogram(phases, weights))
        if near is not None and near.any() and not near.all():
            near_weights = None if weights is None else weights[near]
            self.h_test_near = h_statistic(histogram(phases[near], near_weights))
        if ln_chance(max(self.h_test, self.h_test_near or 0)) > math.log(SIGNIFICANT_P_VALUE):
            self.warnings.append(
                f"no significant pulsation (H = {self.h_test:.1f}); check the ephemeris"
            )
        if drifts(seconds, phases, weights):
            self.warnings.append("the pulse drifts in phase; look at phase against time")

    def blurs(self, bins: int) -> list[str]:
        """A warning if the times have an error that matters for this period and binning."""
        blur = 1e-6 * self.timing_error_us * (self.frequency_hz or 0) * bins
        if blur < _HARMLESS_BLUR:
            return []
        size = f"{blur:.2f} of a bin" if blur < 1 else f"{blur:.1f} bins"
        return [
            f"{self.timing_error_cause}, the times err by about {self.timing_error_us:.0f} us,"
            f" which with {bins} bins is {size}"
        ]

    def __str__(self) -> str:
        near = f" ({self.h_test_near:.0f} within {NEAR_DEG:g} deg)" if self.h_test_near else ""
        how = {
            "column": "the file's own phases",
            "pint": "folded by PINT",
            "fast": f"folded within {self.check_us or 0:.2f} us of PINT",
        }
        return (
            f"{self.kept} of {self.read} photons, {how[self.method]}, H = {self.h_test:.0f}{near}"
        )


def write_folding(folding: Folding, path: Path) -> None:
    write_record(folding, path, kept=folding.kept)


def read_folding(path: Path) -> Folding:
    return read_record(Folding, path)
