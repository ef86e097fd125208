"""Choosing, from what the searches found, the best minimum and the best distinct others."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from twinbeam.fit.effort import EFFORTS, Effort
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.polish import Choices, Finisher, at_cell, carry_all, let_go, refine_theta_a, total
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.fit.search.rounds import Finds, joint_curve
from twinbeam.model.form import Form
from twinbeam.model.working import Working, cos_between_axes, exchange_beams, to_working

_DISTINCT_THETA_A, _DISTINCT_AXIS, _DISTINCT_ORIGIN = np.radians([5, 10, 18])
_WITHIN_REACH = 0.01
"""Refining ΘA gains less than this share of the deviance."""


def choose_minima(
    lands: Sequence[Landscape],
    finds: Finds,
    effort: Effort,
    pool: Executor,
    start: Sequence[Working] = (),
) -> tuple[list[Minimum], list[float]]:
    """Return the minima, best first, and the deviance at which each independent search ended.

    `start` is a further candidate, at its own ΘA: a narrow minimum may not survive the grid.
    """
    curve = joint_curve(finds.pooled)
    ranked = [int(cell) for cell in np.argsort(curve, kind="stable") if curve[cell] < math.inf]
    dips = [cell for cell in ranked if curve[cell] == curve[max(cell - 1, 0) : cell + 2].min()]
    cells = sorted({*ranked[: effort.refined_cells], *dips[: effort.other_minima]})
    candidates = [refine_theta_a(lands, at_cell(finds.pooled, cell), pool) for cell in cells]
    if start:
        candidates.append(refine_theta_a(lands, let_go(lands, start), pool))

    ends = []
    for archives in finds.searches:
        choices = at_cell(archives, int(np.argmin(joint_curve(archives))))
        if total(choices) < (1 + _WITHIN_REACH) * curve.min():
            choices = refine_theta_a(lands, choices, pool)
            candidates.append(choices)
        ends.append(total(choices))

    candidates += _variants(lands, finds, min(candidates, key=total))
    candidates.sort(key=total)
    # The grid's own solutions are a last resort, should none of these pass the final checks.
    spares = [at_cell(finds.pooled, cell) for cell in ranked]
    finisher, count = Finisher(lands, pool), 1 + effort.other_minima
    minima = _finish_distinct(finisher, candidates, count) or _finish_distinct(finisher, spares, 1)
    return sorted(minima, key=lambda minimum: minimum.deviance), ends


def no_worse_than(simpler: FitResult, minima: list[Minimum], form: Form) -> list[Minimum]:
    """Put the simpler fit first, with this form's additions switched off, if nothing beats it."""
    if minima and minima[0].deviance <= simpler.best.deviance:
        return minima
    bands = simpler.best.bands
    if form.pairs > simpler.form.pairs:
        dark = [
            replace(b.parameters, ln_n0=b.parameters.ln_n0 - 100, background=0.0) for b in bands
        ]
        both = (replace(b.parameters, second_pair=p) for b, p in zip(bands, dark, strict=True))
        bands = tuple(replace(band, parameters=p) for band, p in zip(bands, both, strict=True))
    return [replace(simpler.best, bands=bands), *minima]


def with_better_minimum(fit: FitResult, best: Minimum) -> FitResult:
    """The fit once a lower minimum has turned up. Its former best is kept if it is distinct."""

    def choices(minimum: Minimum) -> Choices:
        theta_a_deg, bands = minimum.theta_a_deg, minimum.bands
        return [[(b.deviance, to_working(b.parameters, theta_a_deg, fit.model))] for b in bands]

    others = [
        old for old in (fit.best, *fit.other_minima) if not _alike(choices(best), choices(old))
    ]
    return replace(fit, best=best, other_minima=tuple(others[: EFFORTS[fit.effort].other_minima]))


def _variants(lands: Sequence[Landscape], finds: Finds, best: Choices) -> Iterator[Choices]:
    """The best solution with one band's geometry replaced by a runner-up, at the same ΘA."""
    theta_a = best[0][0][1].theta_a
    nearest = at_cell(finds.pooled, finds.pooled[0].nearest(theta_a))
    for k, land in enumerate(lands):
        for solution in nearest[k][:4]:
            if carried := carry_all(land, [solution], theta_a):
                yield [*best[:k], carried, *best[k + 1 :]]


def _finish_distinct(finisher: Finisher, candidates: list[Choices], count: int) -> list[Minimum]:
    """Finish candidates in order, until the best `count` unlike ones are known."""
    kept: list[tuple[Choices, Minimum]] = []
    for choices in candidates:
        alike = [pair for pair in kept if _alike(choices, pair[0])]
        to_beat = kept if len(kept) >= count and not alike else alike
        if total(choices) > max((old.deviance for _, old in to_beat), default=math.inf) - 0.05:
            continue
        minimum = finisher.finish(choices)
        if minimum and all(minimum.deviance < old.deviance for _, old in alike):
            kept = [pair for pair in kept if all(pair is not old for old in alike)]
            kept = sorted([*kept, (choices, minimum)], key=lambda pair: pair[1].deviance)[:count]
    return [minimum for _, minimum in kept]


def _alike(first: Choices, second: Choices) -> bool:
    pairs = [(one[0][1], other[0][1]) for one, other in zip(first, second, strict=True)]
    return all(
        any(
            _same_geometry(own, other) or _same_geometry(own, exchange_beams(other))
            for other in y.pairs
        )
        for x, y in pairs
        for own in x.pairs
    )


def _same_geometry(x: Working, y: Working) -> bool:
    change = (x - y).view(Working)
    return bool(
        abs(change.theta_a) < _DISTINCT_THETA_A
        and cos_between_axes(x, y) > math.cos(_DISTINCT_AXIS)
        and math.cos(change.origin) > math.cos(_DISTINCT_ORIGIN)
        and abs(change.eccentricity) < 0.1
    )
