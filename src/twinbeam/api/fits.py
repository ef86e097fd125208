"""A fit, with the data that it was made of."""

from pathlib import Path
from typing import Literal

import numpy as np
from astropy.table import Table
from matplotlib.figure import Figure

from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike, Result, shown
from twinbeam.errors import InputError
from twinbeam.files import writing
from twinbeam.fit.fitfile import write_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.assess import Assessment, assess, write_assessment
from twinbeam.inference.replicas import draw_bands
from twinbeam.inference.results import PulsarResults
from twinbeam.inference.rounding import view_in_words
from twinbeam.report.datatables import parameters_table
from twinbeam.report.dominance_figure import dominance_figure
from twinbeam.report.geometry_figure import geometry_figure
from twinbeam.report.labels import pulsar_label
from twinbeam.report.profile_figure import profile_figure
from twinbeam.report.skymap_figure import skymap_figure
from twinbeam.report.tracks_figure import tracks_figure
from twinbeam.report.uncertainty_tables import uncertainty_table

Kind = Literal["profile", "geometry", "tracks", "dominance", "skymap"]
_OF_THE_FIT_ALONE = {
    "geometry": geometry_figure,
    "tracks": tracks_figure,
    "dominance": dominance_figure,
    "skymap": skymap_figure,
}


class Fit(Result):
    """Comes from `fit_beams` or `load_fit`."""

    def __init__(self, name: str, found: FitResult | Assessment, data: Profile | None) -> None:
        self._name, self._data = name, data
        self._assessed = found if isinstance(found, Assessment) else None
        self._fit = found.fit if isinstance(found, Assessment) else found

    @property
    def model(self) -> str:
        """The beam shape."""
        return self._fit.model

    @property
    def deviance(self) -> float:
        return self._fit.best.deviance

    @property
    def theta_a_deg(self) -> float:
        """The viewing angle ΘA at the lowest deviance found. Quote its interval instead."""
        return self._fit.best.theta_a_deg

    @property
    def flags(self) -> list[str]:
        """Reasons for caution, as in docs/fitting.md."""
        return self._fit.flags

    @property
    def profile(self) -> Profile:
        """The data."""
        if self._data is None:
            cause = "was loaded without its data"
            raise InputError("the fit", cause, "Give them, as in load_fit(path, profile)")
        return self._data

    def with_intervals(self, *, threads: int = 1, progress: bool = False) -> "Fit":
        """Profile the likelihood and test the model. That may find a lower minimum too."""
        if self._assessed:
            return self
        found = assess(self.profile._bands, self._fit, threads=threads, progress=progress)
        return Fit(self._name, found, self._data)

    def intervals(self) -> Table:
        """The 68% and 90% intervals, with a row for each quantity of each band."""
        if not self._assessed:
            raise InputError("the fit", "has no intervals yet", "Use fit = fit.with_intervals()")
        return uncertainty_table("intervals", [self._results()])

    def simulate(self, seed: int = 0) -> Profile:
        """Data like the real ones, drawn from the fit. They are labelled as simulated."""
        rng = np.random.default_rng(seed)
        return Profile(self._name, draw_bands(self.profile._bands, self._fit, rng))

    def plot(self, path: PathLike | None = None, *, kind: Kind = "profile") -> Figure:
        """One of the workflow's figures. With a `path`, it is also saved."""
        if kind in _OF_THE_FIT_ALONE:
            return shown(_OF_THE_FIT_ALONE[kind](self._fit, self._name), path)
        if kind != "profile":
            remedy = f"Give profile, {', '.join(_OF_THE_FIT_ALONE)}"
            raise InputError("kind", f"{kind!r} is not a figure", remedy)
        intervals = self._assessed.intervals if self._assessed else None
        figure = profile_figure(self._fit, self.profile._bands, self._name, None, intervals)
        return shown(figure, path)

    def save(self, folder: PathLike) -> Path:
        """Write the fit and its data as the workflow does. Returns the path for `load_fit`."""
        paths = [Path(folder, f"{kind}_{self.model}.json") for kind in Assessment._fields]
        if self._data:
            self._data.save(folder)
        if self._assessed:
            write_assessment(self._assessed, *paths)
            return paths[0]
        write_fit(self._fit, paths[0])
        for stale in paths[1:]:
            with writing(stale):
                stale.unlink(missing_ok=True)
        return paths[0]

    def to_table(self) -> Table:
        """The parameters, with a row for each band."""
        return parameters_table([self._results()], self.model)

    def __str__(self) -> str:
        lines = [f"{pulsar_label(self._name, self._fit.simulated)}, {self._fit}"]
        if found := self._assessed:
            lines.append(f"  theta_A, 90% interval: {view_in_words(found.intervals, ' deg')}")
            lines.append(f"  p of the deviance: {found.goodness.joint.deviance_p_value:.2g}")
        return "\n".join(lines)

    def _results(self) -> PulsarResults:
        found, model = self._assessed, self.model
        tested = ({model: found.intervals}, {model: found.goodness}) if found else ({}, {})
        bands = self._data._bands if self._data else ()
        return PulsarResults(self._name, self._name, bands, {model: self._fit}, *tested)
