"""From the archives to finished minima: ΘA refined, the grid made fine, the equations checked."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from twinbeam.fit import limits
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import BandFit, Minimum
from twinbeam.fit.search.archive import Archive
from twinbeam.fit.statistic import deviance
from twinbeam.model.canonical import order_beams
from twinbeam.model.equations import expected_counts
from twinbeam.model.parameters import BandParameters
from twinbeam.model.working import Working, exchange_angles, from_working, is_storable

Scored = tuple[float, Working]
Choices = list[list[Scored]]
"""For each band, solutions at one ΘA, best first."""

_THETA_A_STEPS_DEG = (3, 1.5, 0.75, 0.35, 0.15)
_CARRIED = 3
_AGREEMENT = 0.15
"""Two ways of integrating over the bins must give a band's deviance to within this."""


def at_cell(archives: Sequence[Archive], cell: int) -> Choices:
    return [[(entry.deviance, entry.x) for entry in archive.cells[cell]] for archive in archives]


def total(choices: Choices) -> float:
    return sum(band[0][0] if band else math.inf for band in choices)


def refine_theta_a(
    lands: Sequence[Landscape],
    choices: Choices,
    pool: Executor,
    within: tuple[float, float] | None = None,
) -> Choices:
    """Step along ΘA, with ever shorter steps, while the joint deviance falls."""
    theta_a, within = choices[0][0][1].theta_a, within or lands[0].theta_a_range

    def moved_to(new_theta_a: float) -> Choices:
        return list(pool.map(carry_all, lands, choices, [new_theta_a] * len(lands)))

    choices = min(moved_to(theta_a), choices, key=total)
    for step in np.radians(_THETA_A_STEPS_DEG):
        for direction in (1, -1):
            start = theta_a
            while (new_theta_a := np.clip(theta_a + direction * step, *within)) != theta_a:
                moved = moved_to(new_theta_a)
                if not total(moved) < total(choices) - 0.01:
                    break
                theta_a, choices = new_theta_a, moved
            if theta_a != start:
                break
    return choices


def let_go(lands: Sequence[Landscape], starts: Sequence[Working]) -> Choices:
    """Descend from each band's start. It stays as a spare, should the descent end in a spike."""
    released = []
    for land, start in zip(lands, starts, strict=True):
        x = start.copy()
        land.descend("fine", x, 2000, damping=100.0, tolerance=0.01)
        pairs = [(land.resolved_deviance("check", each), each) for each in (x, start)]
        released.append(sorted(pairs, key=lambda pair: pair[0]))
    return released


def carry_all(land: Landscape, solutions: list[Scored], theta_a: float) -> list[Scored]:
    """The best few of a band's solutions, at another ΘA."""
    carried = []
    for score, old in solutions[:_CARRIED]:
        if score < solutions[0][0] + 5 and (x := land.carry("fine", old, theta_a)) is not None:
            land.descend("check", x, 30, damping=1.0, tolerance=0.01)
            if is_storable(x, land.model):
                carried.append((land.resolved_deviance("check", x), x))
    return sorted((pair for pair in carried if pair[0] < math.inf), key=lambda pair: pair[0])


class Finisher:
    """Turns choices into minima. Candidates share most of their bands, so it remembers those."""

    def __init__(self, lands: Sequence[Landscape], pool: Executor) -> None:
        self._lands, self._pool = lands, pool
        self._known: dict[bytes, tuple[float, BandFit] | None] = {}

    def finish(
        self, choices: Choices, *, keep_theta_a: bool = False, keep_names: bool = False
    ) -> Minimum | None:
        """Each band's best solution that the literal equations bear out, in canonical form."""
        land = self._lands[0]
        plain = land.form.pairs == 1 and not (land.has_extras or land.form.fixed)
        if len(choices) == 1 and plain and not keep_theta_a:
            choices = [[(score, _larger_theta_a(x)) for score, x in choices[0]]]
        finished = [pair for pair in self._pool.map(self._band, self._lands, choices) if pair]
        if len(finished) < len(choices):
            return None
        theta_a_deg, bands = finished[0][0], [band for _, band in finished]
        if keep_names or land.form.names_the_beams:
            return Minimum(theta_a_deg, tuple(bands))
        ordered = order_beams([b.parameters for b in bands], theta_a_deg, land.model, land.quiet)
        pairs = zip(bands, ordered, strict=True)
        return Minimum(theta_a_deg, tuple(replace(band, parameters=new) for band, new in pairs))

    def _band(self, land: Landscape, solutions: list[Scored]) -> tuple[float, BandFit] | None:
        key = b"%d " % self._lands.index(land) + b"".join(x.tobytes() for _, x in solutions)
        if key not in self._known:
            self._known[key] = finish_band(land, solutions)
        return self._known[key]


def _larger_theta_a(x: Working) -> Working:
    """One band alone cannot tell ΘA from θC. Call the larger ΘA, where the limits allow."""
    twin = exchange_angles(x)
    theta_a = twin.theta_a
    allowed = (
        x.theta_a < theta_a < limits.THETA_A_RANGE[1]
        and (limits.clip(twin, limits.usual_box(theta_a, signed=True)) == twin).all()
    )
    return twin if allowed else x


def finish_band(land: Landscape, solutions: list[Scored]) -> tuple[float, BandFit] | None:
    for x, converged in _polished(land, solutions):
        kernel_deviance = land.resolved_deviance("exact", x)
        if kernel_deviance == math.inf or not is_storable(x, land.model):
            continue
        theta_a_deg, parameters = math.degrees(x.theta_a), from_working(x, land.model)
        literal = literal_deviance(land, parameters, theta_a_deg, kernel_deviance)
        # Otherwise the beam has a flare that the kernel missed, and so never judged as a spike.
        if literal is not None and abs(literal - kernel_deviance) < 2 * _AGREEMENT:
            at_limit = limits.names_at_limit(x, land.box(x.theta_a))
            return theta_a_deg, BandFit.of(land.data, parameters, literal, converged, at_limit)
    return None


def _polished(land: Landscape, solutions: list[Scored]) -> Iterator[tuple[Working, bool]]:
    """Each solution fully polished and then, in case that has grown a spike, as it came."""
    for _, start in solutions:
        x = start.copy()
        land.descend("check", x, 500, damping=1.0, tolerance=1e-3)
        yield x, land.descend("exact", x, 60, damping=1.0, tolerance=3e-3).converged
        yield start, False


def literal_deviance(
    land: Landscape, band: BandParameters, theta_a_deg: float, kernel_deviance: float
) -> float | None:
    """The deviance by the paper's equations, or None if it hangs on how the bins are sampled."""
    data, previous = land.data, kernel_deviance
    samples = int(np.clip(200_000 // data.counts.size, 8, 200))
    for count in (samples, 5 * samples + 1):
        expected = expected_counts(data.edges, band, theta_a_deg, land.model, count, land.sub_beams)
        if not np.isfinite(expected).all():  # A flare between the kernel's nodes can overflow.
            return None
        literal = deviance(data, expected)
        if abs(literal - previous) < _AGREEMENT:
            return literal
        previous = literal
    return None
