"""A quantity's profile likelihood, as known from solutions and the paths that join them."""

from dataclasses import dataclass

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.intervals.quantities import Range
from twinbeam.inference.intervals.record import Pieces, joined

_LEAST_GAP = 0.1
"""A finite search cannot show that a gap narrower than this share of the whole span is real."""
_AT_LIMIT = 0.004


@dataclass(frozen=True)
class LikelihoodProfile:
    """Each row is a stretch of path. A lone solution is a stretch of no length."""

    values: Array
    """Of shape (stretches, 2): the quantity at both ends."""
    excesses: Array
    """The joint deviance there, above the lowest."""
    allowed: Range

    def reached(self, level: float) -> Pieces:
        """The values that some path reaches within `level`.

        Along a stretch, √excess is taken as linear, as it is on either side of a parabola.
        """
        order = np.argsort(self.excesses, axis=1)
        near, far = np.sqrt(np.take_along_axis(self.excesses, order, 1).clip(0, 1e12)).T
        start, end = np.take_along_axis(self.values, order, 1).T
        share = np.minimum((np.sqrt(level) - near) / np.maximum(far - near, 1e-12), 1)
        low, high, circular = self.allowed
        if circular:
            start = low + (start - low) % (high - low)
        ends = np.sort([start, start + share * self.allowed.difference(end, start)], axis=0)
        ends = ends[:, near <= np.sqrt(level)]
        if circular:
            ends = np.hstack([ends + turn * (high - low) for turn in (-1, 0, 1)])
            ends = ends[:, (ends[1] >= low) & (ends[0] < high)]
        return joined(ends.clip(low, high).T)

    def interval(self, level: float, best: float) -> Pieces:
        """The same and the best value, with narrow gaps closed and near limits reached."""
        low, high, circular = self.allowed
        high = max(high, best)
        ends = np.transpose(joined([*self.reached(level), (best, best)]))
        across_zero = ends[0, 0] + high - low - ends[1, -1]
        gaps = [*(ends[0, 1:] - ends[1, :-1]), across_zero] if circular else [across_zero]
        least = _LEAST_GAP * (high - low - max(gaps))
        if circular and across_zero < least:
            ends[0, 0], ends[1, -1] = low, high
        if not circular:
            near = min(_AT_LIMIT * (high - low), least)
            ends[0, ends[0] < low + near], ends[1, ends[1] > high - near] = low, high
        return joined(ends.T, least)
