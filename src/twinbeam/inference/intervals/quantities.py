"""The quantities that get an interval, and their values at a working vector."""

import math
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit import limits
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.naming import named
from twinbeam.model.parameters import PREFIXES, SECOND, derive
from twinbeam.model.table import GEOMETRY, TABLE
from twinbeam.model.user_shapes import own_ranges
from twinbeam.model.working import Working, geometry_of, place_of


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
_FITTED = (*GEOMETRY, "background")
_DERIVED = ("d", "theta_b_deg", "t1", "t2")
NAMES = (*_FITTED, *_DERIVED, "beam1_share")
"""Those of the paper's model."""


class Measured(NamedTuple):
    x: Working
    """In canonical form."""
    values: Array
    exchanged: bool
    """Whether any beams had to change names."""


class Quantities:
    """Those of one band: each pair's geometry and extensions, and then the beams' shares."""

    def __init__(self, land: Landscape) -> None:
        self._land, form, self._own = land, land.form, own_ranges(land.model)
        self._added = (*form.added, *self._own)
        first = (*_FITTED, *_DERIVED, *self._added)
        self._sources = [(0, name) for name in first]
        self._sources += [(1, name) for name in first if form.pairs > 1 and name != "background"]
        # Of two beams, one's share gives the other's.
        shares = range(1, 2 if form.pairs == 1 else 5)
        self.names = [PREFIXES[pair] + name for pair, name in self._sources]
        self.names += [f"beam{beam}_share" for beam in shares]

    def beams(self, quantity: int) -> Array:
        """1 for the beam whose share this is, if it is one."""
        return (np.arange(2 * self._land.form.pairs) == quantity - len(self._sources)) * 1.0

    def ranges(self, best: Array) -> list[Range]:
        """t2 is counted on from t1, so its turn is centred on the `best` of the values."""
        known = {name: Range(*row.limits, row.circular) for name, row in TABLE.items()}
        known |= {name: Range(*ends) for name, ends in self._own.items()}
        data = self._land.data
        lowest = float(data.counts.min()) - data.span if data.gaussian else 0
        known["background"] = Range(lowest, float(data.counts.mean()))
        own = [
            Range(value - 0.5, value + 0.5, circular=True) if name == "t2" else known[name]
            for (_, name), value in zip(self._sources, best.tolist(), strict=False)
        ]
        return own + [Range(0, 1)] * (len(self.names) - len(own))

    def is_fixed(self, name: str) -> bool:
        return name.removeprefix(SECOND) in self._land.form.fixed

    def _of_pair(self, pair: Working) -> dict[str, float]:
        band = geometry_of(pair, self._land.model)
        own = dict(zip(self._own, band.own, strict=True))
        return vars(band) | vars(derive(band, math.degrees(pair.theta_a))) | own

    def measure(self, x: Working, quiet: float | None) -> Measured:
        """With the beams `named` by the `quiet` phase."""
        own, shares = named(self._land, x, quiet)
        each = [self._of_pair(pair) for pair in own.pairs]
        values = [*(each[pair][name] for pair, name in self._sources), *shares.flat]
        return Measured(own, np.array(values[: len(self.names)]), not np.array_equal(own, x))

    def slopes(self, x: Working, quantity: int, allowed: Range) -> Array:
        """The gradient of a quantity. That of a share is left at zero."""
        gradient = np.zeros_like(x)
        if quantity < len(self._sources):
            number, name = self._sources[quantity]
            pair = x.pairs[number]
            here = np.array(self._of_pair(pair)[name])
            for index in map(place_of, (*_FITTED, *self._added)):
                moved = pair.copy()
                moved[index] += 1e-7
                change = allowed.difference(np.array(self._of_pair(moved)[name]), here)
                gradient.pairs[number, index] = change / 1e-7
        return np.asarray(gradient)
