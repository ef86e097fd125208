"""A pulsar's counts against phase, in one or more energy bands."""

import math
import os
from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property, partial
from pathlib import Path
from typing import Literal, Self, get_args

import numpy as np
from astropy.table import Table, vstack
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from tabulate import tabulate

from twinbeam.api.arguments import whole_number
from twinbeam.api.showing import PathLike, Result, in_panel, shown, warn, warnings_of
from twinbeam.config.pulsar import RadioSection
from twinbeam.config.reader import checked
from twinbeam.data.binned.in_memory import array_table, by_band
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import (
    phaseogram_table,
    read_phaseogram,
    write_phaseogram,
)
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.data.binned.radio import Radio
from twinbeam.errors import InputError, plain_name
from twinbeam.fit.joint import read_bands
from twinbeam.inference.paths import PulsarPaths
from twinbeam.inference.pulses.measures import measure_pulses
from twinbeam.inference.pulses.record import Pulses
from twinbeam.inference.pulses.template import Template, fit_template
from twinbeam.inference.pulses.wind import wind_draws
from twinbeam.jobs.radio import given_radio
from twinbeam.report.figures.counts import counts_figure, draw_band
from twinbeam.report.figures.phase_energy import draw_phase_energy, phase_energy_figure
from twinbeam.report.figures.pulses import pulses_figure
from twinbeam.report.figures.wind import Beside, draw_wind, wind_figure
from twinbeam.report.labels import data_label, pulsar_label
from twinbeam.report.tables.pulses import pulses_table

_Kind = Literal["counts", "pulses", "wind", "phase_energy"]
_MOST_DRAWS = 10_000_000


class Profile(Result):
    """A pulsar's counts against phase, in turns, for one or more energy bands.

    Comes from `load_pulsar`, `load_phaseograms`, `fold_photons`, `from_arrays` or a ``simulate``
    method.

    Attributes
    ----------
    name : str
        Heads figures and summaries.
    """

    _radio: Radio | None = None
    _photons: Table | None = None

    def __init__(self, name: str, bands: Sequence[Phaseogram]) -> None:
        self.name, self._bands = name, tuple(bands)

    def with_radio(self, radio: PathLike | float) -> Self:
        """The same profile with your own radio pulse, for `pulses` and `plot`.

        Parameters
        ----------
        radio : path or float
            A table with the columns ``phase`` and ``intensity``, or the phase of the radio peak.
            These are the profile's own phases, after any offset.

        Returns
        -------
        Profile
        """
        given = Path(radio) if isinstance(radio, os.PathLike) else radio
        value = checked(RadioSection, {"radio": given}, "with_radio").radio
        profile = copy(self)
        profile._radio = None if value is None or value is False else given_radio(value)
        return profile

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
            Over one turn. Whole numbers, unless with a variance. If some are negative, the errors
            are taken as Gaussian.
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
        bands = read_bands(tables)
        warn(warnings_of(bands))
        return cls(name, bands)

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

    @cached_property
    def _templates(self) -> list[Template]:
        return list(map(fit_template, self._bands))

    def _measured(self) -> Pulses:
        return measure_pulses(self._bands, self._radio, self._templates)

    def pulses(self) -> Table:
        """Measure the peaks, as in docs/pulses.md. The beam model plays no part.

        Returns
        -------
        astropy.table.Table
            A row for each band: the number of ``peaks``, then ``p1_phase``, ``p2_phase``,
            ``separation``, ``p1_fwhm``, ``p2_fwhm``, ``p1_over_p2``, ``bridge_share`` and
            ``radio_lag``. Each has its 68% error, as in ``separation_error``, and is masked if the
            band does not show it. Phases are in turns.
        """
        table = pulses_table(self._measured())
        for column in table.itercols():
            if column.dtype.kind == "f":
                column.format = ".4f"
        table["simulated"] = [data.simulated for data in self._bands]
        return table

    def wind_angles(self, n: int = 10_000, *, seed: int = 0) -> Table:
        """Draw a striped wind's angles from their posterior, given the peaks' separation.

        Parameters
        ----------
        n : int
            How many draws.
        seed : int
            One seed gives one result.

        Returns
        -------
        astropy.table.Table
            The magnetic obliquity ``alpha_deg``, and the viewing angle ``zeta_deg``, which is ΘA.
        """
        count, band = whole_number("n", n, 1, _MOST_DRAWS), self._measured().lead
        if not band.peaks:
            warn(["there is no significant pulse, so these are prior draws"])
        draws = wind_draws(band, count, whole_number("seed", seed, 0, math.inf))
        meta = {"band": band.name, "peaks": band.peaks, "simulated": self.simulated}
        return Table(draws, meta=meta)

    def photons(self) -> Table:
        """The photons that `fold_photons` selected, at all energies.

        Returns
        -------
        astropy.table.Table
            ``energy_gev`` and ``phase``, with any offset; ``mjd`` and ``weight`` if they are known.
        """
        if self._photons is None:
            raise InputError("the profile", "has only binned counts", "Make it with fold_photons")
        return self._photons.copy()

    def plot(
        self,
        path: PathLike | None = None,
        *,
        kind: _Kind = "counts",
        title: str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw two turns of each band below any radio pulse, or what they measure.

        Parameters
        ----------
        path : path, optional
            Where to save it too. The suffix sets the format.
        kind : {"counts", "pulses", "wind", "phase_energy"}
            See docs/pulses.md. The last needs photons.
        title : str, optional
            By default the pulsar's name. ``""`` gives none.
        ax : matplotlib.axes.Axes, optional
            A panel to draw in: for ``wind``, ``phase_energy``, or the ``counts`` of one band.

        Returns
        -------
        matplotlib.figure.Figure
            Its caption is ``figure.get_label()``.
        """
        if (plain := plain_name(kind)) not in get_args(_Kind):
            remedy = f"Give {', '.join(get_args(_Kind))}"
            raise InputError("kind", f"{kind!r} is not a figure", remedy)
        figure = in_panel(ax, self._one_panel(plain), self.simulated) if ax else self._figure(plain)
        return shown(figure, path, self.name if title is None else title, ax)

    def _figure(self, kind: str) -> Figure:
        if kind == "pulses":
            return pulses_figure(self.name, self._bands, self._templates, self._measured())
        if kind == "wind":
            return wind_figure(self.name, self.simulated, self._measured().lead, Beside())
        if kind == "phase_energy":
            return phase_energy_figure(self.name, self.photons())
        caption = f"{pulsar_label(self.name, self.simulated)}: two turns of the profile."
        return counts_figure(self._bands, caption, radio=self._radio)

    def _one_panel(self, kind: str) -> Callable[[Axes], object] | None:
        if kind == "wind":
            return partial(draw_wind, band=self._measured().lead, beside=Beside())
        if kind == "phase_energy":
            return partial(draw_phase_energy, photons=self.photons())
        alone = kind == "counts" and len(self._bands) == 1
        return partial(draw_band, data=self._bands[0]) if alone else None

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
