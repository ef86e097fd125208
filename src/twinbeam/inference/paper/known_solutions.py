"""What the fits of one of the paper's pulsars allow, given how well the search repeats."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twinbeam.fit.result import CurvePoint, FitResult, Minimum, Options
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.geometry_search_record import PaperSolution
from twinbeam.inference.paper.tables import Published, published
from twinbeam.model.parameters import BandParameters, derive

Test = Callable[[Features, int], bool | None]
"""Whether a claim holds in a band with this column in the paper; None if that cannot be seen."""


@dataclass(frozen=True)
class Evidence:
    fit: FitResult
    """The free fit."""
    intervals: Intervals
    solution: PaperSolution
    reproduced: Sequence[Minimum] = ()
    """The published solution with this beam shape, if it was made."""

    @cached_property
    def paper(self) -> Published:
        return published(self.solution.pulsar)

    @cached_property
    def minima(self) -> list[Minimum]:
        """All that are known, best first."""
        theirs = self.solution.minima * (self.fit.model == self.paper.model)
        known = [self.fit.best, *self.fit.other_minima, *theirs, *self.reproduced]
        return sorted(known, key=lambda minimum: minimum.deviance)

    @property
    def lowest(self) -> float:
        return self.minima[0].deviance

    @cached_property
    def theta_a_excesses(self) -> list[tuple[float, float]]:
        """Each ΘA that was tried, with its deviance above the lowest."""
        tried: list[CurvePoint | Minimum] = [*self.fit.theta_a_curve, *self.minima]
        return [(point.theta_a_deg, max(point.deviance - self.lowest, 0)) for point in tried]

    @property
    def allowed_theta_a(self) -> list[tuple[float, float]]:
        """The 90% interval's pieces, and any fit under the paper's values that is as good."""
        limit = self.fit.best.deviance + self.intervals.thresholds[90]
        theirs = [(m.theta_a_deg,) * 2 for m in self.solution.minima if m.deviance <= limit]
        return self.intervals.theta_a_deg.pieces[90] + theirs

    @property
    def excess_at_published_theta_a(self) -> float:
        """From the search there, or from the free fit's curve on both sides if that is lower."""
        theirs, curve = self.paper.theta_a_deg, self.fit.theta_a_curve
        grid, deviances = np.transpose([(point.theta_a_deg, point.deviance) for point in curve])
        between = np.interp(theirs, grid, deviances, left=np.inf, right=np.inf)
        near = (
            excess
            for theta_a_deg, excess in self.theta_a_excesses
            if abs(theta_a_deg - theirs) < 0.5
        )
        return max(float(min([between - self.lowest, *near])), 0.0)

    def features(self, band: int, parameters: BandParameters, theta_a_deg: float) -> Features:
        paper, shift = self.paper, self.solution.phase_shift
        theirs = derive(paper.bands[self.columns[band]], paper.theta_a_deg)
        return Features(
            parameters, theta_a_deg, self.fit.model, (theirs.t1 + shift, theirs.t2 + shift)
        )

    @cached_property
    def _candidates(self) -> list[list[list[tuple[float, Features]]]]:
        """For each ΘA and each band, every known minimum."""
        by_theta_a: dict[float, list[list[tuple[float, Features]]]] = {}
        whole = [
            Options(m.theta_a_deg, tuple(((b.deviance, b.parameters),) for b in m.bands))
            for m in self.minima
        ]
        for options in (*whole, *self.fit.survey):
            theta_a_deg = options.theta_a_deg
            bands = by_theta_a.setdefault(round(theta_a_deg, 6), [[] for _ in options.bands])
            for k, (known, new) in enumerate(zip(bands, options.bands, strict=True)):
                known += [(deviance, self.features(k, p, theta_a_deg)) for deviance, p in new]
        return list(by_theta_a.values())

    def costs(self, test: Test, bands: Sequence[int]) -> tuple[float, float]:
        """How far above the lowest deviance a claim can stand in all these bands, and can fall.

        A band that cannot show it counts for both. Infinity means that no such solution is known.
        """
        standing = falling = math.inf
        for candidates in self._candidates:
            floors = [min(deviance for deviance, _ in band) for band in candidates]
            base = max(sum(floors) - self.lowest, 0)
            votes = [
                [(d - floors[k], test(f, self.columns[k])) for d, f in candidates[k]] for k in bands
            ]
            held = (min((d for d, v in band if v is not False), default=math.inf) for band in votes)
            standing = min(standing, base + sum(held))
            falling = min([falling, *(base + d for band in votes for d, v in band if not v)])
        return standing, falling

    @cached_property
    def columns(self) -> list[int]:
        """The paper's band for each of ours."""
        return self.paper.columns([band.emin_gev for band in self.fit.best.bands])
