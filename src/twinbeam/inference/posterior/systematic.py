"""The systematic error of ΘA, and of the values that are split off with it (docs/physical.md).

The true line of sight is taken to lie nearer the equator than the model's by an offset, and then
in a random direction from there. Both are measured on pulsars with an outside angle.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.model.parameters import PREFIXES
from twinbeam.model.table import TABLE


class SystematicError(NamedTuple):
    offset_deg: float
    scatter_deg: float
    """Along each axis of a von Mises-Fisher distribution."""

    def centres(self, theta_a_deg: Array) -> Array:
        """In radians."""
        return np.radians(np.minimum(theta_a_deg + self.offset_deg, 90))

    @property
    def concentration(self) -> float:
        return math.radians(self.scatter_deg) ** -2


MEASURED = SystematicError(offset_deg=20.0, scatter_deg=5.0)
"""By `benchmarks/angles.py`."""
SPLIT_OFF = ("theta_a_deg", "rho", "z", "d", "theta_b_deg", "sigma_ver", "speed")
_REPEATS = 40


def applies_under(prior: tuple[float, float] | None) -> bool:
    """A prior that is narrower than the scatter settles ΘA by itself."""
    return prior is None or prior[1] > MEASURED.scatter_deg


def displaced(theta_a_deg: Array, error: SystematicError, rng: Generator) -> Array:
    """A true angle for each draw."""
    found = error.centres(theta_a_deg)
    cos_step = np.maximum(1 - rng.exponential(1 / error.concentration, found.shape), -1)
    across = np.sqrt(1 - cos_step**2) * np.cos(rng.uniform(0, np.pi, found.shape))
    return np.asarray(
        np.degrees(np.arccos(np.abs(np.cos(found) * cos_step + np.sin(found) * across)))
    )


def shortest_90(values: Array) -> tuple[float, float]:
    """Equal tails would leave out the angles near 90°, which are often the most probable."""
    ordered, inside = np.sort(values), round(0.9 * values.size)
    first = np.argmin(ordered[inside - 1 :] - ordered[: ordered.size - inside + 1])
    return float(ordered[first]), float(ordered[first + inside - 1])


def _within_limits(name: str, values: Array) -> Array:
    """Near ΘA = 90°, a height would otherwise grow without bound."""
    return np.clip(values, *TABLE[name].limits)


def moved_draws(
    columns: Mapping[str, Array], rng: Generator, error: SystematicError = MEASURED
) -> dict[str, Array]:
    """Each draw, moved many times. What a profile shows directly stays as it is."""
    repeats = (_REPEATS, 1)
    found = np.tile(columns["theta_a_deg"], repeats)
    true = displaced(found, error, rng)
    across = np.sin(np.radians(found)) / np.sin(np.radians(true))
    along = np.cos(np.radians(found)) / np.cos(np.radians(true))
    values = {"theta_a_deg": true}
    for prefix in (prefix for prefix in PREFIXES if f"{prefix}rho" in columns):
        rho, z = (
            _within_limits(name, columns[prefix + name] * factor)
            for name, factor in (("rho", across), ("z", along))
        )
        own = {"rho": rho, "z": z, "d": np.hypot(rho, z)}
        own["theta_b_deg"] = np.degrees(np.arctan2(rho, z))
        own["sigma_ver"] = _within_limits("sigma_ver", columns[f"{prefix}sigma_ver"] * along)
        own["speed"] = np.minimum(columns[f"{prefix}speed"] * across, 1)
        values |= {prefix + name: drawn for name, drawn in own.items()}
    return {name: drawn.ravel() for name, drawn in values.items()}


def total_intervals(
    columns: Mapping[str, Array], rng: Generator, error: SystematicError = MEASURED
) -> dict[str, tuple[float, float]]:
    """By the name of the draws' column.

    Each also holds the 90% interval of the draws themselves: the outside angles are mostly large,
    so they cannot show that a small one is wrong.
    """
    ends = {
        name: [*shortest_90(drawn), *np.quantile(columns[name], [0.05, 0.95]).tolist()]
        for name, drawn in moved_draws(columns, rng, error).items()
    }
    return {name: (min(own), max(own)) for name, own in ends.items()}
