"""The likelihood of one band's counts, at one resolution: every fit reaches the data through it."""

from typing import NamedTuple, cast

import numpy as np

from twinbeam.fit.curves import Curves
from twinbeam.fit.kernel import statistic
from twinbeam.fit.kernel.descent import descend
from twinbeam.fit.kernel.levenberg import Descent, Stopping
from twinbeam.fit.kernel.penalty import Penalty
from twinbeam.fit.kernel.problem import TARGET, make_problem
from twinbeam.fit.kernel.projection import follow_target
from twinbeam.fit.limits import Box
from twinbeam.model.equations import SUB_BEAMS, Array
from twinbeam.model.form import Form
from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.profile import evaluate, evaluate_alike
from twinbeam.model.kernel.workspace import workspaces
from twinbeam.model.parameters import Model
from twinbeam.model.working import Working

_NO_PENALTY = Penalty(np.zeros(0), np.zeros((0, 0)))


class Bins(NamedTuple):
    edges: Array
    counts: Array
    scale: Array
    """Each bin's variance over its counts: 1 for Poisson counts. If `gaussian`, the variance."""
    gaussian: bool = False


class BandLikelihood:
    """Its arrays are scratch space, so one thread uses it at a time."""

    def __init__(
        self, bins: Bins, model: Model, form: Form, cells: int, sub_beams: int = SUB_BEAMS
    ) -> None:
        """The model is worked out on a grid of `cells` steps in E."""
        self.bins, self.cells = bins, cells
        if form.fixed.get("sigma_ver") == 0:  # The sub-beams coincide.
            sub_beams = 1
        self._works = workspaces(model, bins.edges, cells, sub_beams, form.pairs, form.added)
        self._problem = make_problem(self._works, bins.counts, bins.scale, bins.gaussian)
        self.noise = self._problem.noise
        # The kernel's vector leaves out the slots that this form has no use for.
        self._used = np.flatnonzero(
            np.tile(np.arange(slot.SIZE) < self._works[0].width, form.pairs)
        )

    def _packed(self, x: Array) -> Array:
        return np.asarray(x).take(self._used, axis=-1)

    def expected(self, x: Working) -> Array:
        evaluate(self._packed(x), self._works, False)
        return self._works[0].expected.copy()

    def expected_alike(self, xs: Working) -> Array:
        """For rows that differ only in the beam shape and the background."""
        expected = np.empty((len(xs), self.bins.counts.size))
        evaluate_alike(self._packed(xs), self._works, expected)
        return expected

    def deviance(self, x: Working) -> float:
        return self.deviance_of(self.expected(x))

    def deviance_of(self, expected: Array) -> float:
        return statistic.deviance(expected, self._problem.bins)

    def linear_model(self, x: Working) -> tuple[Array, Working]:
        """The expected counts, and their Jacobian."""
        evaluate(self._packed(x), self._works, True)
        jacobian = np.zeros((self.bins.counts.size, x.size))
        jacobian[:, self._used] = self._works[0].jacobian[:, : self._used.size]
        return self._works[0].expected.copy(), jacobian.view(Working)

    def gradient(self, x: Working, expected: Array) -> Array:
        """Of the deviance. x's `expected` counts may come from a finer grid than their slopes."""
        jacobian = self.linear_model(x)[1]
        if self.bins.gaussian:
            return np.asarray(2 * (expected - self.bins.counts) / self.bins.scale @ jacobian)
        ratio = self.bins.counts / np.maximum(expected, 1e-300)
        return np.asarray(2 * (1 - ratio) / self.bins.scale @ jacobian)

    def curves(self, x: Working) -> list[Curves]:
        """Each pair's beams along the grid. x must be the last vector that was evaluated."""
        return [
            Curves(
                pair,
                work.nodes[node.MEAN_ANOMALY, : work.points],
                work.nodes[node.RATE].reshape(2, -1),
                work.nodes[node.LN_RATE].reshape(2, -1),
                work.heights,
            )
            for pair, work in zip(x.pairs, self._works, strict=True)
        ]

    def descend(
        self,
        x: Working,
        box: Box,
        damping: float,
        stop: Stopping,
        penalty: Penalty | None = None,
        instead: tuple[Array, Array] | None = None,
    ) -> Descent:
        """Improve x in place. `instead` gives other counts, and their precisions 1/s."""
        problem, packed, ends = self._problem, self._packed(x), np.asarray(box)
        lower, upper = ends[0].take(self._used), ends[1].take(self._used)
        if instead:
            bins = statistic.make_bins(*instead, len(problem.bins), self.bins.gaussian)
            problem = problem._replace(bins=bins)
        if penalty:
            constants = np.zeros(penalty.residuals.size)
            penalty = penalty._replace(slopes=self._packed(penalty.slopes), constants=constants)
        end = descend(
            packed, lower, upper, self._works, problem, penalty or _NO_PENALTY, damping, stop
        )
        values = np.asarray(x)
        values[:] = ends[0]
        values[self._used] = packed
        return end

    def follow(self, candidates: Working, box: Box, target: Array) -> Working:
        """Fit each row's linear coefficients to two curves of ln C; return the best row."""
        misses, (lower, upper) = np.empty(len(candidates)), np.asarray(box)
        self._problem.nodes[0, TARGET] = target.ravel()
        follow_target(np.asarray(candidates), lower, upper, self._works[0], self._problem, misses)
        return cast(Working, candidates[np.fmin(misses, np.inf).argmin()].copy())
