"""The record of fitting the paper's own solution to our data (see docs/formats.md)."""

from dataclasses import dataclass
from pathlib import Path

from twinbeam.files import reading_json, write_json
from twinbeam.fit.result import Minimum
from twinbeam.inference.paper.tables import CITATION, published

FORMAT_VERSION = 1
_STAGES = ("held", "released", "at_published_theta_a")


@dataclass(frozen=True)
class PaperSolution:
    """A stage is None if none of its minima passed the fitter's final checks."""

    pulsar: str
    phase_shift: float
    """What must be added to the paper's phases to give the data's, to about 0.01."""
    held: Minimum | None
    """The geometry held at the published values, and the beam shape fitted."""
    released: Minimum | None
    """From there, downhill in every parameter."""
    at_published_theta_a: Minimum | None
    """A search from the data alone, with only ΘA held."""
    simulated: bool
    effort: str
    seed: int

    @property
    def minima(self) -> list[Minimum]:
        return [minimum for stage in _STAGES if (minimum := getattr(self, stage))]


def write_solution(solution: PaperSolution, path: Path) -> None:
    stages = {stage: getattr(solution, stage) for stage in _STAGES}
    content = {
        "format_version": FORMAT_VERSION,
        "note": f"Fits constrained by the values of {CITATION}. These are not the free fit.",
        "model": published(solution.pulsar).model,
        **vars(solution),
        **{stage: minimum and minimum.to_dict() for stage, minimum in stages.items()},
    }
    write_json(path, content)


def read_solution(path: Path) -> PaperSolution:
    with reading_json(path, FORMAT_VERSION) as content:
        content |= {key: content[key] and Minimum.from_dict(content[key]) for key in _STAGES}
        return PaperSolution(**{key: content[key] for key in PaperSolution.__dataclass_fields__})
