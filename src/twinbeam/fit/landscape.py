"""One band's likelihood at the several resolutions that a search works at, within limits."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Literal, Self

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit import limits
from twinbeam.fit.curves import Curves
from twinbeam.fit.kernel.levenberg import Descent, Stopping
from twinbeam.fit.kernel.penalty import Penalty
from twinbeam.fit.likelihood import BandLikelihood
from twinbeam.fit.merging import merge_bins, smoothed
from twinbeam.fit.statistic import deviance
from twinbeam.model.equations import SUB_BEAMS, relative_widths
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.parameters import MODELS, Model
from twinbeam.model.working import Working

Level = Literal["sketch", "rough", "coarse", "fine", "smooth", "check", "exact"]
"""Beam curves are matched on `sketch`, and descents go from `rough` over `coarse` to `fine`. Their
ends are scored on `check`, and the chosen ones polished on `exact`. These use every bin, as does
`smooth`, which is enough for beams without the terms that can make a flare."""

Held = Callable[[float], limits.Ranges]
"""Gives, for a ΘA, ranges for some working parameters."""

_SKETCH_CELLS = 40
_ROUGH_BINS, _ROUGH_CELLS = 40, 64
_COARSE_BINS, _COARSE_CELLS = 80, 160
_FINE_BINS = 1000
_WINDOW = 5
"""A descent's progress is judged over this many iterations."""
_OVERHEAD = 50
"""The part of an evaluation's work that does not grow with the bins and nodes, in their units."""
_SPIKE = 4.0
"""A sub-beam whose rate is this many times its bin's total is a spike that no bin resolves."""

