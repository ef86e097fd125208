"""The published solution: the paper's geometry held, and its beam shape refitted to our data.

Nothing here depends on the config's seed or effort, and nothing found here reaches the free fit.
docs/paper.md describes the method.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.anchor import Anchor
from twinbeam.fit.effort import Effort
from twinbeam.fit.landscape import Landscape, Level
from twinbeam.fit.local import scaled_to_counts, up_to_own_speed, without_search
from twinbeam.fit.polish import as_it_stands
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.fit.search.rounds import search
from twinbeam.fit.search.starts import draw_shapes, mean_anomaly
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.geometry_errors import geometry_errors
from twinbeam.inference.paper.geometry_search import held_geometry, phase_shift
from twinbeam.inference.paper.reproduction import Reproduction
from twinbeam.inference.paper.tables import CITATION, Published, published
from twinbeam.model.form import PAPERS
from twinbeam.model.parameters import MODELS, BandParameters, Model, derive
from twinbeam.model.working import Working, from_working, is_storable, to_working

_DRAWN, _TRIED = 256, 12
"""Of the points within the tables' rounding, those that fit best are descended from."""
_SHAPE_SEARCH = Effort(12, 2e4, 6e4, refined_cells=1, other_minima=0)
_REDRAWN, _LET_GO = 24, 3
_THETA_A_STEP, _MOST_THETA_A_STEPS = math.radians(2), 10


def reproduce(
    bands: Sequence[Phaseogram], pulsar: str
) -> tuple[dict[Model, FitResult], Reproduction]:
    """A fit for each beam shape, and what else the paper's claims are judged by."""
    paper = published(pulsar)
    theta_a_deg, [other] = paper.theta_a_deg, set(MODELS) - {paper.model}
    theirs = [paper.bands[k] for k in paper.columns([data.meta.get("emin_gev") for data in bands])]

    def free(model: Model) -> list[Landscape]:
        fast = (up_to_own_speed(band, PAPERS) for band in theirs)
        return [Landscape(data, model, held) for data, held in zip(bands, fast, strict=True)]

    shift = phase_shift(free(paper.model), theirs, theta_a_deg)
    lands, xs, searched = [], [], []
    for own, band in zip(free(paper.model), theirs, strict=True):
        band = replace(band, t0=band.t0 + phase_shift([own], [band], theta_a_deg, near=shift))
        lands.append(own.holding(held_geometry(band, paper)))
        x, was_searched = _refit(lands[-1], band, paper)
        xs.append(x)
        searched.append(was_searched)

    held = Minimum(theta_a_deg, tuple(map(as_it_stands, lands, xs)))
    let_go = {model: _let_go(lands, xs, free(model)) for model in MODELS}
    origins = {
        paper.model: (held, f"the geometry of {CITATION} is held, and the beam shape refitted"),
        other: (let_go[other], f"downhill from the geometry of {CITATION}, with the other shape"),
    }
    fits = {m: without_search(bands, m, origins[m][0], "published", origins[m][1]) for m in MODELS}
    own_shape = min(let_go[paper.model], held, key=lambda minimum: minimum.deviance)
    errors = geometry_errors(free(paper.model), held)
    record = Reproduction(
        pulsar, shift, searched, own_shape.deviance, own_shape.theta_a_deg, errors
    )
    return fits, record


