"""Descent for bands that share more than ΘA.

With the shared values held, each band descends by itself. So Gauss-Newton steps in those values
alone suffice, on the slopes that are left once a band's own parameters have made up what they can.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twinbeam.fit.kernel.levenberg import Stopping, levenberg_marquardt
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import clear_of_limits
from twinbeam.fit.statistic import variances
from twinbeam.model.equations import Array
from twinbeam.model.parameters import PREFIXES
from twinbeam.model.working import Working, is_storable, place_of


class Tied(NamedTuple):
    deviances: list[float]
    xs: list[Working]

    @property
    def deviance(self) -> float:
        return sum(self.deviances)


def unexplained(columns: Array, others: Array) -> Array:
    """What is left of `columns` by a least-squares fit of the `others`."""
    others = others / np.maximum(np.linalg.norm(others, axis=0), 1e-300)
    return np.asarray(columns - others @ np.linalg.lstsq(others, columns, rcond=1e-12)[0])


class Ties:
    """The shared values are ΘA and then the working parameters at `places`."""

    def __init__(self, lands: Sequence[Landscape]) -> None:
        self.lands = lands
        theta_a, *others = (form := lands[0].form).common
        names = (prefix + name for prefix in PREFIXES[: form.pairs] for name in others)
        self.places = [place_of(name) for name in (theta_a, *names)]

    def held(self, values: Array) -> list[Landscape]:
        pins = {k: (v, v) for k, v in zip(self.places[1:], values[1:].tolist(), strict=True)}
        return [land.holding(lambda _: pins) for land in self.lands]

    def within_limits(self, values: Array) -> Array:
        theta_a = float(np.clip(values[0], *self.lands[0].theta_a_range))
        lower, upper = self.lands[0].box(theta_a)
        return np.asarray(np.clip(values, lower[self.places], upper[self.places]))

    def move(self, start: Tied, values: Array, iterations: int = 10) -> Tied:
        """Each band follows to these shared values. Its deviance is infinite if it is lost."""
        values, xs, deviances = self.within_limits(values), [x.copy() for x in start.xs], []
        for land, x in zip(self.held(values), xs, strict=True):
            land.descend("fine", x, iterations, theta_a=float(values[0]), damping=1.0)
            sound = x.theta_a == values[0] and is_storable(x, land.model)
            deviances.append(land.resolved_deviance("check", x) if sound else math.inf)
        return Tied(deviances, xs)

    def descend(self, now: Tied, iterations: int, frozen: int | None = None) -> Tied:
        """`frozen` is the position of a shared value that must stay."""
        if now.deviance == math.inf:
            return now
        descent = _Descent(self, now, np.arange(len(self.places)) != frozen)
        _minimise(descent, now.deviance, 100.0, Stopping(iterations, 0.03, dampings=(1.0, 1e8)))
        return descent.now

    def linearised(self, now: Tied) -> tuple[Array, Array]:
        """The Fisher matrix of the shared values, and the way down."""
        parts = []
        for land, x in zip(self.held(now.xs[0][self.places]), now.xs, strict=True):
            expected, jacobian = land.likelihood("check").linear_model(x)
            jacobian.theta_a = jacobian.pairs.theta_a.sum(axis=1)
            noise = np.sqrt(variances(land.data, expected + 1e-3))[:, None]
            columns = np.column_stack([jacobian[:, self.places], land.data.counts - expected])
            own = clear_of_limits(x, land.box(x.theta_a))
            parts.append(unexplained(columns / noise, jacobian[:, own] / noise))
        products = (left := np.vstack(parts)).T @ left
        return products[:-1, :-1], products[:-1, -1]


class _Descent:
    def __init__(self, ties: Ties, now: Tied, free: np.ndarray) -> None:
        self._ties, self._free = ties, free
        self.now = self._trial = now

    def linearise(self, _deviance: float) -> bool:
        self._values = values = self.now.xs[0][self._ties.places]
        fisher, downhill = self._ties.linearised(self.now)
        # A value that a limit stops is left out, or the others could not make up for it.
        moving = self._free & (
            self._ties.within_limits(values + 1e-6 * np.sign(downhill)) != values
        )
        self._fisher, self._downhill = fisher * np.outer(moving, moving), downhill * moving
        return True

    def try_step(self, _deviance: float, damping: float) -> tuple[float, float, int]:
        fisher, downhill = self._fisher, self._downhill
        step = np.linalg.solve(fisher + damping * np.eye(downhill.size), downhill)
        self._trial = self._ties.move(self.now, self._values + step)
        return self._trial.deviance, step @ (2 * downhill - fisher @ step), 1

    def accept(self) -> None:
        self.now = self._trial


_minimise = levenberg_marquardt(_Descent.linearise, _Descent.try_step, _Descent.accept)
