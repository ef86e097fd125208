"""A fit that goes downhill from given parameters, and looks for no other minimum."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit import limits
from twinbeam.fit.diagnostics import pulsation_p_value
from twinbeam.fit.landscape import Held, Landscape
from twinbeam.fit.polish import Finisher, let_go, refine_theta_a, total
from twinbeam.fit.result import CurvePoint, FitResult, Minimum, SolutionKind
from twinbeam.fit.shared.descent import Tied, Ties
from twinbeam.fit.shared.search import finish_tied
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.kernel import layout as at
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.working import pairs_of, to_working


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


def scaled_to_counts(land: Landscape, x: Array) -> Array:
    """With the background at the profile's floor, and the beams as high as its peak."""
    x = x.copy()
    peak = max(land.beam_curves(pair)[1].max() for pair in pairs_of(x))
    if math.isfinite(peak):
        x[at.NORM :: land.width] += math.log(land.excess(land.phases, land.floor).max()) - peak
    x[at.BACKGROUND] = max(land.floor, 0.1 * land.noise)
    return x


def _aligned(land: Landscape, x: Array) -> Array:
    """Turned in phase to where it correlates best with the counts."""
    rates, shifts = land.rates(x), np.linspace(0, math.tau, 500, endpoint=False)
    moved = np.interp(land.phases - shifts[:, None], land.phases, rates, period=math.tau)
    x = x.copy()
    x[at.ORIGIN :: land.width] += shifts[np.argmax(moved @ land.smooth)]
    return x


def up_to_own_speed(band: BandParameters, form: Form, width: int) -> Held | None:
    """Limits that admit a start whose γ is beyond the usual one."""
    slowest, fastest = limits.SPEED_RANGE
    speeds = {k * width + at.SPEED: pair.speed for k, pair in enumerate(band.pairs)}
    ranges = {k: (slowest, speed) for k, speed in speeds.items() if speed > fastest}
    return (lambda _: ranges) if ranges and "gamma" not in form.fixed else None


def released(lands: Sequence[Landscape], starts: Sequence[Array]) -> Minimum | None:
    """Downhill in every parameter, ΘA among them. The beams keep their names."""
    with ThreadPoolExecutor(1) as pool:
        if total(choices := let_go(lands, starts)) == math.inf:
            return None
        if lands[0].form.shared and len(lands) > 1:
            ties, (deviances, xs) = Ties(lands), zip(*(own[0] for own in choices), strict=True)
            mean = np.mean([x[ties.places] for x in starts], axis=0)
            return finish_tied(ties, ties.move(Tied(list(deviances), list(xs)), mean, 200), pool)
        choices = refine_theta_a(lands, choices, pool)
        return Finisher(lands, pool).finish(choices, keep_theta_a=True, keep_names=True)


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
        given = to_working(band, theta_a_deg, model, form)
        held = up_to_own_speed(band, form, given.size // form.pairs)
        lands.append(land := Landscape(data, model, held, form=form))
        theta_a = float(np.clip(given[at.VIEW], *land.theta_a_range))
        scaled = scaled_to_counts(land, given)
        options = [given, scaled, _aligned(land, scaled)]
        x = min(options, key=lambda each: land.deviance("fine", each))
        carried = land.carry("fine", x, theta_a)
        xs.append(land.clip(x if carried is None else carried, theta_a))
    if not (best := released(lands, xs)):
        cause = "leads downhill to no sound fit of these data"
        raise InputError(source, cause, "Give more digits or other values, or fit without a start")
    return without_search(bands, model, best, "local", f"downhill from {source}", form)
