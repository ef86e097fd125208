"""A physical solution as stored: the usual fit and intervals files, and the draws."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from twinbeam.fit.result import BandFit
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.intervals.record import Interval, Intervals, Predicted, Sampling

STRONG_EVIDENCE = 3.0
"""In ln of a Bayes factor, on the scale of Kass & Raftery (1995)."""
OF_EACH_BAND = ("background", "sharpness", "psi0_deg")
"""With the beams' shares, these have an interval in each band."""
_MOST_R_HAT, SAME_DEPTH, _LEAST_EFFECTIVE = 1.05, 12.0, 100


def failed_checks(r_hat: float, search_gap: float, effective_size: float | None) -> list[str]:
    """In words. The sampler has converged if there are none."""
    passed = {
        f"its chains disagree, with R-hat {r_hat:.2f}": r_hat < _MOST_R_HAT,
        f"its best two searches ended {search_gap:.0f} apart in -2 ln P": search_gap < SAME_DEPTH,
        f"it has fewer than {_LEAST_EFFECTIVE} effective samples": (
            effective_size is None or effective_size >= _LEAST_EFFECTIVE
        ),
    }
    return [words for words, passes in passed.items() if not passes]


def _of_a_band(name: str) -> bool:
    return name in OF_EACH_BAND or name.endswith("_share")


@dataclass(frozen=True)
class Posterior(Estimate):
    """Its fit is a central draw of the main mode: the beams alone, without the model's error."""

    intervals: Intervals

    @property
    def sampling(self) -> Sampling:
        assert self.intervals.sampling
        return self.intervals.sampling

    @property
    def predicted(self) -> list[Predicted]:
        """For each band. An older file has none."""
        return [band.predicted for band in self.intervals.bands if band.predicted]

    def median_share(self, name: str) -> float | None:
        """Of the band in which it is largest."""
        found = (band.parameters.get(name) for band in self.intervals.bands)
        return max((own.median or 0.0 for own in found if own), default=None)

    @property
    def shared(self) -> dict[str, Interval]:
        """ΘA's interval and the first band's, whose geometry is that of all."""
        return {"theta_a_deg": self.intervals.theta_a_deg, **self.intervals.bands[0].parameters}

    def every_interval(self) -> Iterator[tuple[BandFit | None, str, Interval]]:
        """With its band and name. Those that all bands share come once, and have no band."""
        yield from ((None, name, own) for name, own in self.shared.items() if not _of_a_band(name))
        for band, found in zip(self.fit.best.bands, self.intervals.bands, strict=True):
            yield from ((band, *each) for each in found.parameters.items() if _of_a_band(each[0]))


class BayesFactor(NamedTuple):
    """Of a first model over a second, fitted to the same data."""

    ln_value: float
    error: float
    """From the sampling alone. The priors' widths matter more."""
    converged: bool

    @classmethod
    def of(cls, first: Sampling, second: Sampling) -> Self:
        error = math.hypot(first.ln_evidence_error, second.ln_evidence_error)
        converged = first.converged and second.converged
        return cls(first.ln_evidence - second.ln_evidence, error, converged)

    def verdict(self, first: str, second: str) -> str:
        if not self.converged or abs(self.ln_value) - 2 * self.error < STRONG_EVIDENCE:
            return "undecided"
        return first if self.ln_value > 0 else second
