"""The search of one band: starts and hops go in, and the archive improves.

A poor start descends on 40 merged bins, then on 80, and then on the full profile, for as long as it
looks promising and new. One whose deviance is five times that of a flat profile is dropped.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from twinbeam.fit.landscape import Landscape
from twinbeam.fit.search import pair_hops
from twinbeam.fit.search.archive import Archive, Entry, classify
from twinbeam.fit.search.hops import EXTENDED_HOPS, HOPS, Hop, Parentage
from twinbeam.fit.search.starts import fresh_start
from twinbeam.model.equations import Array
from twinbeam.model.working import Working, is_storable

Neighbour = tuple[Landscape, Archive]
"""Another band, and a copy of its archive."""

_PATIENCE, _FINE_PATIENCE = 2.5, 4.0
_HOPELESS = 5.0
"""A start has a flare, and seldom recovers, if its deviance is this many times a flat profile's."""
_FAR = 200.0
"""A start this far above its goal descends on the rough bins first."""
_FIRST_DAMPING = 0.03
"""Over the start's deviance."""
_WINDOW = 50.0
"""Minima this far above the best at their ΘA are dropped; further where the model fits badly."""
_COARSE_SLACK = 6.0
"""The coarse bins rank minima only to about this deviance."""


class Explorer:
    def __init__(self, land: Landscape, archive: Archive, rng: Generator) -> None:
        self.land, self.archive, self._rng = land, archive, rng
        self._grid = archive.grid
        self._fresh, self._hops = fresh_start, EXTENDED_HOPS if land.has_extras else HOPS
        if land.form.pairs > 1:
            self._fresh, self._hops = pair_hops.fresh_start, pair_hops.HOPS
        odds = [odds for *_, odds in self._hops]
        self._hop_odds = (np.cumsum(odds) / sum(odds)).tolist()
        # A geometry that is held can neither avoid flares nor make up for the rough grid's errors.
        self._is_free = not (land.held or set(land.form.fixed) - {"theta_a_deg"})
        self._improved: set[int] = set()
        self._visited: set[tuple[int, ...]] = set()

    def explore(
        self, until: float, cell_odds: Array, fresh_share: float, others: Sequence[Neighbour]
    ) -> None:
        """Search until the landscape has counted this much work."""
        rng, cumulative = self._rng, np.cumsum(cell_odds).tolist()
        while self.land.spent < until:
            if self._improved and fresh_share < 1:
                self._spread()
                continue
            cell = bisect_left(cumulative, rng.random() * cumulative[-1])
            hop, parentage, _ = self._hops[bisect_left(self._hop_odds, rng.random())]
            if parentage == "other band" and others:
                land, archive = others[int(rng.integers(len(others)))]
                parent = archive.pick(cell, rng)
            else:
                land, parent = self.land, self._parent(parentage, cell)
            if parent is None or rng.random() < fresh_share:
                self.attempt(self._fresh(self.land, self._grid[cell], rng), cell)
            else:
                self.attempt(hop(Hop(self.land, self._grid[cell], rng, parent, land)), cell)

    def fill_gaps(self) -> None:
        """Give every ΘA an entry, however little work was allowed."""
        for cell, theta_a in enumerate(self._grid):
            for _ in range(200):
                if self.archive.cells[cell]:
                    break
                self.attempt(self._fresh(self.land, theta_a, self._rng), cell)

    def _parent(self, parentage: Parentage, cell: int) -> Working | None:
        archive, rng = self.archive, self._rng
        if parentage == "twin":
            near = [
                entry
                for entries in archive.cells
                for entry in entries
                if abs(math.asin(math.sin(entry.x.theta_c)) - self._grid[cell]) < 0.12
            ]
            odds = rng.exponential(5, len(near)) + [entry.deviance for entry in near]
            return near[odds.argmin()].x if near else None
        if parentage == "beside":
            cell = min(max(cell + (1 if rng.random() < 0.5 else -1), 0), len(self._grid) - 1)
        elif parentage == "anywhere":
            cell = int(rng.integers(len(self._grid)))
        elif parentage == "leading":
            cell = int(np.argmin(archive.curve() + rng.exponential(5, len(self._grid))))
        return archive.pick(cell, rng)

    def _spread(self) -> None:
        """Carry a new best to the next values of ΘA, so that the curve along ΘA stays smooth."""
        cell = min(sorted(self._improved), key=self.archive.best)
        self._improved.remove(cell)
        best = self.archive.cells[cell][0]
        for beside in (cell - 1, cell + 1):
            if 0 <= beside < len(self._grid) and best.deviance < self.archive.best(beside) + 3:
                x = self.land.carry("coarse", best.x, self._grid[beside])
                if x is not None:
                    self._finish(x, beside, damping=100.0)

    def _goal(self, cell: int, x: Working | None = None) -> float:
        """The deviance that would earn x, or a solution of any kind, a place in the archive."""
        best = self.archive.best(cell)
        window = _WINDOW * max(1, best / self.land.phases.size) ** 2
        kind = None if x is None else classify(x, self.land.model, self.land.peak_phase)
        return min(self.archive.threshold(cell, kind) - 0.01, best + window)

    def attempt(self, x: Working, cell: int) -> None:
        """Descend on ever finer bins, for as long as the end looks promising and new."""
        land, entries = self.land, self.archive.cells[cell]
        unseen = entries[0].deviance - entries[0].coarse_deviance if entries else 0.0
        goal, start = self._goal(cell) - unseen + 3, land.deviance("coarse", x)
        if self._is_free and entries and start > _HOPELESS * land.flat_deviance:
            return
        damping = _FIRST_DAMPING * min(start, 1e8)
        if self._is_free and start > goal + _FAR:
            end = land.descend(
                "rough", x, 120, damping=damping, tolerance=10.0, goal=goal, patience=_PATIENCE
            )
            if not end.value < goal:
                return
            damping = end.damping
        end = land.descend(
            "coarse", x, 120, damping=damping, tolerance=0.06, goal=goal, patience=_PATIENCE
        )
        bar = end.value + unseen - _COARSE_SLACK
        if not (bar < self._goal(cell) and bar < self._goal(cell, x)):
            return
        marks = end.value / 0.2, x.eccentricity / 0.02, math.sin(x.theta_c) / 0.05
        place = (cell, *map(round, (*marks, x.theta_q % math.tau / 0.06)))
        if place not in self._visited:
            self._visited.add(place)
            self._finish(x, cell, max(end.damping, 0.1))

    def _finish(self, x: Working, cell: int, damping: float) -> None:
        """Descend on the fine bins, and archive the end if a finer grid bears it out."""
        land, entries = self.land, self.archive.cells[cell]
        unseen = max(entries[0].deviance - entries[0].fine_deviance, 0) if entries else 0.0
        unseen *= land.merges_fine_bins
        goal = self._goal(cell, x) - unseen
        fine = land.descend(
            "fine", x, 300, damping=damping, goal=goal, patience=_FINE_PATIENCE
        ).value
        goal = self._goal(cell, x)
        if not (fine + unseen < goal and is_storable(x, land.model)):
            return
        deviance = land.resolved_deviance("check", x)
        if deviance < goal:
            self._keep(x, cell, deviance, fine)

    def start_from(self, x: Working) -> None:
        """Try a solution that may lie at another ΘA, or outside the limits, or lack a pair."""
        cell = self.archive.nearest(x.theta_a)
        if (carried := self.land.carry("coarse", x, self._grid[cell])) is not None:
            if carried.pair_count < self.land.form.pairs:
                carried = pair_hops.add_pair(self.land, carried, self._rng)
            self.attempt(carried, cell)

    def adopt(self, x: Working, cell: int) -> None:
        """Archive a solution as it is, if it is sound."""
        deviance = self.land.resolved_deviance("check", x)
        if deviance < math.inf:
            self._keep(x, cell, deviance, self.land.deviance("fine", x))

    def _keep(self, x: Working, cell: int, deviance: float, fine: float) -> None:
        if deviance < self.archive.best(cell) - 0.5:
            self._improved.add(cell)
        kind = classify(x, self.land.model, self.land.peak_phase)
        self.archive.add(cell, Entry(deviance, self.land.deviance("coarse", x), fine, kind, x))
