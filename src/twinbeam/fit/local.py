"""A fit that goes downhill from given parameters, and looks for no other minimum."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from operator import itemgetter

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit import limits
from twinbeam.fit.diagnostics import pulsation_p_value
from twinbeam.fit.landscape import Held, Landscape
from twinbeam.fit.polish import (
    Finisher,
    finish_band,
    let_go,
    literal_deviance,
    refine_theta_a,
    total,
)
from twinbeam.fit.result import BandFit, CurvePoint, FitResult, Minimum, SolutionKind
from twinbeam.fit.search.starts import split_profile
from twinbeam.fit.shared.descent import Tied, Ties
from twinbeam.fit.shared.search import finish_tied
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.layout import Layout
from twinbeam.model.parameters import PREFIXES, BandParameters, Model
from twinbeam.model.table import TABLE
from twinbeam.model.working import Working, place_of, to_working

_LEAST_GAMMA = 1 / math.sqrt(1 - limits.SLOWEST**2)
_OTHER_WAYS, _STRETCHES = 8, (1, 2, 3, 5, 8, 12, 20, 30, 50, 100, 200, 500)
"""The second are the steps of a descent between the points that are looked at."""


def without_search(
    bands: Sequence[Phaseogram],
    model: Model,
    best: Minimum,
    solution: SolutionKind,
    origin: str,
    form: Form = PAPERS,
) -> FitResult:
    return FitResult(
        model=model,
        best=best,
        other_minima=(),
        theta_a_curve=(CurvePoint(best.theta_a_deg, tuple(b.deviance for b in best.bands)),),
        search_deviances=(),
        pulsation_p_value=pulsation_p_value(bands),
        simulated=any(data.simulated for data in bands),
        effort="standard",
        seed=0,
        form=form,
        solution=solution,
        origin=origin,
    )


def _scaled_to_counts(land: Landscape, x: Working) -> Working:
    """With the background at the profile's floor, and the beams as high as its peak."""
    x = x.copy()
    peak = max(pair.seen()[1].max() for pair in land.curves("coarse", x))
    if math.isfinite(peak):
        x.pairs.mean_norm += math.log(land.excess(land.phases, land.floor).max()) - peak
    x.background = max(land.floor, 0.1 * land.noise)
    return x


def _aligned(land: Landscape, x: Working) -> Working:
    """Turned in phase to where it correlates best with the counts."""
    rates, shifts = land.rates(x), np.linspace(0, math.tau, 500, endpoint=False)
    moved = np.interp(land.phases - shifts[:, None], land.phases, rates, period=math.tau)
    x = x.copy()
    x.pairs.origin += shifts[np.argmax(moved @ land.smooth)]
    return x


def up_to_own_speed(band: BandParameters, form: Form) -> Held | None:
    """Limits that admit a start whose γ is beyond the usual one."""
    ranges = {
        place_of(f"{prefix}gamma"): (limits.SLOWEST, pair.speed)
        for prefix, pair in zip(PREFIXES, band.pairs, strict=False)
        if pair.gamma > TABLE["gamma"].limits[1]
    }
    return (lambda _: ranges) if ranges and "gamma" not in form.fixed else None


def released(lands: Sequence[Landscape], starts: Sequence[Working]) -> Minimum | None:
    """Downhill in every parameter, ΘA among them. The beams keep their names.

    If the way down ends in a spike that fits noise, the result is a point nearer to the start.
    """
    with ThreadPoolExecutor(1) as pool:
        if total(choices := let_go(lands, starts)) == math.inf:
            return None
        if lands[0].form.shared and len(lands) > 1:
            ties, (deviances, xs) = Ties(lands), zip(*(own[0] for own in choices), strict=True)
            mean = np.mean([x[ties.places] for x in starts], axis=0)
            far = ties.move(Tied(list(deviances), list(xs)), mean, 200)
            near = ties.move(Tied(list(deviances), list(starts)), mean, 3)
            return finish_tied(ties, far, pool) or finish_tied(ties, near, pool, iterations=0)
        finish = partial(Finisher(lands, pool).finish, keep_theta_a=True, keep_names=True)
        return finish(refine_theta_a(lands, choices, pool)) or finish(choices)


