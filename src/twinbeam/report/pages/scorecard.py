"""The scorecard: a row for each of the paper's claims, and a column for each solution."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from twinbeam.inference.paper import claims
from twinbeam.inference.paper.claims import Judgement
from twinbeam.inference.solutions.base import Solution
from twinbeam.report.labels import band_label, energy_label

_PAPERS_DATA = {
    "crab": "15.7 years of unweighted photons within 3°",
    "geminga": "15.7 years of unweighted photons within 3°",
    "dragonfly": "the unweighted photons of 3PC within 3°",
    "vela": "published histograms of unweighted photons",
}
RULE_TITLES = {
    "held": "Inputs",
    "bands": "Claims about each band",
    "bound": "The bound on 2Δln L",
    "curvature": "Statistical errors",
    "angle": "The viewing angle",
    "nebula": "The nebula",
    "model": "The better beam shape",
    "size": "The size of 2Δln L",
    "solutions": "Claims about each band",
    "errors": "Statistical errors",
    "probability": "All claims",
}


class Question(NamedTuple):
    """What one solution is asked about every claim."""

    place: int
    """Among the columns."""
    words: str
    answers: Mapping[Any, tuple[str, Sequence[Judgement]]]
    """For each pulsar's solution, a sentence about its fit and the judgements."""
    rules: Mapping[str, str]
    outcomes: Mapping[str, str] = {}
    """The words for each, unless it is in words already."""
    total: str = ""
    preamble: str = ""


def sections(questions: Sequence[Question]) -> list[dict[str, Any]]:
    """One for each pulsar. A claim's row has a judgement or None for each question."""
    found: dict[str, dict[str, Any]] = {}
    for column, question in enumerate(questions):
        for pulsar, (about, judgements) in question.answers.items():
            assert pulsar.paper
            blank = {
                "title": pulsar.label,
                "difference": _difference(pulsar),
                "fits": [],
                "rows": {},
            }
            section = found.setdefault(pulsar.name, blank)
            section["fits"].append(about)
            statements = claims.statements(pulsar.paper)
            statements |= {own.claim: own.statement for own in claims.band_claims(pulsar.paper)}
            for own in judgements:
                row = section["rows"].setdefault(statements[own.claim], [None] * len(questions))
                row[column] = own
    return list(found.values())


def _difference(pulsar: Solution[Any]) -> str:
    assert pulsar.paper
    ours = ", ".join(map(band_label, pulsar.best.fit.best.bands))
    theirs = ", ".join(energy_label(*limits) for limits in pulsar.paper.energy_gev)
    counts = pulsar.kind_of_counts if pulsar.weighted else "unweighted counts"
    source = "the whole span of 3PC" if pulsar.whole_catalogue else "the files in the config"
    if pulsar.simulated:
        source = "a simulation, so these rows say nothing about the real pulsar"
    return (
        f"Ours are {counts} ({ours}) from {source}."
        f" The paper fits {_PAPERS_DATA[pulsar.paper.name]} ({theirs})."
    )