ANOMALY = np.linspace(0, math.tau, _SKETCH_CELLS + 1)
"""E at the nodes on which `Landscape.follow` takes its target."""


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
        admits: Callable[[Working], bool] | None = None,
    ) -> None:
        """With a `quiet` phase, Beam1 must be the beam whose photons come first after it.

        A solution must also pass `admits`, which serves for limits that no box can hold.

        A search looks for solutions of this `form`. The methods take single pairs of it too.
        """
        self.data, self.model, self.held, self._admits = data, model, held, admits
        self.form, self.sub_beams, self.quiet = form, sub_beams, quiet
        self.has_extras = bool(form.added) or model not in MODELS
        """Whether a pair has parameters beyond the paper's."""
        theta_a_deg = form.fixed.get("theta_a_deg")
        self.theta_a_range = (
            limits.THETA_A_RANGE if theta_a_deg is None else (math.radians(theta_a_deg),) * 2
        )
        self._boxes: dict[tuple[float, int], limits.Box] = {}
        self.spent = 0.0
        self.phases = math.tau * data.centres
        self._turn = np.append(self.phases, self.phases[0] + math.tau)
        bins, pairs, self.smooth = data.counts.size, form.pairs, smoothed(data)
        self.floor = float(np.quantile(self.smooth, 0.05))
        self.peak_phase = float(self.phases[np.argmax(self.smooth)])
        cells = int(np.clip(0.77 * bins, 384, 768))
        self._sizes: dict[Level, tuple[int, int]] = {
            "sketch": (_COARSE_BINS, _SKETCH_CELLS),
            "rough": (pairs * _ROUGH_BINS, _ROUGH_CELLS + 32 * (pairs - 1)),
            "coarse": (pairs * _COARSE_BINS, _COARSE_CELLS + 64 * (pairs - 1)),
            "fine": (_FINE_BINS, cells),
            "smooth": (bins, 3 * cells),
            # No multiple of `fine`, so that a spike between its nodes cannot hide again.
            "check": (bins, 4 * cells + 2),
            "exact": (bins, 24 * cells + 6),
        }
        self.merges_fine_bins = bins > _FINE_BINS
        self._levels: dict[tuple[Level, int], BandLikelihood] = {}
        self.noise = self.likelihood("fine", 1).noise
        self.flat_deviance = deviance(data, data.counts.mean() * relative_widths(data.edges))

    def twin(self) -> Self:
        """The same landscape, with arrays and a count of work of its own."""
        twin = copy(self)
        twin.spent, twin._levels = 0.0, {}
        return twin

    def holding(self, held: Held) -> Self:
        """The same, with these limits in place of its own. The two share their scratch space."""
        other = copy(self)
        other.held, other._boxes = held, {}
        return other

    def showing(self, rates: Array, floor: float) -> Self:
        """The same, for making a start that looks like another profile. Its work is not counted."""
        other = copy(self)
        other.smooth, other.floor = rates, floor
        return other

    def likelihood(self, level: Level, pairs: int = 0) -> BandLikelihood:
        """By default for as many pairs as the form has."""
        key = level, pairs or self.form.pairs
        if key not in self._levels:
            size, cells = self._sizes[level]
            bins = merge_bins(self.data, self.smooth, size)
            form = replace(self.form, pairs=key[1])
            self._levels[key] = BandLikelihood(bins, self.model, form, cells, self.sub_beams)
        return self._levels[key]

    def box(self, theta_a: float, pairs: int = 0) -> limits.Box:
        """The limits at this ΘA."""
        key = float(theta_a), pairs or self.form.pairs
        if key not in self._boxes:
            # Which of two pairs a single one is to be is not known, so nothing holds it yet.
            held = self.held(key[0]) if self.held and key[1] == self.form.pairs else {}
            self._boxes[key] = limits.box(self.form, self.model, *key, held, self.data.gaussian)
        return self._boxes[key]

    def clip(self, x: Working, theta_a: float) -> Working:
        box = self.box(theta_a, x.pair_count)
        if self.held or self.form.fixed:
            limits.turn_towards(x := x.copy(), box)
        return limits.clip(x, box)

    def _count(self, likelihood: BandLikelihood, pairs: int, evaluations: int) -> None:
        size = pairs * (likelihood.bins.counts.size + likelihood.cells + 1) + _OVERHEAD
        self.spent += 2 + evaluations * size / (_COARSE_BINS + _COARSE_CELLS + _OVERHEAD)

    def descend(
        self,
        level: Level,
        x: Working,
        iterations: int,
        *,
        theta_a: float | None = None,
        damping: float = 100.0,
        tolerance: float = 0.03,
        goal: float = math.inf,
        patience: float = 1.0,
        penalty: Penalty | None = None,
        instead: tuple[Array, Array] | None = None,
    ) -> Descent:
        """Improve x in place, at its own ΘA or after carrying it to `theta_a`.

        The other keywords are those of `Stopping` and of `BandLikelihood.descend`.
        """
        likelihood = self.likelihood(level, pairs := x.pair_count)
        box = self.box(x.theta_a if theta_a is None else theta_a, pairs)
        if self.held or self.form.fixed:
            limits.turn_towards(x, box)
        stop = Stopping(iterations, tolerance, _WINDOW, float(goal), patience)
        end = likelihood.descend(x, box, damping, stop, penalty, instead)
        self._count(likelihood, pairs, 1 + end.work)
        return end

    def deviance(self, level: Level, x: Working) -> float:
        likelihood = self.likelihood(level, pairs := x.pair_count)
        self._count(likelihood, pairs, 1)
        return likelihood.deviance(x)

    def expected(self, level: Level, x: Working) -> Array:
        likelihood = self.likelihood(level, pairs := x.pair_count)
        self._count(likelihood, pairs, 1)
        return likelihood.expected(x)

    def curves(self, level: Level, x: Working) -> list[Curves]:
        self.expected(level, x)
        return self.likelihood(level, x.pair_count).curves(x)

    def resolved_deviance(self, level: Level, x: Working) -> float:
        """The deviance, or infinity if x fits a bin's noise with a spike far narrower than it."""
        quiet, likelihood = self.quiet, self.likelihood(level, x.pair_count)
        if self._admits and not self._admits(x):
            return math.inf
        if quiet is not None and not all(pair.fluxes(quiet)[1] for pair in self.curves("check", x)):
            return math.inf
        expected, edges = self.expected(level, x), self.data.edges
        rates = expected / relative_widths(edges) - min(x.background, 0)
        allowed = (rates + self.noise) * (_SPIKE * self.sub_beams)
        if any(pair.exceed(allowed, edges) for pair in likelihood.curves(x)):
            return math.inf
        return likelihood.deviance_of(expected)

    def carry(self, level: Level, x: Working, theta_a: float) -> Working | None:
        """Follow x's minimum to another ΘA, in steps of at most 2°. None if it is lost."""
        x = x.copy()
        steps = math.ceil(abs(theta_a - x.theta_a) / math.radians(2.01))
        for stop in np.linspace(x.theta_a, theta_a, steps + 1)[1:]:
            if self.descend(level, x, 4, theta_a=stop, damping=1.0).value == math.inf:
                return None
        return x

    def rates(self, x: Working) -> Array:
        """x's profile at the band's own phases."""
        edges = self.likelihood("fine", x.pair_count).bins.edges
        rates = self.expected("fine", x) / relative_widths(edges)
        return np.interp(self.phases, math.pi * (edges[1:] + edges[:-1]), rates, period=math.tau)

    def follow(self, candidates: Working, theta_a: float, target: Array) -> Working:
        """As `BandLikelihood.follow`, for one vector or for rows, and within the limits."""
        candidates = self.clip(candidates if candidates.ndim > 1 else candidates[None], theta_a)
        self.spent += 12 + 0.2 * len(candidates)
        return self.likelihood("sketch", 1).follow(candidates, self.box(theta_a, 1), target)

    def excess(self, phases: Array, background: float) -> Array:
        """The smoothed profile above a background, kept positive."""
        excess = np.maximum(self.smooth - background, 0.3 * self.noise)
        turn = self._turn
        phases = turn[0] + (phases - turn[0]) % math.tau
        return np.interp(phases, turn, np.concatenate([excess, excess[:1]]))
