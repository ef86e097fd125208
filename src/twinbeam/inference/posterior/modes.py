"""The posterior's modes, by basin hopping: descents from the prior, then from changed modes.

Tempering is no substitute. In bright pulsars the best mode has so small a basin that it takes over
only at the end, when a tempered population has long left it.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.errors import InputError
from twinbeam.inference.posterior.descent import descend
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points
from twinbeam.inference.posterior.space import (
    ERROR,
    LAG,
    LN_RADIUS,
    LN_SPREAD,
    ORIGIN,
    SPEED,
    THETA_A,
    THETA_C,
    THETA_Q,
    Space,
)

_SCREENED, _FIRST, _HOPS, _KEPT = 200, 15, 70, 20
_WARM = 5.0
"""Descents start with ln L divided by this, which widens the basins."""
_WITHIN_REACH = 12.0
_UNLIKE = {"theta_a": 0.25, "theta_c": 0.25, "theta_q": 0.3, "speed": 0.4}
_UNLIKE |= {"ln_radius": 0.2, "lag": 0.15, "origin": 0.12, "ln_spread": 1.0}


def unlike(space: Space) -> Array:
    """For each coordinate, the distance at which two modes count as different."""
    return space.each(error=np.inf, **_UNLIKE)


def find_modes(
    likelihood: MarginalLikelihood,
    sketch: MarginalLikelihood,
    rounds: int,
    rng: Generator,
    advance: Callable[[], object] = lambda: None,
) -> Points:
    """Distinct ones, best first. The search starts on `sketch`, the likelihood of one band.

    `advance` counts the rounds.
    """
    space = likelihood.space
    y = space.draw(_SCREENED * rounds, rng)
    y[:, ERROR] = space.marginals.quantiles(np.full(space.size, 0.9))[ERROR]
    screen = sketch.at(y, sketch.plain_shapes(len(y)), 4, heat=_WARM)
    best = screen[np.argsort(screen.values)[: _FIRST * rounds]]
    modes = _settle(sketch, best.y, best.u, math.inf)
    if not len(distinct(space, modes)):
        cause = "allow no beams that give finite counts"
        raise InputError("the priors", cause, "Widen them, or leave them out")
    if sketch is not likelihood:
        modes = _hop_for(rounds // 3, sketch, modes, rng, lambda: None)
        modes = _settle(likelihood, modes.y, likelihood.in_every_band(modes.u), math.inf)
    return _hop_for(rounds, likelihood, modes, rng, advance)


def _hop_for(
    rounds: int,
    likelihood: MarginalLikelihood,
    modes: Points,
    rng: Generator,
    advance: Callable[[], object],
) -> Points:
    space, met = likelihood.space, []
    for _ in range(rounds):
        met.append(modes)
        modes = _improve(likelihood, distinct(space, modes), rng)
        starts, goal = _hop(likelihood, modes, _HOPS, rng), modes.cost.min() + _WITHIN_REACH
        modes = Points.joined([modes, _settle(likelihood, *starts, goal)])
        advance()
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


def _settle(likelihood: MarginalLikelihood, y: Array, u: Array, goal: float) -> Points:
    warm = descend(likelihood, likelihood.at(likelihood.space.clip(y), u, heat=_WARM), 4, _WARM)
    return descend(likelihood, likelihood.at(warm.y, warm.u), 20, 1.0, goal)


def _improve(likelihood: MarginalLikelihood, modes: Points, rng: Generator) -> Points:
    """Try other shapes and other model errors at each mode, and descend again."""
    for _ in range(3):
        try_other_shapes(likelihood, modes, np.arange(len(modes)), rng)
    for step in (0.4, -0.4, 0.15, -0.15):
        y = modes.y.copy()
        y[:, ERROR] += step
        trial = likelihood.at(y, modes.u)
        modes[trial.cost < modes.cost] = trial[trial.cost < modes.cost]
    modes = descend(likelihood, modes, 6, 1.0)
    return modes[np.argsort(modes.cost)]


def try_other_shapes(
    likelihood: MarginalLikelihood,
    points: Points,
    chosen: np.ndarray,
    rng: Generator,
) -> None:
    """The shapes have modes of their own. Start them from the prior, or from another point."""
    now, count = points[chosen], chosen.size
    fresh = likelihood.random_shapes(count, rng) * rng.choice([0, 0.7, 1.2], (count, 1, 1))
    borrowed = points.u[rng.integers(len(points), size=count)]
    u = np.where(rng.random((count, 1, 1)) < 0.5, fresh, borrowed)
    u[likelihood.background] = now.u[likelihood.background]
    new = likelihood.at(now.y, u, 20, below=now.cost + 15)
    points[chosen[new.cost < now.cost]] = new[new.cost < now.cost]


def _hop(
    likelihood: MarginalLikelihood, modes: Points, count: int, rng: Generator
) -> tuple[Array, Array]:
    """New starts, from the better modes more often. With two pairs, mostly one of them changes."""
    space = likelihood.space
    parents = modes[(rng.geometric(0.15, count) - 1) % len(modes)]
    y, u, fresh = parents.y.copy(), parents.u.copy(), space.draw(count, rng)
    kind, noise = rng.integers(6, size=count), rng.normal(size=y.shape)
    noise[:, space.geometric] *= unlike(space)[space.geometric]
    noise[:, ERROR] = 0

    # Another axis and speed for the same pulses, with their shapes kept or forgotten.
    y[kind < 2, THETA_A] = fresh[kind < 2, THETA_A]
    for place in (THETA_C, THETA_Q, SPEED):
        y[kind < 2, place] = fresh[kind < 2, place]
    u[kind == 0] = 0
    # A beam's middle sub-beam moves to where an outer one was.
    spread = np.maximum(np.exp(y[:, LN_SPREAD]), 0.08)
    first, second = rng.integers(-1, 2, (2, *spread.shape)) * spread * (kind == 2)[:, None]
    y[:, ORIGIN] += first
    y[:, LAG] -= second - first
    y[kind == 2, LN_SPREAD] = fresh[kind == 2, LN_SPREAD]
    y[kind == 2, LN_RADIUS] += noise[kind == 2, LN_RADIUS]
    # A nudge, at times with the other beam facing us; or with one random shape for all bands.
    y[kind == 3] += 1.2 * noise[kind == 3]
    flipped = (kind == 3) & (rng.random(count) < 0.4)
    y[flipped, THETA_C] = math.pi - y[flipped, THETA_C]
    y[kind == 4] += 0.5 * noise[kind == 4]
    u[kind == 4] = 1.2 * likelihood.random_shapes(int((kind == 4).sum()), rng)
    # Beam1 stays at its pulse, and all else is new.
    fresh[:, ERROR], fresh[:, ORIGIN][:, 0] = y[:, ERROR], y[:, ORIGIN][:, 0]
    y[kind == 5], u[kind == 5] = fresh[kind == 5], 0

    for pair in range(space.pairs if space.pairs > 1 else 0):
        kept = np.arange(count) % 3 == pair
        y[kept, space.of_pair(pair)] = parents.y[kept, space.of_pair(pair)]
        y[kept, THETA_A], own = parents.y[kept, THETA_A], likelihood.shape_of_pair[pair]
        u[own][kept] = parents.u[own][kept]
    u[likelihood.background] = parents.u[likelihood.background]
    return y, u
