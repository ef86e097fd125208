"""The free fit takes any lower minimum that a search within limits has found."""

from collections.abc import Sequence
from pathlib import Path

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.result import Minimum
from twinbeam.fit.search.adoption import adopt_lowest
from twinbeam.inference.assess import assess
from twinbeam.inference.constraints.record import ConstrainedFit
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.paper.geometry_search_record import read_solution
from twinbeam.records import read_record


def read_minima(constrained: Sequence[Path], papers: Path | None) -> list[tuple[str, Minimum]]:
    """Each with the words for how it was found."""
    minima = [
        (f"the search within the constraint {found.constraint.name}", found.best)
        for found in (read_record(ConstrainedFit, path) for path in constrained)
        if found.best
    ]
    theirs = read_solution(papers).minima if papers else []
    return minima + [("a search at the paper's values", minimum) for minimum in theirs]


def with_lowest(
    bands: Sequence[Phaseogram],
    free: Assessment,
    minima: Sequence[tuple[str, Minimum]],
    *,
    threads: int = 1,
    progress: bool = False,
) -> Assessment:
    """A minimum that takes the fit's place gets intervals and tests of its own."""
    fit = adopt_lowest(bands, free.fit, minima)
    return free if fit is free.fit else assess(bands, fit, threads=threads, progress=progress)
