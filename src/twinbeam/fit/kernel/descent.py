"""Descent on one band's deviance, within limits.

Each trial step re-solves the linear coefficients (`projection`), and one that gains less than
promised is bent once by the model's measured departure from linearity: geodesic acceleration,
with the trial as its finite difference. A parameter whose two limits are equal is frozen.
"""

import math
from typing import NamedTuple

import numpy as np

from twinbeam.fit.kernel import problem, statistic
from twinbeam.fit.kernel.algebra import factorise, solve
from twinbeam.fit.kernel.curvature import linearise
from twinbeam.fit.kernel.levenberg import Descent, Stopping, levenberg_marquardt
from twinbeam.fit.kernel.penalty import Penalty, residual
from twinbeam.fit.kernel.problem import Problem
from twinbeam.fit.kernel.projection import node_stride, project
from twinbeam.model.kernel.compiler import entry, inner, pasted
from twinbeam.model.kernel.profile import part, predict, trace
from twinbeam.model.kernel.simd import add_row, dot_row, store, zeros
from twinbeam.model.kernel.slot import PAPERS_SIZE
from twinbeam.model.kernel.workspace import ADDED_LANES, LANES, RATE_LANES, Array, Works


class _State(NamedTuple):
    x: Array
    lower: Array
    upper: Array
    works: Works
    band: Problem
    penalty: Penalty


@inner
def _objective(x: Array, state: _State) -> float:
    """The deviance and the penalties, with x's model in the workspaces."""
    total = statistic.deviance(state.works[0].expected, state.band.bins)
    for k in range(state.penalty.residuals.size):
        total += residual(k, x, state.works, state.penalty) ** 2
    return total if total < math.inf else math.inf


@inner
def _plan_step(x: Array, lower: Array, upper: Array, damping: float, band: Problem) -> float:
    """Set STEP, and return the gain in deviance that it promises.

    A parameter that would end outside its limits is pinned to the limit, and the rest are solved
    for again, since they must make up for it.
    """
    size = x.size
    fisher, metric = band.matrices[problem.FISHER], band.matrices[problem.METRIC]
    factor, downhill = band.matrices[problem.FACTOR], fisher[size]
    step, free = band.vectors[problem.STEP], band.vectors[problem.FREE]
    pinned = band.vectors[problem.PINNED]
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
def _value_after(which: np.intp, state: _State) -> float:
    """Set TRIAL to the end of STEP or of BENT_STEP, and return the objective there."""
    x, lower, upper, works, band, _ = state
    size, width, step = x.size, works[0].width, band.vectors[which]
    trial = band.vectors[problem.TRIAL][:size]
    for i in range(size):
        trial[i] = min(max(x[i] + step[i], lower[i]), upper[i])
        if not abs(trial[i]) < 1e100:
            return math.inf
    trace(trial, works)
    for pair in range(len(works)):
        work, nodes, first = works[pair], band.nodes[pair], pair * width
        target, base = nodes[problem.TARGET], nodes[problem.BASE_LN_RATE]
        sampled = range(np.uint64(0), np.uint64(base.size), np.uint64(node_stride(work)))
        own = add_row(band.vectors, which, first, 1.0, zeros(RATE_LANES))
        for i in sampled:
            target[i] = base[i] + dot_row(work.slopes, i, 0, own)
        if width > PAPERS_SIZE:
            more = add_row(band.vectors, which, first + PAPERS_SIZE, 1.0, zeros(ADDED_LANES))
            for i in sampled:
                target[i] += dot_row(work.slopes, i, PAPERS_SIZE, more)
        least, most = part(lower, pair, width), part(upper, pair, width)
        project(part(trial, pair, width), least, most, work, band, nodes)
    predict(trial, works)
    return _objective(trial, state)


@inner
def _bend_step(size: int, works: Works, band: Problem) -> None:
    """Set BENT_STEP, to bring the trial's counts back to those that STEP was planned for."""
    step, pull = band.vectors[problem.STEP], band.vectors[problem.PULL]
    whole, misses = works[0], band.bins[statistic.EXCESS]
    for k in range(misses.size):
        misses[k] = band.bins[problem.BASE_EXPECTED, k] - whole.expected[k]
    for column in range(0, size, LANES):
        planned = add_row(band.vectors, problem.STEP, column, 1.0, zeros(LANES))
        for k in range(misses.size):
            misses[k] += dot_row(whole.jacobian, k, column, planned)
    for k in range(misses.size):
        misses[k] *= band.bins[problem.FISHER_WEIGHT, k]
    for column in range(0, size, LANES):
        total = zeros(LANES)
        for k in range(misses.size):
            total = add_row(whole.jacobian, k, column, misses[k], total)
        store(band.vectors, problem.PULL, column, total)
    solve(band.matrices[problem.FACTOR], size, pull)
    for i in range(size):
        band.vectors[problem.BENT_STEP, i] = step[i] + pull[i]


@pasted
def _linearise(state: _State, _value: float) -> bool:
    linearise(state.x, state.works, state.band, state.penalty)
    return True


@pasted
def _try_step(state: _State, now: float, damping: float) -> tuple[float, float, int]:
    """Try STEP, and its bent form if it gains less than a quarter of its promise."""
    promised = _plan_step(state.x, state.lower, state.upper, damping, state.band)
    straight = _value_after(np.intp(problem.STEP), state)
    if not now - promised / 4 < straight < 10 * now + 1e4:
        return straight, promised, 1
    _bend_step(state.x.size, state.works, state.band)
    bent = _value_after(np.intp(problem.BENT_STEP), state)
    if straight < min(bent, now):
        return _value_after(np.intp(problem.STEP), state), promised, 3
    return bent, promised, 2


@pasted
def _accept(state: _State) -> None:
    for i in range(state.x.size):
        state.x[i] = state.band.vectors[problem.TRIAL, i]
    for k in range(state.penalty.residuals.size):
        state.penalty.residuals[k] = residual(k, state.x, state.works, state.penalty)


_minimise = pasted(levenberg_marquardt(_linearise, _try_step, _accept))


@entry
def descend(
    x: Array,
    lower: Array,
    upper: Array,
    works: Works,
    band: Problem,
    penalty: Penalty,
    damping: float,
    stop: Stopping,
) -> Descent:
    """Improve x in place.

    An x outside its limits first moves inside, the other parameters following so as to keep the
    profile: that is how a solution is carried along ΘA.
    """
    trace(x, works)
    predict(x, works)
    for k in range(penalty.residuals.size):
        penalty.constants[k] += penalty.residuals[k] - residual(k, x, works, penalty)
    state = _State(x, lower, upper, works, band, penalty)
    value = _objective(x, state)
    if value == math.inf:
        return Descent(value, damping, False, 0)
    for i in range(x.size):
        if not lower[i] <= x[i] <= upper[i]:
            value = math.inf
    return _minimise(state, value, damping, stop)
