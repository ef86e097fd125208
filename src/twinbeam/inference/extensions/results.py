"""What the target `extensions` found for a pulsar, read back from its folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.extensions.answers import answer_ranges
from twinbeam.inference.extensions.nested_test import NestedTest, read_gain
from twinbeam.inference.goodness.record import Goodness, read_goodness
from twinbeam.inference.intervals.record import Intervals, read_intervals
from twinbeam.inference.results import PulsarResults, read_results


@dataclass(frozen=True)
class Trial:
    pulsar: PulsarResults
    name: str
    fit: FitResult
    intervals: Intervals
    goodness: Goodness
    test: NestedTest | None
    """None for the analysis's own fit, which comes first for comparison."""

    @property
    def fullest_band(self) -> int:
        return int(np.argmax([data.counts.sum() for data in self.pulsar.bands]))

    @cached_property
    def answers(self) -> dict[str, Array]:
        """For that band. Without a pulse there are none."""
        return answer_ranges(self.fit, self.intervals, self.fullest_band) if self.fit.pulsed else {}


def read_trials(folder: Path, entries: Sequence[Mapping[str, Any]], replicas: int) -> list[Trial]:
    """The entries are those of `read_results`, each with one model and its `extensions`."""
    trials = []
    for pulsar, entry in zip(read_results(folder, entries), entries, strict=True):
        [model] = entry["models"]
        own = pulsar.fits[model], pulsar.intervals[model], pulsar.goodness[model]
        trials.append(Trial(pulsar, "base", *own, None))
        for name in entry["extensions"]:
            inner = folder / pulsar.name / "extensions" / name
            fit = read_fit(inner / f"fit_{model}.json")
            nulls = [read_gain(inner / f"null_{model}_{k}.json").gain for k in range(replicas)]
            gain, allowance = read_gain(inner / f"gain_{model}.json")
            test = NestedTest(gain, nulls, fit.overlap, allowance)
            intervals = read_intervals(inner / f"intervals_{model}.json")
            goodness = read_goodness(inner / f"goodness_{model}.json")
            trials.append(Trial(pulsar, name, fit, intervals, goodness, test))
    return trials
