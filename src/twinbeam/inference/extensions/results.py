"""What the target `extensions` found for a pulsar, read back from its folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.extensions.answers import answer_ranges
from twinbeam.inference.extensions.nested_test import NestedTest, read_gain
from twinbeam.inference.goodness.record import Goodness, read_goodness
from twinbeam.inference.intervals.record import Intervals, read_intervals
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.results import PulsarResults, read_results
from twinbeam.inference.wanted import Wanted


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


def read_trials(folder: Path, pulsars: Sequence[Wanted], replicas: int) -> list[Trial]:
    """Of each pulsar, one model and its extensions are wanted."""
    trials = []
    for pulsar, wanted in zip(read_results(folder, pulsars), pulsars, strict=True):
        [model] = wanted.models
        own = pulsar.fits[model], pulsar.intervals[model], pulsar.goodness[model]
        trials.append(Trial(pulsar, "base", *own, None))
        for name in wanted.extensions:
            inner = AnalysisPaths(folder).pulsar(pulsar.name).extension(name)
            fit = read_fit(inner.fit(model))
            nulls = [read_gain(inner.null(model, k)).gain for k in range(replicas)]
            real = read_gain(inner.gain(model))
            test = NestedTest(real.gain, nulls, fit.overlap, real.allowance)
            intervals = read_intervals(inner.intervals(model))
            goodness = read_goodness(inner.goodness(model))
            trials.append(Trial(pulsar, name, fit, intervals, goodness, test))
    return trials
