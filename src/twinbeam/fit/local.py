"""A fit that goes downhill from given parameters, and looks for no other minimum."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit import limits
from twinbeam.fit.diagnostics import pulsation_p_value
from twinbeam.fit.landscape import Held, Landscape
from twinbeam.fit.polish import Finisher, let_go, refine_theta_a, total
from twinbeam.fit.result import CurvePoint, FitResult, Minimum, SolutionKind
from twinbeam.fit.shared.descent import Tied, Ties
from twinbeam.fit.shared.search import finish_tied
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.parameters import PREFIXES, BandParameters, Model
from twinbeam.model.table import TABLE
from twinbeam.model.working import Working, place_of, to_working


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


def fit_from(
    bands: Sequence[Phaseogram],
    model: Model,
    theta_a_deg: float,
    start: Sequence[BandParameters],
    form: Form,
    source: str,
) -> FitResult:
    """A start that was made for other data is first scaled to these, and turned to their phases.

    `source` names the start in the result and in messages.
    """
    lands, xs = [], []
    for data, band in zip(bands, start, strict=True):
        limits.require_enough_bins(
            f"band {data.name!r}", data.counts.size, form.parameters(model, 1)
        )
        band = replace(band, gamma=max(band.gamma, 1.001))
        given = to_working(band, theta_a_deg, model)
        lands.append(land := Landscape(data, model, up_to_own_speed(band, form), form=form))
        theta_a = float(np.clip(given.theta_a, *land.theta_a_range))
        scaled = _scaled_to_counts(land, given)
        options = [given, scaled, _aligned(land, scaled)]
        x = min(options, key=lambda each: land.deviance("fine", each))
        carried = land.carry("fine", x, theta_a)
        xs.append(land.clip(x if carried is None else carried, theta_a))
    if not (best := released(lands, xs)):
        cause = "leads downhill to no sound fit of these data"
        raise InputError(source, cause, "Give more digits or other values, or fit without a start")
    return without_search(bands, model, best, "local", f"downhill from {source}", form)
