"""The emission geometry from the side and from above, for each band."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from twinbeam.model import geometry
from twinbeam.model.equations import SUB_BEAMS, Array, beams_of
from twinbeam.model.parameters import BandParameters
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import HEMISPHERES, FitView, as_text, band_panels
from twinbeam.report.labels import band_label

SIGHT_COLOUR = "#009E73"
_LABELS = (
    "Side view, north at the top\n" r"$z$ ($R_{\rm LC}$)",
    "Top view, turning anticlockwise\n" r"$y$ ($R_{\rm LC}$)",
)


def geometry_figure(view: FitView) -> Figure:
    """When Beam1's site is nearest to us. The side view turns each site and axis into the page."""
    fit = view.fit
    bands = [pair for band in fit.best.bands for pair in band.parameters.pairs]
    reach = 1.7 * max(1, *(max(band.rho, abs(band.z) + band.sigma_ver / 2) for band in bands))
    note = f"The sites and the beams' axes, when Beam1's site is nearest to us. {HEMISPHERES}"
    if fit.solution != "given":
        note += " The angles are this solution's, and not measurements."
    size = 1.8 if len(fit.best.bands) > 2 else 2.5
    with band_panels(view, dict.fromkeys(_LABELS, size), note) as (figure, stacks):
        for (side, top), band in zip(stacks, fit.best.bands, strict=True):
            _draw_side(side, band.parameters, fit.best.theta_a_deg, reach)
            _draw_top(top, band.parameters, fit.best.theta_a_deg, reach)
            values = "\n".join(
                rf"$\theta_C$ = {pair.theta_c_deg:.0f}°, $\theta_Q$ = {pair.theta_q_deg:.0f}°"
                for pair in band.parameters.pairs
            )
            side.set_title(f"{as_text(band_label(band))}\n{values}")
            top.set_xlabel(r"$x$ ($R_{\rm LC}$)")
            for axes in (side, top):
                axes.plot(0, 0, "o", color=style.MODEL_COLOUR, ms=5, label="Star")
                axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    return figure


def arrow(axes: Axes, start: Array, step: Array, colour: str) -> None:
    look = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 8}
    axes.annotate("", tuple(start + step), tuple(start), arrowprops=look)


def _draw_sight(axes: Axes, towards: Array, reach: float) -> None:
    axes.plot([], [], color=SIGHT_COLOUR, label="Line of sight")
    arrow(axes, np.zeros(2), 0.95 * reach * towards, SIGHT_COLOUR)


def side_view(axes: Axes, theta_a_deg: float, reach: float) -> None:
    """The spin axis, the light cylinder and the line of sight."""
    axes.axvline(0, color=style.MODEL_COLOUR, lw=0.5, ls="-.", label="Spin axis")
    for wall in (-1, 1):
        axes.axvline(wall, color=style.DATA_COLOUR, lw=0.7, ls=":", label="Light cylinder")
    _draw_sight(axes, geometry.line_of_sight(theta_a_deg)[::2], reach)


def top_view(axes: Axes, reach: float) -> None:
    axes.add_patch(Circle((0, 0), 1, fill=False, color=style.DATA_COLOUR, lw=0.7, ls=":"))
    _draw_sight(axes, np.array([1.0, 0.0]), reach)


def _draw_side(axes: Axes, band: BandParameters, theta_a_deg: float, reach: float) -> None:
    side_view(axes, theta_a_deg, reach)
    for number, pair, beam in beams_of(band):
        colour = style.BEAM_COLOURS[number]
        points = np.array(
            [geometry.site(0, pair, beam, h)[::2] for h in np.linspace(-0.5, 0.5, SUB_BEAMS)]
        )
        label = f"Beam{number}: site and axis"
        axes.plot(*points.T, color=colour, marker=style.BEAM_MARKERS[number], ms=3, label=label)
        for point in points:
            in_page = geometry.beam_axis(-pair.theta_q_deg / 360, pair, beam)[::2]
            arrow(axes, point, 0.35 * reach * in_page, colour)


def _draw_top(axes: Axes, band: BandParameters, theta_a_deg: float, reach: float) -> None:
    top_view(axes, reach)
    for number, pair, beam in beams_of(band):
        t_psr = geometry.lead(pair, band, theta_a_deg)
        colour, point = style.BEAM_COLOURS[number], geometry.site(t_psr, pair, beam)[:2]
        axes.plot(*point, color=colour, marker=style.BEAM_MARKERS[number], ms=3)
        axis = geometry.beam_axis(t_psr, pair, beam)[:2]
        arrow(axes, point, 0.35 * reach * axis / np.linalg.norm(axis), colour)
