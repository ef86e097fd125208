"""The physical solution's likelihood, as a function of the geometry alone.

The beam shapes have modes of their own, so where their descent starts matters. Here it starts from
the shapes of the nearest anchors, and the best end counts. The anchors are points all over the
posterior. They are found before any draw is made, and then stay as they are.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.inference.posterior.exploration import Survey, survey
from twinbeam.inference.posterior.folded import for_sampling
from twinbeam.inference.posterior.marginal import Points, likelihood_and_sketch
from twinbeam.inference.posterior.modes import unlike
from twinbeam.inference.posterior.plans import Plan
from twinbeam.inference.posterior.space import ORIGIN, Space
from twinbeam.model.parameters import Model

_STARTS, _AT_ONCE = 2, 2000
_WORTH = 5.0
"""A further descent stops once it cannot come near a cost this far below the first's."""


class AnchoredLikelihood:
    def __init__(
        self, bands: Sequence[Phaseogram], model: Model, space: Space, found: Survey
    ) -> None:
        self.bands, self.model, self.whole_space = bands, model, space
        self.survey, self.space = found, for_sampling(space)
        self.marginal = likelihood_and_sketch(bands, model, space)[0]
        self.folded = self.marginal.over(self.space)
        self._places = self._placed(found.anchors.y)
        self._squares = (self._places**2).sum(axis=1)

    def __reduce__(self) -> tuple[Any, ...]:
        """The kernel's arrays hold addresses, so each process makes its own."""
        return type(self), (self.bands, self.model, self.whole_space, self.survey)

    def _placed(self, y: Array) -> Array:
        """Coordinates in which a distance of 1 makes another mode. A phase takes two."""
        units = unlike(self.space)
        places, radius = y / units, 1 / units[ORIGIN]
        places[:, ORIGIN] = radius * np.cos(y[:, ORIGIN])
        return np.hstack([places, radius * np.sin(y[:, ORIGIN])])

    def _nearest(self, y: Array) -> list[np.ndarray]:
        squares, found = self._squares - 2 * self._placed(y) @ self._places.T, []
        for _ in range(_STARTS):
            found.append(squares.argmin(axis=1))
            squares[np.arange(len(y)), found[-1]] = np.inf
        return found

    def at(
        self, y: Array, below: Array | float = math.inf, ln_prior: Array | None = None
    ) -> Points:
        """For points of `space`. Where a cost cannot come `below` a limit, it is an upper bound."""
        ln_prior = self.space.ln_prior(y) if ln_prior is None else ln_prior
        parts = (self._nearest(y[k : k + _AT_ONCE]) for k in range(0, len(y), _AT_ONCE))
        first, *others = self.survey.anchors.u[np.hstack(list(parts))]
        best = self.folded.at(y, first, below=below, ln_prior=ln_prior)
        given_up = best.cost >= below
        for u in others:
            ends = self.folded.at(
                y, u, below=np.minimum(below, best.cost - _WORTH), ln_prior=ln_prior
            )
            best[ends.cost < best.cost] = ends[ends.cost < best.cost]
        # The first descent may have given up too soon, and `below` must not change a value.
        if (again := given_up & (best.cost < below) & np.isfinite(below)).any():
            best[again] = self.at(y[again], ln_prior=ln_prior[again])
        return best


def anchored_likelihood(
    bands: Sequence[Phaseogram],
    model: Model,
    space: Space,
    plan: Plan,
    seed: int,
    advance: Callable[[], object] = lambda: None,
) -> AnchoredLikelihood:
    found = survey(*likelihood_and_sketch(bands, model, space), plan, seed, advance)
    return AnchoredLikelihood(bands, model, space, found)
