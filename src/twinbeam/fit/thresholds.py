"""How large a difference in deviance must be to count (see docs/uncertainty.md).

Every threshold is rise × inflation + share × scatter, with twice the rise for a reduced model.
Wilks's rises of 1 and 2.7 cover the truth far too seldom here. Ours come from simulations
(`benchmarks/calibrate.py`), and are checked on others (`benchmarks/blind.py`).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_high

from scipy.special import chdtri

NINETY_PERCENT_RISE = 14
"""The rise in deviance within which simulations find one true quantity 90% of the time."""
_INTERVALS = {68: (7, 0.2), 90: (NINETY_PERCENT_RISE, 0.5)}
"""The rise and the share for each level."""
_THREE_SIGMA = 0.0027


@dataclass(frozen=True)
class Thresholds:
    """Those of one fit. The fields are as in `FitResult`."""

    deviance: float
    bins: int
    overlap: int
    reduced: bool
    search_deviances: Sequence[float]
    geometry_parameters: int
    """Six for each band and pair, and ΘA."""

    @property
    def inflation(self) -> float:
        """How much a poor fit, and photons counted twice, may magnify a difference in deviance."""
        return max(self.deviance / self.bins, 1) * self.overlap

    @property
    def scatter(self) -> float:
        """How far above the result the median independent search ended; infinite if nowhere."""
        return max(median_high(self.search_deviances or [0]) - self.deviance, 0)

    def _threshold(self, rise: float, scatter: float) -> float:
        return rise * (2 if self.reduced else 1) * self.inflation + scatter

    @property
    def intervals(self) -> dict[int, float]:
        """For each level, how far above the best fit an interval ends. Always finite."""
        scatter = min(self.scatter, self.deviance)
        return {
            k: self._threshold(rise, share * scatter) for k, (rise, share) in _INTERVALS.items()
        }

    @property
    def margin(self) -> float:
        """About one quantity, a smaller difference in deviance than this decides nothing."""
        return self._threshold(NINETY_PERCENT_RISE, self.scatter)

    @property
    def wide_margin(self) -> float:
        """The same for the geometry as a whole, whose rise is the 3σ quantile of χ²."""
        return self._threshold(float(chdtri(self.geometry_parameters, _THREE_SIGMA)), self.scatter)