def _refit(land: Landscape, band: BandParameters, paper: Published) -> tuple[Working, bool]:
    """The solution, and whether its shape had to be searched."""
    anchor, starts = Anchor.at_shape(land, band), _within_rounding(land, band, paper)
    if paper.tables_give_a_start:
        plain = [x.copy() for x in starts[: _TRIED // 3]]
        for x in plain:
            land.descend("fine", x, 500, tolerance=0.01)
        best = min(map(anchor.descend, starts + plain), key=anchor.cost)
        if anchor.cost(best) < math.inf:
            return best, False
    derived = derive(band, paper.theta_a_deg)
    divided = _Divided.of(land, partial(_makes_the_bridge, paper.model, (derived.t1, derived.t2)))
    with ThreadPoolExecutor(1) as pool:
        grid = (float(starts[0].theta_a),)
        finds = search([divided], _SHAPE_SEARCH, 0, pool, grid=grid, starts=[starts])
    minima = [entry.x for [each] in (finds.pooled, *finds.searches) for entry in each.cells[0]]
    anchor = Anchor.at_shape(divided, band)
    return min(map(anchor.descend, minima or starts), key=anchor.cost), True


def _within_rounding(land: Landscape, band: BandParameters, paper: Published) -> list[Working]:
    """Any point within the rounding may be the authors' own, and their profiles differ widely."""
    values, halves = band.flat(), paper.rounding | {"t0": 0.005}
    starts = []
    for steps in np.random.default_rng(0).uniform(-1, 1, (_DRAWN, len(halves))):
        moved = {k: values[k] + step * halves[k] for k, step in zip(halves, steps, strict=True)}
        moved["sigma_ver"] = abs(moved["sigma_ver"])
        x = to_working(band.with_flat(moved), paper.theta_a_deg, paper.model)
        starts.append(scaled_to_counts(land, land.clip(x, x.theta_a)))
    return sorted(starts, key=partial(land.deviance, "coarse"))[:_TRIED]


def _makes_the_bridge(model: Model, pulses: tuple[float, float], x: Working) -> bool:
    if not is_storable(x, model):
        return False
    features = Features(from_working(x, model), math.degrees(x.theta_a), model, pulses)
    return features.bridge_share() > 0.5


class _Divided(Landscape):
    """Admits only solutions that divide the profile between the beams as the paper does."""

    admits: Callable[[Working], bool]

    @classmethod
    def of(cls, land: Landscape, admits: Callable[[Working], bool]) -> "_Divided":
        divided = cls(land.data, land.model, land.held)
        divided.admits = admits
        return divided

    def resolved_deviance(self, level: Level, x: Working) -> float:
        deviance = super().resolved_deviance(level, x)
        return deviance if deviance < math.inf and self.admits(x) else math.inf


def _let_go(held: Sequence[Landscape], xs: Sequence[Working], free: Sequence[Landscape]) -> Minimum:
    """Draw the held solution's beams with the shape of `free`, and free the geometry locally.

    Both shapes go through the same steps, so that their deviances can be compared.
    """
    anchors = [Anchor.at_geometry(land, x) for land, x in zip(free, xs, strict=True)]
    now = [
        min(map(anchor.descend, _redrawn(land, x, anchor.land.model)), key=anchor.cost)
        for anchor, land, x in zip(anchors, held, xs, strict=True)
    ]

    def cost(each: Sequence[Working]) -> float:
        return sum(anchor.cost(x) for anchor, x in zip(anchors, each, strict=True))

    for way in (1, -1):
        for _ in range(_MOST_THETA_A_STEPS):
            theta_a = float(np.clip(now[0].theta_a + way * _THETA_A_STEP, *free[0].theta_a_range))
            carried = [land.carry("fine", x, theta_a) for land, x in zip(free, now, strict=True)]
            moved = [a.descend(x) for a, x in zip(anchors, carried, strict=True) if x is not None]
            if len(moved) < len(now) or not cost(moved) < cost(now) - 1:
                break
            now = moved
    return Minimum(math.degrees(now[0].theta_a), tuple(map(as_it_stands, free, now)))


def _redrawn(land: Landscape, x: Working, model: Model) -> list[Working]:
    """Of shapes that draw x's two beams under the same geometry, those that fit best."""
    known, ln_rates = land.curves("coarse", x)[0].seen()
    target = np.array([np.interp(mean_anomaly(x), known, curve) for curve in ln_rates])
    other, rng = Landscape(land.data, model, land.held), np.random.default_rng(0)
    ends = [x] if model == land.model else []
    for _ in range(_REDRAWN):
        rows = x[None].repeat(16, axis=0)
        rows.norm = rows.index = 0
        draw_shapes(rows, model, rng)
        ends.append(start := other.follow(rows, x.theta_a, target))
        other.descend("fine", start, 200)
    return sorted(ends, key=Anchor.at_geometry(other, x).cost)[:_LET_GO]
