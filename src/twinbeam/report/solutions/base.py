"""What is said of one solution for all the pulsars: its tables, summary, scorecard and page."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import fill
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from tabulate import tabulate

from twinbeam.files import write_text
from twinbeam.inference.paths import CONTENTS, AnalysisPaths, ReportPaths, SolutionName
from twinbeam.inference.solutions.base import Solution
from twinbeam.report.findings import pulses_answer
from twinbeam.report.labels import data_credits, in_ascii
from twinbeam.report.pages import templating
from twinbeam.report.pages.menu import menu, show_in_menus
from twinbeam.report.pages.scorecard import RULE_TITLES, Question, sections
from twinbeam.report.photon_notes import PhotonNotes
from twinbeam.report.tables.sheet import Sheet

Own = TypeVar("Own", bound=Solution[Any])


class Overview(NamedTuple):
    """A solution's main table, for its page and for the terminal."""

    names: list[str]
    rows: list[list[str]]
    legend: list[str]
    notes: Mapping[str, list[str]] = {}
    """By their headings."""


@dataclass(frozen=True)
class Report(ABC, Generic[Own]):
    results: AnalysisPaths
    pulsars: Sequence[Own]
    photons: Mapping[str, PhotonNotes] = field(default_factory=dict)
    others: Sequence["Report[Any]"] = ()
    """Those of other solutions, which its page shows too."""

    NAME: ClassVar[SolutionName]
    TITLE: ClassVar[str]
    ABOUT: ClassVar[str]
    """What sets the solution apart, to follow its title."""

    @abstractmethod
    def overview(self) -> Overview: ...

    @abstractmethod
    def sheets(self) -> dict[str, Sheet]:
        """By the names of their files, in the order of the page."""

    def question(self) -> Question | None:
        """Its column of the scorecard."""
        return None

    @property
    def paths(self) -> ReportPaths:
        return self.results.solution(self.NAME)

    @property
    def table_numbers(self) -> dict[str, int]:
        """Of those that are the paper's, by the names of their files."""
        return {}

    def figures(
        self, pulsar: Own, best_only: bool = False, kinds: Sequence[str] = ()
    ) -> Iterator[str]:
        """Each one's path from the analysis's folder, without a suffix."""
        folder = self.results.pulsar(pulsar.name).solution(self.NAME).folder
        for kind in kinds or CONTENTS[self.NAME].figures:
            for model in [pulsar.best.fit.model] if best_only else pulsar.estimates:
                yield str(folder.relative_to(self.results.folder) / f"{kind}_{model}")

    @property
    def data_credits(self) -> list[str]:
        return data_credits(data for pulsar in self.pulsars for data in pulsar.bands)

    def photon_lines(self) -> list[str]:
        folded = (pulsar for pulsar in self.pulsars if pulsar.name in self.photons)
        return [line for own in folded for line in self.photons[own.name].lines(own.title)]

    def pulse_lines(self) -> str:
        answers = {own.label: pulses_answer(own) for own in self.pulsars if own.pulses}
        lines = (f"{label}: {own.lead} {own.second}".strip() for label, own in answers.items())
        return "\n".join(fill(in_ascii(line), 100, subsequent_indent="  ") for line in lines)

    def paragraphs(self) -> Iterator[str]:
        """Of its summary."""
        table = self.overview()
        yield f"{self.TITLE}: {self.ABOUT}"
        rows = [[name, *map(in_ascii, cells)] for name, *cells in table.rows]
        yield tabulate(rows, list(map(in_ascii, table.names)), disable_numparse=True)
        yield "\n".join(fill(in_ascii(line), 100) for line in table.legend)
        for heading, lines in table.notes.items():
            if lines:
                yield "\n  ".join([in_ascii(heading), *lines])

    def summary(self) -> str:
        """The lines that a run ends with."""
        paragraphs = ["\n".join(self.photon_lines()), *self.paragraphs(), *self.data_credits]
        return "\n\n".join(filter(None, paragraphs)) + "\n"

    def scorecard(self) -> dict[str, Any]:
        asked = (report.question() for report in (self, *self.others))
        questions = sorted((own for own in asked if own and own.answers), key=lambda own: own.place)
        return {"questions": questions, "sections": sections(questions), "titles": RULE_TITLES}

    def scorecard_markdown(self) -> str:
        return templating.markdown("scorecard.md.j2", card=self.scorecard())

    def write_tables(self) -> None:
        """And whatever else needs none of the fits' figures."""
        for name, sheet in self.sheets().items():
            sheet.write(self.paths.table(name, "ecsv"), self.paths.table(name, "tex"))
        write_text(self.paths.summary, self.summary())

    def page(self, **values: Any) -> str:
        """From the solution's own template, or else from the one that those extend."""
        templates = [f"{self.NAME}.html.j2", "solution.html.j2"]
        analysis, card = self.results.folder.name, self.scorecard()
        values |= {"report": self, "analysis": analysis, "card": card}
        return templating.html(templates, self.paths.folder, **values)

    def write_page(self, solutions: Sequence[SolutionName], **values: Any) -> None:
        """`solutions` are those that the analysis can have pages of."""
        # Without the mark, a browser would not know the file's encoding.
        write_text(self.paths.scorecard, "\N{BYTE ORDER MARK}" + self.scorecard_markdown())
        pulsars = [(pulsar.name, pulsar.label) for pulsar in self.pulsars]
        links = menu(self.results, self.paths.index, solutions, pulsars)
        write_text(self.paths.index, self.page(menu=links, **values))
        show_in_menus(self.results, self.NAME)
