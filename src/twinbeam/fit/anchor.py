"""Descent that keeps parameters near given values, unless the data ask them to move.

The beam shape's polynomials cancel each other, so a plain descent lets their terms drift by factors
of tens for a gain in deviance of a few. Here a drift r adds ln(1 + r²) to the deviance: a Cauchy
penalty, which gives way where the data insist. It is minimised by iteratively reweighted least
squares.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from twinbeam.fit.kernel.penalty import Penalty
from twinbeam.fit.landscape import Landscape
from twinbeam.model.equations import Array
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.working import Working, is_storable, place_of, series_terms

_ROUNDS, _SETTLED = 20, 0.03
_GEOMETRY = [place_of(name) for name in ("theta_a_deg", "theta_c_deg", "theta_q_deg", "rho", "z")]
_GEOMETRY_UNIT = 0.02


def _terms(x: Working, model: Model) -> Array:
    norm, index, radius = series_terms(x, model)
    return np.concatenate([norm[1:], index, radius[1:]])


@dataclass(frozen=True)
class Anchor:
    land: Landscape
    drifts: Callable[[Working], Array]

    @classmethod
    def at_shape(cls, land: Landscape, band: BandParameters) -> Self:
        """Each term of the polynomials drifts in units of its own size."""
        given = np.array([*band.eta, *band.index, *band.alpha])
        return cls(land, lambda x: (_terms(x, land.model) - given) / np.maximum(np.abs(given), 1))

    @classmethod
    def at_geometry(cls, land: Landscape, start: Working) -> Self:
        """Angles and delays drift in units of about a degree, and the beam shape is free."""
        return cls(land, lambda x: (x - start)[_GEOMETRY] / _GEOMETRY_UNIT)

    def cost(self, x: Working) -> float:
        """The deviance and the penalty; infinite for a solution that is not sound."""
        if not is_storable(x, self.land.model):
            return math.inf
        penalty = float(np.log1p(self.drifts(x) ** 2).sum())
        return self.land.resolved_deviance("check", x) + penalty

    def descend(self, start: Working) -> Working:
        x, best, lowest = start.copy(), start, self.cost(start)
        for _ in range(_ROUNDS):
            self.land.descend("fine", x, 100, damping=1.0, tolerance=0.01, penalty=self._penalty(x))
            before, cost = lowest, self.cost(x)
            if cost < before:
                best, lowest = x.copy(), cost
            if cost == math.inf or abs(cost - before) < _SETTLED:
                break
        return best

    def _penalty(self, x: Working) -> Penalty:
        drifts, steps = self.drifts(x), (-1e-6 * (1 + np.abs(x))).view(Working)
        steps.speed *= 1 - x.speed
        slopes = np.transpose([self.drifts(x + step) - drifts for step in np.diag(steps)]) / steps
        stiffness = 1 / np.sqrt(1 + drifts**2)
        return Penalty(np.asarray(stiffness * drifts), stiffness[:, None] * slopes)
