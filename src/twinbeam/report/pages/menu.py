"""The links at the top of each page of an analysis."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from twinbeam.files import write_text
from twinbeam.inference.paths import AnalysisPaths, SolutionName

_WORDS: dict[SolutionName, str] = {
    "free": "All results",
    "published": "Published solution",
    "physical": "Physical solution",
}


def menu(
    results: AnalysisPaths,
    here: Path,
    solutions: Iterable[SolutionName],
    pulsars: Sequence[tuple[str, str]],
) -> list[dict[str, Any]]:
    """Of the page `here`. `pulsars` are the name and the label of each."""
    listed = {"free", *solutions}
    pages = [(own, words, results.solution(own).index) for own, words in _WORDS.items()]
    for name, label in pulsars:
        words = f"Explore {label}" if len(pulsars) > 1 else "Turn the star yourself"
        pages.append(("free", words, results.pulsar(name).explorer))
    return [
        {
            "solution": solution,
            "words": words,
            "here": path == here,
            "path": os.path.relpath(path, here.parent),
            "sheet": os.path.relpath(results.solution(solution).in_menu, here.parent),
        }
        for solution, words, path in pages
        if solution in listed
    ]


def show_in_menus(results: AnalysisPaths, solution: SolutionName) -> None:
    write_text(results.solution(solution).in_menu, f".menu .to-{solution} {{ display: inline; }}\n")
