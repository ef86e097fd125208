"""The coordinates in which the shared geometry is sampled, and its prior in them.

They are what a profile sees directly, so that the posterior is nearly straight in them. A point
has ΘA and ln f, the model's error, and then for each pair θC, θQ, v/c, ln(d sin θB sin ΘA),
2 d cos θB cos ΘA, the phase of M = 0 for Beam1, and ln(σver cos ΘA / 2). Angles are in radians.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Array
from twinbeam.model.priors import Priors

THETA_A, ERROR = 0, 1
THETA_C, THETA_Q, SPEED, LN_RADIUS, LAG, ORIGIN, LN_SPREAD = (
    slice(k, None, 7) for k in range(2, 9)
)
"""Each selects that coordinate of every pair."""
_INSIDE = 1e-4


@dataclass(frozen=True)
class Space:
    """Methods take arrays whose last axis is a point's coordinates."""

    priors: Priors
    pairs: int

    @property
    def size(self) -> int:
        return 2 + 7 * self.pairs

    def each(self, theta_a: float, error: float, *of_a_pair: float) -> Array:
        return np.array([theta_a, error, *of_a_pair * self.pairs])

    @cached_property
    def geometric(self) -> np.ndarray:
        """The places of all coordinates but the model's error."""
        return np.delete(np.arange(self.size), ERROR)

    def natural(self, y: Array) -> dict[str, Array]:
        """The parameters that have priors, each with a last axis over the pairs or of length 1."""
        theta_a = y[..., :1]
        sin, cos = np.abs(np.sin(theta_a)) + 1e-300, np.abs(np.cos(theta_a)) + 1e-300
        return {
            "theta_a_deg": np.degrees(theta_a),
            "ln_model_error": y[..., 1:2],
            "theta_c_deg": np.degrees(y[..., THETA_C]),
            "theta_q_deg": np.degrees(y[..., THETA_Q]),
            "speed": y[..., SPEED],
            "ln_rho": y[..., LN_RADIUS] - np.log(sin),
            "z": y[..., LAG] / (2 * cos),
            "ln_sigma_ver": y[..., LN_SPREAD] - np.log(cos / 2),
        }

    def point(self, values: dict[str, Array], origin: Array) -> Array:
        theta_a = np.radians(values["theta_a_deg"])
        y = np.empty((*theta_a.shape[:-1], self.size))
        y[..., :1], y[..., 1:2], y[..., ORIGIN] = (
            theta_a,
            values["ln_model_error"],
            origin % math.tau,
        )
        y[..., THETA_C] = np.radians(values["theta_c_deg"])
        y[..., THETA_Q], y[..., SPEED] = np.radians(values["theta_q_deg"]), values["speed"]
        y[..., LN_RADIUS] = values["ln_rho"] + np.log(np.sin(theta_a))
        y[..., LAG] = 2 * values["z"] * np.cos(theta_a)
        y[..., LN_SPREAD] = values["ln_sigma_ver"] + np.log(np.cos(theta_a) / 2)
        return y

    def ln_prior(self, y: Array) -> Array:
        shared = self.priors.shared
        total = sum(shared[name].ln_density(v).sum(axis=-1) for name, v in self.natural(y).items())
        stretch = np.log(2 * math.tau * np.abs(np.cos(y[..., THETA_A])) + 1e-300)
        return np.asarray(
            total - self.pairs * stretch + (1 + 2 * self.pairs) * math.log(180 / math.pi)
        )

    def pulls(self, y: Array) -> Array:
        """How many standard deviations each parameter with a normal prior lies from its mean."""
        normals = ((v, self.priors.normal(name)) for name, v in self.natural(y).items())
        return np.concatenate([(v - n.mean) / n.sd for v, n in normals if n], axis=-1)

    def draw(self, count: int, rng: Generator) -> Array:
        values = {
            name: self.priors.shared[name].quantile(rng.random(own.shape))
            for name, own in self.natural(np.ones((count, self.size))).items()
        }
        return self.point(values, rng.uniform(0, math.tau, (count, self.pairs)))

    def clip(self, y: Array) -> Array:
        """The nearest point that the prior allows, with the beams exchanged where z < 0."""
        y, lag = y.copy(), y[..., LAG]
        y[..., ORIGIN] += np.where(lag < 0, math.pi - lag, 0)
        y[..., THETA_C] = np.where(lag < 0, math.pi - y[..., THETA_C], y[..., THETA_C])
        y[..., LAG] = np.abs(lag)
        y[..., THETA_A] = np.clip(y[..., THETA_A], *np.radians(self._inside("theta_a_deg")))
        values = {name: np.clip(v, *self._inside(name)) for name, v in self.natural(y).items()}
        return self.point(values, y[..., ORIGIN])

    def _inside(self, name: str) -> tuple[float, float]:
        low, high = self.priors.shared[name].range
        margin = _INSIDE * (high - low) * (40 if name == "speed" else 1)
        return low + margin, high - margin

    def difference(self, first: Array, second: Array) -> Array:
        change = first - second
        change[..., ORIGIN] -= math.tau * np.round(change[..., ORIGIN] / math.tau)
        return change

    def with_angles_exchanged(self, y: Array) -> tuple[Array, Array]:
        """For one pair: the point that gives the same profile with ΘA and θC exchanged.

        Also ln of that map's Jacobian. Only the priors can tell the two apart.
        """
        twin, theta_a, theta_c = y.copy(), y[..., :1], y[..., THETA_C]
        twin[..., :1] = np.minimum(theta_c, math.pi - theta_c)
        twin[..., THETA_C] = np.where(theta_c < math.pi / 2, theta_a, math.pi - theta_a)
        twin[..., SPEED] *= (ratio := np.sin(theta_a) / np.sin(theta_c))
        return twin, np.log(ratio[..., 0])

    def unfolded(self, y: Array, rng: Generator) -> tuple[Array, Array]:
        """The points as they are to be kept, and their ln prior."""
        return y, self.ln_prior(y)

    def working(self, y: Array) -> Array:
        """The kernel's vector for each pair, without a beam shape."""
        x = np.zeros((*y.shape[:-1], self.pairs, at.WIDE_SIZE))
        x[..., at.VIEW], x[..., at.TILT] = y[..., :1], y[..., THETA_C]
        x[..., at.LEAD], x[..., at.SPEED] = y[..., THETA_Q], y[..., SPEED]
        x[..., at.ECCENTRICITY], x[..., at.LAG] = np.exp(y[..., LN_RADIUS]), -y[..., LAG]
        x[..., at.ORIGIN], x[..., at.SPREAD] = y[..., ORIGIN], np.exp(2 * y[..., LN_SPREAD])
        return x


