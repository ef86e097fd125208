"""A mixture of Student's t distributions that follows the posterior, to propose points from."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.kernel.student import kernels
from twinbeam.inference.posterior import space as at
from twinbeam.inference.posterior.likelihood import Likelihood, Points
from twinbeam.inference.posterior.modes import least_curvature
from twinbeam.inference.posterior.space import Space

_FREEDOM = 8.0
_COMPONENTS, _WIDENING = 24, 1.2
_ERROR_SD = 0.15


@dataclass(frozen=True)
class Mixture:
    space: Space
    weights: Array
    means: Array
    roots: Array
    """The Cholesky factor of each component's scale matrix."""
    known: Points
    """Evaluated points, from the nearest of which a proposal takes its shapes."""

    @classmethod
    def around_modes(cls, likelihood: Likelihood, modes: Points, heat: float) -> Self:
        """Laplace's approximation at each, with its mass raised to 1/`heat`."""
        space = likelihood.space
        precision = np.tile(np.eye(space.size) / _ERROR_SD**2, (len(modes), 1, 1))
        curvature = likelihood.linearised(modes)[0] + least_curvature(space)
        precision[:, space.geometric[:, None], space.geometric] = curvature
        sizes, axes = np.linalg.eigh(precision)
        roots = np.linalg.cholesky(axes / np.clip(sizes, 0.3, 1e10)[:, None] @ axes.mT)
        ln_mass = (_ln_volumes(roots) - modes.cost / 2) / heat
        weights = np.exp(ln_mass - ln_mass.max())
        return cls(space, weights / weights.sum(), modes.y, roots, modes)

    @classmethod
    def around_points(cls, space: Space, points: Points, rng: Generator) -> Self:
        """Each component has the mean and covariance of one point's nearest neighbours."""
        y = points.y
        centres = y[rng.choice(len(y), _COMPONENTS)]
        units = np.median(np.abs(space.difference(y, rng.permutation(y))), axis=0) + 1e-4
        units[at.ERROR] *= 3
        apart = space.difference(y, centres[:, None])
        count = min(len(y), max(4 * space.size, len(y) // 7))
        nearest = np.argsort(((apart / units) ** 2).sum(axis=2), axis=1)[:, :count]
        apart = np.take_along_axis(apart, nearest[..., None], axis=1)
        apart -= (offsets := apart.mean(axis=1))[:, None]
        scatter = apart.mT @ apart / (count - 1)
        scatter += np.eye(space.size) * (0.02 * scatter + 1e-4 * units**2)
        weights = np.full(_COMPONENTS, 1 / _COMPONENTS)
        return cls(
            space, weights, centres + offsets, _WIDENING * np.linalg.cholesky(scatter), points
        )

    def turned(self) -> Self:
        """With each beam where the other was. Pulses half a turn apart hardly tell the two."""

        def turn(y: Array) -> Array:
            y = y.copy()
            y[:, at.ORIGIN] = (y[:, at.ORIGIN] + math.pi) % math.tau
            y[:, at.THETA_C] = math.pi - y[:, at.THETA_C]
            return y

        signs = np.ones(self.space.size)
        signs[at.THETA_C] = -1
        roots, known = (
            signs[:, None] * self.roots * signs,
            replace(self.known, y=turn(self.known.y)),
        )
        return replace(self, means=turn(self.means), roots=roots, known=known)

    def with_share_of(self, other: Self, share: float) -> Self:
        return type(self)(
            self.space,
            np.append((1 - share) * self.weights, share * other.weights),
            np.vstack([self.means, other.means]),
            np.vstack([self.roots, other.roots]),
            Points.joined([self.known, other.known]),
        )

    @cached_property
    def _whitening(self) -> Array:
        return np.asarray(np.linalg.inv(self.roots).mT)

    @cached_property
    def _by_component(self) -> tuple[Array, Array, Array]:
        """The arguments of `kernels`."""
        turns = np.zeros(self.space.size)
        turns[at.ORIGIN] = 1
        return self.means.T.copy(), self._whitening.T.copy(), turns

    def _parts(self, y: Array) -> Array:
        """Each component's part of the density at each point."""
        size, parts = self.space.size, np.empty((len(y), self.weights.size))
        kernels(y, *self._by_component, _FREEDOM, (power := (_FREEDOM + size) / 2), parts)
        constant = math.lgamma(power) - math.lgamma(_FREEDOM / 2)
        constant -= size / 2 * math.log(_FREEDOM * math.pi)
        return np.asarray(parts * (self.weights * np.exp(constant - _ln_volumes(self.roots))))

    def ln_density(self, y: Array) -> Array:
        return np.asarray(np.log(self._parts(y).sum(axis=1) + 1e-300))

    def draw(self, count: int, rng: Generator) -> tuple[Array, Array]:
        """Points, and shapes to start from. One that goes over half-way round the turn is void."""
        chosen = rng.choice(self.weights.size, count, p=self.weights)
        white = rng.normal(size=(count, self.space.size))
        white /= np.sqrt(rng.chisquare(_FREEDOM, (count, 1)) / _FREEDOM)
        nearest = np.empty(count, int)
        for k in np.unique(chosen):
            own = chosen == k
            known = self.space.difference(self.known.y, self.means[k]) @ self._whitening[k]
            squares = np.einsum("ni,ni->n", known, known)
            nearest[own] = (squares - 2 * white[own] @ known.T).argmin(axis=1)
        return self._placed(chosen, white), self.known.u[nearest]

    def step(self, y: Array, rng: Generator) -> Array:
        """Nearby points, by a Crank-Nicolson step that is reversible for this mixture."""
        count, size = y.shape
        sums = np.cumsum(self._parts(y), axis=1)
        chosen = (sums < rng.random((count, 1)) * sums[:, -1:]).sum(axis=1)
        apart = self.space.difference(y, self.means[chosen])
        white = np.einsum("ni,nij->nj", apart, self._whitening[chosen])
        variance = (_FREEDOM + (white**2).sum(axis=1)) / rng.chisquare(_FREEDOM + size, count)
        share = rng.uniform(0.15, 0.7, (count, 1))
        noise = rng.normal(size=y.shape) * np.sqrt(variance)[:, None]
        return self._placed(chosen, np.sqrt(1 - share**2) * white + share * noise)

    def _placed(self, chosen: np.ndarray, white: Array) -> Array:
        offsets = np.einsum("nij,nj->ni", self.roots[chosen], white)
        y = self.means[chosen] + offsets
        y[:, at.ORIGIN] %= math.tau
        y[(np.abs(offsets[:, at.ORIGIN]) > math.pi).any(axis=1), at.SPEED] = -1
        return np.asarray(y)


def _ln_volumes(roots: Array) -> Array:
    return np.asarray(np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1))
