"""The likelihood of a geometry, with the bands' shapes and the model's error integrated out.

A Levenberg-Marquardt descent finds the most probable u (`bands`), and Laplace's method gives the
integral. Values are -2 ln of a probability, as a deviance is.
"""

import math

from twinbeam.fit.kernel.bands import DOWNHILL, STEP, TRIAL, Bands, Noise, cost_of, set_geometry
from twinbeam.fit.kernel.discrepancy import RESIDUAL
from twinbeam.fit.kernel.newton import factorise_shapes, linearise, set_pull, set_step
from twinbeam.model.kernel.compiler import entry, inner
from twinbeam.model.kernel.layout import Array, Works

_SETTLED, _LONGEST_STEP, _LONGEST_ERROR_STEP = 0.6, 2.0, 1.5


@inner
def _set_trial(u: Array, most: float, bands: Bands) -> None:
    """At `most` this share of STEP, and no farther than it can be trusted."""
    trial, step, size = bands.vectors[TRIAL], bands.vectors[STEP], bands.own.size
    length = farthest = 1e-30
    for b in range(len(u)):
        for i in range(size):
            length += step[b, i] ** 2
        for i in range(size, u.shape[1] * (bands.leader[b] == b)):
            farthest = max(farthest, abs(step[b, i]))
    share = min(most, _LONGEST_STEP * math.sqrt(len(u) / length), _LONGEST_ERROR_STEP / farthest)
    for b in range(len(u)):
        for i in range(u.shape[1]):
            trial[b, i] = u[b, i] + share * step[b, i]


@inner
def _descend(
    geometry: Array,
    u: Array,
    noise: Noise,
    iterations: int,
    ceiling: float,
    residuals: Array,
    works: Works,
    bands: Bands,
) -> float:
    """Improve u in place, and return the integral. It gives up on one far above `ceiling`."""
    trial, step, downhill = bands.vectors[TRIAL], bands.vectors[STEP], bands.vectors[DOWNHILL]
    before = value = math.inf
    damping, most, hope = 0.0, 1.0, 0.0
    for iteration in range(iterations + 1):
        cost = cost_of(
            geometry, trial if iteration else u, noise, iteration == 0 < iterations, works, bands
        )
        if cost < min(before, 1e30):
            for b in range(len(u) if iteration else 0):
                for i in range(u.shape[1]):
                    u[b, i] = trial[b, i]
            if before - cost > 0.4 * hope:
                damping = 0.25 * damping if damping > 1 else 0.0
            value = cost + linearise(u, residuals, noise, bands) + factorise_shapes(0.0, bands)
            hope = set_step(downhill, noise[1], bands, step)
            if hope < _SETTLED or before - cost < 0.3 * _SETTLED:
                return value - 0.7 * min(hope, _SETTLED)
            if value - (1.3 if iteration else 1.6) * hope - 4 > ceiling:
                break
            before, most = cost, 1.0
        elif iteration == 0 or most < 0.2:
            break
        else:
            damping, most = 5 * damping + 1 + 0.1 * min(hope, 100.0), 0.7 * most
        if damping > 0:
            factorise_shapes(damping / len(u), bands)
            hope = set_step(downhill, noise[1], bands, step)
        _set_trial(u, most, bands)
    return value


@entry
def marginalise(
    geometries: Array,
    errors: Array,
    power: float,
    starts: Array,
    iterations: int,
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
                given = iterations, ceilings[n] - fixed, changes[row, 0]
                out[n] = fixed + _descend(geometries[n, 0], u, noise, *given, works, bands)
            else:
                cost_of(geometries[n, j], u, noise, j < 0, works, bands)
                for b in range(count):
                    for k in range(changes.shape[3]):
                        changes[n, j, b, k] = bands.bins[b, RESIDUAL, k]
        for j in range(neighbours + 1 if neighbours else 0):
            for b in range(count):
                for k in range(changes.shape[3] if j else 0):
                    changes[n, j, b, k] -= changes[n, 0, b, k]
                for i in range(u.shape[1]):
                    pulls[n, j, b, i] = bands.vectors[DOWNHILL, b, i]
            if j:
                set_pull(changes[n, j], power, bands, pulls[n, j])
            set_step(pulls[n, j], power, bands, drifts[n, j])
