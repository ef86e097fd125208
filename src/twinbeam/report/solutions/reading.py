"""From the files of any solution to its report."""

from collections.abc import Iterable, Sequence
from typing import Any

from twinbeam.inference.paths import AnalysisPaths, SolutionName
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.report.photon_notes import PhotonNotes
from twinbeam.report.solutions.base import Report
from twinbeam.report.solutions.free import FreeReport
from twinbeam.report.solutions.physical import PhysicalReport
from twinbeam.report.solutions.published import PublishedReport

_REPORTS: dict[str, Any] = {own.NAME: own for own in (PublishedReport, PhysicalReport, FreeReport)}


def report_of(
    solution: SolutionName,
    results: AnalysisPaths,
    pulsars: Sequence[Solution[Any]],
    photons: Iterable[str] = (),
) -> Report[Any]:
    """`photons` are the paths of the records of any folding."""
    others = []
    for name, kind in _REPORTS.items():
        if found := [pulsar.others[name] for pulsar in pulsars if name in pulsar.others]:
            others.append(kind(results, found))
    return _REPORTS[solution](results, pulsars, PhotonNotes.read(photons), others)


def read_report(specs: Sequence[SolutionSpec], photons: Iterable[str], draws: bool) -> Report[Any]:
    results = AnalysisPaths(specs[0].pulsar.folder.parent)
    return report_of(specs[0].solution, results, [read_solution(s, draws) for s in specs], photons)
