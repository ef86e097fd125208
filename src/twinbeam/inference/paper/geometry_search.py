"""Fitting our data under the paper's geometry."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.effort import EFFORTS, Effort
from twinbeam.fit.landscape import Held, Landscape
from twinbeam.fit.polish import Choices, Finisher, at_cell, let_go, refine_theta_a, total
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.fit.search.rounds import search
from twinbeam.fit.search.survey import nearest_solutions
from twinbeam.inference.paper.geometry_search_record import PaperSolution
from twinbeam.inference.paper.tables import Published, published
from twinbeam.model.equations import beam_counts
from twinbeam.model.form import PAPERS
from twinbeam.model.parameters import BandParameters, derive
from twinbeam.model.working import Working, place_of, to_working

_HELD = ("rho", "z", "theta_c_deg", "theta_q_deg", "gamma", "sigma_ver")
_PHASE_FREEDOM = 0.04
"""Turns by which each band's phase zero may differ from the shift found for them all."""
_HELD_SHARE = 0.1
"""Of a free fit's work, which is spread over the whole grid of ΘA."""


def search_published_geometry(
    bands: Sequence[Phaseogram], pulsar: str, fit: FitResult, threads: int = 1
) -> PaperSolution:
    """The free `fit` gives the effort and seed, and starts if it is of the paper's model."""
    paper, effort, seed = published(pulsar), fit.effort, fit.seed
    theta_a, free = (
        math.radians(paper.theta_a_deg),
        [Landscape(data, paper.model) for data in bands],
    )
    theirs = paper.bands_for([data.energies[0] for data in bands])
    shift = phase_shift(free, theirs, paper.theta_a_deg)
    theirs = [replace(band, t0=band.t0 + shift) for band in theirs]
    confined = [
        Landscape(data, paper.model, _held_geometry(band, paper))
        for data, band in zip(bands, theirs, strict=True)
    ]
    starts = [
        [_published_start(band, paper, land)] for band, land in zip(theirs, confined, strict=True)
    ]

    with ThreadPoolExecutor(threads) as pool:

        def finished(lands: Sequence[Landscape], choices: Choices) -> Minimum | None:
            return Finisher(lands, pool).finish(choices, keep_theta_a=True)

        def deepest(
            lands: Sequence[Landscape], plan: Effort, starts: Sequence[Sequence[Working]]
        ) -> Choices:
            return at_cell(
                search(lands, plan, seed, pool, grid=(theta_a,), starts=starts).pooled, 0
            )

        fixed = deepest(confined, EFFORTS[effort].scaled(_HELD_SHARE), starts)
        released = None
        if total(fixed) < math.inf:
            ends = let_go(free, [band[0][1] for band in fixed])
            released = finished(free, refine_theta_a(free, ends, pool))
        alike = (fit.model, fit.form) == (paper.model, PAPERS)
        known = [nearest_solutions(fit, k, (theta_a, theta_a)) for k in range(len(bands)) if alike]
        return PaperSolution(
            pulsar=pulsar,
            phase_shift=shift,
            held=finished(confined, fixed),
            released=released,
            at_published_theta_a=finished(
                free, deepest(free, EFFORTS[effort].along_theta_a(), known)
            ),
            simulated=any(data.simulated for data in bands),
            effort=effort,
            seed=seed,
        )


def phase_shift(
    lands: Sequence[Landscape],
    theirs: Sequence[BandParameters],
    theta_a_deg: float,
    near: float | None = None,
) -> float:
    """The shift that puts the data's peaks at the paper's t1 and t2, and the bridge between them.

    The published beam shapes are rounded too coarsely to give profiles to correlate with.
    """
    shifts, score = np.arange(-0.5, 0.5, 0.001), np.zeros(1000)
    for land, band in zip(lands, theirs, strict=True):
        derived = derive(band, theta_a_deg)
        between = np.linspace(derived.t1, derived.t2, 21)
        phases = shifts[:, None] + np.append(between, np.linspace(derived.t2, derived.t1 + 1, 21))
        rate = land.excess(math.tau * phases, land.floor) / land.noise
        bridge = rate[:, 5:16].mean(axis=1) - rate[:, 26:37].mean(axis=1)
        score += rate[:, 0] + rate[:, 20] + 2 * bridge
    if near is not None:
        score[np.abs((shifts - near + 0.5) % 1 - 0.5) > 1.5 * _PHASE_FREEDOM] = -np.inf
    return round(float(shifts[np.argmax(score)]), 3)


def _held_geometry(band: BandParameters, paper: Published) -> Held:
    """Within the rounding of the tables, and with the phase zero near that of `band`."""
    ends = []
    for sign in (-1, 1):
        moved = {name: getattr(band, name) + sign * paper.rounding[name] for name in _HELD}
        moved["sigma_ver"] = max(moved["sigma_ver"], 0)
        ends.append(to_working(replace(band, **moved), paper.theta_a_deg, paper.model))
    low, high = np.sort(ends, axis=0).view(Working)
    origin, freedom = (low.origin + high.origin) / 2, math.tau * _PHASE_FREEDOM
    ranges = {k: (low[k], high[k]) for k in map(place_of, _HELD)}
    ranges[place_of("t0")] = origin - freedom, origin + freedom
    return lambda _: ranges


def _published_start(band: BandParameters, paper: Published, land: Landscape) -> Working:
    """The paper's whole solution, scaled to these counts."""
    with np.errstate(all="ignore"):
        peak = beam_counts(land.data.edges, band, paper.theta_a_deg, paper.model, 4).max()
    height = land.excess(land.phases, land.floor).max()
    ln_n0 = math.log(height) - math.log(np.clip(np.nan_to_num(peak), 1e-300, 1e300))
    x = to_working(
        replace(band, ln_n0=ln_n0, background=land.floor), paper.theta_a_deg, paper.model
    )
    return land.clip(x, x.theta_a)
