"""A striped wind's angles, beside the viewing angles from elsewhere."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.data.catalogue.viewing_angles import OutsideAngle, outside_angles
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.pulses.record import BandPulses
from twinbeam.inference.pulses.wind import ANGLES_DEG, wind_density
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish
from twinbeam.report.labels import pulsar_label

_SHADES = {90: "#C6DBEF", 68: "#6BAED6"}
_MARKERS = "osD^v<>"


class Beside(NamedTuple):
    """What else is known of the angles."""

    beams: Posterior | None = None
    outside: OutsideAngle | None = None
    points: Mapping[str, Mapping[str, float]] = {}
    """A user's own, as in a config's `wind_points`."""


def beside_wind(
    pulsar: FreeSolution, psr: str | None, points: Mapping[str, Mapping[str, float]]
) -> Beside:
    beams = pulsar.physical.best if pulsar.physical and pulsar.physical.best.reliable else None
    return Beside(beams, None if pulsar.simulated else outside_angles().get(psr or ""), points)


def wind_figure(title: str, simulated: bool, band: BandPulses, beside: Beside) -> Figure:
    source = "the peaks' separation" if band.peaks > 1 else "a single pulse"
    caption = (
        f"{pulsar_label(title, simulated)}: the magnetic obliquity α and the viewing angle ζ of a"
        f" striped wind, from {source if band.peaks else 'the prior alone'}."
    )
    if beside.beams:
        caption += " The beams' 90% interval includes a systematic error; their median does not."
    with style.new_figure(style.COLUMN_WIDTH, 3.7) as figure:
        draw_wind(figure.subplots(), band, beside)
        finish(figure, caption, simulated)
    return figure


def draw_wind(axes: Axes, band: BandPulses, beside: Beside) -> None:
    density = wind_density(band)
    ordered, angles = np.sort(density, axis=None)[::-1], np.concatenate([[0], ANGLES_DEG, [90]])
    for share, shade in _SHADES.items():
        level = ordered[np.searchsorted(ordered.cumsum(), share / 100)]
        axes.contourf(angles, angles, np.pad(density, 1, "edge"), [level, 1], colors=shade)
        axes.fill_between([], [], fc=shade, label=f"Wind, {share}%")
    if found := beside.beams:
        view = found.intervals.theta_a_deg.in_total
        label, colour = rf"Beams' $\Theta_A$, {found.fit.model.upper()}", style.FIT_COLOUR
        axes.axhline(view.median or 0, color=colour, lw=0.8, label=label)
        for end in view.pieces[90][0]:
            axes.axhline(end, color=colour, lw=0.8, ls="--", label="Its 90% interval")
    if known := beside.outside:
        ends, colour = (known.angle - known.minus, known.angle + known.plus), style.BAND_COLOURS[1]
        axes.axhspan(*ends, color=colour, alpha=0.6, lw=0.8, label=known.kind.capitalize())
    for k, (label, point) in enumerate(beside.points.items()):
        alpha, zeta = (min(point[name], 180 - point[name]) for name in ("alpha_deg", "zeta_deg"))
        errors = point["zeta_error_deg"] or None, point["alpha_error_deg"] or None
        marker = _MARKERS[k % len(_MARKERS)] + "k"
        axes.errorbar(alpha, zeta, *errors, marker, ms=4, lw=0.7, label=as_text(f" {label}"))
    axes.set(xlim=(0, 90), ylim=(0, 90), xticks=range(0, 91, 15), yticks=range(0, 91, 15))
    axes.set(xlabel=r"Magnetic obliquity $\alpha$ (deg)", ylabel=r"Viewing angle $\zeta$ (deg)")
