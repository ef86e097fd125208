"""The record of fitting the paper's own solution to our data (see docs/formats.md)."""

from dataclasses import dataclass
from pathlib import Path

from twinbeam.fit.result import Minimum
from twinbeam.inference.paper.tables import CITATION, published
from twinbeam.records import read_record, write_record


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
        return [each for each in (self.held, self.released, self.at_published_theta_a) if each]


def write_solution(solution: PaperSolution, path: Path) -> None:
    note = f"Fits constrained by the values of {CITATION}. These are not the free fit."
    write_record(solution, path, note=note, model=published(solution.pulsar).model)


def read_solution(path: Path) -> PaperSolution:
    return read_record(PaperSolution, path)
