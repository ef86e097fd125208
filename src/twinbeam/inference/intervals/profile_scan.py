"""Walks along the valleys of one band's deviance, to find how far each quantity can go."""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
from numpy.random import Generator

from twinbeam.fit.kernel.penalty import Penalty
from twinbeam.inference.intervals.quantities import Range
from twinbeam.inference.intervals.solutions import Floors, Scan
from twinbeam.model.working import is_storable

_STIFFNESS = 5.0
"""A step that is refused altogether costs the square of this, and one step adds at most a quarter
of that to the deviance."""
_MOST_STEPS = 30
_ALONG_THETA_A = -1
_THETA_A_SHARE = 0.2


class Walker:
    """Adds paths to a scan. Each step is a fit of all the band's other parameters."""

    def __init__(
        self, scan: Scan, allowed: Sequence[Range], ceiling: float, rng: Generator
    ) -> None:
        self.scan, self._allowed, self._ceiling, self._rng = scan, allowed, ceiling, rng
        free = (
            k for k, name in enumerate(scan.quantities.names) if not scan.quantities.is_fixed(name)
        )
        self._aims = tuple(product(free, (-1, 1)))
        self._walked: set[tuple[int, int, int]] = set()

    def spread(self, lattice: Sequence[float], others: Floors) -> None:
        """Carry the best solution at each ΘA to the next, upwards and then downwards."""
        scan = self.scan
        for direction in (1, -1):
            for theta_a, beside in pairwise(lattice[::direction]):
                # Where the other bands are not known yet, the curve must still reach.
                near = not 2 * self._ceiling < scan.floor(theta_a) + others[theta_a] < math.inf
                if near and scan.floor(theta_a) < scan.floor(beside) + 3:
                    self._step_to(scan.lowest[theta_a], beside, direction)

    def walk_from_best(self, others: Floors) -> None:
        start = int(np.argmin(self.scan.excesses(others)))
        for quantity, direction in self._aims:
            self._walk(start, quantity, direction, self._allowed[quantity].width / 100, others)

    def widen(self, until: float, lattice: Sequence[float], others: Floors) -> None:
        """Push at the ends of the intervals, until the landscape has counted this much work."""
        rng, land = self._rng, self.scan.land
        while land.spent < until:
            quantity, direction = self._aims[rng.integers(len(self._aims))]
            land.spent += 20  # Choosing takes time too, and may find nothing left to do.
            if choice := self._choose(quantity, direction, others):
                start, step = choice
                if rng.random() < _THETA_A_SHARE and lattice:
                    for way in (-1, 1):
                        self._walk_along_theta_a(start, way, lattice, others)
                else:
                    self._walk(start, quantity, direction, step, others)

    def _choose(self, quantity: int, direction: int, others: Floors) -> tuple[int, float] | None:
        """A point near an end of a piece that has deviance to spare, and a first step."""
        rng, scan, allowed = self._rng, self.scan, self._allowed[quantity]
        level, excesses = self._ceiling * rng.uniform(0.5, 1), scan.excesses(others)
        pieces = scan.profile(quantity, allowed, excesses).reached(level)
        if not pieces:
            return None
        outermost = rng.random() < 0.5 and not allowed.circular
        side, limit = (-1, allowed.high) if direction > 0 else (0, allowed.low)
        end = pieces[side if outermost else rng.integers(len(pieces))][side]
        if abs(end - limit) < 0.004 * allowed.width:
            return None
        span = max(sum(high - low for low, high in pieces), allowed.width / 1000)
        behind = direction * allowed.difference(np.array(end), scan.values(quantity)) / span
        promise = rng.exponential(0.3) * np.sqrt(np.maximum(1 - excesses / level, 0)) - behind
        promise[(excesses > level) | (behind < -1e-6)] = -np.inf
        for start in np.argsort(-promise)[:20].tolist():
            if promise[start] > -np.inf and (start, quantity, direction) not in self._walked:
                return start, min(span / 8, allowed.width / 40)
        return None

    def _walk(self, here: int, quantity: int, direction: int, step: float, others: Floors) -> None:
        scan, land, allowed = self.scan, self.scan.land, self._allowed[quantity]
        shortest, travelled = step / 200, 0.0
        for _ in range(_MOST_STEPS):
            if (here, quantity, direction) in self._walked:
                return
            self._walked.add((here, quantity, direction))
            point = scan.points[here]
            x, value = point.x.copy(), point.values[quantity]
            beams = scan.quantities.beams(quantity)
            by_flux = max(value * (1 - value), 0.01) if beams.any() else 0.0
            slopes = scan.quantities.slopes(x, quantity, allowed)
            scale = direction * _STIFFNESS / step
            penalty = Penalty(np.array([-_STIFFNESS]), scale * slopes[None], scale * by_flux, beams)
            land.descend("fine", x, 25, damping=1.0, tolerance=0.1, penalty=penalty)
            gone = 1 + penalty.residuals[0] / _STIFFNESS
            deviance = land.resolved_deviance("check", x)
            if not (deviance < math.inf and is_storable(x, land.model)):
                return
            before, here = here, scan.add(x, deviance, here, is_minimum=False)
            stuck = gone < 0.02 and abs(deviance - point.deviance) < 0.05
            travelled += gone * step
            step *= 2 if gone > 0.75 else 1 if gone > 0.4 else 0.5 if gone > 0.15 else 0.2
            step = min(step, allowed.width / 10)
            beyond = deviance + others[point.theta_a] > self._ceiling
            ended = scan.points[here].parent != before or travelled > allowed.width
            if beyond or stuck or ended or step < shortest:
                return

    def _walk_along_theta_a(
        self, start: int, direction: int, lattice: Sequence[float], others: Floors
    ) -> None:
        ordered = list(lattice[::direction])
        for theta_a in ordered[ordered.index(self.scan.points[start].theta_a) + 1 :]:
            here = self._step_to(start, theta_a, direction)
            if here is None or self.scan.points[here].deviance + others[theta_a] > self._ceiling:
                return
            start = here

    def _step_to(self, start: int, theta_a: float, direction: int) -> int | None:
        """Follow a point's minimum to the next ΘA, unless that was done before."""
        scan, land = self.scan, self.scan.land
        if (start, _ALONG_THETA_A, direction) in self._walked:
            return None
        self._walked.add((start, _ALONG_THETA_A, direction))
        if (x := land.carry("fine", scan.points[start].x, theta_a)) is None:
            return None
        land.descend("fine", x, 25, damping=1.0, tolerance=0.1)
        deviance = land.resolved_deviance("check", x)
        if not (deviance < math.inf and is_storable(x, land.model)):
            return None
        x.pairs.theta_a = theta_a
        number = scan.add(x, deviance, start)
        self._walked.add((number, _ALONG_THETA_A, -direction))
        return number
