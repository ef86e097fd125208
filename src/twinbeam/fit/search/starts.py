"""Starting points: a random geometry, with beams that already look like the data."""

import math

import numpy as np
from numpy.random import Generator

from twinbeam.fit.landscape import ANOMALY, Landscape
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Array
from twinbeam.model.parameters import Model

_SIN_ANOMALY = np.sin(ANOMALY)
_SHAPE = slice(at.TILT, at.NORM)
_SHAPE_SCALES = np.array([0.2, 0.2, 0.15, 0.3, 0.2, 0.1, 0.5])
_SCATTERS, _SWAYS = np.array([0.05, 0.3, 2]), np.array([0, 0.1, 0.4])


def one_of(rng: Generator, *values: float) -> float:
    return values[int(rng.random() * len(values))]


def mean_anomaly(x: Array) -> Array:
    """M at the nodes of a target curve."""
    return ANOMALY - x[at.ECCENTRICITY] * _SIN_ANOMALY


def node_phases(x: Array) -> Array:
    """2π × the phase of those nodes, for each beam."""
    return mean_anomaly(x) + x[at.ORIGIN] + np.array([[0], [math.pi + x[at.LAG]]])


def draw_axes(rows: Array, rng: Generator) -> None:
    """Give each row a random beam axis and speed.

    θQ is most often near ±90°, where ψ is extreme just as the time delay sharpens a pulse.
    """
    tilt, scatter, side, speed = rng.random((4, len(rows)))
    rows[:, at.TILT] = 0.05 + (math.pi - 0.1) * tilt
    scatter = rng.standard_normal(len(rows)) * _SCATTERS[(3 * scatter).astype(int)]
    rows[:, at.LEAD] = np.copysign(math.pi / 2, side - 0.5) + math.pi + scatter
    rows[:, at.SPEED] = 0.05 + 1.05 * speed


def draw_shapes(rows: Array, model: Model, rng: Generator) -> None:
    """Give each row a random sharpness, and a pivot near the range of ψ that it sees."""
    off_equator = np.abs(rows[:, at.TILT] - math.pi / 2)
    nearest = np.maximum(np.abs(math.pi / 2 - rows[:, at.VIEW] - off_equator), 0.1)
    low, high = np.log(np.degrees(nearest)), np.log(180 - np.degrees(nearest))
    sharpness, place, sway = rng.random((3, len(rows)))
    if model == "plsec":
        rows[:, at.LN_SHARPNESS] = 4.5 * sharpness - 0.5
        rows[:, at.PIVOT] = high + (7.5 * place - 6) / np.exp(rows[:, at.LN_SHARPNESS])
    else:
        rows[:, at.LN_SHARPNESS] = 4 * sharpness - 2
        rows[:, at.PIVOT] = low - 0.5 + (high - low + 1) * place
    slopes = rng.standard_normal((2, len(rows))) * ((high - low) * _SWAYS[(3 * sway).astype(int)])
    rows[:, at.PIVOT + 1], rows[:, at.PIVOT + 2] = slopes[0], 0.4 * slopes[1]


def draw_extras(rows: Array, rng: Generator) -> None:
    """Give each wide row a random ellipse, motion of the axis, and parameters of a user's shape."""
    count = len(rows)
    sizes = np.array([0.03, 0.2, 0.6])[rng.integers(3, size=(count, 1))]
    rows[:, at.SIZE : at.OWN] = rng.normal(size=(count, at.OWN - at.SIZE)) * sizes
    rows[:, at.ELONGATION] = np.abs(rows[:, at.ELONGATION])
    rows[:, at.ORIENTATION] = rng.uniform(0, math.pi, count)
    rows[:, at.OWN :] = rng.random((count, at.WIDE_SIZE - at.OWN)) ** 2


def screen(land: Landscape, x: Array, theta_a: float, target: Array, rng: Generator) -> Array:
    """Of many random axes and shapes, find one that can draw these beam curves.

    Matching curves costs a few thousandths of a descent, and good fits of unlike geometry tend to
    split the profile between the beams in the same way.
    """
    rows = land.clip(x, theta_a)[None].repeat(int(one_of(rng, 16, 64, 256)), axis=0)
    rows[:, at.NORM : at.RATE_SIZE] = 0
    draw_axes(rows, rng)
    draw_shapes(rows, land.model, rng)
    if land.width > at.SIZE:
        draw_extras(rows, rng)
    rows[:] = land.follow(rows, theta_a, target)
    size = (len(rows) - 1, _SHAPE_SCALES.size)
    steps = rng.normal(size=size) * _SHAPE_SCALES * rng.random((size[0], 1))
    rows[1:, _SHAPE] += steps * (rng.random(size) < 0.5)
    return land.follow(rows, theta_a, target)


def split_profile(land: Landscape, x: Array, rng: Generator) -> Array:
    """Target curves that give each beam the counts near its own origin, at a random divide."""
    phases = node_phases(x)
    nearness = (np.cos(phases - x[at.ORIGIN]) + np.cos(phases - x[at.ORIGIN] - x[at.LAG])) / 2
    odds = rng.uniform(2, 8) * (nearness + rng.normal(0, 0.4))
    return np.log(land.excess(phases, x[at.BACKGROUND])) - np.logaddexp(0, odds * [[-1], [1]])


def fresh_start(land: Landscape, theta_a: float, rng: Generator) -> Array:
    """A start that owes nothing to earlier ones. The beams' origins favour bright phases."""
    x = np.zeros(land.width)
    if land.width > at.SIZE:
        draw_extras(x[None], rng)
    x[at.BACKGROUND] = land.floor * rng.uniform(0.7, 1)
    odds = land.excess(land.phases, x[at.BACKGROUND]) ** one_of(rng, 0, 3, 3, 6, 6)
    first = rng.choice(land.phases, p=odds / odds.sum())
    odds *= np.sin((land.phases - first) / 2) ** 4
    second = rng.choice(land.phases, p=odds / odds.sum())
    x[at.ORIGIN] = first + rng.normal(0, 0.05)
    x[at.LAG] = (second - first) % math.tau - math.pi + rng.normal(0, 0.05)
    x[at.ECCENTRICITY] = rng.uniform(0.4, 1.3)
    x[at.SPREAD] = rng.uniform(0, 0.1) ** 2
    x = land.clip(x, theta_a)
    target = split_profile(land, x, rng)
    if rng.random() < 0.5:
        return screen(land, x, theta_a, target, rng)
    draw_axes(x[None], rng)
    draw_shapes(x[None], land.model, rng)
    return land.follow(x, theta_a, target)
