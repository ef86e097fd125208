"""One beam shape's fit with its uncertainty, and the verdict on whether it can be trusted."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from twinbeam.fit.fit_file import read_fit, write_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.goodness.record import Goodness
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.intervals.rounding import in_words
from twinbeam.inference.posterior.draws import Draws
from twinbeam.records import read_record, write_record

NO_PULSE = "no significant pulsation"
NOT_CONVERGED, NO_PLAUSIBLE_BEAMS = "not converged", "no plausible beams fit"
BANDS_DISAGREE = "the bands disagree"


@dataclass(frozen=True)
class Estimate:
    """A part is None if its solution has no such thing, or if it was not read."""

    fit: FitResult
    intervals: Intervals | None = None
    draws: Draws | None = None
    goodness: Goodness | None = field(default=None, kw_only=True)

    @property
    def fault(self) -> str:
        """Why its values must not be quoted, if there is a reason. Every output goes by this."""
        if not self.fit.pulsed:
            return NO_PULSE
        if self.fit.solution != "physical":
            return "the model does not fit" if self.poor_fit else ""
        if not (self.intervals and self.intervals.sampling):
            return "its intervals are missing"
        if self.intervals.stray_band:
            return BANDS_DISAGREE
        if not self.intervals.sampling.converged:
            return NOT_CONVERGED
        return NO_PLAUSIBLE_BEAMS if self.misses_data else ""

    @property
    def reliable(self) -> bool:
        return not self.fault

    @property
    def poor_fit(self) -> bool:
        """One of the faults, for words that would be untrue of the others."""
        return "poor_fit" in self.fit.flags

    @property
    def describes_data(self) -> bool:
        """Within the noise in each band, without the help of a posterior's model error."""
        return not any(band.poor_fit for band in self.fit.best.bands)

    @property
    def model_error(self) -> float:
        """A posterior's median, as a share of the beams' counts."""
        assert self.intervals
        median = self.intervals.bands[0].parameters["model_error"].median
        assert median is not None
        return median

    @property
    def misses_data(self) -> bool:
        """Whether the beams alone do not fit, and their error is 3σ above its prior's centre."""
        if self.describes_data or not (self.intervals and self.intervals.sampling):
            return False
        mean, deviation = self.intervals.sampling.priors["ln_model_error"] or (0.0, math.inf)
        return math.log(self.model_error) > mean + 3 * deviation

    def marked(self, words: str) -> str:
        """For any words that quote its values."""
        return words if self.reliable else f"{words} (unreliable)"

    def theta_a_in_words(self, degrees: str = "°") -> str:
        """The 90% interval of ΘA with its unit, or nothing if there are no intervals."""
        if not self.intervals:
            return ""
        words = in_words(self.intervals.theta_a_deg)
        return self.marked(words + degrees if words[-1].isdigit() else words)

    def __str__(self) -> str:
        """A credible interval is not that of the best fit, and has `posterior_lines` of its own."""
        if self.fit.solution != "physical":
            return self.fit.in_words(self.theta_a_in_words(" deg"))
        if self.intervals or self.fault == NO_PULSE:  # The fit's own notes tell of the pulse.
            return str(self.fit)
        return f"{self.fit}\n  note: {self.fault}"

    def write(
        self,
        fit: Path,
        intervals: Path | None = None,
        draws: Path | None = None,
        goodness: Path | None = None,
    ) -> None:
        """The fit goes last, so that it never lies there without its other parts."""
        if draws and self.draws:
            self.draws.write(draws, self.fit)
        if intervals and self.intervals:
            write_record(self.intervals, intervals, reliable=self.reliable)
        if goodness and self.goodness:
            write_record(self.goodness, goodness)
        write_fit(self.fit, fit)

    @classmethod
    def read(
        cls,
        fit: Path,
        intervals: Path | None = None,
        draws: Path | None = None,
        goodness: Path | None = None,
    ) -> Self:
        return cls(
            read_fit(fit),
            read_record(Intervals, intervals) if intervals else None,
            Draws.read(draws) if draws else None,
            goodness=read_record(Goodness, goodness) if goodness else None,
        )


@dataclass(frozen=True)
class Assessment(Estimate):
    """A free fit, with its profile-likelihood intervals and its tests."""

    intervals: Intervals
    goodness: Goodness = field(kw_only=True)
