"""A solution that was found within limits, and beats the free fit, becomes the free fit."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.polish import Finisher, let_go, refine_theta_a
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.fit.search.minima import with_better_minimum
from twinbeam.model.working import to_working

_WORTH_ADOPTING = 0.01


def adopt_lowest(
    bands: Sequence[Phaseogram], free: FitResult, alternatives: Iterable[tuple[str, Minimum]]
) -> FitResult:
    """Each alternative is of the fit's own form, and comes with the words for how it was found.

    The lowest first goes downhill without its limits.
    """
    how, lowest = min([("", free.best), *alternatives], key=lambda each: each[1].deviance)
    if lowest.deviance > free.best.deviance - _WORTH_ADOPTING:
        return free
    lands = [Landscape(data, free.model, form=free.form) for data in bands]
    xs = [to_working(b.parameters, lowest.theta_a_deg, free.model) for b in lowest.bands]
    with ThreadPoolExecutor(1) as pool:
        released = Finisher(lands, pool).finish(refine_theta_a(lands, let_go(lands, xs), pool))
    best = released if released and released.deviance < lowest.deviance else lowest
    return replace(with_better_minimum(free, best), origin=f"improved by {how}")
