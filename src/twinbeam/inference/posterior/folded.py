"""For one pair of beams, the coordinates in which the posterior has the fewest branches and walls.

Four geometries give one profile: ΘA and θC can be exchanged, and so can the beams. Of those, this
space has the one with the larger ΘA and with Beam1 the nearer to us, so its lag has either sign.
Its prior is the sum of theirs. The speed's coordinate is normal under a uniform prior.
"""

import math
from functools import cached_property

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.posterior.space import LAG, SPEED, THETA_A, THETA_C, Space, mirrored
from twinbeam.model.working import Working

_SPEED_SD = 0.3
"""That of the speed itself, so that steps of one size suit both."""


def for_sampling(space: Space) -> Space:
    return FoldedSpace(space.priors, 1) if space.pairs == 1 else space


def with_angles_exchanged(y: Array) -> tuple[Array, Array]:
    """The twin of a point of the whole space, and ln of that map's Jacobian."""
    twin, theta_a, theta_c = y.copy(), y[..., :1], y[..., THETA_C]
    twin[..., :1] = np.minimum(theta_c, math.pi - theta_c)
    twin[..., THETA_C] = np.where(theta_c < math.pi / 2, theta_a, math.pi - theta_a)
    twin[..., SPEED] *= (ratio := np.sin(theta_a) / np.sin(theta_c))
    return twin, np.log(ratio[..., 0])


def _with_speed(y: Array) -> Array:
    y = y.copy()
    y[..., SPEED] = ndtr(y[..., SPEED] / _SPEED_SD)
    return y


class FoldedSpace(Space):
    @cached_property
    def _whole(self) -> Space:
        return Space(self.priors, 1)

    def _twins(self, y: Array) -> tuple[Array, Array]:
        """The two points of the whole space along a new first axis, and ln of each one's prior."""
        own = mirrored(_with_speed(y), y[..., LAG] < 0)
        with np.errstate(all="ignore"):
            twin, ln_stretch = with_angles_exchanged(own)
            ln_priors = self._whole.ln_prior(both := np.array([own, twin]))
            ln_priors[1] += ln_stretch
        return both, np.where(ln_priors > -np.inf, ln_priors, -np.inf)

    def natural(self, y: Array) -> Array:
        return self._whole.natural(_with_speed(y))

    def working(self, y: Array) -> Working:
        return self._whole.working(_with_speed(y))

    def ln_prior(self, y: Array) -> Array:
        theta_a, tilt = y[..., THETA_A], math.pi - y[..., THETA_C][..., 0]
        inside = (tilt > 0) & (tilt <= theta_a) & (theta_a < math.pi / 2)
        normal = y[..., SPEED][..., 0] / _SPEED_SD
        ln_stretch = -(normal**2) / 2 - math.log(_SPEED_SD * math.sqrt(math.tau))
        return np.where(inside, np.logaddexp(*self._twins(y)[1]) + ln_stretch, -np.inf)

    def draw(self, count: int, rng: Generator) -> Array:
        return self.folded(self._whole.draw(count, rng))

    def folded(self, y: Array) -> Array:
        twins = with_angles_exchanged(y)[0]
        y = np.where(twins[..., :1] > y[..., :1], twins, y)
        y[..., SPEED] = _SPEED_SD * ndtri(np.maximum(y[..., SPEED], 1e-12))
        return mirrored(y, y[..., THETA_C] < math.pi / 2)

    def unfolded(self, y: Array, rng: Generator) -> Array:
        """Each point or its twin, by their odds."""
        (own, twins), (own_prior, other) = self._twins(y)
        return np.where((rng.logistic(size=len(y)) < other - own_prior)[:, None], twins, own)
