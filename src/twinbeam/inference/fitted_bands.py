"""The data of a stored fit."""

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.result import FitResult
from twinbeam.inference.paths import PulsarPaths


def read_bands(own: PulsarPaths, fit: FitResult) -> list[Phaseogram]:
    """In the order of the fit's bands."""
    return [read_phaseogram(own.phaseogram(band.name)) for band in fit.best.bands]
