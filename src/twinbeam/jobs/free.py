"""The free fit, from a job's settings or from the searches that earlier jobs made."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from twinbeam.config.fit import FitSettings
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.forms import fit_form
from twinbeam.fit.result import FitResult
from twinbeam.fit.search.adoption import adopt_lowest
from twinbeam.inference.constraints.record import read_constrained
from twinbeam.inference.paper.geometry_search_record import read_solution
from twinbeam.model.parameters import Model


def search_as_set(
    bands: Sequence[Phaseogram], model: Model, settings: Mapping[str, Any], threads: int
) -> FitResult:
    own = FitSettings.model_validate(settings)
    return fit_form(bands, model, own.form, threads=threads, progress=True, **own.search())


def best_of_searches(
    bands: Sequence[Phaseogram], free: Path, constrained: Sequence[Path], papers: Path | None
) -> FitResult:
    rivals = [
        (f"the search within the constraint {found.constraint.name}", found.best)
        for found in map(read_constrained, constrained)
        if found.best
    ]
    theirs = read_solution(papers).minima if papers else []
    rivals += [("a search at the paper's values", minimum) for minimum in theirs]
    return adopt_lowest(bands, read_fit(free), rivals)
