"""Which files make up a solution of a pulsar. The workflow imports this, so it must stay light."""

from dataclasses import dataclass
from pathlib import Path

from twinbeam.inference.paths import CONTENTS, PulsarPaths, SolutionName
from twinbeam.model.parameters import MODELS, Model


@dataclass(frozen=True)
class SolutionSpec:
    """A rule's inputs are its `files` and the phaseograms, and `read_solution` reads just those."""

    solution: SolutionName
    pulsar: PulsarPaths
    title: str
    models: tuple[Model, ...]
    paper: str | None = None
    psr: str | None = None
    whole_catalogue: bool = False
    others: tuple["SolutionSpec", ...] = ()
    """The pulsar's other solutions that are shown beside this one."""
    measured: bool = False
    """Whether its measured pulses are shown."""

    # The rest are for the free solution.
    constraints: tuple[str, ...] = ()
    geometry_search: bool = False
    bootstrapped: bool = False

    @property
    def compared(self) -> bool:
        return self.solution == "free" and set(MODELS) <= set(self.models)

    def parts(self, model: Model) -> dict[str, Path]:
        return self.pulsar.solution(self.solution).parts(model, CONTENTS[self.solution].parts)

    @property
    def constrained(self) -> list[Path]:
        return [self.pulsar.constrained(name, m) for m in self.models for name in self.constraints]

    @property
    def files(self) -> list[Path]:
        folder = self.pulsar.solution(self.solution).folder
        files = [path for model in self.models for path in self.parts(model).values()]
        files += [folder / name for name in CONTENTS[self.solution].records] + self.constrained
        if self.measured:
            files.append(self.pulsar.pulses)
        if self.compared:
            files.append(self.pulsar.comparison)
        if self.bootstrapped:
            files.append(self.pulsar.bootstrap)
        if self.geometry_search:
            files.append(self.pulsar.geometry_search)
        return files + [path for other in self.others for path in other.files]
