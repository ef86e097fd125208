"""Several ephemerides of one pulsar, each for its own span."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.events import to_mjd
from twinbeam.data.phaseogram import Array
from twinbeam.data.timing.ephemeris import Ephemeris, Part
from twinbeam.errors import InputError


class Joined(Ephemeris):
    """Its path, model and position are those of the earliest part."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts = sorted(parts, key=lambda part: part.span)
        for one, other in combinations(parts, 2):
            if one.span[0] == other.span[0] or other.span[1] <= one.span[1]:
                raise InputError(
                    f"{one.path}, {other.path}",
                    "the span of one lies within that of the other"
                    f" (MJD {one.span[0]:g} to {one.span[1]:g}, and {other.span[0]:g} to"
                    f" {other.span[1]:g}), so it is unclear which holds",
                    "Give each file a span of its own with START and FINISH, or leave one out",
                )
        super().__init__(parts[0].path, parts[0].model, (parts[0].span[0], parts[-1].span[1]))
        self.warnings += [f"{part.path.name}: {text}" for part in parts for text in part.warnings]

    @property
    def parts(self) -> Sequence[Part]:
        return self._parts

    def assign(self, seconds: Array) -> NDArray[np.intp]:
        """Where spans overlap, the part whose limits are furthest away."""
        mjd = to_mjd(seconds)
        chosen, deepest = np.full(mjd.size, -1), np.full(mjd.size, -np.inf)
        for number, part in enumerate(self.parts):
            depth = np.minimum(mjd - part.span[0], part.span[1] - mjd)
            better = part.covers(seconds) & (depth > deepest)
            chosen[better], deepest[better] = number, depth[better]
        return chosen

    def covers(self, seconds: Array) -> NDArray[np.bool_]:
        return self.assign(seconds) >= 0
