"""Levenberg-Marquardt descent on the deviance, within limits.

Each trial step re-solves the linear coefficients (`projection`), and one that gains less than
promised is bent once by the model's measured departure from linearity: geodesic acceleration,
with the trial as its finite difference. A parameter whose two limits are equal is frozen.
"""

import math

import numpy as np

from twinbeam.fit.kernel import problem as of
from twinbeam.fit.kernel.algebra import factorise, solve
from twinbeam.fit.kernel.curvature import linearise
from twinbeam.fit.kernel.problem import Problem
from twinbeam.fit.kernel.projection import node_stride, project
from twinbeam.fit.kernel.tether import spring_energy, stretch
from twinbeam.model.kernel.compiler import entry, inner
from twinbeam.model.kernel.elementary import log
from twinbeam.model.kernel.layout import LANES, RATE_LANES, SIZE, Array, Works
from twinbeam.model.kernel.profile import part, predict, trace
from twinbeam.model.kernel.simd import add_row, dot_row, store, zeros

_WINDOW = 5
"""Progress is judged over this many iterations."""


@inner
def _deviance(x: Array, works: Works, problem: Problem) -> float:
    counts, precision = problem.bins[of.COUNTS], problem.bins[of.PRECISION]
    ln_counts, expected = problem.bins[of.LN_COUNTS], works[0].expected
    excess, total = problem.bins[of.EXCESS], 0.0
    # A sum in a fixed order cannot be vectorised, so the logarithms have a loop of their own.
    for k in range(counts.size):
        excess[k] = expected[k] - counts[k] + counts[k] * (ln_counts[k] - log(expected[k]))
    for k in range(counts.size):
        total += precision[k] * excess[k]
    total = 2 * total + stretch(x, works, problem) ** 2 + spring_energy(x, problem)
    return total if total < 2e30 else math.inf


@inner
def _plan_step(x: Array, lower: Array, upper: Array, damping: float, problem: Problem) -> float:
    """Set STEP, and return the gain in deviance that it promises.

    A parameter that would end outside its limits is pinned to the limit, and the rest are solved
    for again, since they must make up for it.
    """
    size = x.size
    fisher, metric = problem.matrices[of.FISHER], problem.matrices[of.METRIC]
    factor, downhill = problem.matrices[of.FACTOR], fisher[size]
    step, free = problem.vectors[of.STEP], problem.vectors[of.FREE]
    pinned = problem.vectors[of.PINNED]
    for i in range(size):
        blocked = x[i] >= upper[i] if downhill[i] > 0 else x[i] <= lower[i]
        pinned[i] = min(max(x[i], lower[i]), upper[i]) - x[i]
        free[i] = not blocked and pinned[i] == 0.0
    for _ in range(4):
        for i in range(size):
            step[i] = downhill[i]
            for j in range(i + 1):
                factor[j, i] = fisher[i, j] + damping * metric[i, j]
        for i in range(size):
            if pinned[i] != 0.0:
                for j in range(size):
                    step[j] -= factor[min(i, j), max(i, j)] * pinned[i]
        for i in range(size):
            factor[i, i] *= free[i] * (1 + 1e-14)
        factorise(factor, size)
        solve(factor, size, step)
        inside = True
        for i in range(size):
            if not free[i]:
                step[i] = pinned[i]
            elif not lower[i] <= x[i] + step[i] <= upper[i]:
                step[i] = pinned[i] = (upper[i] if step[i] > 0 else lower[i]) - x[i]
                free[i], inside = 0.0, False
        if inside:
            break
    gain = 0.0
    for i in range(size):
        slope = 2 * downhill[i] - fisher[i, i] * step[i]
        for j in range(i):
            slope -= 2 * fisher[i, j] * step[j]
        gain += slope * step[i]
    return gain


@inner
def _try_step(
    x: Array, which: np.intp, lower: Array, upper: Array, works: Works, problem: Problem
) -> float:
    """Set TRIAL to the end of STEP or of BENT_STEP, and return the deviance there."""
    size, width, step = x.size, x.size // len(works), problem.vectors[which]
    trial = problem.vectors[of.TRIAL][:size]
    for i in range(size):
        trial[i] = min(max(x[i] + step[i], lower[i]), upper[i])
        if not abs(trial[i]) < 1e100:
            return math.inf
    trace(trial, works)
    for pair in range(len(works)):
        work, nodes, first = works[pair], problem.nodes[pair], pair * width
        target, base = nodes[of.TARGET], nodes[of.BASE_LN_RATE]
        sampled = range(np.uint64(0), np.uint64(base.size), np.uint64(node_stride(work)))
        own = add_row(problem.vectors, which, first, 1.0, zeros(RATE_LANES))
        for i in sampled:
            target[i] = base[i] + dot_row(work.slopes, i, 0, own)
        if width > SIZE:
            more = add_row(problem.vectors, which, first + SIZE, 1.0, zeros(8))
            for i in sampled:
                target[i] += dot_row(work.slopes, i, SIZE, more)
        least, most = part(lower, pair, width), part(upper, pair, width)
        project(part(trial, pair, width), least, most, work, problem, nodes)
    predict(trial, works)
    return _deviance(trial, works, problem)


