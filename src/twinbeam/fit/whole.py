"""The likelihood of all the bands, as a function of one vector of the paper's parameters."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import SLOWEST
from twinbeam.model.form import FOUR_BEAM, Form
from twinbeam.model.layout import Layout
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.table import GEOMETRY, MOST_GAMMA, fit_limits
from twinbeam.model.user_shapes import own_ranges

# A fit's limit on γ is one of convenience, and the paper's values lie beyond it.
_GAMMA_RANGE = 1 / math.sqrt(1 - SLOWEST**2), MOST_GAMMA


class WholeLikelihood:
    def __init__(self, bands: Sequence[Phaseogram], model: Model, form: Form) -> None:
        self._given = bands, model, form
        self._layout = Layout([data.name for data in bands], model, form)
        lands = [Landscape(data, model, form=form) for data in bands]
        # A fit's deviance is checked on the finest grid only. The Jacobian needs far fewer nodes.
        self._bands = [
            land.likelihood("smooth" if form == FOUR_BEAM else "exact") for land in lands
        ]
        self._coarser = [land.likelihood("check") for land in lands]
        own = {*GEOMETRY, *form.added} - {*form.shared, *form.fixed}
        self._one_geometry = not own and all(np.array_equal(d.edges, bands[0].edges) for d in bands)
        self.names, ranges = self._layout.names, own_ranges(model) | {"gamma": _GAMMA_RANGE}
        self.bounds = np.array([ranges.get(key) or fit_limits(key) for key in self._layout.keys])
        if any(data.gaussian for data in bands):
            self.bounds[[key == "background" for key in self._layout.keys], 0] = -np.inf

    def __reduce__(self) -> tuple[Any, ...]:
        """The kernel's arrays hold addresses, so each process makes its own."""
        return type(self), self._given

    def ln_likelihood(self, x: Array) -> float:
        each = zip(self._bands, self.expected(x), strict=True)
        return -sum(band.deviance_of(expected) for band, expected in each) / 2

    def gradient(self, x: Array) -> Array:
        rows = zip(self._bands, self._coarser, self._layout.working(x), strict=True)
        by_working = [coarser.gradient(row, band.expected(row)) for band, coarser, row in rows]
        return -self._layout.gradient(x, np.array(by_working)) / 2

    def expected(self, x: Array) -> list[Array]:
        if self._one_geometry:
            return list(self._bands[0].expected_alike(self._layout.working(x)))
        rows = zip(self._bands, self._layout.working(x), strict=True)
        return [band.expected(row) for band, row in rows]

    def parameters(self, x: Array) -> tuple[float, list[BandParameters]]:
        return self._layout.parameters(x)

    def vector(self, theta_a_deg: float, bands: Sequence[BandParameters]) -> Array:
        return self._layout.vector(theta_a_deg, bands)
