"""Likelihood-ratio tests between nested forms of the model, calibrated by simulation.

Switched off, an extension lies on a boundary and leaves parameters undefined, and its search goes
on where the simpler one stopped. So its gain is far from χ², and only replicas give it a meaning.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import stdtr

from twinbeam.inference.comparison.shapes import SIGNIFICANCE


@dataclass(frozen=True)
class NestedTest:
    gain: float
    null_gains: list[float]
    overlap: int
    allowance: float = 0.0
    """The deep search's `Thresholds.scatter`: how far above its minimum it may have ended."""

    @property
    def safe_gain(self) -> float:
        return self.gain - self.allowance

    @property
    def p_value(self) -> float:
        """Student's prediction of one more null gain, on cube roots, which make a χ² normal."""
        nulls = np.cbrt(self.null_gains)
        # A few replicas can agree by luck, but a gain scatters no less than a χ² of its mean.
        least = math.sqrt(2 / 9) * max(float(np.mean(self.null_gains)), 1.0) ** (-1 / 6)
        spread = max(nulls.std(ddof=1), least) * math.sqrt((1 + 1 / nulls.size) * self.overlap)
        return float(stdtr(nulls.size - 1, (nulls.mean() - np.cbrt(self.safe_gain)) / spread))

    @property
    def verdict(self) -> Literal["needed", "cannot tell"]:
        """Of the larger form. No test of this kind can show that it is absent."""
        beyond = self.p_value <= SIGNIFICANCE and self.safe_gain > max(self.null_gains)
        return "needed" if beyond else "cannot tell"


@dataclass(frozen=True)
class Gain:
    gain: float
    allowance: float = 0.0
