"""What the target `extensions` found for a pulsar, read back from its folder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.extensions.answers import answer_ranges
from twinbeam.inference.extensions.nested_test import Gain, NestedTest
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.records import read_record


@dataclass(frozen=True)
class Trial:
    pulsar: FreeSolution
    name: str
    found: Assessment
    test: NestedTest | None
    """None for the analysis's own fit, which comes first for comparison."""

    @property
    def fullest_band(self) -> int:
        return int(np.argmax([data.counts.sum() for data in self.pulsar.bands]))

    @cached_property
    def answers(self) -> dict[str, Array]:
        """For that band. Without a pulse there are none."""
        fit, intervals = self.found.fit, self.found.intervals
        return answer_ranges(fit, intervals, self.fullest_band) if fit.pulsed else {}


def read_trials(spec: SolutionSpec, names: Sequence[str], replicas: int) -> Iterator[Trial]:
    """The free fit of one beam shape, and then these extensions of it."""
    pulsar, [model] = FreeSolution.read(spec), spec.models
    yield Trial(pulsar, "base", pulsar.best, None)
    for name in names:
        own = spec.pulsar.extension(name)
        found, real = Assessment.read(**own.assessment(model)), read_record(Gain, own.gain(model))
        nulls = [read_record(Gain, own.null(model, k)).gain for k in range(replicas)]
        test = NestedTest(real.gain, nulls, found.fit.overlap, real.allowance)
        yield Trial(pulsar, name, found, test)
