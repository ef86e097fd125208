"""What folding needs of one file's ephemeris, whichever kind of file it is."""

from abc import ABC, abstractmethod
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pint.models import TimingModel

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.timing.timer import Arrivals, Timer

SAMPLE = 100
"""How many photons the fast path is checked on."""


class Part(ABC):
    def __init__(self, path: Path, model: TimingModel, span: tuple[float, float]) -> None:
        self.path, self.model = path, model
        self.span = span
        """The first and last MJD of validity."""
        self.warnings: list[str] = []

    @property
    def position(self) -> tuple[float, float]:
        """Right ascension and declination in degrees."""
        where = self.model.coords_as_ICRS()
        return float(where.ra.deg), float(where.dec.deg)

    @abstractmethod
    def covers(self, seconds: Array) -> NDArray[np.bool_]: ...

    @abstractmethod
    def exact_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        """By PINT, photon by photon."""

    @abstractmethod
    def fast_phases(self, timer: Timer, arrivals: Arrivals) -> Array: ...

    def sample(self, seconds: Array) -> NDArray[np.intp]:
        """Rows spread over the whole span, on which to check the fast path."""
        return spread(np.argsort(seconds, kind="stable"), SAMPLE)

    def lines_behind(self, error: Exception) -> str:
        """The lines behind an error of PINT's."""
        return "it"

    def cautions(self, seconds: Array) -> list[str]:
        """Warnings about folding these times, which the ephemeris covers."""
        return []


def spread(values: np.ndarray, count: int) -> np.ndarray:
    """Up to `count` of the values, evenly spaced, with the first and the last."""
    return values[np.unique(np.linspace(0, values.size - 1, count).round().astype(int))]
