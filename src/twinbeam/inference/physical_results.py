"""The physical solution of a pulsar for each beam shape, and the shapes' Bayes factor."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.result import FitResult
from twinbeam.inference.fitted_bands import read_bands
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
    def read(
        cls, own: PulsarPaths, wanted: Wanted, bands: Sequence[Phaseogram] = (), draws: bool = True
    ) -> Self:
        """The `bands` are read unless given."""
        found = {}
        for model in wanted.physical:
            fit, intervals, table = own.solution("physical").posterior(model).values()
            found[model] = Posterior.read(fit, intervals, table if draws else None)
        bands = bands or read_bands(own, found[wanted.physical[0]].fit)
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
        return most_probable(self.posteriors.values())

    @property
    def plsec_over_mlp(self) -> BayesFactor | None:
        if not set(MODELS) <= set(self.posteriors):
            return None
        return BayesFactor.of(*(self.posteriors[model].sampling for model in MODELS))


def most_probable(posteriors: Iterable[Posterior]) -> Posterior:
    """That of the beam shape with the highest evidence."""
    return max(posteriors, key=lambda found: found.sampling.ln_evidence)


def read_physical(folder: Path, pulsars: Sequence[Wanted]) -> list[Physical]:
    """From an analysis's folder. They need no free fit."""
    return [Physical.read(AnalysisPaths(folder).pulsar(each.name), each) for each in pulsars]
