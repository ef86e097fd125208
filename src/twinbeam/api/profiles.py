"""A pulsar's counts against phase, in one or more energy bands."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

import numpy as np
from astropy.table import Table, vstack
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from tabulate import tabulate

from twinbeam.api.showing import PathLike, Result, shown
from twinbeam.data.binned.in_memory import array_table, by_band
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import (
    phaseogram_table,
    read_phaseogram,
    write_phaseogram,
)
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.errors import InputError
from twinbeam.fit.joint import read_bands
from twinbeam.inference.paths import PulsarPaths
from twinbeam.report.figures.counts import counts_figure
from twinbeam.report.labels import data_label, pulsar_label


class Profile(Result):
    """A pulsar's counts against phase, in turns, for one or more energy bands.

    Comes from `load_pulsar`, `load_phaseograms`, `fold_photons`, `from_arrays` or a ``simulate``
    method.

    Attributes
    ----------
    name : str
        Heads figures and summaries.
    """

    def __init__(self, name: str, bands: Sequence[Phaseogram]) -> None:
        self.name, self._bands = name, tuple(bands)

    @classmethod
    def from_arrays(
        cls,
        counts: ArrayLike,
        variance: ArrayLike | None = None,
        edges: ArrayLike | None = None,
        *,
        exposure: ArrayLike | None = None,
        band_names: Sequence[str] | None = None,
        name: str = "Pulsar",
        simulated: bool = False,
    ) -> Self:
        """Take binned counts from arrays: one array, or a list with one for each band.

        Parameters
        ----------
        counts : array_like
            Over one turn, before background subtraction. Whole numbers, unless with a variance.
        variance : array_like, optional
            For weighted counts: the sum of the squared weights.
        edges : array_like, optional
            In turns, and one more than the counts. By default even, from 0 to 1. One array may
            serve all bands.
        exposure : array_like, optional
            Each bin's total, in any unit. One array may serve all bands.
        band_names : sequence of str, optional
            By default ``band1``, ``band2`` and so on.
        name : str
            Heads figures and summaries.
        simulated : bool
            Whether to label the counts as simulated.

        Returns
        -------
        Profile
        """
        count = len(by_band(counts))
        names = [band_names] if isinstance(band_names, str) else band_names
        given = {
            "band_names": [f"band{k + 1}" for k in range(count)] if names is None else list(names),
            "counts": by_band(counts),
            "variance": [None] * count if variance is None else by_band(variance),
        }
        for key, arrays in {"edges": by_band(edges), "exposure": by_band(exposure)}.items():
            given[key] = arrays * count if len(arrays) == 1 else arrays
        for key, values in given.items():
            if len(values) != count:
                cause = f"is given for {len(values)} band(s), and the counts for {count}"
                raise InputError(key, cause, "Give a list with one entry for each band")
        tables = [
            array_table(str(band), simulated, **{key: values[k] for key, values in given.items()})
            for k, band in enumerate(given.pop("band_names"))
        ]
        return cls(name, read_bands(tables))

    @property
    def bands(self) -> list[str]:
        """The names of the bands."""
        return [data.name for data in self._bands]

    @property
    def simulated(self) -> bool:
        """Whether any band's counts were simulated."""
        return any(data.simulated for data in self._bands)

    def __str__(self) -> str:
        rows = [
            (data.name, data_label(data), counts.size, counts.sum(), h_statistic(data))
            for data in self._bands
            for counts in [data.observed.counts]
        ]
        table = tabulate(rows, ["band", "energy", "bins", "counts", "H"], floatfmt=".0f")
        return f"{pulsar_label(self.name, self.simulated)}\n{table}"

    def to_table(self) -> Table:
        """One row for each bin of each band."""
        tables = [phaseogram_table(data) for data in self._bands]
        for table, data in zip(tables, self._bands, strict=True):
            table.add_column(data.name, name="band", index=0)
            table["simulated"] = data.simulated
        return vstack(tables)

    def plot(self, path: PathLike | None = None) -> Figure:
        """Draw two turns of each band.

        Parameters
        ----------
        path : path, optional
            Where to save it too. The suffix sets the format.

        Returns
        -------
        matplotlib.figure.Figure
        """
        return shown(counts_figure(self._bands, pulsar_label(self.name, self.simulated)), path)

    def save(self, folder: PathLike) -> list[Path]:
        """Write ``phaseogram_<band>.ecsv`` for each band, but never over other counts.

        Parameters
        ----------
        folder : path

        Returns
        -------
        list of pathlib.Path
            For `load_phaseograms`.
        """
        paths = [PulsarPaths(Path(folder)).phaseogram(name) for name in self.bands]
        for data, path in zip(self._bands, paths, strict=True):
            if path.parent != Path(folder):
                raise InputError(f"band {data.name!r}", "cannot name a file", "Rename the band")
            if path.exists() and not _same_counts(read_phaseogram(path), data):
                raise InputError(path, "holds other counts", "Save to another folder")
        for data, path in zip(self._bands, paths, strict=True):
            write_phaseogram(data, path)
        return paths


def _same_counts(first: Phaseogram, second: Phaseogram) -> bool:
    """But for the rounding that a correction for exposure brings."""
    ours, theirs = first.counts, second.counts
    return ours.size == theirs.size and np.allclose(ours, theirs, rtol=1e-12, atol=0)
