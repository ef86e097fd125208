"""The Levenberg-Marquardt method, with Nielsen's (1999) rule for the damping.

A problem supplies its own linear algebra. The result runs as Python, or compiled if the three
functions that it was made from are.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

Problem = TypeVar("Problem")


class Stopping(NamedTuple):
    iterations: int
    tolerance: float
    window: int = 1
    """A descent has converged when this many iterations gain less than `tolerance`."""
    goal: float = math.inf
    patience: float = 1.0
    """It gives up when this many more windows at the present rate would not reach `goal`."""
    dampings: tuple[float, float] = (1e-6, 1e12)
    """The least after a step has failed, and the most that is tried."""


class Descent(NamedTuple):
    value: float
    damping: float
    converged: bool
    work: int
    """In evaluations. A linearisation counts as two."""


def levenberg_marquardt(
    linearise: Callable[[Problem, float], bool],
    try_step: Callable[[Problem, float, float], tuple[float, float, int]],
    accept: Callable[[Problem], None],
) -> Callable[[Problem, float, float, Stopping], Descent]:
    """Make a minimiser. It takes the problem, its present value, a first damping and when to stop.

    `linearise(problem, value)` returns whether a step is worth trying. `try_step(problem, value,
    damping)` returns the value at the step's end, the gain that it promised and the evaluations
    that it took. `accept(problem)` moves there. From an infinite value, any step is accepted.
    """

    def minimise(problem: Problem, value: float, damping: float, stop: Stopping) -> Descent:
        earlier, work = value, 0
        for iteration in range(1, stop.iterations + 1):
            work += 2
            if not linearise(problem, value):
                return Descent(value, damping, True, work)
            before, growth = value, 4.0
            while True:
                value, promised, evaluations = try_step(problem, before, damping)
                work += evaluations
                if value < before or before == math.inf:
                    break
                damping, growth = max(damping, stop.dampings[0]) * growth, 2 * growth
                if damping > stop.dampings[1]:
                    return Descent(before, 1.0, True, work)
            accept(problem)
            if value == math.inf:
                break
            if before < math.inf:
                gain_ratio = (before - value) / max(promised, 1e-9)
                damping *= max(1 / 3, 1 - (2 * gain_ratio - 1) ** 3)
            if iteration % stop.window == 0:
                progress, earlier = earlier - value, value
                if progress < stop.tolerance:
                    return Descent(value, damping, True, work)
                if value - stop.patience * progress > stop.goal:
                    break
        return Descent(value, damping, False, work)

    return minimise
