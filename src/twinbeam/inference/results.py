"""Everything that an analysis found for a pulsar, read back from its folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.comparison.bootstrap import Bootstrap, read_bootstrap
from twinbeam.inference.comparison.shapes import Comparison, compare, read_comparison
from twinbeam.inference.constraints.record import ConstrainedFit, read_constrained
from twinbeam.inference.fitted_bands import read_bands
from twinbeam.inference.goodness.record import Goodness, read_goodness
from twinbeam.inference.intervals.record import Intervals, read_intervals
from twinbeam.inference.paper.geometry_search_record import PaperSolution, read_solution
from twinbeam.inference.paper.reproduction import Reproduced
from twinbeam.inference.paper.tables import Published, published
from twinbeam.inference.paths import AnalysisPaths, PulsarPaths
from twinbeam.inference.phase_ranges import PhaseRanges, phase_ranges
from twinbeam.inference.physical_results import Physical
from twinbeam.inference.wanted import Wanted
from twinbeam.model.parameters import MODELS, Model


@dataclass(frozen=True)
class PulsarResults:
    name: str
    title: str
    bands: Sequence[Phaseogram]
    fits: Mapping[Model, FitResult]
    intervals: Mapping[Model, Intervals]
    goodness: Mapping[Model, Goodness]
    solution: PaperSolution | None = None
    """For one of the paper's pulsars, if the paper's model for it was fitted."""
    whole_catalogue: bool = False
    """Whether the data are all of 3PC's, and so about as many as the paper's."""
    constrained: Sequence[ConstrainedFit] = ()
    bootstrap: Bootstrap | None = None
    reproduced: Reproduced | None = None
    stored_comparison: Comparison | None = None
    physical: Physical | None = None
    """Read without its draws."""

    @classmethod
    def of_physical(cls, found: Physical) -> "PulsarResults":
        """With the peak and the intervals of the best posterior in place of the free fit's."""
        fit, intervals = found.best.fit, found.best.intervals
        return cls(
            found.name, found.title, found.bands, {fit.model: fit}, {fit.model: intervals}, {}
        )

    @property
    def simulated(self) -> bool:
        return any(fit.simulated for fit in self.fits.values()) or any(
            d.simulated for d in self.bands
        )

    @property
    def weighted(self) -> bool:
        return any(data.variance is not None for data in self.bands)

    @property
    def margin(self) -> float:
        """For a difference between its models."""
        return max(fit.margin for fit in self.fits.values())

    @property
    def paper(self) -> Published | None:
        return published(self.solution.pulsar) if self.solution else None

    @property
    def best_model(self) -> Model:
        return min(self.fits, key=lambda model: self.fits[model].bic)

    @cached_property
    def phase_ranges(self) -> PhaseRanges:
        """In the phases of the input, without any configured offset."""
        model, offset = self.best_model, self.bands[0].meta.get("phase_offset", 0.0)
        return phase_ranges(self.fits[model], self.intervals[model], offset)

    @cached_property
    def comparison(self) -> Comparison | None:
        """As the workflow stored it. For fits that are only in memory, it is computed."""
        if self.stored_comparison or not set(MODELS) <= set(self.fits):
            return self.stored_comparison
        return compare(self.bands, self.fits["plsec"], self.fits["mlp"], self.bootstrap)


def read_results(folder: Path, pulsars: Sequence[Wanted]) -> list[PulsarResults]:
    """From an analysis's folder."""
    return [_read(AnalysisPaths(folder).pulsar(wanted.name), wanted) for wanted in pulsars]


def read_reproduced(folder: Path, pulsars: Sequence[Wanted]) -> list[Reproduced]:
    """The published solutions alone, which need no free fit."""
    return [Reproduced.read(AnalysisPaths(folder).pulsar(each.name), each) for each in pulsars]


def _read(own: PulsarPaths, wanted: Wanted) -> PulsarResults:
    models, comparison = wanted.models, None
    if not models:
        return PulsarResults.of_physical(Physical.read(own, wanted))
    fits = {model: read_fit(own.fit(model)) for model in models}
    bands = read_bands(own, fits[models[0]])
    bootstrap = read_bootstrap(own.bootstrap) if wanted.bootstrapped else None
    if wanted.compared:
        comparison = read_comparison(own.comparison, bands, fits["plsec"], fits["mlp"], bootstrap)
    return PulsarResults(
        name=wanted.name,
        title=wanted.title,
        bands=bands,
        fits=fits,
        intervals={model: read_intervals(own.intervals(model)) for model in models},
        goodness={model: read_goodness(own.goodness(model)) for model in models},
        solution=read_solution(own.geometry_search) if wanted.geometry_search else None,
        whole_catalogue=wanted.whole_catalogue,
        constrained=[
            read_constrained(own.constrained(name, model))
            for model in models
            for name in wanted.constraints
        ],
        bootstrap=bootstrap,
        reproduced=Reproduced.read(own, wanted, bands) if wanted.reproduced else None,
        stored_comparison=comparison,
        physical=Physical.read(own, wanted, bands, draws=False) if wanted.physical else None,
    )
