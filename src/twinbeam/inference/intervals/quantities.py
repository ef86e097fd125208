"""The quantities that get an interval, and their values at a working vector."""

import math
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit import limits
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.naming import named
from twinbeam.model.kernel import layout as at
from twinbeam.model.parameters import SECOND, derive
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.model.working import geometry_of, pairs_of


class Range(NamedTuple):
    """The values that a quantity can take."""

    low: float
    high: float
    circular: bool = False

    @property
    def width(self) -> float:
        return self.high - self.low

    def difference(self, first: Array, second: Array) -> Array:
        """first - second, by the shorter way round a circle."""
        change, half = first - second, self.width / 2
        return (change + half) % self.width - half if self.circular else change


THETA_A_RANGE = Range(*limits.THETA_A_RANGE_DEG)
_FITTED = ("rho", "z", "t0", "theta_c_deg", "theta_q_deg", "gamma", "sigma_ver", "background")
_DERIVED = ("d", "theta_b_deg", "t1", "t2")
NAMES = (*_FITTED, *_DERIVED, "beam1_share")
"""Those of the paper's model."""

_MOVERS = (at.TILT, at.LEAD, at.SPEED, *range(at.ECCENTRICITY, at.WIDE_SIZE))
"""The working parameters of a pair on which any but a share depends, at one ΘA."""


class Measured(NamedTuple):
    x: Array
    """In canonical form."""
    values: Array
    exchanged: bool
    """Whether any beams had to change names."""


class Quantities:
    """Those of one band: each pair's geometry and extensions, and then the beams' shares."""

    def __init__(self, land: Landscape) -> None:
        self._land, form, shape = land, land.form, OWN_SHAPES.get(land.model)
        self._own = (
            {f"own{k}": ends for k, ends in enumerate(shape.ranges.values(), 1)} if shape else {}
        )
        self._added = (*form.added, *self._own)
        first = (*_FITTED, *_DERIVED, *self._added)
        self._sources = [(0, name) for name in first]
        self._sources += [(1, name) for name in first if form.pairs > 1 and name != "background"]
        # Of two beams, one's share gives the other's.
        shares = range(1, 2 if form.pairs == 1 else 5)
        self.names = [SECOND * pair + name for pair, name in self._sources]
        self.names += [f"beam{beam}_share" for beam in shares]

    def beams(self, quantity: int) -> Array:
        """1 for the beam whose share this is, if it is one."""
        return (np.arange(2 * self._land.form.pairs) == quantity - len(self._sources)) * 1.0

    def ranges(self, best: Array) -> list[Range]:
        """t2 is counted on from t1, so its turn is centred on the `best` of the values."""
        known = {name: Range(*ends) for name, ends in (limits.RANGES | self._own).items()} | {
            "t0": Range(0, 1, circular=True),
            "theta_q_deg": Range(0, 360, circular=True),
            "orientation_deg": Range(0, 180, circular=True),
            "background": Range(0, float(self._land.data.counts.mean())),
            "d": Range(0, math.hypot(limits.RANGES["rho"][1], limits.RANGES["z"][1])),
            "theta_b_deg": Range(0, 180),
            "t1": Range(-0.25, 0.75, circular=True),
        }
        own = [
            Range(value - 0.5, value + 0.5, circular=True) if name == "t2" else known[name]
            for (_, name), value in zip(self._sources, best.tolist(), strict=False)
        ]
        return own + [Range(0, 1)] * (len(self.names) - len(own))

    def is_fixed(self, name: str) -> bool:
        return name.removeprefix(SECOND) in self._land.form.fixed

    def _of_pair(self, pair: Array) -> dict[str, float]:
        band = geometry_of(pair, self._land.model)
        own = dict(zip(self._own, band.own, strict=True))
        return vars(band) | vars(derive(band, math.degrees(pair[at.VIEW]))) | own

    def measure(self, x: Array, quiet: float | None) -> Measured:
        """With the beams `named` by the `quiet` phase."""
        own, shares = named(self._land, x, quiet)
        each = [self._of_pair(pair) for pair in pairs_of(own)]
        values = [*(each[pair][name] for pair, name in self._sources), *shares.flat]
        return Measured(own, np.array(values[: len(self.names)]), not np.array_equal(own, x))

    def slopes(self, x: Array, quantity: int, allowed: Range) -> Array:
        """The gradient of a quantity. That of a share is left at zero."""
        gradient = np.zeros(x.size)
        if quantity < len(self._sources):
            number, name = self._sources[quantity]
            pair = pairs_of(x)[number]
            here = np.array(self._of_pair(pair)[name])
            for index in (k for k in _MOVERS if k < pair.size):
                moved = pair.copy()
                moved[index] += 1e-7
                change = allowed.difference(np.array(self._of_pair(moved)[name]), here)
                pairs_of(gradient)[number, index] = change / 1e-7
        return gradient
