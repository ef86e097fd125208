"""The best minima of one band, kept by viewing angle and by kind."""

import bisect
import math
from typing import NamedTuple, Self

import numpy as np

from twinbeam.fit.limits import THETA_A_RANGE
from twinbeam.model.equations import Array
from twinbeam.model.parameters import Model
from twinbeam.model.working import Working, exchange_beams

GRID = tuple(math.radians(degrees) for degrees in range(6, 90, 6))
"""The grid of ΘA. Bands share nothing else, so at each value they can be searched apart."""

Kind = tuple[int, ...]


def grid_within(low: float, high: float) -> tuple[float, ...]:
    """The usual grid for the whole range of ΘA, and else one as fine that has both ends."""
    if (low, high) == THETA_A_RANGE:
        return GRID
    steps = math.ceil((high - low) / (GRID[1] - GRID[0]))
    return tuple(np.linspace(low, high, steps + 1).tolist())


class Entry(NamedTuple):
    deviance: float
    coarse_deviance: float
    fine_deviance: float
    kind: Kind
    x: Working


def classify(x: Working, model: Model, peak_phase: float) -> Kind:
    """Sort geometries into broad families, whichever beam is called Beam1."""
    if x.pair_count > 1:
        return sum(sorted(classify(pair, model, peak_phase) for pair in x.pairs), ())
    lag = math.pi + x.lag
    if math.cos(x.origin + lag - peak_phase) > math.cos(x.origin - peak_phase):
        x = exchange_beams(x)

    def sector(angle: float, sectors: int) -> int:
        return round(float(angle) / math.tau * sectors) % sectors

    return (
        sector(x.theta_q, 4),
        int(x.theta_c > math.pi / 2),
        bisect.bisect((0.6, 1.0), x.eccentricity),
        sector(x.origin - peak_phase, 8),
        sector(x.origin + x.lag - peak_phase, 8),
        int(x.ln_sharpness > (1.5 if model == "plsec" else 0.0)),
    )


class Archive:
    """For each ΘA, the best entry of each of the best few kinds, best first.

    One entry to a kind keeps the archive varied: hops from a runner-up often find the next best.
    """

    def __init__(self, capacity: int, grid: tuple[float, ...]) -> None:
        self.capacity, self.grid = capacity, grid
        self.cells: list[tuple[Entry, ...]] = [() for _ in grid]

    def copy(self) -> Self:
        twin = type(self)(self.capacity, self.grid)
        twin.cells = list(self.cells)
        return twin

    def nearest(self, theta_a: float) -> int:
        return int(np.argmin(np.abs(np.array(self.grid) - theta_a)))

    def best(self, cell: int) -> float:
        return self.cells[cell][0].deviance if self.cells[cell] else math.inf

    def curve(self) -> Array:
        """The lowest deviance at each ΘA."""
        return np.array([self.best(cell) for cell in range(len(self.grid))])

    def threshold(self, cell: int, kind: Kind | None = None) -> float:
        """The deviance that an entry of this kind must beat."""
        entries = self.cells[cell]
        for entry in entries:
            if entry.kind == kind:
                return entry.deviance
        return entries[-1].deviance if len(entries) == self.capacity else math.inf

    def add(self, cell: int, new: Entry) -> None:
        if new.deviance < self.threshold(cell, new.kind):
            others = [entry for entry in self.cells[cell] if entry.kind != new.kind]
            ranked = sorted([*others, new], key=lambda entry: entry.deviance)
            self.cells[cell] = tuple(ranked[: self.capacity])

    def pick(self, cell: int, rng: np.random.Generator) -> Working | None:
        """A random entry, the better ones more often."""
        entries = self.cells[cell]
        if not entries:
            return None
        return entries[(rng.geometric(2 / self.capacity) - 1) % len(entries)].x
