"""The likelihood of a user's own pulse profile (see docs/own_models.md)."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import gammaln, roots_sh_legendre, softmax

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.statistic import as_counts, deviance, variance_scale
from twinbeam.model.equations import relative_widths

_LN_LEVEL_RANGE = math.log(1e10 / 1e-10)
"""The width of the log-uniform prior on a band's mean counts per bin."""
_NODES, _WEIGHTS = roots_sh_legendre(24)
_NEGLIGIBLE = 12
"""A fall in ln L beyond which nothing adds to an integral."""


class Band:
    """Its amplitude and background are integrated out, so more bands add no dimensions.

    They stand as the level, which is their sum, and the pulsed share of the counts. A `pulse` is
    the function's mean over each bin, with a mean of 1 over the turn.
    """

    def __init__(self, data: Phaseogram) -> None:
        self.data, self._widths = data, relative_widths(data.edges)
        data, self._pedestal = as_counts(data)
        scale = variance_scale(data)
        self._counts, weights = data.counts / scale, self._widths / scale
        self._total = total = self._counts.sum()
        self._weights, self._level = weights / weights.sum(), total / weights.sum()
        # In the level, the likelihood is a gamma distribution.
        ln_integral = gammaln(total) + total - total * math.log(total) - math.log(_LN_LEVEL_RANGE)
        self._flat = ln_integral - deviance(data, self._level * self._widths) / 2

    def log_likelihood(self, pulse: Array) -> float:
        """ln of exp(-D/2), averaged over the priors of the level and the share."""
        low, high, gains = self._likely_shares(pulse)
        top = gains.max()
        return float(self._flat + top + math.log((high - low) * _WEIGHTS @ np.exp(gains - top)))

    def scales(self, pulse: Array, rng: np.random.Generator | None = None) -> tuple[float, float]:
        """The amplitude and background in counts per bin: a draw of them, or else the best."""
        low, high, _ = self._likely_shares(pulse)
        shares = low + (high - low) * (np.arange(200) + (rng.random() if rng else 0.5)) / 200
        gains = self._gains(pulse, shares)
        share = rng.choice(shares, p=softmax(gains)) if rng else shares[gains.argmax()]
        level = self._level * (rng.gamma(self._total) / self._total if rng else 1)
        return level * share / (self._weights @ pulse), level * (1 - share) - self._pedestal

    def expected(self, pulse: Array) -> Array:
        amplitude, background = self.scales(pulse)
        return (amplitude * pulse + background) * self._widths

    def _gains(self, pulse: Array, shares: Array) -> Array:
        """In ln L over a flat profile, for each share."""
        excess = pulse / (self._weights @ pulse) - 1
        return np.log(1 + shares[:, None] * excess) @ self._counts

    def _likely_shares(self, pulse: Array) -> tuple[float, float, Array]:
        """Close in on the one maximum, until the nodes of the quadrature resolve it."""
        low, high = 0.0, 1.0
        while True:
            shares = low + (high - low) * _NODES
            gains = self._gains(pulse, shares)
            [kept] = np.nonzero(gains > gains.max() - _NEGLIGIBLE)
            if 2 * kept.size >= shares.size or high - low < 1e-9:
                return low, high, gains
            ends = [low, *shares, high]
            low, high = ends[kept[0]], ends[kept[-1] + 2]


class RateFunction:
    """A vector holds the function's parameters, and then the phase zero."""

    def __init__(
        self,
        bands: Sequence[Phaseogram],
        function: Callable[..., Any],
        ranges: dict[str, tuple[float, float]],
        cells_per_bin: int = 4,
    ) -> None:
        self.bands, self.function, self.ranges = [Band(data) for data in bands], function, ranges
        self.name = getattr(function, "__name__", "function").strip("<>")
        self._low, self._high = np.array([*ranges.values(), (0, 1)]).T
        self.dimensions = self._low.size
        cells = cells_per_bin * max(500, *(data.counts.size for data in bands))
        self._edges, self._phases = np.linspace(0, 1, cells + 1), (np.arange(cells) + 0.5) / cells

    def prior_transform(self, u: Array) -> Array:
        return self._low + u * (self._high - self._low)

    def log_likelihood(self, x: Array) -> float:
        return sum(map(Band.log_likelihood, self.bands, self.pulses(x)))

    def expected(self, x: Array) -> list[Array]:
        return list(map(Band.expected, self.bands, self.pulses(x)))

    def pulses(self, x: Array) -> list[Array]:
        integral = np.append(0, np.cumsum(self._rate(dict(zip(self.ranges, x[:-1], strict=True)))))
        integral /= integral[-1]
        pulses = []
        for band in self.bands:
            turns, phases = np.divmod(band.data.edges - x[-1], 1)
            shares = np.diff(turns + np.interp(phases, self._edges, integral))
            pulses.append(shares / np.diff(band.data.edges))
        return pulses

    def _rate(self, parameters: dict[str, float]) -> Array:
        """With a peak of 1. A rate that is zero throughout is a profile without a pulse."""
        try:
            with np.errstate(all="ignore"):
                rate = np.asarray(self.function(self._phases.copy(), **parameters))
        except Exception as error:
            raise self._refusal(parameters, f"raises {error!r}") from error
        if rate.shape != self._phases.shape or rate.dtype.kind not in "biuf":
            found = f"{rate.dtype} of shape {rate.shape} for {self._phases.size} phases"
            raise self._refusal(parameters, f"returns {found}")
        valid = (rate >= 0) & (rate < np.inf)
        if not valid.all():
            k = np.argmin(valid)
            raise self._refusal(parameters, f"returns {rate[k]:g} at phase {self._phases[k]:g}")
        return rate / rate.max() if rate.any() else np.ones(rate.size)

    def _refusal(self, parameters: dict[str, float], cause: str) -> InputError:
        arguments = ", ".join(["phase", *(f"{k}={value:g}" for k, value in parameters.items())])
        remedy = "Return a finite rate of 0 or more for each phase, throughout the ranges"
        return InputError(f"{self.name}({arguments})", cause, remedy)
