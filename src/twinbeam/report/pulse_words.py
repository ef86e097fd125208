"""The measured pulses, and a striped wind's angles, in words."""

import math

from twinbeam.inference.pulses.record import BandPulses, Measured
from twinbeam.inference.pulses.wind import wind_intervals

_COUNTS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven")


def value_and_error(own: Measured) -> tuple[str, str]:
    """The error has one digit, or two if the first is 1 or 2."""
    places = min(max(-math.floor(math.log10(max(own.error, 1e-9) / 2.95)), 0), 5)
    return f"{round(own.value, places) + 0.0:.{places}f}", f"{own.error:.{places}f}"


def plus_minus(own: Measured) -> str:
    return " ± ".join(value_and_error(own))


def peaks_in_words(band: BandPulses) -> str:
    count = _COUNTS[band.peaks] if band.peaks < len(_COUNTS) else band.peaks
    return f"{count} peak{'' if band.peaks == 1 else 's'}"


def spacing_in_words(band: BandPulses) -> str:
    """Such as "Two peaks, 0.470 ± 0.002 turns apart"."""
    words = peaks_in_words(band)
    if apart := band.values.get("separation"):
        return (
            f"{words},{' the outer two' if band.peaks > 2 else ''} {plus_minus(apart)} turns apart"
        )
    width = band.values.get("p1_fwhm")
    return f"{words}, {plus_minus(width)} turns wide at half maximum" if width else words


def lag_in_words(band: BandPulses) -> str:
    if not (lag := band.values.get("radio_lag")):
        return ""
    if lag.value > 0.9:
        return f"P1 leads the radio peak by {plus_minus(Measured(1 - lag.value, lag.error))} turns"
    return f"P1 lags the radio peak by {plus_minus(lag)} turns"


def wind_ends(band: BandPulses) -> dict[str, tuple[int, int, int]]:
    """Each angle's median and 90% interval, in whole degrees."""
    return {
        name: (round(median), math.floor(low), math.ceil(high))
        for name, (median, low, high) in wind_intervals(band).items()
    }


def wind_in_words(band: BandPulses) -> str:
    alpha, zeta = ("{}° (90%: {} to {}°)".format(*own) for own in wind_ends(band).values())
    return f"Viewing angle {zeta}, obliquity {alpha}."
