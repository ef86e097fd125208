"""What every solution of a pulsar offers to the figures, tables and pages."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Generic, Self, TypeVar

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.result import FitResult
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paper.tables import Published, published
from twinbeam.inference.phase_ranges import PhaseRanges, phase_ranges
from twinbeam.inference.pulses.record import Pulses
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.model.parameters import Model
from twinbeam.records import read_record

Found = TypeVar("Found", bound=Estimate)


# Compared by identity, so that what is judged of a solution can be cached.
@dataclass(frozen=True, eq=False)
class Solution(Generic[Found]):
    name: str
    """The pulsar's, as is the title."""
    title: str
    bands: Sequence[Phaseogram]
    estimates: Mapping[Model, Found]
    paper: Published | None = None
    psr: str | None = None
    whole_catalogue: bool = False
    """Whether the data are all of 3PC's, and so about as many as the paper's."""
    others: Mapping[str, Any] = field(default_factory=dict)
    """The pulsar's other solutions that are shown beside this one, by their names."""
    pulses: Pulses | None = None

    ESTIMATE: ClassVar[Any] = Estimate

    @classmethod
    def read(cls, spec: SolutionSpec, draws: bool = False, **more: Any) -> Self:
        """`more` are the fields of a subclass. Draws are slow to read, and seldom needed."""
        estimates = {}
        for model in spec.models:
            parts = {k: path for k, path in spec.parts(model).items() if draws or k != "draws"}
            estimates[model] = cls.ESTIMATE.read(**parts)
        if spec.measured:
            more["pulses"] = read_record(Pulses, spec.pulsar.pulses)
        fitted = estimates[spec.models[0]].fit.best.bands
        bands = [read_phaseogram(spec.pulsar.phaseogram(band.name)) for band in fitted]
        name, paper = spec.pulsar.folder.name, published(spec.paper) if spec.paper else None
        return cls(
            name, spec.title, bands, estimates, paper, spec.psr, spec.whole_catalogue, **more
        )

    @property
    def best(self) -> Found:
        """The beam shape that stands for the solution."""
        return min(self.estimates.values(), key=lambda found: found.fit.bic)

    @property
    def label(self) -> str:
        return f"{self.title} (simulated)" if self.simulated else self.title

    @property
    def fits(self) -> dict[Model, FitResult]:
        return {model: found.fit for model, found in self.estimates.items()}

    @property
    def simulated(self) -> bool:
        return self.best.fit.simulated or any(data.simulated for data in self.bands)

    @property
    def weighted(self) -> bool:
        return any(data.variance is not None for data in self.bands)

    @property
    def gaussian(self) -> bool:
        return any(data.gaussian for data in self.bands)

    @property
    def kind_of_counts(self) -> str:
        if self.gaussian:
            return "rates or background-subtracted counts"
        return "weighted counts" if self.weighted else "counts"

    @cached_property
    def columns(self) -> list[int]:
        """The paper's band for each of ours."""
        assert self.paper
        return self.paper.columns([band.emin_gev for band in self.best.fit.best.bands])

    @cached_property
    def phase_ranges(self) -> PhaseRanges:
        """In the phases of the input, without any configured offset."""
        return phase_ranges(self.best, self.bands[0].meta.get("phase_offset", 0.0))
