"""Descent for bands that share more than ΘA.

With the shared values held, each band descends by itself. So Gauss-Newton steps in those values
alone suffice, on the slopes that are left once a band's own parameters have made up what they can.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twinbeam.fit.bounds import shared_places
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import clear_of_limits
from twinbeam.fit.statistic import variance_scale
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Array
from twinbeam.model.working import is_storable


class Tied(NamedTuple):
    deviances: list[float]
    xs: list[Array]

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
        self.places = [at.VIEW, *shared_places(lands[0].form, lands[0].width)]

    def held(self, values: Array) -> list[Landscape]:
        pins = {k: (v, v) for k, v in zip(self.places[1:], values[1:].tolist(), strict=True)}
        return [land.holding(lambda _: pins) for land in self.lands]

    def within_limits(self, values: Array) -> Array:
        theta_a = float(np.clip(values[0], *self.lands[0].theta_a_range))
        lower, upper = self.lands[0].box(theta_a)
        return np.clip(values, lower[self.places], upper[self.places])

    def move(self, start: Tied, values: Array, iterations: int = 10) -> Tied:
        """Each band follows to these shared values. Its deviance is infinite if it is lost."""
        values, xs, deviances = self.within_limits(values), [x.copy() for x in start.xs], []
        for land, x in zip(self.held(values), xs, strict=True):
            land.descend("fine", x, iterations, theta_a=float(values[0]), damping=1.0)
            sound = x[at.VIEW] == values[0] and is_storable(x, land.model)
            deviances.append(land.resolved_deviance("check", x) if sound else math.inf)
        return Tied(deviances, xs)

    def descend(self, now: Tied, iterations: int, frozen: int | None = None) -> Tied:
        """`frozen` is the position of a shared value that must stay."""
        damping, free = 100.0, np.arange(len(self.places)) != frozen
        for _ in range(iterations if now.deviance < math.inf else 0):
            values, (fisher, downhill) = now.xs[0][self.places], self._linearise(now)
            # A value that a limit stops is left out, or the others could not make up for it.
            moving = free & (self.within_limits(values + 1e-6 * np.sign(downhill)) != values)
            matrix = fisher[np.ix_(moving, moving)]
            while True:
                step = np.zeros(values.size)
                step[moving] = np.linalg.solve(
                    matrix + damping * np.eye(moving.sum()), downhill[moving]
                )
                if (trial := self.move(now, values + step)).deviance < now.deviance:
                    break
                if (damping := 12 * damping) > 1e8:
                    return now
            gain, now, damping = now.deviance - trial.deviance, trial, damping / 4
            if gain < 0.03:
                break
        return now

    def _linearise(self, now: Tied) -> tuple[Array, Array]:
        parts = []
        for land, x in zip(self.held(now.xs[0][self.places]), now.xs, strict=True):
            expected, jacobian = land.linear_model(x)
            jacobian[:, at.VIEW] = jacobian[:, at.VIEW :: land.width].sum(axis=1)
            noise = np.sqrt((expected + 1e-3) * variance_scale(land.data))[:, None]
            columns = np.column_stack([jacobian[:, self.places], land.data.counts - expected])
            own = clear_of_limits(x, land.box(x[at.VIEW]))
            parts.append(unexplained(columns / noise, jacobian[:, own] / noise))
        products = (left := np.vstack(parts)).T @ left
        return products[:-1, :-1], products[:-1, -1]
