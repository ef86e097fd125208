"""What the fits of one of the paper's pulsars allow, given how well the search repeats."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from twinbeam.fit.result import CurvePoint, Minimum, Options
from twinbeam.inference.paper.features import Features
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.parameters import BandParameters, Model

Test = Callable[[Features, int], bool | None]
"""Whether a claim holds in a band with this column in the paper; None if that cannot be seen."""


class Evidence:
    """For one beam shape, from the free fit and from every other fit that was made with it."""

    def __init__(self, pulsar: FreeSolution, model: Model) -> None:
        assert pulsar.paper
        assert pulsar.geometry_search
        self.paper, self.columns, self.search = pulsar.paper, pulsar.columns, pulsar.geometry_search
        self.fit, self.intervals = pulsar.fits[model], pulsar.estimates[model].intervals
        known = [self.fit.best, *self.fit.other_minima]
        if model == self.paper.model:
            known += self.search.minima
        if pulsar.published and model in pulsar.published.fits:
            known.append(pulsar.published.fits[model].best)
        self.minima = sorted(known, key=lambda minimum: minimum.deviance)
        self.lowest = self.minima[0].deviance

    @cached_property
    def theta_a_excesses(self) -> list[tuple[float, float]]:
        """Each ΘA that was tried, with its deviance above the lowest."""
        tried: list[CurvePoint | Minimum] = [*self.fit.theta_a_curve, *self.minima]
        return [(point.theta_a_deg, max(point.deviance - self.lowest, 0)) for point in tried]

    @property
    def allowed_theta_a(self) -> list[tuple[float, float]]:
        """The 90% interval's pieces, and any fit under the paper's values that is as good."""
        limit = self.fit.best.deviance + self.intervals.thresholds[90]
        theirs = [(m.theta_a_deg,) * 2 for m in self.search.minima if m.deviance <= limit]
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
        pulses = self.paper.pulses(self.columns[band], self.search.phase_shift)
        return Features(parameters, theta_a_deg, self.fit.model, pulses)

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
