"""From the files of any solution to its class."""

from typing import Any

from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.inference.solutions.spec import SolutionSpec

_CLASSES: dict[str, type[Solution[Any]]] = {
    "published": PublishedSolution,
    "physical": PhysicalSolution,
    "free": FreeSolution,
}
"""A solution that holds nothing but its fits needs no class of its own."""


def read_solution(spec: SolutionSpec, draws: bool = False) -> Solution[Any]:
    others = {other.solution: read_solution(other) for other in spec.others}
    return _CLASSES.get(spec.solution, Solution).read(spec, draws, others=others)
