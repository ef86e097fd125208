"""The search for a fit whose bands share more than ΘA.

Each good minimum of one band proposes the shared values. The other bands are searched with those
held, all descend together, and the best of these proposals go round again with more work.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.effort import EFFORTS
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.polish import Finisher
from twinbeam.fit.result import CurvePoint, FitResult, Minimum
from twinbeam.fit.search.archive import Archive
from twinbeam.fit.search.explorer import Explorer
from twinbeam.fit.search.minima import no_worse_than
from twinbeam.fit.search.rounds import explore_together
from twinbeam.fit.search.survey import known_solutions
from twinbeam.fit.shared.descent import Tied, Ties
from twinbeam.model.canonical import order_alike, quiet_phase
from twinbeam.model.equations import SUB_BEAMS
from twinbeam.model.form import Form
from twinbeam.model.working import Working, from_working, to_working

_PROPOSALS_A_SEARCH = 4
_STAGES = 3
_STREAM = 1_000_004


def fit_shared(
    bands: Sequence[Phaseogram],
    free: FitResult,
    form: Form,
    simpler: FitResult | None = None,
    threads: int = 1,
    sub_beams: int = SUB_BEAMS,
) -> FitResult:
    """`free` is the fit of the same form without sharing, and `simpler` one that it contains."""
    ties = Ties([Landscape(data, free.model, form=form, sub_beams=sub_beams) for data in bands])
    plan, rng = EFFORTS[free.effort], np.random.default_rng([free.seed, _STREAM])
    known = [known_solutions(free, k) for k in range(len(bands))]
    ranked = [_proposals(land, own) for land, own in zip(ties.lands, known, strict=True)]
    proposals = [x for row in zip_longest(*ranked) for x in row if x is not None]
    proposals = proposals[: _PROPOSALS_A_SEARCH * plan.searches]
    work = plan.for_form(form).work / (2 * _STAGES)
    with ThreadPoolExecutor(threads) as pool:
        kept = [Tied([math.inf], [x] * len(bands)) for x in proposals]
        dropped: list[Tied] = []
        for _ in range(_STAGES):
            kept = [_round(ties, each, work / len(kept), rng, pool) for each in kept]
            kept.sort(key=lambda each: each.deviance)
            half = math.ceil(len(kept) / 2)
            kept, dropped = kept[:half], kept[half:] + dropped
        ends = [each for each in kept + dropped if each.deviance < math.inf]
        named = (_named(ties.lands[0], each) for each in ends[: 2 + 2 * plan.other_minima])
        finished = (finish_tied(ties, each, pool) for each in named)
        minima = sorted(filter(None, finished), key=lambda minimum: minimum.deviance)
    minima = no_worse_than(simpler, minima, form) if simpler else minima
    if not minima:
        raise InputError(
            f"bands {', '.join(data.name for data in bands)}",
            f"no fit was found in which they share {', '.join(form.shared)}",
            "Share fewer parameters, or try more effort",
        )
    curve = (CurvePoint(m.theta_a_deg, tuple(b.deviance for b in m.bands)) for m in minima)
    return replace(
        free,
        best=minima[0],
        other_minima=tuple(minima[1:]),
        theta_a_curve=tuple(sorted(curve, key=lambda point: point.theta_a_deg)),
        search_deviances=tuple(each.deviance for each in kept + ends[len(kept) :][:1]),
        survey=(),
        form=form,
        alternatives=(
            *free.alternatives,
            free.as_alternative,
            *([simpler.as_alternative] if simpler else []),
        ),
    )


def _named(land: Landscape, found: Tied) -> Tied:
    if land.form.fixes_a_side:
        return found
    theta_a = found.xs[0].theta_a
    view = math.degrees(theta_a), land.model
    bands = [from_working(x, land.model) for x in found.xs]
    xs = [to_working(band, *view) for band in order_alike(bands, *view, quiet_phase(bands, *view))]
    return found._replace(xs=[land.clip(x, theta_a) for x in xs])


def _proposals(land: Landscape, known: list[Working]) -> list[Working]:
    """Best first, but with no ΘA twice before the others have had a turn."""
    turns: dict[float, int] = {}
    ranked = []
    for x in sorted(known, key=lambda x: land.deviance("fine", x)):
        theta_a = round(float(x.theta_a), 1)
        turns[theta_a] = turns.get(theta_a, 0) + 1
        ranked.append((turns[theta_a], x))
    return [x for _, x in sorted(ranked, key=lambda pair: pair[0])]


def _round(ties: Ties, start: Tied, work: float, rng: np.random.Generator, pool: Executor) -> Tied:
    values = ties.within_limits(start.xs[0][ties.places])
    grid = (float(values[0]),)
    explorers = [
        Explorer(land.twin(), Archive(4, grid), stream)
        for land, stream in zip(ties.held(values), rng.spawn(len(start.xs)), strict=True)
    ]
    for explorer, x in zip(explorers, start.xs, strict=True):
        explorer.attempt(explorer.land.clip(x, grid[0]), 0)
        explorer.fill_gaps()
    for share in (0.3, 0.6, 1):
        explore_together(explorers, share * work, np.ones(1), pool)
    if not all(explorer.archive.cells[0] for explorer in explorers):
        return start
    bests = [explorer.archive.cells[0][0] for explorer in explorers]
    found = ties.descend(Tied([best.deviance for best in bests], [best.x for best in bests]), 25)
    return min(found, start, key=lambda each: each.deviance)


def finish_tied(ties: Ties, found: Tied, pool: Executor, iterations: int = 60) -> Minimum | None:
    found = ties.descend(found, iterations)
    choices = [[pair] for pair in zip(found.deviances, found.xs, strict=True)]
    return Finisher(ties.held(found.xs[0][ties.places]), pool).finish(choices, keep_theta_a=True)
