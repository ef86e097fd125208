"""The published solution: the paper's geometry on our data."""

from dataclasses import dataclass, field
from typing import Any, Self

from twinbeam.fit.result import FitResult
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.reproduction import Reproduction
from twinbeam.inference.paper.tables import Published
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.records import read_record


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
    def preference(self) -> float:
        """2Δln L in favour of the paper's shape, with the geometry of both let go."""
        return self.other.best.deviance - self.record.released_deviance

    def features(self, fit: FitResult) -> list[Features]:
        pulses = (self.paper.pulses(column, self.record.phase_shift) for column in self.columns)
        pairs = zip(fit.best.bands, pulses, strict=True)
        return [Features(b.parameters, fit.best.theta_a_deg, fit.model, at) for b, at in pairs]
