"""The global search: independent searches, and then one more on their pooled finds.

A single search settles on a family early and then gains little, so several short ones reach
further than one long one, and their spread shows how far the result can be trusted.

Work is done in rounds. Within a round each band of each search has its own random stream and
sees the others only as they stood when it began, so the order of the threads changes nothing.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.effort import Effort
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.search.archive import GRID, Archive
from twinbeam.fit.search.explorer import Explorer
from twinbeam.model.working import Working

_ROUNDS = 20
_FRESH_ROUNDS = 2
FRESH_SHARE = 0.08
_HELD_FRESH_SHARE = 0.4
"""Most hops change the geometry, and gain little where that is held."""
_CAPACITY, _POOLED_CAPACITY = 4, 8

Search = list[Explorer]
"""One explorer for each band."""


@dataclass(frozen=True)
class Finds:
    """One archive for each band."""

    pooled: list[Archive]
    searches: list[list[Archive]]


def joint_curve(archives: Sequence[Archive]) -> Array:
    """The bands' summed deviance at each ΘA of the grid."""
    return np.sum([archive.curve() for archive in archives], axis=0)


def search(
    lands: Sequence[Landscape],
    effort: Effort,
    seed: int,
    pool: Executor,
    advance: Callable[[float], object] = lambda _: None,
    grid: tuple[float, ...] = GRID,
    starts: Sequence[Sequence[Working]] = (),
) -> Finds:
    """`advance` is told of the work done for each band, which adds up to that of `effort`.

    `starts` has solutions for each band, which the searches share out and try at the nearest ΘA.
    A free fit has none.
    """

    def begin(number: int, capacity: int) -> Search:
        return [
            Explorer(land.twin(), Archive(capacity, grid), np.random.default_rng([seed, number, k]))
            for k, land in enumerate(lands)
        ]

    independent = []
    for number in range(1, effort.searches + 1):
        explorers = begin(number, _CAPACITY)
        for explorer, known in zip(explorers, starts, strict=False):
            for x in known[(number - 1) % max(len(known), 1) :: effort.searches]:
                explorer.start_from(x)
        _run(explorers, effort.search_work, _FRESH_ROUNDS, pool, advance)
        independent.append([explorer.archive for explorer in explorers])

    pooled = begin(0, _POOLED_CAPACITY)
    for archives in independent:
        for explorer, archive in zip(pooled, archives, strict=True):
            for cell, entries in enumerate(archive.cells):
                for entry in entries:
                    explorer.archive.add(cell, entry)
    _run(pooled, effort.pooled_work, 0, pool, advance)
    list(pool.map(Explorer.fill_gaps, pooled))
    return Finds([explorer.archive for explorer in pooled], independent)


def _run(
    explorers: Search,
    work: float,
    fresh_rounds: int,
    pool: Executor,
    advance: Callable[[float], object],
) -> None:
    for number in range(_ROUNDS):
        fresh = number < fresh_rounds
        odds = (
            np.ones(len(explorers[0].archive.grid))
            if fresh
            else _cell_odds(explorers, number / _ROUNDS)
        )
        until = work * (number + 1) / _ROUNDS
        share = _HELD_FRESH_SHARE if explorers[0].land.held else FRESH_SHARE
        explore_together(explorers, until, odds, pool, 1.0 if fresh else share)
        advance(work / _ROUNDS)


def explore_together(
    explorers: Sequence[Explorer],
    until: float,
    odds: Array,
    pool: Executor,
    fresh_share: float = FRESH_SHARE,
) -> None:
    """One round: each band searches until it has done this much work."""
    standing = [(explorer.land, explorer.archive.copy()) for explorer in explorers]
    tasks = [
        pool.submit(explorer.explore, until, odds, fresh_share, standing[:k] + standing[k + 1 :])
        for k, explorer in enumerate(explorers)
    ]
    for task in tasks:
        task.result()


def _cell_odds(explorers: Search, progress: float) -> Array:
    """Spend more and more on the values of ΘA where the joint deviance is low."""
    curve = joint_curve([explorer.archive for explorer in explorers])
    if not np.isfinite(curve.min()):
        return np.ones(curve.size)
    misfit = max(1, curve.min() / sum(explorer.land.phases.size for explorer in explorers))
    temperature = (28 - 24 * progress) * misfit**4
    return np.exp((curve.min() - curve) / temperature) + 0.03
