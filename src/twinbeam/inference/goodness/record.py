"""How well a fit describes its data, and the record of that (see docs/formats.md)."""

from dataclasses import dataclass
from typing import Any

from twinbeam.records import Rearranged

REJECTED_BELOW = 0.0027
"""3σ, for all of a fit's tests together."""


@dataclass(frozen=True)
class Tests:
    """Of one band, or of all together. What is expected is so for a right model, once fitted."""

    name: str
    bins: int
    deviance: float
    expected_deviance: float
    deviance_spread: float
    deviance_p_value: float
    effective_parameters: float
    """What fitting gains on data that were drawn from the fit."""
    runs: int
    """Stretches of residuals of one sign. A model that misses a feature leaves too few."""
    expected_runs: float
    runs_spread: float
    runs_p_value: float
    fourier_harmonics: int
    fourier_deviance: float
    delta_aic: float
    """The beam model's AIC less the Fourier series': below 0, the beam model is the better."""


@dataclass(frozen=True)
class Goodness(Rearranged):
    bands: tuple[Tests, ...]
    joint: Tests
    simulated: bool

    def fails(self, tests: Tests) -> bool:
        """With Bonferroni's allowance for the number of tests."""
        tested = len(self.bands) + 1 if len(self.bands) > 1 else 1
        return 2 * tested * min(tests.deviance_p_value, tests.runs_p_value) < REJECTED_BELOW

    @property
    def rejected(self) -> bool:
        return any(map(self.fails, (*self.bands, self.joint)))

    def derived(self) -> dict[str, Any]:
        return {"rejected": self.rejected}
