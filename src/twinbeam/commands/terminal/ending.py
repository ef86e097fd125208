"""What a run found, and where that is."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from twinbeam.inference.paths import SOLUTIONS, AnalysisPaths, SolutionName

_MOST_LINES = 48
_TABLES: dict[str, SolutionName] = {
    "extensions": "free",
    "bootstrap": "free",
    "systematics": "free",
    "pairs": "physical",
}
"""The targets that end in a table of their own name, and the solution in whose folder it lies."""


@dataclass(frozen=True)
class Ending:
    results: AnalysisPaths
    solutions: Sequence[SolutionName]
    """Those of a whole run."""
    targets: Sequence[str]
    since: float
    """When the run began."""
    whole: bool = True
    """False if an option such as --until may have left the targets out of date."""

    @property
    def asked(self) -> list[SolutionName]:
        everything = "all" in self.targets or not self.targets
        return [n for n in SOLUTIONS if n in self.targets or (everything and n in self.solutions)]

    def findings(self) -> Iterator[str]:
        """Only from files that this run made or found up to date: others may be stale."""
        yield from self._of_solutions()
        if self._is_current(own := self.results.extension_findings, "extensions" in self.targets):
            yield _beginning(own)

    def _of_solutions(self) -> Iterator[str]:
        findings, index = self.results.findings, self.results.index
        named = {index.resolve(), findings.resolve()} & {Path(t).resolve() for t in self.targets}
        if self._is_current(findings, "free" in self.asked or bool(named)):
            yield _beginning(findings)
            return
        summaries = {name: self.results.solution(name).summary for name in SOLUTIONS}
        current = [n for n in SOLUTIONS if self._is_current(summaries[n], n in self.asked)]
        for name in current:
            # The free solution's summary holds the physical one's.
            if not (name == "physical" and "free" in current and name in self.solutions):
                yield summaries[name].read_text(encoding="utf-8").rstrip()

    def where(self) -> Iterator[str]:
        """The free solution's page links to the others, and so stands for them."""
        if not self.results.folder.is_dir():
            return
        names: list[SolutionName] = ["free"] if "free" in self.asked else self.asked
        pages = [self.results.solution(name).index for name in names]
        pages += [
            self.results.solution(solution).table(target, "ecsv")
            for target, solution in _TABLES.items()
            if target in self.targets
        ]
        shown = " and ".join(str(page) for page in pages if self._is_current(page, True))
        yield f"Results are in {self.results.folder}" + (f"; open {shown}" if shown else "")

    def _is_current(self, path: Path, asked: bool) -> bool:
        return path.is_file() and ((asked and self.whole) or path.stat().st_mtime >= self.since)


def from_here(path: str) -> Path:
    return Path(os.path.relpath(path) if Path(path).is_relative_to(Path.cwd()) else path)


def _beginning(path: Path) -> str:
    """Whole paragraphs, and the last too, whose caveats apply to all the numbers before it."""
    lines = path.read_text(encoding="utf-8").rstrip().splitlines()
    if len(lines) <= _MOST_LINES:
        return "\n".join(lines)
    gaps = [k for k, line in enumerate(lines) if k and not line.strip()]
    last = lines[gaps[-1] :] if gaps and len(lines) - gaps[-1] < _MOST_LINES // 3 else []
    room = _MOST_LINES - len(last) - 2
    end = max((gap for gap in gaps if gap <= room), default=room)
    return "\n".join([*lines[:end], "", f"... (the rest is in {path})", *last])
