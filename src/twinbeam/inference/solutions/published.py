"""The published solution: the paper's values on our data."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from twinbeam.fit.result import FitResult
from twinbeam.fit.statistic import variances
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.reproduction import Reproduction
from twinbeam.inference.paper.tables import Published
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.model.equations import expected_counts, relative_widths
from twinbeam.records import read_record

_THREE_ROOTS = 1.01
"""Above this d sin θB sin ΘA, the time delay has three roots over more than 10⁻⁴ turns."""


class Match(NamedTuple):
    """Root-mean-square sizes in one band, as shares of the model's peak above its minimum."""

    residual: float
    noise: float


@dataclass(frozen=True, eq=False)
class PublishedSolution(Solution[Estimate]):
    paper: Published
    record: Reproduction = field(kw_only=True)

    @classmethod
    def read(cls, spec: SolutionSpec, draws: bool = False, **more: Any) -> Self:
        record = read_record(Reproduction, spec.pulsar.reproduction)
        return super().read(spec, record=record, **more)

    @property
    def best(self) -> Estimate:
        """With the paper's beam shape."""
        return self.estimates[self.paper.model]

    @property
    def other(self) -> FitResult:
        return next(fit for fit in self.fits.values() if fit.model != self.paper.model)

    @property
    def bound(self) -> int:
        """An upper limit on 2Δln L in favour of the tables, over the other shape at its best."""
        return math.ceil(self.other.best.deviance - self.best.fit.best.deviance)

    @cached_property
    def matches(self) -> list[Match]:
        fit, found = self.best.fit, []
        for data, band in zip(self.bands, fit.best.bands, strict=True):
            model = expected_counts(data.edges, band.parameters, fit.best.theta_a_deg, fit.model)
            widths = relative_widths(data.edges)
            squares = np.array([(data.counts - model) ** 2, variances(data, model)])
            sizes = np.sqrt((squares / widths**2).mean(axis=1)) / np.ptp(model / widths)
            found.append(Match(*sizes.tolist()))
        return found

    @property
    def depends_on_root(self) -> bool:
        sine = math.sin(math.radians(self.paper.theta_a_deg))
        return any(self.paper.bands[k].rho * sine > _THREE_ROOTS for k in self.columns)

    def features(self, fit: FitResult) -> list[Features]:
        pulses = (self.paper.pulses(column, self.record.phase_shift) for column in self.columns)
        pairs = zip(fit.best.bands, pulses, strict=True)
        return [Features(b.parameters, fit.best.theta_a_deg, fit.model, at) for b, at in pairs]
