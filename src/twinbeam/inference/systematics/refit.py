"""How far a fit moves when the analysis is done otherwise (see docs/uncertainty.md)."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.forms import fit_form
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.polish import Finisher, let_go, refine_theta_a, total
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.inference.intervals.quantities import NAMES, Quantities
from twinbeam.inference.systematics.variants import VARIANTS, Repeat
from twinbeam.model.working import Working, to_working

_BACKGROUND = NAMES.index("background")


def repeat_fit(
    bands: Sequence[Phaseogram],
    fit: FitResult,
    name: str,
    changed: Sequence[Phaseogram],
    threads: int = 1,
) -> Repeat:
    """Fit the `changed` bands twice: downhill from the fit, and by a search from the data alone.

    The first shows what the change does to one solution. The second adds the search's own luck.
    """
    model, sub_beams = fit.model, VARIANTS[name].sub_beams
    before = [Landscape(data, model, form=fit.form) for data in bands]
    after = [Landscape(data, model, form=fit.form, sub_beams=sub_beams) for data in changed]
    starts = [_rescaled(*each) for each in zip(_working(fit.best, fit), before, after, strict=True)]
    with ThreadPoolExecutor(threads) as pool:
        followed = None
        if not fit.form.shared and total(choices := let_go(after, starts)) < math.inf:
            followed = Finisher(after, pool).finish(
                refine_theta_a(after, choices, pool), keep_theta_a=True
            )
    searched = fit_form(
        changed,
        model,
        fit.form,
        effort=fit.effort,
        seed=fit.seed + 1,
        threads=threads,
        sub_beams=sub_beams,
    ).best

    def moves(minimum: Minimum) -> dict[str, Any]:
        ends = zip(before, after, _working(fit.best, fit), _working(minimum, fit), strict=True)
        return {
            "deviance": minimum.deviance,
            "theta_a_deg": minimum.theta_a_deg - fit.best.theta_a_deg,
            "bands": [_shifts(*each) for each in ends],
        }

    bins = sum(data.counts.size for data in changed)
    downhill = moves(followed) if followed else None
    return Repeat(name, model, bins, downhill, moves(searched), fit.simulated)


def _working(minimum: Minimum, fit: FitResult) -> list[Working]:
    return [to_working(band.parameters, minimum.theta_a_deg, fit.model) for band in minimum.bands]


def _rescaled(x: Working, before: Landscape, after: Landscape) -> Working:
    old, new = (land.excess(land.phases, land.floor).mean() for land in (before, after))
    x.pairs.mean_norm += math.log(new / old)
    if after.data.gaussian:
        x.background += after.floor - before.floor
    else:
        x.background *= (after.floor + 1e-3) / (before.floor + 1e-3)
    return after.clip(x, x.theta_a)


def _shifts(before: Landscape, after: Landscape, old: Working, new: Working) -> dict[str, float]:
    quantities = Quantities(before)
    first = quantities.measure(old, None).values
    second = Quantities(after).measure(new, None).values
    second[_BACKGROUND] *= after.data.counts.size / before.data.counts.size
    names, allowed = quantities.names, quantities.ranges(first)
    return {
        name: float(span.difference(np.array(b), a))
        for name, span, a, b in zip(names, allowed, first, second, strict=True)
    }
