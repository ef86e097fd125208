"""Every good solution that is known for one band."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.landscape import Landscape
from twinbeam.inference.intervals.likelihood_profile import LikelihoodProfile
from twinbeam.inference.intervals.quantities import Quantities, Range
from twinbeam.model.working import Working

Floors = Mapping[float, float]
"""A deviance for each ΘA that was tried, which is in radians."""
_DEVIANCE, _THETA_A, _PARENT, _VALUES = range(4)


class ProfilePoint(NamedTuple):
    x: Working
    """In canonical form."""
    deviance: float
    values: Array
    """In the order of the scan's `quantities.names`."""
    parent: int
    """The point from which a path leads here; its own number if there is none."""
    is_minimum: bool

    @property
    def theta_a(self) -> float:
        return float(self.x.theta_a)


class Scan:
    def __init__(self, land: Landscape, quiet: float) -> None:
        self.land, self._quiet = land, quiet
        self.quantities = Quantities(land)
        self.points: list[ProfilePoint] = []
        self._rows = np.empty((0, _VALUES + len(self.quantities.names)))
        self.lowest: dict[float, int] = {}
        """The best point at each ΘA."""

    def add(
        self,
        x: Working,
        deviance: float,
        parent: int | None = None,
        *,
        is_minimum: bool = True,
        named: bool = False,
    ) -> int:
        """`named` says that x is in canonical form already."""
        number = len(self.points)
        x, values, exchanged = self.quantities.measure(x, None if named else self._quiet)
        # Where the beams change names the quantities jump, and the values between are not reached.
        parent = number if parent is None or exchanged else parent
        self.points.append(point := ProfilePoint(x, deviance, values, parent, is_minimum))
        if deviance < self.floor(point.theta_a):
            self.lowest[point.theta_a] = number
        return number

    def floor(self, theta_a: float) -> float:
        return self.points[self.lowest[theta_a]].deviance if theta_a in self.lowest else math.inf

    def _table(self) -> Array:
        """The points as rows, so that a walk need not loop over them at each step."""
        new = self.points[len(self._rows) :]
        if new:
            rows = [(p.deviance, p.theta_a, p.parent, *p.values) for p in new]
            self._rows = np.vstack([self._rows, rows])
        return self._rows

    def values(self, quantity: int) -> Array:
        return self._table()[:, _VALUES + quantity]

    def excesses(self, others: Floors) -> Array:
        """Of the joint deviance. `others` is the other bands' deviance less the lowest total."""
        angles, places = np.unique(self._table()[:, _THETA_A], return_inverse=True)
        floors = np.array([others.get(theta_a, math.inf) for theta_a in angles.tolist()])
        return np.asarray(self._table()[:, _DEVIANCE] + floors[places])

    def profile(self, quantity: int, allowed: Range, excesses: Array) -> LikelihoodProfile:
        parents = self._table()[:, _PARENT].astype(int)
        ends = np.column_stack([parents, np.arange(parents.size)])
        return LikelihoodProfile(self.values(quantity)[ends], excesses[ends], allowed)
