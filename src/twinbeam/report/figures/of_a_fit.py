"""The figures of one fit, by the names that their files start with."""

from typing import Any

from matplotlib.figure import Figure

from twinbeam.data.binned.polarisation import Polarisation
from twinbeam.inference.solutions.base import Solution
from twinbeam.report.figures.corner import corner_figure
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.panels import FitView
from twinbeam.report.figures.profile import model_figure, profile_figure
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.tracks import tracks_figure

WITHOUT_DATA = {
    "profile": model_figure,
    "geometry": geometry_figure,
    "tracks": tracks_figure,
    "dominance": dominance_figure,
    "skymap": skymap_figure,
}
"""Those that parameters alone can give."""
_WITH_DATA = WITHOUT_DATA | {"profile": profile_figure, "families": families_figure}


def fit_figure(
    kind: str,
    pulsar: Solution[Any],
    off_pulse: tuple[float, float] | None = None,
    polarisation: Polarisation | None = None,
) -> Figure:
    """The solution must hold one beam shape only."""
    [found] = pulsar.estimates.values()
    if kind == "corner":
        return corner_figure(found, pulsar.title)
    beside = found.intervals, pulsar.bands, off_pulse, polarisation
    return _WITH_DATA[kind](FitView(found.fit, pulsar.title, *beside))
