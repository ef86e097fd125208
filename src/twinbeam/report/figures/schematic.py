"""The geometry with its parameters named, from the side and from above (the paper's Fig. 1)."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc

from twinbeam.fit.result import FitResult
from twinbeam.model import geometry
from twinbeam.model.equations import BEAMS, SUB_BEAMS, Array
from twinbeam.model.parameters import BandParameters
from twinbeam.report.figures import style
from twinbeam.report.figures.geometry import arrow, side_view, top_view
from twinbeam.report.figures.panels import HEMISPHERES, finish
from twinbeam.report.labels import band_label, pulsar_label

_SITE, _BEAM = "#0072B2", "#CC3311"
_REACH, _BEAM_LENGTH = 2.1, 0.75
_STAR = np.zeros(2)


def schematic_figure(fit: FitResult, title: str) -> Figure:
    """Drawn to scale for the fit's first band, when Beam1's site is nearest to us."""
    band, theta_a_deg = fit.best.bands[0], fit.best.theta_a_deg
    with style.new_figure(style.PAGE_WIDTH, 4.5) as figure:
        side, top = figure.subplots(1, 2)
        _draw_side(side, band.parameters, theta_a_deg)
        _draw_top(top, band.parameters)
        for axes, name, up in ((side, "Side view", "z"), (top, "Top view, from the north", "y")):
            axes.plot(0, 0, "o", color=style.MODEL_COLOUR, ms=7, label="Star")
            axes.set(xlim=(-_REACH, _REACH), ylim=(-_REACH, _REACH), aspect="equal", title=name)
            axes.set(xlabel=r"$x$ ($R_{\rm LC}$)", ylabel=rf"${up}$ ($R_{{\rm LC}}$)")
        name = pulsar_label(title, fit.simulated)
        caption = f"{name}, {band_label(band)}: the published geometry. {HEMISPHERES}"
        finish(figure, caption, fit.simulated)
    return figure


def angle(axes: Axes, at: Array, start: float, end: float, radius: float, symbol: str) -> None:
    """An arc between two directions, in degrees from the x axis, with its symbol outside it."""
    low, high = sorted((start, end))
    axes.add_patch(Arc(tuple(at), 2 * radius, 2 * radius, theta1=low, theta2=high, lw=0.6))
    middle = math.radians((low + high) / 2)
    x, y = at + (radius + 0.16) * np.array([math.cos(middle), math.sin(middle)])
    axes.text(x, y, symbol, ha="center", va="center")


def _guide(axes: Axes, start: Array, end: Array) -> None:
    axes.plot(*np.transpose([start, end]), color=style.DATA_COLOUR, lw=0.5, ls="--")


def _beam(axes: Axes, site: Array, axis: Array, beam: int) -> None:
    axes.plot(*site, "o", color=_SITE, ms=5, label="Emission site", zorder=4)
    axes.plot([], [], color=_BEAM, label="Beam axis")
    arrow(axes, site, _BEAM_LENGTH * axis, _BEAM)
    x, y = site + (_BEAM_LENGTH + 0.17) * axis
    axes.text(x, y, f"Beam{beam}", color=_BEAM, ha="center", va="center")


def _draw_side(axes: Axes, band: BandParameters, theta_a_deg: float) -> None:
    side_view(axes, theta_a_deg, _REACH)
    angle(axes, _STAR, -90, theta_a_deg - 90, 0.45, r"$\Theta_A$")
    sites = [geometry.site(0, band, beam)[::2] for beam in BEAMS]
    in_page = [geometry.beam_axis(-band.theta_q_deg / 360, band, beam)[::2] for beam in BEAMS]
    for beam, site, axis in zip(BEAMS, sites, in_page, strict=True):
        _beam(axes, site, axis, beam)
    _guide(axes, *sites)
    _guide(axes, sites[0], sites[0] + [0, _BEAM_LENGTH])
    axes.text(0.65 * band.rho + 0.08, 0.65 * band.z - 0.16, "$d$")
    angle(axes, _STAR, 90, math.degrees(math.atan2(band.z, band.rho)), 0.45, r"$\theta_B$")
    angle(axes, sites[0], 90, 90 - band.theta_c_deg, 0.35, r"$\theta_C$")

    zoom = axes.inset_axes((0.03, 0.64, 0.33, 0.33))
    heights = np.linspace(-0.5, 0.5, SUB_BEAMS)
    for height in heights:
        zoom.plot(0, height, "o", color=_SITE, ms=4, zorder=4)
        arrow(zoom, np.array([0, height]), 0.6 * in_page[0], _BEAM)
    zoom.annotate("", (-0.2, 0.5), (-0.2, -0.5), arrowprops={"arrowstyle": "<->", "lw": 0.6})
    zoom.text(-0.25, 0, r"$\sigma_{\rm ver}$", ha="right", va="center")
    zoom.text(0, -0.95, "The three sub-beams", ha="center", size=7)
    zoom.set(xlim=(-1.1, 1.1), ylim=(-1.05, 1.15), xticks=[], yticks=[], aspect="equal")


def _draw_top(axes: Axes, band: BandParameters) -> None:
    top_view(axes, _REACH)
    for beam in BEAMS:
        axis = geometry.beam_axis(0, band, beam)[:2]
        _beam(axes, geometry.site(0, band, beam)[:2], axis / np.linalg.norm(axis), beam)
    angle(axes, np.array([band.rho, 0]), 0, band.theta_q_deg, 0.3, r"$\theta_Q$")
    axes.text(band.rho / 2, -0.2, r"$d\sin\theta_B$", ha="center")
    look = {"arrowstyle": "-|>", "lw": 0.6, "color": "k", "connectionstyle": "arc3,rad=0.35"}
    axes.annotate("", (-0.3, 0.3), (0.3, 0.3), arrowprops=look)
    axes.text(0, 0.48, "Spin", ha="center")
