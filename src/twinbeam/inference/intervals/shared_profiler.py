"""Profile likelihood for bands that share more than ΘA.

The lattice of ΘA gives way to joint solutions, found by walking along each shared parameter. Each
has a ΘA of its own, if only in the last bit, by which the bands look up the shared values to hold.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import product
from typing import NamedTuple, NewType

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.effort import EFFORTS
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import CurvePoint, FitResult, Minimum
from twinbeam.fit.shared.descent import Tied, Ties
from twinbeam.fit.shared.search import finish_tied
from twinbeam.inference.intervals.profile_scan import Walker
from twinbeam.inference.intervals.profiler import ROUNDS, WALKING, WORTH_FINISHING, Profiler
from twinbeam.model.working import to_working

_FIRST_STEP, _MOST_STEPS = 0.002, 12

NodeKey = NewType("NodeKey", float)
"""A ΘA in radians that no other node has."""


class Node(NamedTuple):
    """A joint solution."""

    tied: Tied
    points: list[int]
    """Its number in each band's scan."""
    parent: NodeKey
    """The node from which a path leads here; its own key if there is none."""


class TiedProfiler(Profiler):
    def __init__(
        self, bands: Sequence[Phaseogram], fit: FitResult, ceiling: float, pool: Executor
    ) -> None:
        self._ties = Ties([Landscape(data, fit.model, form=fit.form) for data in bands])
        self._nodes: dict[NodeKey, Node] = {}
        super().__init__(bands, fit, ceiling, pool)

    def _landscape(self, data: Phaseogram) -> Landscape:
        def held(theta_a: float) -> dict[int, tuple[float, float]]:
            x = self._nodes[NodeKey(theta_a)].tied.xs[0]
            return {index: (x[index], x[index]) for index in self._ties.places[1:]}

        return super()._landscape(data).holding(held)

    def _include(self, minimum: Minimum) -> tuple[float, list[int]]:
        given = minimum.theta_a_deg, self.fit.model
        xs = [to_working(band.parameters, *given) for band in minimum.bands]
        deviances = [
            land.deviance("check", x) for land, x in zip(self._ties.lands, xs, strict=True)
        ]
        return sum(deviances), self._nodes[self._add(Tied(deviances, xs))].points

    def _unused_key(self, theta_a: float) -> NodeKey:
        inwards = math.pi if theta_a < math.pi / 4 else 0.0
        while theta_a in self._nodes:
            theta_a = math.nextafter(theta_a, inwards)
        return NodeKey(theta_a)

    def _add(self, tied: Tied, parent: NodeKey | None = None) -> NodeKey:
        key = self._unused_key(float(tied.xs[0].theta_a))
        self._nodes[key] = node = Node(tied, [], key if parent is None else parent)
        for k, (scan, x) in enumerate(zip(self.scans, tied.xs, strict=True)):
            x.pairs.theta_a = key
            before = None if parent is None else self._nodes[parent].points[k]
            node.points.append(scan.add(x, tied.deviances[k], before, is_minimum=parent is None))
        self._lattice = sorted(self._nodes)
        return key

    def run(self, advance: Callable[[], object]) -> None:
        plan = EFFORTS[self.fit.effort]
        starts = sorted(self._nodes, key=self._excess)[: plan.refined_cells]
        for start, place, way in product(starts, range(len(self._ties.places)), (-1, 1)):
            self._walk_tied(start, place, way)
        for k, scan in enumerate(self.scans):
            walker = Walker(scan, self._ranges(k), self._ceiling, self._rngs[k])
            walker.walk_from_best(self.others(k))
            walker.widen(scan.land.spent + WALKING * plan.work, (), self.others(k))
        self._take_better()
        self.fit = replace(self.fit, theta_a_curve=tuple(self._lowest_by_degree()))
        for _ in range(ROUNDS):
            advance()

    def _walk_tied(self, here: NodeKey, place: int, way: int) -> None:
        ties, step = self._ties, _FIRST_STEP
        for _ in range(_MOST_STEPS if self._excess(here) < self._ceiling else 0):
            node = self._nodes[here].tied
            values: Array = node.xs[0][ties.places]
            values[place] += way * step
            if ties.within_limits(values)[place] == node.xs[0][ties.places[place]]:
                return
            moved = ties.descend(ties.move(node, values), 4, frozen=place)
            rise = moved.deviance - node.deviance
            if rise > 3 * self._ceiling:
                step /= 4
                continue
            here = self._add(moved, here)
            if self._excess(here) > self._ceiling:
                return
            step *= 3 if rise < self._ceiling / 20 else 1.5

    def _take_better(self) -> bool:
        theta_a = min(self._lattice, key=self._excess)
        points = [scan.points[scan.lowest[theta_a]] for scan in self.scans]
        lowest = Tied([point.deviance for point in points], [point.x.copy() for point in points])
        promising = self._excess(theta_a) < -WORTH_FINISHING
        return promising and self._adopt(finish_tied(self._ties, lowest, self._pool))

    def _links(self) -> list[tuple[float, float]]:
        return [(node.parent, key) for key, node in self._nodes.items()]

    def _lowest_by_degree(self) -> Iterator[CurvePoint]:
        ranked = sorted(self._lattice, key=self._excess, reverse=True)
        lowest = {round(math.degrees(theta_a)): theta_a for theta_a in ranked}
        lowest.pop(round(self.fit.best.theta_a_deg), None)
        by_degrees = {math.degrees(theta_a): theta_a for theta_a in lowest.values()}
        return self._curve(by_degrees | {self.fit.best.theta_a_deg: self._lattice[0]})
