"""Whether there is a pulse to fit at all, and whether a fit is plainly bad."""

from collections.abc import Sequence

from scipy.special import chdtrc

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.pulsation import h_statistic, ln_chance

_POOR_FIT_P_VALUE = 1e-6


def pulsation_p_value(bands: Sequence[Phaseogram]) -> float:
    """The chance of flat profiles looking this pulsed: their H-tests, by Fisher's method."""
    return float(chdtrc(2 * len(bands), -2 * sum(ln_chance(h_statistic(band)) for band in bands)))


def is_poor_fit(deviance: float, bins: int) -> bool:
    """A coarse test, with a wide margin since a deviance is not χ² where counts are low."""
    return bool(chdtrc(bins, deviance) < _POOR_FIT_P_VALUE)
