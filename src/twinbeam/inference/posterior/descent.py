"""Descent in the shared geometry, with the bands' shapes projected out."""

import math

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.kernel.levenberg import Stopping, levenberg_marquardt
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points
from twinbeam.inference.posterior.space import ERROR, SPEED, Space

_METRIC: dict[str, float] = {"theta_a": 6, "theta_c": 2, "theta_q": 6, "speed": 10}
_METRIC |= {"ln_radius": 3, "lag": 1, "origin": 0.2, "ln_spread": 2}
"""The squared length of a unit step, which the damping acts on."""
_HELD = 1e12
"""A curvature that makes the other coordinates step as if one were fixed."""


def least_curvature(space: Space) -> Array:
    """That of the priors which are flat within limits."""
    return np.diag(
        space.each(theta_a=3, theta_c=2, theta_q=1, speed=8, origin=0.3)[space.geometric]
    )


class _Descent:
    def __init__(self, likelihood: MarginalLikelihood, heat: float) -> None:
        self._likelihood, self._heat, space = likelihood, heat, likelihood.space
        self._metric, self._least = space.each(**_METRIC)[space.geometric], least_curvature(space)
        self.point: Points

    def linearise(self, _cost: float) -> bool:
        space, [y] = self._likelihood.space, self.point.y
        [curvature], [self._downhill], [self._drifts] = self._likelihood.linearised(
            self.point, self._heat
        )
        (low, high), downhill = space.inside, np.insert(self._downhill, ERROR, 0)
        blocked, walls = np.where(downhill > 0, y > high - 1e-9, y < low + 1e-9), np.zeros(y.size)
        walls[SPEED] = np.where(blocked[SPEED], _HELD, 0)
        self._curvature = curvature + self._least + np.diag(walls[space.geometric])
        return True

    def try_step(self, cost: float, damping: float) -> tuple[float, float, int]:
        space, curvature, y = self._likelihood.space, self._curvature, self.point.y.copy()
        metric = np.diag(self._metric + 1e-3 * curvature.diagonal())
        step = np.linalg.solve(curvature + damping * metric, self._downhill)
        y[0, space.geometric] += step
        drift = np.einsum("j,jbs->bs", step, self._drifts)
        u = self.point.u + drift / max(np.linalg.norm(drift, axis=1).max() / 2, 1)
        self._trial = self._likelihood.at(space.clip(y), u, 2, heat=self._heat, below=cost + 3)
        return self._trial.cost[0], step @ (2 * self._downhill - curvature @ step), 1

    def accept(self) -> None:
        self.point = self._trial


_minimise = levenberg_marquardt(_Descent.linearise, _Descent.try_step, _Descent.accept)


def descend(
    likelihood: MarginalLikelihood,
    points: Points,
    iterations: int,
    heat: float,
    goal: float = math.inf,
) -> Points:
    """Improve each point in place, until it gains little, or too little to reach `goal`."""
    descent = _Descent(likelihood, heat)
    stop = Stopping(iterations, 0.3, window=2, goal=goal, patience=4.0, dampings=(1.0, 1e5))
    for one in np.flatnonzero(np.isfinite(points.cost))[:, None]:
        descent.point = points[one]
        _minimise(descent, descent.point.cost[0], 10.0, stop)
        points[one] = descent.point
    return points
