"""A fit within limits that come from outside the data (see docs/uncertainty.md).

A limit that the free fit already meets costs nothing, and is not searched. Otherwise the search is
global, and also starts from the free fit's minima. For ΘA alone it is short, since the free search
has covered that ground.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.effort import EFFORTS, FEW_CELLS_SHARE
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import held_by_limits
from twinbeam.fit.polish import Finisher, at_cell, refine_theta_a, total
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.fit.search.archive import grid_within
from twinbeam.fit.search.rounds import joint_curve, search
from twinbeam.fit.search.survey import nearest_solutions
from twinbeam.inference.constraints.nonlinear_bounds import meet_limits
from twinbeam.inference.constraints.record import ConstrainedFit, Constraint
from twinbeam.model.canonical import quiet_phase

_NAME_A_BEAM = {"z", "t0", "theta_c_deg"}
"""These change when the beams exchange names."""
_FEW_CELLS = 3


def constrain(
    bands: Sequence[Phaseogram], free: FitResult, constraint: Constraint, threads: int = 1
) -> ConstrainedFit:
    """Limits that the free fit meets need no search."""
    met = constraint.allows(free.best)
    best = None if met else _search_within(bands, free, constraint, threads)
    found = ConstrainedFit(constraint, free.model, best, free.best.deviance, free.simulated)
    return found.against(free)


def _search_within(
    bands: Sequence[Phaseogram], free: FitResult, constraint: Constraint, threads: int
) -> Minimum | None:
    """A global search, which also starts from the free fit's minima. None if it finds nothing."""
    best, model = free.best, free.model
    quiet = quiet_phase([band.parameters for band in best.bands], best.theta_a_deg, model)
    lands = [
        Landscape(
            data,
            model,
            partial(held_by_limits, {k: own[k] for k in own.keys() - free.form.constants(model)}),
            form=free.form,
            quiet=quiet if _NAME_A_BEAM & set(own) else None,
        )
        for data, own in zip(bands, constraint.bands, strict=True)
    ]
    within = lands[0].theta_a_range
    if constraint.theta_a_deg:
        low, high = np.clip(np.radians(constraint.theta_a_deg), *within).tolist()
        within = low, high
    grid = grid_within(*within)
    starts = [nearest_solutions(free, k, within) for k in range(len(bands))]
    plan = EFFORTS[free.effort]
    if not any(constraint.bands):
        plan = plan.along_theta_a()
    elif len(grid) <= _FEW_CELLS:
        plan = plan.scaled(FEW_CELLS_SHARE)
    with ThreadPoolExecutor(threads) as pool:
        archives = search(lands, plan, free.seed, pool, grid=grid, starts=starts).pooled
        cells = np.argsort(joint_curve(archives), kind="stable")[: plan.refined_cells]
        options = [at_cell(archives, int(cell)) for cell in cells]
        options = [refine_theta_a(lands, each, pool, within) for each in options if all(each)]
        for choices in sorted(options, key=total):
            if not (found := Finisher(lands, pool).finish(choices, keep_theta_a=True)):
                continue
            others = ([x for _, x in band] for band in choices)
            range_deg = [found.theta_a_deg] * len(lands)
            within_all = list(
                pool.map(meet_limits, lands, found.bands, range_deg, others, constraint.bands)
            )
            if all(within_all):
                return replace(found, bands=tuple(filter(None, within_all)))
    return None
