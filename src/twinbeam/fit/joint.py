"""A joint fit of energy bands that share the viewing angle.

At a fixed ΘA the bands are independent, so each is searched alone on a grid of angles, and work
shifts to the angles with the lowest total deviance. The best ΘA is then refined, and each band is
minimised again on a finer integration grid. The stored deviance is that of the NumPy equations.
"""

import math
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Never

import numpy as np
from tqdm import tqdm

from twinbeam.data.binned.phaseogram import MOST_BANDS, Phaseogram
from twinbeam.data.binned.phaseogram_files import NamedTable, read_phaseogram
from twinbeam.errors import InputError
from twinbeam.fit import limits
from twinbeam.fit.diagnostics import pulsation_p_value
from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import CurvePoint, FitResult, Minimum
from twinbeam.fit.search.archive import grid_within
from twinbeam.fit.search.minima import choose_minima, no_worse_than
from twinbeam.fit.search.rounds import Finds, search
from twinbeam.fit.search.survey import known_solutions, survey
from twinbeam.model.equations import SUB_BEAMS
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.parameters import Model

_POLISH_SHARE = 0.1
_MOST_STARTS = 60


def read_bands(paths: Sequence[Path | NamedTable]) -> list[Phaseogram]:
    """Read phaseograms that can be fitted together."""
    if not 0 < len(paths) <= MOST_BANDS:
        raise InputError("the bands", f"are {len(paths)}", f"Give 1 to {MOST_BANDS}")
    bands: list[Phaseogram] = []
    for number, path in enumerate(paths):
        data = read_phaseogram(path)
        limits.require_enough_bins(path, data.counts.size)
        for earlier, other in zip(paths, bands, strict=False):
            if isinstance(path, Path) and np.array_equal(other.counts, data.counts):
                how = "is given twice" if earlier == path else f"has the counts of {earlier}"
                raise InputError(path, f"{how}, which would count it twice", "Give it once")
        if any(band.name == data.name for band in bands):
            data = replace(data, name=f"{data.name}_{number + 1}")
        bands.append(data)
    return bands


def progress_bar(label: str, total: float, shown: bool) -> "tqdm[Never]":
    # A log file gets a line now and then rather than an animation, and none for a short fit.
    pause = 0 if sys.stderr.isatty() else 15
    return tqdm(
        total=total,
        desc=label,
        bar_format="{l_bar}{bar}| {elapsed} elapsed, {remaining} left",
        disable=not shown,
        mininterval=max(pause, 0.2),
        delay=pause,
    )


def fit_bands(
    bands: Sequence[Phaseogram],
    model: Model,
    *,
    effort: EffortName = "standard",
    seed: int = 0,
    threads: int = 1,
    progress: bool = False,
    sub_beams: int = SUB_BEAMS,
    form: Form = PAPERS,
    simpler: FitResult | None = None,
    near: FitResult | None = None,
) -> FitResult:
    """Search for the lowest joint deviance, from the data alone.

    The result depends on the data, the model, the effort and the seed, and not on `threads`.
    Bands share only ΘA here. With a `simpler` fit of these data, whose form this one contains, the
    search also starts from its minima, and is never worse. It starts too from `near`, a fit of this
    form to these or to like data. `forms.fit_form` takes any form.
    """
    for data in bands:
        limits.require_enough_bins(
            f"band {data.name!r}", data.counts.size, form.parameters(model, 1)
        )
    plan = EFFORTS[effort].for_form(form)
    known = near or simpler
    starts = [known_solutions(known, k)[:_MOST_STARTS] for k in range(len(bands)) if known]
    work = plan.work * (1 + _POLISH_SHARE)
    with progress_bar(f"{model} fit", work, progress) as bar, ThreadPoolExecutor(threads) as pool:
        lands = [Landscape(data, model, form=form, sub_beams=sub_beams) for data in bands]
        grid = grid_within(*lands[0].theta_a_range)
        finds = search(lands, plan, seed, pool, bar.update, grid, starts)
        minima, search_deviances = choose_minima(
            lands, finds, plan, pool, [own[0] for own in starts if near]
        )
        bar.update(work - bar.n)
    if simpler:
        minima = no_worse_than(simpler, minima, form)
    if not minima:
        raise InputError(
            f"bands {', '.join(data.name for data in bands)}",
            "every fit found needs a pulse far narrower than a bin",
            "Bin the photons more finely, or try more effort",
        )
    best, *others = minima
    fit = FitResult(
        model=model,
        best=best,
        other_minima=tuple(others),
        theta_a_curve=_theta_a_curve(finds, best),
        search_deviances=tuple(search_deviances),
        pulsation_p_value=pulsation_p_value(bands),
        simulated=any(data.simulated for data in bands),
        effort=effort,
        seed=seed,
        form=form,
        alternatives=(*simpler.alternatives, simpler.as_alternative) if simpler else (),
    )
    return replace(fit, survey=survey(lands, finds, fit))


def _theta_a_curve(finds: Finds, best: Minimum) -> tuple[CurvePoint, ...]:
    points = {
        round(math.degrees(theta_a), 6): tuple(archive.best(cell) for archive in finds.pooled)
        for cell, theta_a in enumerate(finds.pooled[0].grid)
    }
    points.pop(round(best.theta_a_deg, 6), None)
    points[best.theta_a_deg] = tuple(band.deviance for band in best.bands)
    return tuple(CurvePoint(*point) for point in sorted(points.items()) if sum(point[1]) < math.inf)
