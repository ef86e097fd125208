"""The physical solution of a pulsar for each beam shape, and the shapes' Bayes factor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.result import FitResult
from twinbeam.inference.paper.tables import Published, published
from twinbeam.inference.paths import AnalysisPaths, PulsarPaths
from twinbeam.inference.posterior.record import BayesFactor, Posterior
from twinbeam.inference.wanted import Wanted
from twinbeam.model.parameters import MODELS, Model


@dataclass(frozen=True)
class Physical:
    name: str
    title: str
    bands: Sequence[Phaseogram]
    posteriors: Mapping[Model, Posterior]
    paper: Published | None = None
    psr: str | None = None
    whole_catalogue: bool = False

    @classmethod
    def read(cls, own: PulsarPaths, wanted: Wanted) -> Self:
        paths = own.solution("physical")
        found = {model: Posterior.read(*paths.posterior(model)) for model in wanted.physical}
        names = [band.name for band in found[wanted.physical[0]].fit.best.bands]
        bands = [read_phaseogram(own.phaseogram(name)) for name in names]
        paper = published(wanted.paper) if wanted.paper else None
        return cls(
            wanted.name, wanted.title, bands, found, paper, wanted.psr, wanted.whole_catalogue
        )

    @property
    def fits(self) -> dict[Model, FitResult]:
        return {model: found.fit for model, found in self.posteriors.items()}

    @property
    def simulated(self) -> bool:
        return any(data.simulated for data in self.bands)

    @property
    def best(self) -> Posterior:
        """That of the shape with the highest evidence."""
        return max(self.posteriors.values(), key=lambda found: found.sampling.ln_evidence)

    @property
    def plsec_over_mlp(self) -> BayesFactor | None:
        if not set(MODELS) <= set(self.posteriors):
            return None
        return BayesFactor.of(*(self.posteriors[model].sampling for model in MODELS))


def read_physical(folder: Path, pulsars: Sequence[Wanted]) -> list[Physical]:
    """From an analysis's folder. They need no free fit."""
    return [Physical.read(AnalysisPaths(folder).pulsar(each.name), each) for each in pulsars]
