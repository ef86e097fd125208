"""Which of a pulsar's results a job reads. The workflow imports this, so it must stay light."""

from dataclasses import dataclass
from pathlib import Path

from twinbeam.inference.paths import PulsarPaths
from twinbeam.model.parameters import MODELS, Model


@dataclass(frozen=True)
class Wanted:
    """A rule's inputs are its `files` and the phaseograms, and `read_results` reads just those."""

    name: str
    title: str
    models: tuple[Model, ...]
    whole_catalogue: bool = False
    constraints: tuple[str, ...] = ()
    geometry_search: bool = False
    reproduced: bool = False
    bootstrapped: bool = False
    extensions: tuple[str, ...] = ()
    """For `read_trials`."""
    physical: tuple[Model, ...] = ()
    """The beam shapes whose physical solution is read."""
    paper: str | None = None
    psr: str | None = None

    @property
    def compared(self) -> bool:
        return set(MODELS) <= set(self.models)

    def files(self, own: PulsarPaths) -> list[Path]:
        files = [path for model in self.models for path in own.assessment(model).values()]
        files += [
            own.constrained(name, model) for model in self.models for name in self.constraints
        ]
        files += [own.comparison] * self.compared + [own.bootstrap] * self.bootstrapped
        files += [own.geometry_search] * self.geometry_search
        for model in self.physical:
            files += own.solution("physical").posterior(model).values()
        published = [own.reproduction, *map(own.solution("published").fit, MODELS)]
        return files + published * self.reproduced
