"""How far above the best fit an interval ends.

Wilks's 1 and 2.7 cover the truth far too seldom here. These values come from simulations
(`benchmarks/calibrate.py`), and are checked on others (`benchmarks/blind.py`).
"""

from twinbeam.fit.result import NINETY_PERCENT_RISE, FitResult

_CALIBRATED = {68: (7, 0.2), 90: (NINETY_PERCENT_RISE, 0.5)}
"""For each level: the rise in deviance, and the share of the search's scatter that is added."""


def thresholds(fit: FitResult) -> dict[int, float]:
    # The scatter is infinite if most searches ended nowhere.
    scatter = min(fit.scatter, fit.best.deviance)
    return {
        level: rise * fit.leeway + share * scatter for level, (rise, share) in _CALIBRATED.items()
    }
