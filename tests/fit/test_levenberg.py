"""The one Levenberg-Marquardt method, as plain Python, against SciPy's."""

import numpy as np
import pytest
from scipy.optimize import least_squares

from twinbeam.fit.kernel.levenberg import Stopping, levenberg_marquardt

TIMES = np.linspace(0, 4, 30)


class Decay:
    def __init__(self, seed):
        self.data = 3 * np.exp(-0.7 * TIMES) + np.random.default_rng(seed).normal(0, 0.05, 30)
        self.x = np.array([0.1, 3.0])

    def misses(self, x):
        return self.data - x[0] * np.exp(-x[1] * TIMES)

    def linearise(self, _value):
        slopes = np.exp(-self.x[1] * TIMES) * [np.ones(30), -self.x[0] * TIMES]
        self.curvature, self.downhill = slopes @ slopes.T, slopes @ self.misses(self.x)
        return True

    def try_step(self, _value, damping):
        step = np.linalg.solve(self.curvature + damping * np.eye(2), self.downhill)
        self.trial = self.x + step
        promised = step @ (2 * self.downhill - self.curvature @ step)
        return np.sum(self.misses(self.trial) ** 2), promised, 1

    def accept(self):
        self.x = self.trial


def descended(problem, stop):
    minimise = levenberg_marquardt(Decay.linearise, Decay.try_step, Decay.accept)
    return minimise(problem, np.sum(problem.misses(problem.x) ** 2), 1.0, stop)


@pytest.mark.parametrize("seed", range(5))
def test_it_reaches_scipys_minimum(seed):
    end = descended(problem := Decay(seed), Stopping(100, 1e-12))
    theirs = least_squares(problem.misses, [1, 1])
    assert end.converged
    assert problem.x == pytest.approx(theirs.x, rel=1e-5)
    assert end.value == pytest.approx(2 * theirs.cost)


def test_it_gives_up_on_a_goal_that_is_out_of_reach():
    end = descended(Decay(0), Stopping(100, 1e-12, goal=-1e3))
    assert not end.converged
    assert end.work < descended(Decay(0), Stopping(100, 1e-12)).work / 3
