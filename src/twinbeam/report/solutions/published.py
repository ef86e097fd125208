"""The report of the published solution."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Any

from twinbeam.inference.paper.claims import size_claim, statements
from twinbeam.inference.paths import CONTENTS
from twinbeam.inference.scorecard.reproduced import RULES, judge_published
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.report.figures.schematic import schematic_figure
from twinbeam.report.figures.style import save
from twinbeam.report.findings import reproduction_answer
from twinbeam.report.labels import FIGURES
from twinbeam.report.pages.scorecard import Question
from twinbeam.report.solutions.base import Overview, Report
from twinbeam.report.tables.published import published_sheets
from twinbeam.report.tables.sheet import Sheet

_ORDER = ("crab", "geminga", "dragonfly", "vela")
"""Of the paper's figures."""
_NOT_IN_THE_PAPER = 20
_TESTED = {"reproduced": "Reproduced", "partly": "In part", "not reproduced": "Not reproduced"}
_OUTCOMES = {
    "reproduced": "Yes",
    "partly": "In part",
    "not reproduced": "No",
    "input": "It is an input",
    "not testable": "It cannot be tested",
}


class PublishedReport(Report[PublishedSolution]):
    NAME, TITLE = "published", "The published solution"
    ABOUT = "the paper's geometry held, and its beam shape refitted"

    def sheets(self) -> dict[str, Sheet]:
        return published_sheets(self.pulsars)

    def write_tables(self) -> None:
        super().write_tables()
        first = self.pulsars[0]
        save(schematic_figure(first.best.fit, first.title), self.paths.figures("schematic"))

    def overview(self) -> Overview:
        rows, legend = [], ["A positive 2Δln L favours the paper's shape."]
        for pulsar in self.pulsars:
            fit = pulsar.best.fit
            deviance = f"{fit.best.deviance:.0f} / {fit.bins}"
            if fault := pulsar.best.fault:
                deviance += " (poor)" if pulsar.best.poor_fit else f" ({fault})"
            ratio = f"{pulsar.preference:+.0f} ({size_claim(pulsar.paper)[1]})"
            counts = " / ".join(str(len(own)) for own in _claims_by_outcome(pulsar).values())
            rows.append([pulsar.label, fit.model.upper(), deviance, ratio, counts])
        if any(pulsar.best.poor_fit for pulsar in self.pulsars):
            legend.append("Poor means that the residuals are larger than the noise.")
        names = [
            "pulsar",
            "shape",
            "deviance / bins",
            "2Δln L (paper)",
            "claims: yes / partly / no",
        ]
        return Overview(names, rows, [*legend, self._total()])

    def question(self) -> Question:
        answers = {own: (_about_fit(own), judge_published(own)) for own in self.pulsars}
        words = "Is it reproduced at the published solution?"
        return Question(1, words, answers, RULES, _OUTCOMES, self._total())

    def _total(self) -> str:
        count = Counter(row.outcome for pulsar in self.pulsars for row in judge_published(pulsar))
        total = (
            f"Of {sum(count[outcome] for outcome in _TESTED)} claims that a refit can test, it"
            f" reproduces {count['reproduced']} in full and {count['partly']} in part, and misses"
            f" {count['not reproduced']}. Another {count['input']} are inputs"
        )
        if count["not testable"]:
            total += f", and {count['not testable']} cannot be tested on these data"
        return f"{total}."

    def page(self, **values: Any) -> str:
        figures = sorted(figure for pulsar in self.pulsars for figure in _papers_figures(pulsar))
        return super().page(answer=reproduction_answer, claims=_claims_by_outcome, figures=figures)


def _claims_by_outcome(pulsar: PublishedSolution) -> dict[str, list[str]]:
    rows, said = judge_published(pulsar), statements(pulsar.paper)
    return {
        heading: [said.get(row.claim, row.claim) for row in rows if row.outcome == outcome]
        for outcome, heading in _TESTED.items()
    }


def _about_fit(pulsar: PublishedSolution) -> str:
    fit = pulsar.best.fit
    deviance = f"a deviance of {fit.best.deviance:.0f} for {fit.bins} bins"
    text = f"The published solution ({fit.model.upper()}) has {deviance}"
    if pulsar.best.poor_fit:
        text += ", so its residuals are larger than the noise"
    if any(pulsar.record.searched):
        text += ". The tables' beam shape gave no start, so the shape was searched"
    return f"{text}."


def _papers_figures(pulsar: PublishedSolution) -> Iterator[tuple[int, str, str]]:
    """Each one's place in the paper, its path and its caption. The appendix's come after 11."""
    k, own, other = _ORDER.index(pulsar.paper.name), pulsar.paper.model, pulsar.other.model
    places = {("profile", own): 3 + k, ("tracks", own): 8 + k}
    if pulsar.paper.name == "crab":
        places["dominance", own] = 7
    if other == "plsec":
        places |= {("profile", other): 11 + k, ("tracks", other): 13 + k}
    for kind, model in product(CONTENTS["published"].figures, (own, other)):
        place = places.get((kind, model), _NOT_IN_THE_PAPER + k)
        number = f"Fig. {place if place <= 11 else f'A{place - 11}'}"
        number = number if place < _NOT_IN_THE_PAPER else "Not in the paper"
        caption = f"{number}. {pulsar.label}, {model.upper()}: {FIGURES[kind]}"
        yield place, f"../{pulsar.name}/published/{kind}_{model}", caption
