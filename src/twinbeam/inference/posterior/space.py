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

from twinbeam.model.equations import Array
from twinbeam.model.priors import Marginals, Priors
from twinbeam.model.working import Working

_COMMON = {"theta_a": "theta_a_deg", "error": "ln_model_error"}
_OF_A_PAIR = {
    "theta_c": "theta_c_deg",
    "theta_q": "theta_q_deg",
    "speed": "speed",
    "ln_radius": "ln_rho",
    "lag": "z",
    "origin": "t0",
    "ln_spread": "ln_sigma_ver",
}
"""Each coordinate, and the key of the parameter with a prior that it stands in for."""
THETA_A, ERROR = range(len(_COMMON))
THETA_C, THETA_Q, SPEED, LN_RADIUS, LAG, ORIGIN, LN_SPREAD = (
    slice(len(_COMMON) + k, None, len(_OF_A_PAIR)) for k in range(len(_OF_A_PAIR))
)
"""Each selects that coordinate of every pair."""


def mirrored(y: Array, chosen: np.ndarray) -> Array:
    """With the beams of the `chosen` pairs exchanged, which gives the same profile."""
    y, lag = y.copy(), y[..., LAG]
    if chosen.any():
        y[..., ORIGIN] = np.where(
            chosen, (y[..., ORIGIN] + math.pi - lag) % math.tau, y[..., ORIGIN]
        )
        y[..., THETA_C] = np.where(chosen, math.pi - y[..., THETA_C], y[..., THETA_C])
        y[..., LAG] = np.where(chosen, -lag, lag)
    return y


@dataclass(frozen=True)
class Space:
    """Methods take arrays whose last axis is a point's coordinates."""

    priors: Priors
    pairs: int

    @cached_property
    def keys(self) -> list[str]:
        """Of the parameters that `natural` gives."""
        return [*_COMMON.values(), *self.pairs * list(_OF_A_PAIR.values())]

    @cached_property
    def marginals(self) -> Marginals:
        return self.priors.marginals(self.keys)

    @property
    def size(self) -> int:
        return len(self.keys)

    def each(self, **values: float) -> Array:
        """A value for each coordinate, by name; 0 for those left out."""
        assert values.keys() <= _COMMON.keys() | _OF_A_PAIR.keys()
        return np.array([values.get(name, 0.0) for name in [*_COMMON, *self.pairs * [*_OF_A_PAIR]]])

    def of_pair(self, pair: int) -> slice:
        first = len(_COMMON) + pair * len(_OF_A_PAIR)
        return slice(first, first + len(_OF_A_PAIR))

    @cached_property
    def geometric(self) -> np.ndarray:
        """The places of all coordinates but the model's error."""
        return np.delete(np.arange(self.size), ERROR)

    @cached_property
    def _units(self) -> Array:
        return np.array([180 / math.pi if key.endswith("_deg") else 1 for key in self.keys])

    def natural(self, y: Array) -> Array:
        """The parameters that have priors, each in the place of its coordinate."""
        values, theta_a = y * self._units, y[..., :1]
        sin, cos = np.abs(np.sin(theta_a)) + 1e-300, np.abs(np.cos(theta_a)) + 1e-300
        values[..., LN_RADIUS] -= np.log(sin)
        values[..., LAG] /= 2 * cos
        values[..., LN_SPREAD] -= np.log(cos / 2)
        eccentricity = np.exp(np.minimum(y[..., LN_RADIUS], 10))
        values[..., ORIGIN] = (y[..., ORIGIN] - eccentricity + math.pi / 2) / math.tau % 1
        return values

    def point(self, values: Array) -> Array:
        y = values / self._units
        sin, cos = np.sin(y[..., :1]), np.cos(y[..., :1])
        y[..., LN_RADIUS] += np.log(sin)
        y[..., LAG] *= 2 * cos
        y[..., LN_SPREAD] += np.log(cos / 2)
        origin = math.tau * values[..., ORIGIN] + np.exp(y[..., LN_RADIUS]) - math.pi / 2
        y[..., ORIGIN] = origin % math.tau
        return y

    def ln_prior(self, y: Array) -> Array:
        stretch = np.log(2 * math.tau * np.abs(np.cos(y[..., THETA_A])) + 1e-300)
        units = (1 + 2 * self.pairs) * math.log(180 / math.pi)
        return np.asarray(self.marginals.ln_density(self.natural(y)) - self.pairs * stretch + units)

    def draw(self, count: int, rng: Generator) -> Array:
        return self.point(self.marginals.quantiles(rng.random((count, self.size))))

    @cached_property
    def inside(self) -> tuple[Array, Array]:
        """The limits that `clip` keeps the parameters to."""
        low, high = self.marginals.low, self.marginals.high
        margins = 1e-4 * (high - low)
        margins[SPEED], margins[ORIGIN] = 40 * margins[SPEED], 0
        return low + margins, high - margins

    def clip(self, y: Array) -> Array:
        """The nearest point that the prior allows, with the beams exchanged where z < 0."""
        y, (low, high) = mirrored(y, y[..., LAG] < 0), self.inside
        theta_a = np.maximum(y[..., THETA_A], math.radians(low[THETA_A]))
        y[..., THETA_A] = np.minimum(theta_a, math.radians(high[THETA_A]))
        clipped = self.point(np.minimum(np.maximum(self.natural(y), low), high))
        clipped[..., ORIGIN] = y[..., ORIGIN] % math.tau
        return clipped

    def difference(self, first: Array, second: Array) -> Array:
        change = first - second
        change[..., ORIGIN] -= math.tau * np.round(change[..., ORIGIN] / math.tau)
        return change

    def folded(self, y: Array) -> Array:
        """The points of this space that stand for those of the whole."""
        return y

    def unfolded(self, y: Array, rng: Generator) -> Array:
        """The points of the whole space for those of this one."""
        return y.copy()

    def working(self, y: Array) -> Working:
        """With a row for each pair, and without a beam shape."""
        x = Working.zeros(*y.shape[:-1], self.pairs)
        x.theta_a, x.theta_c, x.theta_q = y[..., :1], y[..., THETA_C], y[..., THETA_Q]
        x.speed, x.eccentricity = y[..., SPEED], np.exp(y[..., LN_RADIUS])
        x.origin, x.lag, x.spread = y[..., ORIGIN], -y[..., LAG], np.exp(2 * y[..., LN_SPREAD])
        return x
