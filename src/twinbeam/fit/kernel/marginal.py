"""The likelihood of a geometry, with the bands' shapes and the model's error integrated out.

A Levenberg-Marquardt descent finds the most probable u (`bands`), and Laplace's method gives the
integral. Values are -2 ln of a probability, as a deviance is.
"""

import math
from typing import NamedTuple

from twinbeam.fit.kernel.bands import (
    COST_ALONE,
    DOWNHILL,
    RESCALED,
    STEP,
    TRIAL,
    WITH_SLOPES,
    Bands,
    Noise,
    cost_of,
    set_geometry,
)
from twinbeam.fit.kernel.discrepancy import RESIDUAL
from twinbeam.fit.kernel.levenberg import Stopping, levenberg_marquardt
from twinbeam.fit.kernel.newton import factorise_shapes, linearise, set_pull, set_step
from twinbeam.model.kernel.compiler import entry, inner, pasted
from twinbeam.model.kernel.workspace import Array, Works

_LONGEST_STEP, _LONGEST_ERROR_STEP = 2.0, 1.5
_DAMPINGS = (1.0, 2e3)
# At the last linearisation: the cost, the integral, and the gain that a full step promised.
_COST, _INTEGRAL, _PROMISED = range(3)


class _State(NamedTuple):
    geometry: Array
    u: Array
    noise: Noise
    tolerance: float
    ceiling: float
    residuals: Array
    works: Works
    bands: Bands


@inner
def _linearise(state: _State, cost: float) -> bool:
    """A step is not worth trying if it promises little, or too little to come below `ceiling`."""
    bands, last = state.bands, state.bands.last
    linearise(state.u, state.residuals, state.noise, bands)
    integral = cost + factorise_shapes(0.0, bands)
    promised = set_step(bands.vectors[DOWNHILL], state.noise[1], bands, bands.vectors[STEP])
    # A step that is not taken would gain most of what it promises.
    last[_INTEGRAL] = integral - 0.7 * min(promised, state.tolerance)
    last[_COST], last[_PROMISED] = cost, promised
    return state.tolerance <= promised and integral - 1.5 * promised - 4 <= state.ceiling


@pasted
def _try_step(state: _State, _cost: float, damping: float) -> tuple[float, float, int]:
    """Set TRIAL, no farther along STEP than it can be trusted."""
    u, bands, size = state.u, state.bands, state.bands.own.size
    trial, step, promised = bands.vectors[TRIAL], bands.vectors[STEP], bands.last[_PROMISED]
    if damping > _DAMPINGS[0] / 2:
        factorise_shapes(damping / len(u), bands)
        promised = set_step(bands.vectors[DOWNHILL], state.noise[1], bands, step)
    length = farthest = 1e-30
    for b in range(len(u)):
        for i in range(size):
            length += step[b, i] ** 2
        if bands.first_alike[b] == b:
            for i in range(size, u.shape[1]):
                farthest = max(farthest, abs(step[b, i]))
    share = min(1.0, _LONGEST_STEP * math.sqrt(len(u) / length), _LONGEST_ERROR_STEP / farthest)
    share /= 1 + math.log1p(damping) / 4  # The damping does not act on the model's error.
    for b in range(len(u)):
        for i in range(u.shape[1]):
            trial[b, i] = u[b, i] + share * step[b, i]
    cost = cost_of(state.geometry, trial, state.noise, WITH_SLOPES, state.works, bands)
    return cost, promised * share * (2 - share), 1


@pasted
def _accept(state: _State) -> None:
    for b in range(len(state.u)):
        for i in range(state.u.shape[1]):
            state.u[b, i] = state.bands.vectors[TRIAL, b, i]


_minimise = pasted(levenberg_marquardt(_linearise, _try_step, _accept))


@inner
def _integrate(state: _State, iterations: int) -> float:
    """Improve u in place, and return the integral."""
    task, last = RESCALED if iterations else WITH_SLOPES, state.bands.last
    cost = cost_of(state.geometry, state.u, state.noise, task, state.works, state.bands)
    if not cost < 1e30:
        return math.inf
    last[_COST] = math.inf
    stop = Stopping(iterations, 0.3 * state.tolerance, 1, math.inf, 1.0, _DAMPINGS)
    cost = _minimise(state, cost, 0.0, stop).value
    if cost != last[_COST]:
        _linearise(state, cost)
    return float(last[_INTEGRAL])


@entry
def marginalise(
    geometries: Array,
    errors: Array,
    power: float,
    starts: Array,
    iterations: int,
    tolerance: float,
    ceilings: Array,
    works: Works,
    bands: Bands,
    out: Array,
    changes: Array,
    pulls: Array,
    drifts: Array,
) -> None:
    """For each `geometries[n, 0]`, descend from `starts[n]`. The likelihood is raised to `power`.

    Any `geometries[n, 1:]` are its neighbours, for finite differences with no `iterations`. Then
    `changes[n]` gets the residuals and how they change, `pulls` their products with the slopes by
    u, and `drifts` the steps that those ask for.
    """
    count, volume, neighbours = len(bands.bins), 0.0, geometries.shape[1] - 1
    for i in range(bands.own.size):
        own = bands.own[i]
        volume -= math.log(own - count * bands.common[i]) + (count - 1) * math.log(own)
    for n in range(errors.size):
        noise, u, row = (errors[n] ** 2, power), starts[n], n if neighbours else 0
        for j in range(neighbours, -1, -1):
            fixed = volume + set_geometry(geometries[n, j], noise, works, bands)
            if j == 0:
                given = noise, tolerance, ceilings[n] - fixed, changes[row, 0], works, bands
                out[n] = fixed + _integrate(_State(geometries[n, 0], u, *given), iterations)
            else:
                cost_of(geometries[n, j], u, noise, COST_ALONE, works, bands)
                for b in range(count):
                    for k in range(changes.shape[3]):
                        changes[n, j, b, k] = bands.bins[b, RESIDUAL, k]
        for j in range(neighbours + 1 if neighbours else 0):
            for b in range(count):
                for k in range(changes.shape[3] if j else 0):
                    changes[n, j, b, k] -= bands.bins[b, RESIDUAL, k]
                for i in range(u.shape[1]):
                    pulls[n, j, b, i] = bands.vectors[DOWNHILL, b, i]
            if j:
                set_pull(changes[n, j], power, bands, pulls[n, j])
            set_step(pulls[n, j], power, bands, drifts[n, j])
