"""The free solution: the lowest deviance found, and all that is held against it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from twinbeam.inference.comparison.bootstrap import Bootstrap
from twinbeam.inference.comparison.shapes import Comparison, read_comparison
from twinbeam.inference.constraints.record import ConstrainedFit
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.paper import geometry_search_record
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.records import read_record


@dataclass(frozen=True, eq=False)
class FreeSolution(Solution[Assessment]):
    comparison: Comparison | None = None
    constrained: Sequence[ConstrainedFit] = ()
    geometry_search: geometry_search_record.PaperSolution | None = None
    """For one of the paper's pulsars, if the paper's model for it was fitted."""

    ESTIMATE = Assessment

    @classmethod
    def read(cls, spec: SolutionSpec, draws: bool = False, **more: Any) -> Self:
        own = spec.pulsar
        if spec.geometry_search:
            more["geometry_search"] = geometry_search_record.read_solution(own.geometry_search)
        constrained = [read_record(ConstrainedFit, path) for path in spec.constrained]
        found = super().read(spec, constrained=constrained, **more)
        if not spec.compared:
            return found
        bootstrap = read_record(Bootstrap, own.bootstrap) if spec.bootstrapped else None
        plsec, mlp = found.fits["plsec"], found.fits["mlp"]
        comparison = read_comparison(own.comparison, found.bands, plsec, mlp, bootstrap)
        return replace(found, comparison=comparison)

    @property
    def published(self) -> PublishedSolution | None:
        return self.others.get("published")

    @property
    def physical(self) -> PhysicalSolution | None:
        return self.others.get("physical")

    @property
    def lead_over_published(self) -> float | None:
        """Of the fit with the same beam shape, in deviance."""
        if self.published and (fit := self.fits.get(self.published.paper.model)):
            return self.published.best.fit.best.deviance - fit.best.deviance
        return None