def _clear_of_spikes(land: Landscape, start: Working) -> Working:
    """The start, unless the way down from it ends in a spike. Then the lowest point short of one.

    Other ways begin with the same geometry, and a beam shape that is matched to the counts.
    """
    [[lowest, _]] = let_go([land], [start])
    if lowest[1] is not start and finish_band(land, [lowest]):
        return start
    ways, rng = [start], np.random.default_rng(0)
    if start.pair_count == 1:
        targets = (split_profile(land, start, rng) for _ in range(_OTHER_WAYS))
        ways += [land.follow(start, start.theta_a, target) for target in targets]
    passed = (point for way in ways for point in _way_down(land, way))
    scored = sorted(((land.resolved_deviance("check", x), x) for x in passed), key=itemgetter(0))
    return next((x for value, x in scored if finish_band(land, [(value, x)])), start)


def _way_down(land: Landscape, x: Working) -> Iterator[Working]:
    for iterations in _STRETCHES:
        yield x
        land.descend("fine", x := x.copy(), iterations, tolerance=0.01)
    yield x


def _as_given(
    land: Landscape, band: BandParameters, theta_a_deg: float, x: Working
) -> BandFit | None:
    """The start itself as a fit, if it lies within the limits and is sound."""
    low, high = land.theta_a_range
    held = land.clip(x, float(np.clip(x.theta_a, low, high)))
    sound = np.allclose(held, x, atol=1e-9) and land.resolved_deviance("exact", x) < math.inf
    value = literal_deviance(land, band, theta_a_deg, land.deviance("exact", x)) if sound else None
    if value is None:
        return None
    at_limit = limits.names_at_limit(x, land.box(x.theta_a))
    settled = land.descend("exact", x.copy(), 60, damping=1.0, tolerance=3e-3).value > value - 1
    return BandFit.of(land.data, band, value, settled, at_limit)


def _has_the_form(given: Minimum, model: Model, form: Form) -> bool:
    layout = Layout([band.name for band in given.bands], model, form)
    try:
        layout.vector(given.theta_a_deg, [band.parameters for band in given.bands])
    except ValueError:
        return False
    return True


def fit_from(
    bands: Sequence[Phaseogram],
    model: Model,
    theta_a_deg: float,
    start: Sequence[BandParameters],
    form: Form,
    source: str,
) -> FitResult:
    """A start that was made for other data is first scaled to these, and turned to their phases.

    The result is never worse than the start, which `source` names in it and in messages.
    """
    lands, xs, unmoved = [], [], []
    for data, band in zip(bands, start, strict=True):
        limits.require_enough_bins(
            f"band {data.name!r}", data.counts.size, form.parameters(model, 1)
        )
        lands.append(land := Landscape(data, model, up_to_own_speed(band, form), form=form))
        moving = [replace(pair, gamma=max(pair.gamma, _LEAST_GAMMA)) for pair in band.pairs]
        given = to_working(BandParameters.of_pairs(moving), theta_a_deg, model)
        theta_a = float(np.clip(given.theta_a, *land.theta_a_range))
        scaled = _scaled_to_counts(land, given)
        options = [given, scaled, _aligned(land, scaled)]
        x = min(options, key=lambda each: land.deviance("fine", each))
        carried = land.carry("fine", x, theta_a)
        xs.append(land.clip(x if carried is None else carried, theta_a))
        unmoved.append(_as_given(land, band, theta_a_deg, given))
    ends = [released(lands, xs)]
    cleared = list(map(_clear_of_spikes, lands, xs))
    if any(new is not old for new, old in zip(cleared, xs, strict=True)):
        ends.append(released(lands, cleared))
    as_given = Minimum(theta_a_deg, tuple(filter(None, unmoved)))
    if all(unmoved) and _has_the_form(as_given, model, form):
        ends.append(as_given)
    if not (best := min(filter(None, ends), key=lambda end: end.deviance, default=None)):
        cause = "leads downhill to no sound fit of these data"
        raise InputError(source, cause, "Give more digits or other values, or fit without a start")
    return without_search(bands, model, best, "local", f"downhill from {source}", form)
