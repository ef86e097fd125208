"""The posterior's modes, by basin hopping: descents from the prior, then from changed modes.

Tempering is no substitute. In bright pulsars the best mode has so small a basin that it takes over
only at the end, when a tempered population has long left it.
"""

import math

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior import space as at
from twinbeam.inference.posterior.likelihood import Likelihood, Points
from twinbeam.inference.posterior.space import Space
from twinbeam.model.kernel.pivoted import BACKGROUND, WIDTH

_SCREENED, _FIRST, _HOPS, _KEPT = 200, 15, 70, 20
_CENTRES = 200
_NO_ERROR = math.log(0.002)
_WARM = 5.0
"""Descents start with ln L divided by this, which widens the basins."""
_WITHIN_REACH, _PATIENCE, _SETTLED = 12.0, 8.0, 0.3


def unlike(space: Space) -> Array:
    """For each coordinate, the distance at which two modes count as different."""
    return space.each(0.25, np.inf, 0.25, 0.3, 0.4, 0.2, 0.15, 0.12, 1.0)


def least_curvature(space: Space) -> Array:
    """That of the priors which are flat within limits."""
    return np.diag(space.each(3, 0, 2, 1, 8, 0, 0, 0.3, 0)[space.geometric])


def find_modes(likelihood: Likelihood, sketch: Likelihood, rounds: int, rng: Generator) -> Points:
    """Distinct ones, best first. The search starts on `sketch`, the likelihood of one band."""
    space = likelihood.space
    y = space.draw(_SCREENED * rounds, rng)
    y[:, at.ERROR] = space.priors.shared["ln_model_error"].quantile(np.array(0.9))
    screen = sketch.at(y, sketch.plain_shapes(len(y)), 4, heat=_WARM)
    best = screen[np.argsort(screen.values)[: _FIRST * rounds]]
    modes = _settle(sketch, best.y, best.u, math.inf)
    if sketch is not likelihood:
        modes = _hop_for(rounds // 3, sketch, modes, rng)
        modes = _settle(likelihood, modes.y, likelihood.in_every_band(modes.u), math.inf)
    return _hop_for(rounds, likelihood, modes, rng)


def _hop_for(rounds: int, likelihood: Likelihood, modes: Points, rng: Generator) -> Points:
    space, met = likelihood.space, []
    for _ in range(rounds):
        met.append(modes)
        modes = _improve(likelihood, distinct(space, modes), rng)
        starts, goal = _hop(likelihood, modes, _HOPS, rng), modes.cost.min() + _WITHIN_REACH
        modes = Points.joined([modes, _settle(likelihood, *starts, goal)])
    met += [modes, _improve(likelihood, distinct(space, modes), rng)]
    return distinct(space, Points.joined(met), 2 * _KEPT)


def distinct(space: Space, points: Points, most: int = _KEPT) -> Points:
    kept: list[int] = []
    for k in np.argsort(points.cost, kind="stable")[: np.isfinite(points.cost).sum()]:
        apart = space.difference(points.y[kept], points.y[k]) / unlike(space)
        if ((apart**2).sum(axis=1) > 1).all():
            kept.append(k)
        if len(kept) == most:
            break
    return points[np.array(kept, int)]


def main_peak(space: Space, draws: Points, known: Points) -> Points:
    """The best of the `known` points where the draws are densest.

    The highest of all may lie in a narrow mode that holds few of them.
    """

    def near(y: Array, centre: Array) -> np.ndarray:
        return np.asarray(((space.difference(y, centre) / unlike(space)) ** 2).sum(axis=-1) < 2)

    some = draws.y[:_CENTRES]
    centre = some[np.argmax(near(draws.y, some[:, None]).sum(axis=1))]
    return known[np.argsort(np.where(near(known.y, centre), known.cost, np.inf))[:1]]


def beams_alone(likelihood: Likelihood, peak: Points) -> Points:
    """The best fit near a peak and at its ΘA, once the model's error is all but switched off."""
    for ln_error in np.linspace(peak.y[0, at.ERROR], _NO_ERROR, 6)[1:]:
        y, u = peak.y.copy(), peak.u.copy()
        y[:, at.ERROR], shapes = ln_error, u[likelihood.shape].copy()
        u *= np.exp(ln_error - peak.y[0, at.ERROR])
        u[likelihood.shape] = shapes
        peak = _descend(likelihood, likelihood.at(y, u, 40), 15, 1.0, hold_theta_a=True)
    return peak


def _settle(likelihood: Likelihood, y: Array, u: Array, goal: float) -> Points:
    warm = _descend(likelihood, likelihood.at(likelihood.space.clip(y), u, heat=_WARM), 4, _WARM)
    return _descend(likelihood, likelihood.at(warm.y, warm.u), 20, 1.0, goal)


def _descend(
    likelihood: Likelihood,
    points: Points,
    iterations: int,
    heat: float,
    goal: float = math.inf,
    *,
    hold_theta_a: bool = False,
) -> Points:
    """Levenberg-Marquardt in the geometry for all points at once, with the shapes projected out.

    A point is left when it gains little, or too little to reach `goal`.
    """
    space = likelihood.space
    metric = np.diag(space.each(6, 0, 2, 6, 10, 3, 1, 0.2, 2)[space.geometric])
    damping, pace = np.full(len(points), 10.0), np.zeros(len(points))
    active = np.flatnonzero(np.isfinite(points.cost))
    for iteration in range(iterations):
        if not active.size:
            break
        start = points[active]
        curvature, downhill, drifts = likelihood.linearised(start, heat)
        curvature += least_curvature(space) + _walls(space, start.y, downhill)
        curvature[:, 0, 0] += 1e12 * hold_theta_a
        waiting = np.arange(active.size)
        for _ in range(3):
            now, own = start[waiting], active[waiting]
            stiffness = metric + 1e-3 * curvature[waiting] * np.eye(space.size - 1)
            matrix = curvature[waiting] + damping[own, None, None] * stiffness
            step = np.linalg.solve(matrix, downhill[waiting, :, None])[..., 0]
            y, drift = now.y.copy(), np.einsum("nj,njbs->nbs", step, drifts[waiting])
            y[:, space.geometric] += step
            drift /= np.maximum(np.linalg.norm(drift, axis=2).max(axis=1) / 2, 1)[:, None, None]
            trial = likelihood.at(space.clip(y), now.u + drift, 4, heat=heat, below=now.cost + 3)
            better = trial.cost < now.cost
            points[own[better]] = trial[better]
            damping[own] *= np.where(better, 0.25, 8)
            if not (waiting := waiting[~better]).size:
                break
        pace[active] = np.maximum(start.cost - points.cost[active], pace[active] / 2)
        hopeful = (points.cost - _PATIENCE * pace < goal) | (iteration < 2)
        active = active[(hopeful & (pace > _SETTLED))[active]]
    return points


def _walls(space: Space, y: Array, downhill: Array) -> Array:
    """A huge curvature for a speed at its limit, so that the others step as if it were fixed."""
    pushed = y.copy()
    pushed[:, space.geometric] += 1e-6 * np.sign(downhill)
    stuck = np.zeros(y.shape)
    stuck[:, at.SPEED] = np.abs(space.clip(pushed) - y)[:, at.SPEED] < 1e-9
    return np.asarray(1e12 * stuck[:, space.geometric, None] * np.eye(space.size - 1))


def _improve(likelihood: Likelihood, modes: Points, rng: Generator) -> Points:
    """Try other shapes and other model errors at each mode, and descend again."""
    for _ in range(3):
        try_other_shapes(likelihood, modes, np.arange(len(modes)), rng, greedy=True)
    for step in (0.4, -0.4, 0.15, -0.15):
        y = modes.y.copy()
        y[:, at.ERROR] += step
        trial = likelihood.at(y, modes.u)
        modes[trial.cost < modes.cost] = trial[trial.cost < modes.cost]
    modes = _descend(likelihood, modes, 6, 1.0)
    return modes[np.argsort(modes.cost)]


def try_other_shapes(
    likelihood: Likelihood, points: Points, chosen: np.ndarray, rng: Generator, greedy: bool = False
) -> None:
    """The shapes have modes of their own. Start them from the prior, or from another point.

    The new mode is taken by Metropolis's rule on the two masses, or if `greedy` when it is better.
    """
    now, count = points[chosen], chosen.size
    fresh = likelihood.random_shapes(count, rng) * rng.choice([0, 0.7, 1.2], (count, 1, 1))
    borrowed = points.u[rng.integers(len(points), size=count)]
    u = np.where(rng.random((count, 1, 1)) < 0.5, fresh, borrowed)
    u[..., BACKGROUND] = now.u[..., BACKGROUND]
    limits = now.cost + (0 if greedy else rng.exponential(2, count))
    new = likelihood.at(now.y, u, 20, below=limits + 15)
    points[chosen[new.cost < limits]] = new[new.cost < limits]


def _hop(likelihood: Likelihood, modes: Points, count: int, rng: Generator) -> tuple[Array, Array]:
    """New starts, from the better modes more often. With two pairs, mostly one of them changes."""
    space = likelihood.space
    parents = modes[(rng.geometric(0.15, count) - 1) % len(modes)]
    y, u, fresh = parents.y.copy(), parents.u.copy(), space.draw(count, rng)
    kind, noise = rng.integers(6, size=count), rng.normal(size=y.shape)
    noise[:, space.geometric] *= unlike(space)[space.geometric]
    noise[:, at.ERROR] = 0

    # Another axis and speed for the same pulses, with their shapes kept or forgotten.
    y[kind < 2, at.THETA_A] = fresh[kind < 2, at.THETA_A]
    for place in (at.THETA_C, at.THETA_Q, at.SPEED):
        y[kind < 2, place] = fresh[kind < 2, place]
    u[kind == 0] = 0
    # A beam's middle sub-beam moves to where an outer one was.
    spread = np.maximum(np.exp(y[:, at.LN_SPREAD]), 0.08)
    first, second = rng.integers(-1, 2, (2, *spread.shape)) * spread * (kind == 2)[:, None]
    y[:, at.ORIGIN] += first
    y[:, at.LAG] -= second - first
    y[kind == 2, at.LN_SPREAD] = fresh[kind == 2, at.LN_SPREAD]
    y[kind == 2, at.LN_RADIUS] += noise[kind == 2, at.LN_RADIUS]
    # A nudge, at times with the other beam facing us; or with one random shape for all bands.
    y[kind == 3] += 1.2 * noise[kind == 3]
    flipped = (kind == 3) & (rng.random(count) < 0.4)
    y[flipped, at.THETA_C] = math.pi - y[flipped, at.THETA_C]
    y[kind == 4] += 0.5 * noise[kind == 4]
    u[kind == 4] = 1.2 * likelihood.random_shapes(int((kind == 4).sum()), rng)
    # Beam1 stays at its pulse, and all else is new.
    fresh[:, at.ERROR], fresh[:, at.ORIGIN][:, 0] = y[:, at.ERROR], y[:, at.ORIGIN][:, 0]
    y[kind == 5], u[kind == 5] = fresh[kind == 5], 0

    for pair in range(space.pairs if space.pairs > 1 else 0):
        kept = np.arange(count) % 3 == pair
        y[kept, 2 + 7 * pair : 9 + 7 * pair] = parents.y[kept, 2 + 7 * pair : 9 + 7 * pair]
        own = slice(pair * WIDTH, (pair + 1) * WIDTH)
        y[kept, at.THETA_A], u[kept, :, own] = parents.y[kept, at.THETA_A], parents.u[kept, :, own]
    u[..., BACKGROUND] = parents.u[..., BACKGROUND]
    return y, u
