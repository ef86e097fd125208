"""The figures of one fit, by the names that their files start with."""

from typing import Any

from matplotlib.figure import Figure

from twinbeam.data.binned.polarisation import Polarisation
from twinbeam.inference.solutions.base import Solution
from twinbeam.report.figures.corner import corner_figure
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.tracks import tracks_figure


def fit_figure(
    kind: str,
    pulsar: Solution[Any],
    off_pulse: tuple[float, float] | None = None,
    polarisation: Polarisation | None = None,
) -> Figure:
    """The solution must hold one beam shape only."""
    [found] = pulsar.estimates.values()
    fit, title, intervals = found.fit, pulsar.title, found.intervals
    match kind:
        case "profile":
            return profile_figure(fit, pulsar.bands, title, off_pulse, intervals)
        case "geometry":
            return geometry_figure(fit, title, intervals)
        case "tracks":
            beside = pulsar.paper if fit.solution == "published" else None
            return tracks_figure(fit, title, beside, intervals)
        case "dominance":
            return dominance_figure(fit, title, polarisation, off_pulse, intervals)
        case "skymap":
            return skymap_figure(fit, title, intervals)
        case "families":
            return families_figure(fit, intervals, title)
        case "corner":
            return corner_figure(found, title)
    raise ValueError(f"there is no figure {kind!r}")
