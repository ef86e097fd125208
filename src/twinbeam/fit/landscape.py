"""One band's deviance, at the several resolutions that a search works at."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import Literal, NamedTuple, Self

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit import limits
from twinbeam.fit.bounds import held_by_form
from twinbeam.fit.kernel import problem as of
from twinbeam.fit.kernel.descent import descend
from twinbeam.fit.kernel.problem import Problem, make_problem, set_counts
from twinbeam.fit.kernel.projection import follow_target
from twinbeam.fit.kernel.tether import BY_FLUX, LENGTH
from twinbeam.fit.merging import merge_bins, smoothed
from twinbeam.fit.statistic import deviance, variance_scale
from twinbeam.model.equations import SUB_BEAMS, relative_widths
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Works, pair_width
from twinbeam.model.kernel.profile import evaluate
from twinbeam.model.parameters import Model
from twinbeam.model.working import pairs_of, workspaces

Level = Literal["sketch", "rough", "coarse", "fine", "check", "exact"]
"""Beam curves are matched on `sketch`, and descents go from `rough` over `coarse` to `fine`. Their
ends are scored on `check`, and the chosen ones polished on `exact`. The last two use every bin."""

Held = Callable[[float], Mapping[int, tuple[float, float]]]
"""Gives, for a ΘA, ranges for some working parameters. Equal ends freeze one."""

_SKETCH_CELLS = 40
_ROUGH_BINS, _ROUGH_CELLS = 40, 64
_COARSE_BINS, _COARSE_CELLS = 80, 160
_FINE_BINS = 1000
_OVERHEAD = 50
"""The part of an evaluation's work that does not grow with the bins and nodes, in their units."""
_SPIKE = 4.0
"""A sub-beam whose rate is this many times its bin's total is a spike that no bin resolves."""

ANOMALY = np.linspace(0, math.tau, _SKETCH_CELLS + 1)
"""E at the nodes on which `Landscape.follow` takes its target."""


class Descent(NamedTuple):
    deviance: float
    damping: float
    converged: bool


class Fluxes(NamedTuple):
    """Each has a row for each pair."""

    shares: Array
    """Of the pulsed counts, for both its beams."""
    in_order: list[bool]
    """Whether its first beam's photons come first, as `twinbeam.model.canonical` has it."""


def _origins(pair: Array) -> tuple[float, float]:
    return pair[at.ORIGIN], pair[at.ORIGIN] + math.pi + pair[at.LAG]


def _turn_towards(x: Array, lower: Array, upper: Array) -> None:
    """Add whole turns to the angles that have limits, to bring them nearest to those."""
    firsts = range(0, lower.size, pair_width(lower.size))
    for angle in (first + own for first in firsts for own in (at.LEAD, at.ORIGIN)):
        if math.isfinite(middle := float(lower[angle]) / 2 + float(upper[angle]) / 2):
            x[..., angle] -= math.tau * np.round((x[..., angle] - middle) / math.tau)


