"""Profile likelihood across all the minima of a fit (see docs/uncertainty.md).

Bands share only ΘA. So a band's solution at some ΘA, with the other bands at their best there, is a
joint solution, and each band can be mapped by itself on a common lattice of ΘA.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.effort import EFFORTS
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.polish import Choices, Finisher, refine_theta_a
from twinbeam.fit.result import CurvePoint, FitResult, Minimum
from twinbeam.fit.search.archive import Archive, grid_within
from twinbeam.fit.search.explorer import Explorer
from twinbeam.fit.search.minima import with_better_minimum
from twinbeam.fit.search.rounds import explore_together
from twinbeam.fit.search.survey import known_solutions
from twinbeam.inference.intervals.likelihood_profile import LikelihoodProfile
from twinbeam.inference.intervals.profile_scan import Walker
from twinbeam.inference.intervals.quantities import THETA_A_RANGE, Range
from twinbeam.inference.intervals.solutions import Floors, Scan
from twinbeam.model.canonical import quiet_phase
from twinbeam.model.working import Working, to_working

ROUNDS = 16
"""Half collect minima, and half walk from them."""
_COLLECTING, WALKING = 0.45, 0.35
"""Shares of the fit's own work."""
_BESIDE_BEST = np.radians([0.2, 0.6, 1.5, 3])
WORTH_FINISHING = 0.2
_STREAM = 1_000_001
"""Keeps these random numbers apart from those of the fit's searches."""


def _grid(land: Landscape) -> tuple[float, ...]:
    return tuple(sorted({*grid_within(*land.theta_a_range), *land.theta_a_range}))


class _Collector(Explorer):
    """Keeps every minimum that is good enough, where a search keeps the best of a few kinds."""

    def __init__(self, scan: Scan, rng: Generator) -> None:
        super().__init__(scan.land, Archive(8, _grid(scan.land)), rng)
        self._scan, self.room = scan, np.zeros(len(self._grid))

    def _goal(self, cell: int, x: Working | None = None) -> float:
        return self.archive.best(cell) + float(self.room[cell])

    def _keep(self, x: Working, cell: int, deviance: float, fine: float) -> None:
        x.pairs.theta_a = self._grid[cell]
        super()._keep(x, cell, deviance, fine)
        self._scan.add(x, deviance)