class FoldedSpace(Space):
    """For one pair: of each point and its twin, only that with the larger ΘA, with both priors.

    A posterior then has half as many branches for a sampler to find.
    """

    def _priors(self, y: Array) -> tuple[Array, Array, Array]:
        """ln of the point's prior and of its twin's, and that twin."""
        with np.errstate(all="ignore"):
            twins, ln_stretch = self.with_angles_exchanged(y)
            other = super().ln_prior(twins) + ln_stretch
        return super().ln_prior(y), np.where(other > -np.inf, other, -np.inf), twins

    def ln_prior(self, y: Array) -> Array:
        own, other, twins = self._priors(y)
        theta_a, theta_c = y[..., THETA_A], y[..., THETA_C][..., 0]
        inside = (twins[..., THETA_A] <= theta_a) & (theta_a < math.pi / 2) & (np.sin(theta_c) > 0)
        return np.where(inside, np.logaddexp(own, other), -np.inf)

    def draw(self, count: int, rng: Generator) -> Array:
        return self.folded(super().draw(count, rng))

    def folded(self, y: Array) -> Array:
        twins = self.with_angles_exchanged(y)[0]
        return np.where(twins[..., :1] > y[..., :1], twins, y)

    def unfolded(self, y: Array, rng: Generator) -> tuple[Array, Array]:
        """Each point or its twin, by their odds, and its own ln prior."""
        own, other, twins = self._priors(y)
        y = np.where((rng.logistic(size=len(y)) < other - own)[:, None], twins, y)
        return y, super().ln_prior(y)