class Landscape:
    """Counts the work done on it. Its arrays are scratch space, so one thread uses it at a time."""

    def __init__(
        self,
        data: Phaseogram,
        model: Model,
        held: Held | None = None,
        *,
        form: Form = PAPERS,
        sub_beams: int = SUB_BEAMS,
        quiet: float | None = None,
    ) -> None:
        """With a `quiet` phase, Beam1 must be the beam whose photons come first after it.

        A search looks for solutions of this `form`. The methods take single pairs of it too.
        """
        self.data, self.model, self.held = data, model, held
        self.form, self.sub_beams, self.quiet = form, sub_beams, quiet
        self.width = at.WIDE_SIZE if form.is_wide(model) else at.SIZE
        self.size, pairs = form.pairs * self.width, form.pairs
        self._limited = bool(held) or self.width > at.SIZE or form != Form(pairs)
        theta_a_deg = form.fixed.get("theta_a_deg")
        self.theta_a_range = (
            limits.THETA_A_RANGE if theta_a_deg is None else (math.radians(theta_a_deg),) * 2
        )
        self._boxes: dict[tuple[float, int], tuple[Array, Array]] = {}
        self.spent = 0.0
        self.phases = math.tau * data.centres
        self._turn = np.append(self.phases, self.phases[0] + math.tau)
        self._scale = variance_scale(data)
        bins, self.smooth = data.counts.size, smoothed(data)
        self.floor = float(np.quantile(self.smooth, 0.05))
        self.peak_phase = float(self.phases[np.argmax(self.smooth)])
        cells = int(np.clip(0.77 * bins, 384, 768))
        self._sizes: dict[Level, tuple[int, int]] = {
            "sketch": (_COARSE_BINS, _SKETCH_CELLS),
            "rough": (pairs * _ROUGH_BINS, _ROUGH_CELLS + 32 * (pairs - 1)),
            "coarse": (pairs * _COARSE_BINS, _COARSE_CELLS + 64 * (pairs - 1)),
            "fine": (_FINE_BINS, cells),
            # No multiple of the last, so that a spike between its nodes cannot hide again.
            "check": (bins, 4 * cells + 2),
            "exact": (bins, 24 * cells + 6),
        }
        self.merges_fine_bins = bins > _FINE_BINS
        self._levels: dict[tuple[Level, int], tuple[Works, Problem]] = {}
        self.noise = self._level("fine", self.width)[1].noise
        self.flat_deviance = deviance(data, data.counts.mean() * relative_widths(data.edges))

    def twin(self) -> Self:
        """The same landscape, with arrays and a count of work of its own."""
        twin = copy(self)
        twin.spent, twin._levels = 0.0, {}
        return twin

    def holding(self, held: Held) -> Self:
        """The same, with these limits in place of its own. The two share their scratch space."""
        other = copy(self)
        other.held, other._limited, other._boxes = held, True, {}
        return other

    def showing(self, rates: Array, floor: float) -> Self:
        """The same, for making a start that looks like another profile. Its work is not counted."""
        other = copy(self)
        other.smooth, other.floor = rates, floor
        return other

    def box(self, theta_a: float, size: int = 0) -> tuple[Array, Array]:
        """The usual limits at this ΘA, narrowed by the form and for what is held."""
        size = size or self.size
        if not self._limited:
            return limits.box(theta_a, size)
        if (theta_a, size) not in self._boxes:
            own = held_by_form(self.form, self.model, theta_a)
            held = {first + k: own[k] for first in range(0, size, self.width) for k in own}
            # Which of two pairs a single one is to be is not known, so nothing holds it yet.
            held |= self.held(theta_a) if self.held and size == self.size else {}
            ranges = np.array(limits.box(theta_a, size))
            for index, ends in held.items():
                ranges[:, index] = ends
            lower, upper = limits.clip(ranges, theta_a)
            # The limit on γ is one of convenience, and a given solution may lie beyond it.
            speeds = slice(at.SPEED, None, self.width)
            lower[speeds], upper[speeds] = np.maximum((lower, upper), ranges)[:, speeds]
            self._boxes[theta_a, size] = lower, upper
        return self._boxes[theta_a, size]

    def clip(self, x: Array, theta_a: float) -> Array:
        lower, upper = self.box(theta_a, x.shape[-1])
        if self._limited:
            _turn_towards(x := x.copy(), lower, upper)
        return np.minimum(np.maximum(x, lower), upper)

    def _level(self, level: Level, size: int) -> tuple[Works, Problem]:
        if (level, size) not in self._levels:
            bins, cells = self._sizes[level]
            edges, counts, scale = merge_bins(self.data, self._scale, self.smooth, bins)
            works = workspaces(self.model, edges, cells, self.sub_beams, size)
            self._levels[level, size] = works, make_problem(works, counts, scale)
        return self._levels[level, size]

    def descend(
        self,
        level: Level,
        x: Array,
        iterations: int,
        *,
        theta_a: float | None = None,
        damping: float = 100.0,
        tolerance: float = 0.03,
        goal: float = math.inf,
        patience: float = 1.0,
        springs: Array | None = None,
    ) -> Descent:
        """Improve x in place, at its own ΘA or after carrying it to `theta_a`.

        For each row (a, b) of `springs`, the square of a·x - b is added to the deviance.
        """
        works, problem = self._level(level, x.size)
        if springs is not None:
            problem = problem._replace(springs=springs)
        lower, upper = self.box(float(x[at.VIEW] if theta_a is None else theta_a), x.size)
        if self._limited:
            _turn_towards(x, lower, upper)
        deviance, damping, converged, cost = descend(
            x, lower, upper, works, problem, iterations, damping, tolerance, float(goal), patience
        )
        size = len(works) * (works[0].expected.size + works[0].points)
        self.spent += 2 + cost * (size + _OVERHEAD) / (_COARSE_BINS + _COARSE_CELLS + _OVERHEAD)
        return Descent(deviance, damping, converged)

    def deviance(self, level: Level, x: Array) -> float:
        return self.descend(level, x, 0).deviance

    def resolved_deviance(self, level: Level, x: Array) -> float:
        """The deviance, or infinity if x fits a bin's noise with a spike far narrower than it."""
        if self.quiet is not None and not all(self.beam_fluxes(x, self.quiet).in_order):
            return math.inf
        deviance = self.deviance(level, x)
        works = self._level(level, x.size)[0]
        allowed = works[0].expected / relative_widths(self.data.edges) + self.noise
        allowed *= _SPIKE * self.sub_beams
        for pair, work in zip(pairs_of(x), works, strict=True):
            mean, edges = work.nodes[at.MEAN_ANOMALY, : work.points], work.edges
            seen, rates = (mean >= 0) & (mean <= math.tau), work.nodes[at.RATE].reshape(2, -1)
            for origin, rate in zip(_origins(pair), rates, strict=True):
                phases = mean[seen] + (edges[0] + (origin - edges[0]) % math.tau)
                phases[phases.searchsorted(edges[-1]) :] -= math.tau
                if (rate[seen] > allowed[edges[1:-1].searchsorted(phases)]).any():
                    return math.inf
        return deviance

    def carry(self, level: Level, x: Array, theta_a: float) -> Array | None:
        """Follow x's minimum to another ΘA, in steps of at most 2°. None if it is lost."""
        x = x.copy()
        steps = math.ceil(abs(theta_a - x[at.VIEW]) / math.radians(2.01))
        for stop in np.linspace(x[at.VIEW], theta_a, steps + 1)[1:]:
            if self.descend(level, x, 4, theta_a=stop, damping=1.0).deviance == math.inf:
                return None
        return x

    def beam_curves(self, x: Array) -> tuple[Array, Array]:
        """M along the part of the grid that is seen, and each beam's ln C there."""
        self.deviance("coarse", x)
        work = self._level("coarse", x.size)[0][0]
        seen = slice(int(work.lookup[0]), work.points - int(work.lookup[0]))
        mean = work.nodes[at.MEAN_ANOMALY, seen].copy()
        return mean, work.nodes[at.LN_RATE].reshape(2, -1)[:, seen].copy()

    def beam_fluxes(self, x: Array, quiet: float) -> Fluxes:
        self.deviance("check", x)
        fluxes, in_order = [], []
        for pair, work in zip(pairs_of(x), self._level("check", x.size)[0], strict=True):
            mean = np.clip(work.nodes[at.MEAN_ANOMALY, : work.points], 0, math.tau)
            rates, middles = work.nodes[at.RATE].reshape(2, -1), (mean[1:] + mean[:-1]) / 2
            counts = (rates[:, 1:] + rates[:, :-1]) * (mean[1:] - mean[:-1]) + 1e-100
            shifts, times = math.sqrt(pair[at.SPREAD]) * work.heights - math.tau * quiet, []
            for origin, own in zip(_origins(pair), counts, strict=True):
                offsets = (origin + shifts) % math.tau
                wrapped = sum(own[k:].sum() for k in middles.searchsorted(math.tau - offsets))
                within = (own * middles).sum() - math.tau * wrapped / offsets.size
                times.append(offsets.mean() + within / own.sum())
            fluxes.append(counts.sum(axis=1))
            in_order.append(bool(times[0] <= times[1]))
        return Fluxes(np.array(fluxes) / np.sum(fluxes), in_order)

    def rates(self, x: Array) -> Array:
        """x's profile at the band's own phases."""
        self.deviance("fine", x)
        work = self._level("fine", x.size)[0][0]
        middles = (work.edges[1:] + work.edges[:-1]) / 2
        rates = work.expected / relative_widths(work.edges / math.tau)
        return np.interp(self.phases, middles, rates, period=math.tau)

    def linear_model(self, x: Array) -> tuple[Array, Array]:
        """The expected counts in the data's own bins, and their Jacobian."""
        works = self._level("check", x.size)[0]
        evaluate(x, works, True)
        return works[0].expected.copy(), works[0].jacobian[:, : x.size].copy()

    def pull(self, x: Array, slopes: Array, by_flux: float, beams: Array, length: float) -> float:
        """Descend with a spring of this length on slopes·x + by_flux ln(F/G), in place.

        F is the flux of the `beams` that are marked 1, and G that of the rest.
        Return the share of that length by which the spring gave way.
        """
        problem = self._level("fine", x.size)[1]
        tether = problem.vectors[of.TETHER]
        tether[: x.size], tether[BY_FLUX], problem.tethered[:] = slopes, by_flux, beams
        self.deviance("fine", x)
        tether[LENGTH] = problem.stretch[0] + length
        self.descend("fine", x, 25, damping=1.0, tolerance=0.1)
        self.deviance("fine", x)
        tether[:] = 0
        return 1 + float(problem.stretch[0]) / length

    def follow(self, candidates: Array, theta_a: float, target: Array) -> Array:
        """Fit each row's linear coefficients to two curves of ln C; return the best row."""
        [work], problem = self._level("sketch", self.width)
        candidates = self.clip(np.atleast_2d(candidates), theta_a)
        misses = np.empty(len(candidates))
        problem.nodes[0, of.TARGET] = target.ravel()
        follow_target(candidates, *self.box(theta_a, self.width), work, problem, misses)
        self.spent += 12 + 0.2 * misses.size
        return candidates[np.fmin(misses, np.inf).argmin()].copy()

    def excess(self, phases: Array, background: float) -> Array:
        """The smoothed profile above a background, kept positive."""
        excess = np.maximum(self.smooth - background, 0.3 * self.noise)
        turn = self._turn
        phases = turn[0] + (phases - turn[0]) % math.tau
        return np.interp(phases, turn, np.concatenate([excess, excess[:1]]))

    def coarse_data(self) -> tuple[Array, Array]:
        """The counts and the precision 1/s of the coarse bins."""
        bins = self._level("coarse", self.size)[1].bins
        return bins[of.COUNTS].copy(), bins[of.PRECISION].copy()

    def coarse_expected(self, x: Array) -> Array:
        self.deviance("coarse", x)
        return self._level("coarse", x.size)[0][0].expected.copy()

    @contextmanager
    def pretending(self, counts: Array, precision: Array) -> Iterator[None]:
        """Put other data in the coarse bins for a while, to draw a solution out of its basin."""
        problem, real = self._level("coarse", self.size)[1], self.coarse_data()
        set_counts(problem, counts, precision)
        try:
            yield
        finally:
            set_counts(problem, *real)
