"""A pulsar's ephemeris, from one file or from several that each hold for their own span."""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import to_mjd, to_seconds
from twinbeam.data.timing.par_file import ParFile
from twinbeam.data.timing.part import Part
from twinbeam.data.timing.references import Sources, using
from twinbeam.data.timing.timer import Arrivals, Timer
from twinbeam.errors import InputError

_LARGEST_STEP = 0.01
"""Turns: one bin in a hundred."""
_LONGEST_GAP = 1.0
"""Days. Beyond its span, an ephemeris says too little for a comparison."""


class Ephemeris:
    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = parts = sorted(parts, key=lambda part: part.span)
        for one, other in combinations(parts, 2):
            if one.span[0] == other.span[0] or other.span[1] <= one.span[1]:
                raise InputError(
                    f"{one.path}, {other.path}",
                    "the span of one lies within that of the other"
                    f" (MJD {one.span[0]:g} to {one.span[1]:g}, and {other.span[0]:g} to"
                    f" {other.span[1]:g}), so it is unclear which holds",
                    "Give each file a span of its own with START and FINISH, or leave one out",
                )
        self.position = parts[0].position
        self.span = parts[0].span[0], parts[-1].span[1]
        self.warnings = [text for part in parts for text in self.named(part, part.warnings)]

    def named(self, part: Part, warnings: list[str]) -> list[str]:
        """With the part's file name, if there are several."""
        if len(self.parts) == 1:
            return warnings
        return [f"{part.path.name}: {text}" for text in warnings]

    def assign(self, seconds: Array) -> NDArray[np.intp]:
        """The part that holds at each time, or -1. Of several, that whose limits are furthest."""
        mjd = to_mjd(seconds)
        chosen, deepest = np.full(mjd.size, -1), np.full(mjd.size, -np.inf)
        for number, part in enumerate(self.parts):
            depth = np.minimum(mjd - part.span[0], part.span[1] - mjd)
            better = part.covers(seconds) & (depth > deepest)
            chosen[better], deepest[better] = number, depth[better]
        return chosen

    def fetch_references(self, sources: Sources) -> None:
        """Bring the kernels and the clock files into the caches."""
        with using(sources):
            for part in self.parts:
                Timer(part.model, sources).reference()


class Continuity:
    """Whether each part takes over at the phase that the one before it has reached."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self._reached: dict[int, float] = {}

    def check(self, number: int, phases: Callable[[Arrivals], Array]) -> list[str]:
        """To be called for the parts in order, each with its own way to the phases."""
        part, found = self._parts[number], []
        if len(self._parts) > 1 and "AbsPhase" not in part.model.components:
            found.append(f"{part.path.name} has no TZRMJD, so its phase zero may be its own")
        if number in self._reached:
            step = (phases(self._boundary(number))[0] - self._reached[number] + 0.5) % 1 - 0.5
            if abs(step) > _LARGEST_STEP:
                found.append(
                    f"the phase steps by {step:+.2f} from {self._parts[number - 1].path.name} to"
                    f" {part.path.name}; look at phase against time"
                )
        if (later := self._parts[number + 1 :]) and later[0].span[0] - part.span[1] <= _LONGEST_GAP:
            middle = self._boundary(number + 1)
            # A Jodrell Bank file has no phase outside its rows.
            if all(isinstance(p, ParFile) or p.covers(middle.seconds)[0] for p in (part, later[0])):
                self._reached[number + 1] = phases(middle)[0]
        return found

    def _boundary(self, number: int) -> Arrivals:
        mjd = (self._parts[number - 1].span[1] + self._parts[number].span[0]) / 2
        return Arrivals(to_seconds(np.array([mjd])), "geocentre")