class Profiler:
    """Maps the solutions up to `ceiling` above the best. `fit` follows any better minimum."""

    def __init__(
        self, bands: Sequence[Phaseogram], fit: FitResult, ceiling: float, pool: Executor
    ) -> None:
        self.fit, self._ceiling, self._pool = fit, ceiling, pool
        best = fit.best
        self.quiet = quiet_phase([b.parameters for b in best.bands], best.theta_a_deg, fit.model)
        self.scans = [Scan(self._landscape(data), self.quiet) for data in bands]
        self._rngs = [np.random.default_rng([fit.seed, _STREAM, k]) for k in range(len(bands))]
        self._grid = _grid(self.scans[0].land)
        self._lattice: list[float] = list(self._grid)
        for minimum in fit.other_minima:
            self._include(minimum)
        self._lowest, self.best_points = self._include(best)
        self._tried = self._lowest

    def _landscape(self, data: Phaseogram) -> Landscape:
        return Landscape(data, self.fit.model, form=self.fit.form)

    def run(self, advance: Callable[[], object]) -> None:
        """`advance` is called after each of the ROUNDS."""
        work = EFFORTS[self.fit.effort].for_form(self.fit.form).work
        for _ in self._collect(_COLLECTING * work):
            advance()
        self._take_better()
        for _ in self._walk(WALKING * work):
            advance()
        if self._take_better():
            list(self._walk(0))
        by_degrees = {round(math.degrees(theta_a), 9): theta_a for theta_a in self._lattice}
        by_degrees[self.fit.best.theta_a_deg] = by_degrees.pop(round(self.fit.best.theta_a_deg, 9))
        self.fit = replace(self.fit, theta_a_curve=tuple(self._curve(by_degrees)))

    def others(self, band: int) -> Floors:
        rest = self.scans[:band] + self.scans[band + 1 :]
        return {v: sum(scan.floor(v) for scan in rest) - self._lowest for v in self._lattice}

    def theta_a_profile(self) -> LikelihoodProfile:
        ends = self._links()
        return LikelihoodProfile(np.degrees(ends), np.vectorize(self._excess)(ends), THETA_A_RANGE)

    def _links(self) -> list[tuple[float, float]]:
        """The pairs of ΘA that a path joins."""
        return list(pairwise(self._lattice))

    def band_profiles(self, band: int) -> dict[str, LikelihoodProfile]:
        scan = self.scans[band]
        excesses = scan.excesses(self.others(band))
        pairs = enumerate(zip(scan.quantities.names, self._ranges(band), strict=True))
        return {name: scan.profile(k, allowed, excesses) for k, (name, allowed) in pairs}

    def _ranges(self, band: int) -> list[Range]:
        scan = self.scans[band]
        return scan.quantities.ranges(scan.points[self.best_points[band]].values)

    def _excess(self, theta_a: float) -> float:
        return sum(scan.floor(theta_a) for scan in self.scans) - self._lowest

    def _curve(self, by_degrees: dict[float, float]) -> Iterator[CurvePoint]:
        best = self.fit.best
        for degrees, theta_a in sorted(by_degrees.items()):
            floors = tuple(scan.floor(theta_a) for scan in self.scans)
            if degrees == best.theta_a_deg:
                yield CurvePoint(degrees, tuple(band.deviance for band in best.bands))
            elif (total := sum(floors)) < math.inf:
                # A point that failed the final checks must not seem to beat the fit.
                lift = max(best.deviance - total, 0) / len(floors)
                yield CurvePoint(degrees, tuple(floor + lift for floor in floors))

    def _on_lattice(self, theta_a: float) -> float:
        nearest = min(self._lattice, key=lambda known: abs(known - theta_a))
        if abs(nearest - theta_a) < 1e-9:
            return nearest
        self._lattice = sorted([*self._lattice, theta_a])
        return theta_a

    def _include(self, minimum: Minimum) -> tuple[float, list[int]]:
        """Return its deviance as the scans measure it, and its points."""
        theta_a, total, numbers = self._on_lattice(math.radians(minimum.theta_a_deg)), 0.0, []
        for scan, band in zip(self.scans, minimum.bands, strict=True):
            x = to_working(band.parameters, minimum.theta_a_deg, self.fit.model)
            x.pairs.theta_a = theta_a
            total += (deviance := scan.land.deviance("check", x))
            numbers.append(scan.add(x, deviance, named=True))
        return total, numbers

    def _collect(self, work: float) -> Iterator[None]:
        """Search on, evenly over every ΘA that is near enough to the best to matter."""
        collectors = [_Collector(*pair) for pair in zip(self.scans, self._rngs, strict=True)]
        for k, collector in enumerate(collectors):
            for x in known_solutions(self.fit, k):
                cell = collector.archive.nearest(x.theta_a)
                if abs(self._grid[cell] - x.theta_a) < 1e-9:
                    collector.adopt(x, cell)
                else:
                    collector.start_from(x)
        list(self._pool.map(Explorer.fill_gaps, collectors))
        for number in range(ROUNDS // 2):
            excess = np.array([self._excess(theta_a) for theta_a in self._grid])
            excess -= min(excess.min(), 0)
            for collector in collectors:
                collector.room = np.maximum(self._ceiling - excess, 0)
            odds = np.exp(np.minimum(1 - excess / self._ceiling, 0) / 2) + 0.03
            explore_together(collectors, work * (number + 1) / (ROUNDS // 2), odds, self._pool)
            yield

    def _walk(self, work: float) -> Iterator[None]:
        best = math.radians(self.fit.best.theta_a_deg)
        for theta_a in np.clip(
            [best - _BESIDE_BEST, best + _BESIDE_BEST], self._grid[0], self._grid[-1]
        ).flat:
            self._on_lattice(float(theta_a))
        walkers = [
            Walker(scan, self._ranges(k), self._ceiling, self._rngs[k])
            for k, scan in enumerate(self.scans)
        ]
        starts = {walker: walker.scan.land.spent for walker in walkers}

        def together(task: Callable[[Walker, Floors], None]) -> None:
            # Each band sees the others as they stood before, whatever the order of the threads.
            others = [self.others(k) for k in range(len(walkers))]
            list(self._pool.map(task, walkers, others))

        together(lambda walker, others: walker.spread(self._lattice, others))
        together(Walker.walk_from_best)
        for until in np.linspace(0, work, ROUNDS // 2 + 1)[1:]:

            def widen(walker: Walker, others: Floors, until: float = until) -> None:
                walker.widen(starts[walker] + until, self._lattice, others)

            together(widen)
            yield
        together(lambda walker, others: walker.spread(self._lattice, others))

    def _take_better(self) -> bool:
        """Finish the lowest joint solution, and make it the fit's best if it is better."""
        theta_a = min(self._lattice, key=self._excess)
        total = self._lowest + self._excess(theta_a)
        if total > self._tried - WORTH_FINISHING:
            return False
        self._tried = total
        lands = [scan.land for scan in self.scans]
        choices: Choices = [
            sorted(
                ((p.deviance, p.x) for p in scan.points if p.theta_a == theta_a),
                key=lambda s: s[0],
            )[:6]
            for scan in self.scans
        ]
        minimum = Finisher(lands, self._pool).finish(refine_theta_a(lands, choices, self._pool))
        return self._adopt(minimum)

    def _adopt(self, minimum: Minimum | None) -> bool:
        if not (minimum and minimum.deviance < self.fit.best.deviance):
            return False
        self.fit = with_better_minimum(self.fit, minimum)
        self._lowest, self.best_points = self._include(minimum)
        self._tried = min(self._tried, self._lowest)
        return True
