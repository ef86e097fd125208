"""A pulsar's radio pulse: from a light-curve file of 3PC, a user's table, or just its phase."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

import numpy as np

from twinbeam.data.binned.phaseogram import MOST_BINS, Array
from twinbeam.data.fits_file import looks_like_fits, open_fits
from twinbeam.data.text_table import Layout, read_table
from twinbeam.errors import InputError

_TABLE, _COLUMNS = "RADIO_PROFILE", ["Ph_Min", "Ph_Max", "Norm_Intensity"]
_LAYOUT = Layout(
    ("intensity", "phase"),
    (),
    "Name the columns phase, in turns, and intensity",
    {"flux": "intensity", "norm_intensity": "intensity", "phase_centre": "phase"},
    unnamed=("phase", "intensity"),
)
_LEAST_BINS, _LEAST_SIGMAS = 8, 5


@dataclass(frozen=True)
class Radio:
    phase: float
    """Of its highest peak."""
    error: float = 0.0
    label: str = "Radio"
    phases: list[float] = field(default_factory=list)
    intensity: list[float] = field(default_factory=list)
    """At those phases, with a peak of 1. Empty if only the peak's phase is known."""

    def shifted(self, offset: float) -> Self:
        phases = [phase + offset for phase in self.phases]
        return replace(self, phase=(self.phase + offset) % 1, phases=phases)


def radio_of_lightcurve(path: Path) -> Radio | None:
    """None for a file that holds no radio pulse."""
    if not looks_like_fits(path):
        return None
    with open_fits(path) as file:
        if not file.has(_TABLE, _COLUMNS[-1]):
            return None
        low, high, intensity = (own.astype(float) for own in file.read(_TABLE, _COLUMNS).values())
        frequency = file.header(_TABLE).get("LCFREQ")
    label = f"Radio, {frequency:g} MHz" if isinstance(frequency, float | int) else "Radio"
    return _measured((low + high) / 2, intensity, label)


def read_radio(path: Path) -> Radio:
    if looks_like_fits(path):
        found, remedy = radio_of_lightcurve(path), "Give a file of 3PC, or a text table"
    else:
        columns, remedy = read_table(path, _LAYOUT).columns, "Give the pulse's phase as a number"
        phase, intensity = columns["phase"], columns["intensity"]
        if not (_LEAST_BINS <= phase.size <= MOST_BINS and np.isfinite([phase, intensity]).all()):
            cause = f"has a missing value, or not {_LEAST_BINS} to {MOST_BINS:,} rows"
            raise InputError(path, cause, "Give a number in every cell, for each bin of a turn")
        if np.ptp(phase) > 2 or np.ptp(phase) < 0.8:
            cause = f"has phases from {phase.min():g} to {phase.max():g}"
            raise InputError(path, cause, "Give one whole turn, or two, as in 0 to 1")
        found = _measured(phase, intensity, "Radio")
    if not found:
        raise InputError(path, "shows no radio pulse", remedy)
    return found


def _measured(phase: Array, intensity: Array, label: str) -> Radio | None:
    """The peak is that of the Fourier series, cut off where the harmonics add only noise."""
    bins = round(phase.size / max(round(np.ptp(phase)), 1))
    if bins < _LEAST_BINS or not np.isfinite([phase, intensity]).all():
        return None
    phases = phase.min() + np.arange(bins) / bins
    values = np.interp(phases, phase, intensity, period=1)
    noise = 1.48 * np.median(np.abs(np.diff(values, 2))) / np.sqrt(6)
    spectrum = np.fft.rfft(values)
    gains = np.abs(spectrum[1:]) ** 2 - 2 * bins * noise**2
    kept = 2 + int(np.argmax(np.cumsum(gains)))
    if np.sum(np.abs(spectrum[1:kept]) ** 2) <= _LEAST_SIGMAS**2 * bins * noise**2 / 2 + 1e-20:
        return None
    noises = np.fft.rfft(np.random.default_rng(0).normal(0, noise, (40, bins)))
    series, fine = np.vstack([spectrum, spectrum + noises])[:, :kept], max(4 * bins, 8192)
    peak, *others = phases[0] + np.fft.irfft(series, fine).argmax(axis=1) / fine
    error = np.percentile(np.abs((np.array(others) - peak + 0.5) % 1 - 0.5), 68)
    shown = (values - np.median(values)) / (values.max() - np.median(values) or 1)
    return Radio(float(peak % 1), float(error), label, phases.tolist(), shown.round(4).tolist())
