"""A mixture of Student's t distributions that follows the posterior, to propose points from."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior.descent import least_curvature
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points
from twinbeam.inference.posterior.space import ERROR, LAG, ORIGIN, THETA_A, Space

_FREEDOM = 6.0
_WIDENING = 1.3
_REFINEMENTS, _SHRINKAGE = 6, 30
_ERROR_SD, _ALONE, _STEP = 0.3, 0.5, (0.3, 1.0)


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
    def around_modes(cls, likelihood: MarginalLikelihood, modes: Points, heat: float) -> Self:
        """Laplace's approximation at each, for the posterior raised to 1/`heat`."""
        space = likelihood.space
        precision = np.tile(np.eye(space.size) / _ERROR_SD**2, (len(modes), 1, 1))
        curvature = likelihood.linearised(modes)[0] + least_curvature(space)
        precision[:, space.geometric[:, None], space.geometric] = curvature
        sizes, axes = np.linalg.eigh(precision)
        roots = np.linalg.cholesky(axes / np.clip(sizes, 0.3, 1e10)[:, None] @ axes.mT)
        ln_mass = (_ln_volumes(roots) - modes.cost / 2) / heat
        weights = np.exp(ln_mass - ln_mass.max())
        return cls(space, weights / weights.sum(), modes.y, math.sqrt(heat) * roots, modes)

    @classmethod
    def around_points(
        cls, space: Space, points: Points, rng: Generator, components: int = 24
    ) -> Self:
        """Each component has the mean and covariance of one point's nearest neighbours."""
        y = points.y
        centres = y[rng.choice(len(y), components)]
        units = np.median(np.abs(space.difference(y, rng.permutation(y))), axis=0) + 1e-4
        units[ERROR] *= 3
        apart = space.difference(y, centres[:, None])
        count = min(len(y), max(4 * space.size, len(y) // 7))
        nearest = np.argsort(((apart / units) ** 2).sum(axis=2), axis=1)[:, :count]
        apart = np.take_along_axis(apart, nearest[..., None], axis=1)
        apart -= (offsets := apart.mean(axis=1))[:, None]
        scatter = apart.mT @ apart / (count - 1)
        scatter += np.eye(space.size) * (0.02 * scatter + 1e-4 * units**2)
        weights = np.full(components, 1 / components)
        return cls(
            space, weights, centres + offsets, _WIDENING * np.linalg.cholesky(scatter), points
        )

    def refined(self, y: Array) -> Self:
        """By expectation-maximisation. Each covariance is shrunk a little towards its first."""
        mixture, first = self, self.roots @ self.roots.mT / _WIDENING**2
        for _ in range(_REFINEMENTS):
            parts = mixture._parts(y) + 1e-300
            shares = (parts / parts.sum(axis=1, keepdims=True)).T
            counts, apart = shares.sum(axis=1), self.space.difference(y, mixture.means[:, None])
            offsets = np.einsum("cn,cni->ci", shares, apart) / (counts[:, None] + 1)
            apart -= offsets[:, None]
            scatter = (shares[..., None] * apart).mT @ apart + _SHRINKAGE * first
            roots = np.linalg.cholesky(scatter / (counts[:, None, None] + _SHRINKAGE))
            weights = (counts + _SHRINKAGE) / (counts + _SHRINKAGE).sum()
            mixture = replace(self, weights=weights, means=mixture.means + offsets, roots=roots)
        return mixture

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

    def _parts(self, y: Array) -> Array:
        """Each component's part of the density at each point."""
        size, white = (
            self.space.size,
            self.space.difference(y, self.means[:, None]) @ self._whitening,
        )
        power = (_FREEDOM + size) / 2
        parts = (1 + np.einsum("cni,cni->nc", white, white) / _FREEDOM) ** -power
        constant = math.lgamma(power) - math.lgamma(_FREEDOM / 2)
        constant -= size / 2 * math.log(_FREEDOM * math.pi)
        return np.asarray(parts * (self.weights * np.exp(constant - _ln_volumes(self.roots))))

    def ln_density(self, y: Array) -> Array:
        return np.asarray(np.log(self._parts(y).sum(axis=1) + 1e-300))

    def _white(self, count: int, rng: Generator) -> tuple[np.ndarray, Array]:
        chosen = rng.choice(self.weights.size, count, p=self.weights)
        white = rng.normal(size=(count, self.space.size))
        return chosen, white / np.sqrt(rng.chisquare(_FREEDOM, (count, 1)) / _FREEDOM)

    def draw_points(self, count: int, rng: Generator) -> Array:
        return self._placed(*self._white(count, rng))

    def draw(self, count: int, rng: Generator) -> tuple[Array, Array]:
        """Points, and shapes to start from. One that goes over half-way round the turn is void."""
        chosen, white = self._white(count, rng)
        nearest = np.empty(count, int)
        for k in np.unique(chosen):
            own = chosen == k
            known = self.space.difference(self.known.y, self.means[k]) @ self._whitening[k]
            squares = np.einsum("ni,ni->n", known, known)
            nearest[own] = (squares - 2 * white[own] @ known.T).argmin(axis=1)
        return self._placed(chosen, white), self.known.u[nearest]

    def walk(self, y: Array, rng: Generator) -> tuple[Array, Array]:
        """Steps shaped like a nearby component or along an axis, and ln of Hastings's ratios."""
        parts, rows = self._parts(y) + 1e-300, np.arange(len(y))
        sums = np.cumsum(parts, axis=1)
        chosen = (sums < rng.random((len(y), 1)) * sums[:, -1:]).sum(axis=1)
        steps = np.einsum("nij,nj->ni", self.roots[chosen], rng.normal(size=y.shape))
        steps *= rng.uniform(*_STEP, (len(y), 1))
        alone, axes = rng.random(len(y)) < _ALONE, _axes(self.space)
        along = axes[rng.integers(len(axes), size=len(y))] * rng.normal(size=(len(y), 1))
        steps[alone] = along[alone]
        moved = y + steps
        moved[:, ORIGIN] %= math.tau
        after = self._parts(moved) + 1e-300
        shares = after[rows, chosen] / after.sum(axis=1), parts[rows, chosen] / sums[:, -1]
        return moved, np.where(alone, 0, np.log(shares[0] / shares[1]))

    def _placed(self, chosen: np.ndarray, white: Array) -> Array:
        offsets = np.einsum("nij,nj->ni", self.roots[chosen], white)
        y = self.means[chosen] + offsets
        y[:, ORIGIN] %= math.tau
        y[(np.abs(offsets[:, ORIGIN]) > math.pi).any(axis=1), THETA_A] = -1
        return np.asarray(y)


def _axes(space: Space) -> Array:
    """Steps along which the data may say little, so that a population can be far too narrow.

    The last kind moves Beam1 alone, as a step in the lag moves Beam2 alone.
    """
    each = np.diag(space.each(error=0.7, theta_c=0.5, speed=0.5, lag=1.0, ln_spread=1.0))
    first_alone = each[LAG] + np.eye(space.size)[ORIGIN]
    return np.vstack([each[each.any(axis=1)], first_alone])


def _ln_volumes(roots: Array) -> Array:
    return np.asarray(np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1))