@inner
def _bend_step(size: int, works: Works, problem: Problem) -> None:
    """Set BENT_STEP, to bring the trial's counts back to those that STEP was planned for."""
    step, pull = problem.vectors[of.STEP], problem.vectors[of.PULL]
    whole, misses = works[0], problem.bins[of.EXCESS]
    for k in range(misses.size):
        misses[k] = problem.bins[of.BASE_EXPECTED, k] - whole.expected[k]
    for column in range(0, size, LANES):
        planned = add_row(problem.vectors, of.STEP, column, 1.0, zeros(LANES))
        for k in range(misses.size):
            misses[k] += dot_row(whole.jacobian, k, column, planned)
    for k in range(misses.size):
        misses[k] *= problem.bins[of.FISHER_WEIGHT, k]
    for column in range(0, size, LANES):
        total = zeros(LANES)
        for k in range(misses.size):
            total = add_row(whole.jacobian, k, column, misses[k], total)
        store(problem.vectors, of.PULL, column, total)
    solve(problem.matrices[of.FACTOR], size, pull)
    for i in range(size):
        problem.vectors[of.BENT_STEP, i] = step[i] + pull[i]


@inner
def _best_trial(
    x: Array, now: float, hope: float, lower: Array, upper: Array, works: Works, problem: Problem
) -> tuple[float, int]:
    """Try STEP, and its bent form if it ends above `hope`; give the deviance and trials made."""
    straight = _try_step(x, np.intp(of.STEP), lower, upper, works, problem)
    if not hope < straight < 10 * now + 1e4:
        return straight, 1
    _bend_step(x.size, works, problem)
    bent = _try_step(x, np.intp(of.BENT_STEP), lower, upper, works, problem)
    if straight < min(bent, now):
        return _try_step(x, np.intp(of.STEP), lower, upper, works, problem), 3
    return bent, 2


@entry
def descend(
    x: Array,
    lower: Array,
    upper: Array,
    works: Works,
    problem: Problem,
    iterations: int,
    damping: float,
    tolerance: float,
    goal: float,
    patience: float,
) -> tuple[float, float, bool, int]:
    """Improve x in place. Return the deviance, the damping, convergence, and the work done.

    It has converged when a window of iterations gains less than `tolerance`, and gives up when
    `patience` more windows at the present rate would not reach `goal`. An x outside its limits
    first moves inside, the other parameters following so as to keep the profile: that is how a
    solution is carried along ΘA. Work is counted in evaluations; a Jacobian is two. With no
    iterations, this leaves the model of x in the workspaces.
    """
    trace(x, works)
    predict(x, works)
    deviance, cost = _deviance(x, works, problem), 1
    outside, size = False, x.size
    for i in range(size):
        outside |= not lower[i] <= x[i] <= upper[i]
    earlier = math.inf if outside else deviance
    for iteration in range(iterations):
        if deviance == math.inf:
            break
        linearise(x, works, problem)
        cost += 2
        now, growth = (math.inf if outside else deviance), 4.0
        while True:
            gain = _plan_step(x, lower, upper, damping, problem)
            deviance, trials = _best_trial(x, now, now - gain / 4, lower, upper, works, problem)
            cost += trials
            if deviance < now or outside:
                break
            damping = max(damping, 1e-6) * growth
            growth *= 2
            if damping > 1e12:
                return now, 1.0, True, cost
        if not outside:
            damping *= max(1 / 3, 1 - (2 * (now - deviance) / max(gain, 1e-9) - 1) ** 3)
        outside = False
        for i in range(size):
            x[i] = problem.vectors[of.TRIAL, i]
        if iteration % _WINDOW == _WINDOW - 1:
            progress, earlier = earlier - deviance, deviance
            if progress < tolerance:
                return deviance, damping, True, cost
            if deviance - patience * progress > goal:
                break
    return deviance, damping, False, cost
