"""The report of the published solution."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from twinbeam.inference.paper.claims import size_claim, statements
from twinbeam.inference.paper.tables import CITATION, FOLLOW_UP_CREDIT
from twinbeam.inference.paths import CONTENTS
from twinbeam.inference.scorecard.reproduced import RULES, judge_published
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.report.figures.schematic import schematic_figure
from twinbeam.report.figures.style import save
from twinbeam.report.findings import reproduction_answer
from twinbeam.report.pages.scorecard import Question
from twinbeam.report.reproduction_words import caveats
from twinbeam.report.solutions.base import Overview, Report
from twinbeam.report.tables.published import published_sheets
from twinbeam.report.tables.sheet import Sheet

_ORDER = ("crab", "geminga", "dragonfly", "vela")
"""Of the paper's figures."""
_NOT_IN_THE_PAPER = 20
_TABLES = {"plsec": 2, "mlp": 3}
_TESTED = {
    "reproduced": "Follows from the tables",
    "partly": "Follows in part",
    "not reproduced": "Does not follow",
}
_OUTCOMES = {
    "reproduced": "Yes",
    "partly": "In part",
    "not reproduced": "No",
    "input": "It is an input",
    "bound": "An upper limit",
    "not testable": "It cannot be tested",
}


class PublishedReport(Report[PublishedSolution]):
    NAME, TITLE = "published", "The published solution"
    ABOUT = "the paper's own values, held against these counts"

    @property
    def _of_follow_up(self) -> bool:
        return self.pulsars[0].paper.is_follow_up

    @property
    def _method(self) -> str:
        if self._of_follow_up:
            return f"{FOLLOW_UP_CREDIT}, unchanged. Nothing is fitted."
        return (
            f"Every value in the tables of {CITATION} is held within its rounding. Only each band's"
            " N0, background and phase zero are fitted."
        )

    @property
    def table_numbers(self) -> dict[str, int]:
        if self._of_follow_up:
            return {}
        tabulated = {pulsar.paper.model for pulsar in self.pulsars}
        return {"definitions": 1} | {model: _TABLES[model] for model in tabulated}

    def sheets(self) -> dict[str, Sheet]:
        return published_sheets(self.pulsars)

    def write_tables(self) -> None:
        super().write_tables()
        first = self.pulsars[0]
        save(schematic_figure(first.best.fit, first.title), self.paths.figures("schematic"))

    def overview(self) -> Overview:
        names = ["pulsar", "shape", "rms residual (%)", "deviance / bins", "2Δln L (paper)"]
        rows = []
        for pulsar in self.pulsars:
            fit = pulsar.best.fit
            residuals = ", ".join(f"{100 * match.residual:.1f}" for match in pulsar.matches)
            deviance = f"{fit.best.deviance:.0f} / {fit.bins}"
            if not fit.pulsed:
                residuals, deviance = "-", f"{deviance} ({pulsar.best.fault})"
            rows.append([pulsar.label, fit.model.upper(), residuals, deviance])
            if not self._of_follow_up:
                rows[-1].append(f"≤ {pulsar.bound} ({size_claim(pulsar.paper)[1]})")
        legend = [
            self._method,
            "The residual is a share of the pulse's height in each band, and includes the noise.",
        ]
        if not self._of_follow_up:
            legend.append(
                "2Δln L is in favour of the tables, over the other beam shape. It is an upper"
                " limit: a deeper search could only lower it. It does not choose a shape."
            )
        legend += [f"{own.label}: {words}" for own in self.pulsars for words in caveats(own)]
        return Overview(names[: len(rows[0])], rows, legend)

    def question(self) -> Question | None:
        if self._of_follow_up:
            return None
        answers = {
            own: (reproduction_answer(own).lead, judge_published(own)) for own in self.pulsars
        }
        return Question(1, "Does it follow from the paper's tables?", answers, RULES, _OUTCOMES)

    def page(self, **values: Any) -> str:
        if self._of_follow_up:
            shown = (figure for pulsar in self.pulsars for figure in self.figures(pulsar))
            figures = [(0, f"../{path}", "") for path in shown]
        else:
            figures = [(1, "schematic", "Fig. 1.")]
            figures.append((2, "../beam_shapes", "Fig. 2."))
            figures += sorted(each for pulsar in self.pulsars for each in _papers_figures(pulsar))
        return super().page(
            answer=reproduction_answer, claims=_claims_by_outcome, figures=figures, **values
        )


def _claims_by_outcome(pulsar: PublishedSolution) -> dict[str, list[str]]:
    if pulsar.paper.is_follow_up:
        return {}
    rows, said = judge_published(pulsar), statements(pulsar.paper)
    return {
        heading: [
            f"{said.get(row.claim, row.claim)} {row.reasons}" for row in rows if row.outcome == key
        ]
        for key, heading in _TESTED.items()
    }


def _papers_figures(pulsar: PublishedSolution) -> Iterator[tuple[int, str, str]]:
    """Each one's place in the paper, its path and its number. The appendix's come after 11."""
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
        yield place, f"../{pulsar.name}/published/{kind}_{model}", f"{number}."
