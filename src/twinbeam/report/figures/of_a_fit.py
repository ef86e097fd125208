"""The figures of one fit, by the names that their files start with."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.polarisation import Polarisation
from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.paper.tables import Published
from twinbeam.inference.posterior.draws import Draws
from twinbeam.inference.posterior.record import Posterior
from twinbeam.report.figures.corner import corner_figure
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.tracks import tracks_figure


@dataclass(frozen=True)
class FitFigures:
    title: str
    fit: FitResult
    bands: Sequence[Phaseogram]
    intervals: Intervals | None = None
    draws: Draws | None = None
    paper: Published | None = None
    off_pulse: tuple[float, float] | None = None
    polarisation: Polarisation | None = None

    def draw(self, kind: str) -> Figure:
        fit, title, intervals = self.fit, self.title, self.intervals
        match kind:
            case "profile":
                return profile_figure(fit, self.bands, title, self.off_pulse, intervals)
            case "geometry":
                return geometry_figure(fit, title, intervals)
            case "tracks":
                beside = self.paper if fit.solution == "published" else None
                return tracks_figure(fit, title, beside, intervals)
            case "dominance":
                return dominance_figure(fit, title, self.polarisation, self.off_pulse, intervals)
            case "skymap":
                return skymap_figure(fit, title, intervals)
            case "families" if intervals:
                return families_figure(fit, intervals, title)
            case "corner" if intervals:
                return corner_figure(Posterior(fit, intervals, self.draws), title)
        raise ValueError(f"this fit has no figure {kind!r}")
