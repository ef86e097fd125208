"""Starting points: a random geometry, with beams that already look like the data.

The two beams are placed at bright phases, and the profile is divided between them. ln C is linear
in ln N0 and the η and Γ terms, so linear least squares matches hundreds of random axes and shapes
to the two curves for the cost of one minimisation.
"""

import math

import numpy as np
from numpy.random import Generator

from twinbeam.fit.landscape import ANOMALY, Landscape
from twinbeam.model.equations import Array
from twinbeam.model.parameters import Model
from twinbeam.model.working import Working, place_of

_SIN_ANOMALY = np.sin(ANOMALY)
_SHAPE = slice(place_of("theta_c_deg"), place_of("ln_n0"))
_SHAPE_SCALES = np.array([0.2, 0.2, 0.15, 0.3, 0.2, 0.1, 0.5])
_SCATTERS, _SWAYS = np.array([0.05, 0.3, 2]), np.array([0, 0.1, 0.4])


def one_of(rng: Generator, *values: float) -> float:
    return values[int(rng.random() * len(values))]


def mean_anomaly(x: Working) -> Array:
    """M at the nodes of a target curve."""
    return ANOMALY - x.eccentricity * _SIN_ANOMALY


def node_phases(x: Working) -> Array:
    """2π × the phase of those nodes, for each beam."""
    return mean_anomaly(x) + x.origin + np.array([[0], [math.pi + x.lag]])


def draw_axes(rows: Working, rng: Generator) -> None:
    """Give each row a random beam axis and speed.

    θQ is most often near ±90°, where ψ is extreme just as the time delay sharpens a pulse.
    """
    tilt, scatter, side, speed = rng.random((4, len(rows)))
    rows.theta_c = 0.05 + (math.pi - 0.1) * tilt
    scatter = rng.standard_normal(len(rows)) * _SCATTERS[(3 * scatter).astype(int)]
    rows.theta_q = np.copysign(math.pi / 2, side - 0.5) + math.pi + scatter
    rows.speed = 0.05 + 1.05 * speed


def draw_shapes(rows: Working, model: Model, rng: Generator) -> None:
    """Give each row a random sharpness, and a pivot near the range of ψ that it sees."""
    off_equator = np.abs(rows.theta_c - math.pi / 2)
    nearest = np.maximum(np.abs(math.pi / 2 - rows.theta_a - off_equator), 0.1)
    low, high = np.log(np.degrees(nearest)), np.log(180 - np.degrees(nearest))
    sharpness, place, sway = rng.random((3, len(rows)))
    if model == "plsec":
        rows.ln_sharpness = 4.5 * sharpness - 0.5
        rows.mean_pivot = high + (7.5 * place - 6) / np.exp(rows.ln_sharpness)
    else:
        rows.ln_sharpness = 4 * sharpness - 2
        rows.mean_pivot = low - 0.5 + (high - low + 1) * place
    slopes = rng.standard_normal((2, len(rows))) * ((high - low) * _SWAYS[(3 * sway).astype(int)])
    rows.pivot[:, 1], rows.pivot[:, 2] = slopes[0], 0.4 * slopes[1]


def draw_extras(rows: Working, rng: Generator) -> None:
    """Give each row a random ellipse, motion of the axis, and parameters of a user's shape."""
    count = len(rows)
    sizes = np.array([0.03, 0.2, 0.6])[rng.integers(3, size=(count, 1))]
    rows.added = rng.normal(size=rows.added.shape) * sizes
    ln_ratio = rows[:, place_of("ln_axis_ratio")]
    ln_ratio[:] = np.abs(ln_ratio)
    rows[:, place_of("orientation_deg")] = rng.uniform(0, math.pi, count)
    rows.own = rng.random(rows.own.shape) ** 2


def screen(land: Landscape, x: Working, theta_a: float, target: Array, rng: Generator) -> Working:
    """Of many random axes and shapes, find one that can draw these beam curves.

    Matching curves costs a few thousandths of a descent, and good fits of unlike geometry tend to
    split the profile between the beams in the same way.
    """
    rows = land.clip(x, theta_a)[None].repeat(int(one_of(rng, 16, 64, 256)), axis=0)
    rows.norm = rows.index = 0
    draw_axes(rows, rng)
    draw_shapes(rows, land.model, rng)
    if land.has_extras:
        draw_extras(rows, rng)
    rows[:] = land.follow(rows, theta_a, target)
    size = (len(rows) - 1, _SHAPE_SCALES.size)
    steps = rng.normal(size=size) * _SHAPE_SCALES * rng.random((size[0], 1))
    rows[1:, _SHAPE] += steps * (rng.random(size) < 0.5)
    return land.follow(rows, theta_a, target)


def split_profile(land: Landscape, x: Working, rng: Generator) -> Array:
    """Target curves that give each beam the counts near its own origin, at a random divide."""
    phases = node_phases(x)
    nearness = (np.cos(phases - x.origin) + np.cos(phases - x.origin - x.lag)) / 2
    odds = rng.uniform(2, 8) * (nearness + rng.normal(0, 0.4))
    return np.log(land.excess(phases, x.background)) - np.logaddexp(0, odds * [[-1], [1]])


def fresh_start(land: Landscape, theta_a: float, rng: Generator) -> Working:
    """A start that owes nothing to earlier ones. The beams' origins favour bright phases."""
    x = Working.zeros()
    if land.has_extras:
        draw_extras(x[None], rng)
    x.background = land.floor * rng.uniform(0.7, 1)
    odds = land.excess(land.phases, x.background) ** one_of(rng, 0, 3, 3, 6, 6)
    first = rng.choice(land.phases, p=odds / odds.sum())
    odds *= np.sin((land.phases - first) / 2) ** 4
    second = rng.choice(land.phases, p=odds / odds.sum())
    x.origin = first + rng.normal(0, 0.05)
    x.lag = (second - first) % math.tau - math.pi + rng.normal(0, 0.05)
    x.eccentricity = rng.uniform(0.4, 1.3)
    x.spread = rng.uniform(0, 0.1) ** 2
    x = land.clip(x, theta_a)
    target = split_profile(land, x, rng)
    if rng.random() < 0.5:
        return screen(land, x, theta_a, target, rng)
    draw_axes(x[None], rng)
    draw_shapes(x[None], land.model, rng)
    return land.follow(x, theta_a, target)
