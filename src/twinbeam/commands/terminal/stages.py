"""The workflow's rules, gathered into the stages that a user is shown, and how far each is."""

import re
from collections import Counter
from collections.abc import Mapping

from twinbeam.inference.paths import SOLUTIONS

TARGETS = (
    *("all", *SOLUTIONS, "pairs", "selfcheck", "bootstrap", "extensions"),
    *("fermipy", "spectra", "systematics"),
)
_BANDS, _PHASEOGRAMS = "energy bands", "phaseograms"
_RULES = {
    "input files": r"fetch_\w+|pin_ephemeris",
    "photons": "(select|fold|check)_photons",
    _BANDS: "choose_bands",
    _PHASEOGRAMS: "build_phaseogram",
    "pulses": "measure_pulses",
    "published solution": "reproduce_paper",
    "physical solution": "fit_physical|fit_other_pairs",
    "free fits": r"search_\w+|fit_model|fit_constrained|compare_models",
    "pulsars": "survey_pulsar",
    "bootstrap": "fit_replica|gather_bootstrap",
    "systematics": "repeat_fit",
    "extensions": "fit_extension|fit_null",
    "spectra": "fit_spectra",
    "figures": r"plot_\w+",
    "tables and pages": r"(tabulate|write|report|compile|copy|gather|compare|find)_\w+|summarise",
}


def stage_of(rule: str) -> str | None:
    """None for a target, which makes nothing itself."""
    return next((name for name, rules in _RULES.items() if re.fullmatch(rules, rule)), None)


class Stages:
    def __init__(self) -> None:
        self.done = self.total = 0
        self._planned, self._finished = Counter[str | None](), Counter[str | None]()
        self._running: dict[object, str | None] = {}
        self._announced: set[str] = set()

    def plan(self, jobs_by_rule: Mapping[str, int]) -> None:
        for rule, count in jobs_by_rule.items():
            if rule != "total":
                self._planned[stage_of(rule)] += count
        self.total = self._planned.total()

    def start(self, job: object, rule: str) -> None:
        self._running[job] = stage_of(rule)

    def stop(self, job: object, *, succeeded: bool) -> None:
        if job in self._running:
            self._finished[self._running.pop(job)] += succeeded

    def count(self, done: int, total: int) -> None:
        """Jobs join the plan when the bands have been chosen, and those are the phaseograms."""
        self._planned[_PHASEOGRAMS] += total - self.total
        self.done, self.total = done, total

    def newly_complete(self, *, at_end: bool = False) -> list[str]:
        found = [
            name
            for name in _RULES
            if self._finished[name] and name not in self._announced
            if at_end or self._is_complete(name)
        ]
        self._announced.update(found)
        return found

    def _is_complete(self, name: str) -> bool:
        if name == _PHASEOGRAMS and self._planned[_BANDS] and _BANDS not in self._announced:
            return False
        return self._finished[name] >= self._planned[name] and name not in self._running.values()

    def under_way(self) -> str:
        """Such as "free fits 1/4, figures 10/40"."""
        return ", ".join(
            f"{name} {self._finished[name]}/{max(self._planned[name], self._finished[name] + 1)}"
            for name in _RULES
            if name in self._running.values()
        )
