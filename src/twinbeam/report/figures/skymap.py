"""The pair of beams on the star's own sky, and the line along which we cross it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from twinbeam.model import equations, geometry
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.report.figures import style
from twinbeam.report.figures.geometry import SIGHT_COLOUR
from twinbeam.report.figures.panels import FitView, band_panels, columns_for
from twinbeam.report.labels import with_minus_signs

_AZIMUTH, _POLAR = np.linspace(-180, 180, 541), np.linspace(0, 180, 271)
_MARKS = (-100, -10, -3, -1, 0, 1, 3, 10, 100)
"""Of the colour scale, in powers of ten from the peak that we see."""
_UNPHYSICAL = 3
_COLOURS, _SCALE = "RdGy_r", Normalize(-1, 1)


def skymap_figure(view: FitView) -> Figure:
    """Only the line of sight is fitted to photons. The rest is the model's extrapolation."""
    best, model = view.fit.best, view.fit.model
    maps = [_decades(band.parameters, best.theta_a_deg, model) for band in best.bands]
    note = (
        "The beams' rate in the frame that turns with the star. Only the line of sight is fitted to"
        " data; the rest is extrapolated."
    )
    if (share := max(map(_share_too_bright, maps))) >= 0.01:
        note += (
            f" On up to {share:.0%} of the sky the rate is over {10**_UNPHYSICAL} times the"
            " peak that we see: do not read it as a real beam."
        )
    heights = {"Angle from the north pole (deg)": 1.7}
    with band_panels(view, heights, note, right=0.75) as (figure, stacks):
        for (axes,), band, decades in zip(stacks, best.bands, maps, strict=True):
            look: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest"}
            shades = _colour_value(decades)
            axes.imshow(shades, _COLOURS, _SCALE, extent=(-180, 180, 180, 0), **look)
            _draw_marks(axes, band.parameters, best.theta_a_deg)
            axes.set_xlabel("Azimuth from Beam1's site (deg)")
        [last] = stacks[columns_for(len(stacks)) - 1]
        bar = figure.colorbar(
            ScalarMappable(_SCALE, _COLOURS),
            cax=last.inset_axes((1.08, 0, 0.05, 1)),
            label=r"$\log_{10}$(rate / the peak that we see)",
        )
        labels = [with_minus_signs(f"{mark}") for mark in _MARKS]
        bar.set_ticks(_colour_value(np.array(_MARKS)).tolist(), labels=labels)
    return figure


def _colour_value(decades: np.ndarray) -> np.ndarray:
    """Between -1 and 1, however many powers of ten a map spans, and steepest near our peak."""
    return decades / (np.abs(decades) + 2.5)


def _share_too_bright(decades: np.ndarray) -> float:
    return float(
        np.average((decades > _UNPHYSICAL).mean(axis=1), weights=np.sin(np.radians(_POLAR)))
    )


def _ln_rate(band: BandParameters, theta_a_deg: float, polar_deg: Any, model: Model) -> np.ndarray:
    """Seen from the turning star, a fixed observer moves backwards in azimuth.

    Like ΘA, `polar_deg` is counted from the south pole. It may be a column of angles.
    """
    rates = []
    for _, pair, beam in equations.beams_of(band):
        t_psr = geometry.lead(pair, band, theta_a_deg) - _AZIMUTH / 360
        rates.append(equations.ln_rate_at(t_psr, pair, polar_deg, model, beam))
    return np.asarray(np.logaddexp.reduce(rates))


def _ln_peak(band: BandParameters, theta_a_deg: float, model: Model) -> float:
    """Of the brightest beam, over what reaches us: for e > 1 that is not the whole line."""
    peaks = []
    for _, pair, beam in equations.beams_of(band):
        t_psr = equations.pulsar_phase(np.linspace(0, 1, 4000), pair, theta_a_deg, beam)
        peaks.append(equations.ln_rate_at(t_psr, pair, theta_a_deg, model, beam).max())
    return float(max(peaks))


def _decades(band: BandParameters, theta_a_deg: float, model: Model) -> np.ndarray:
    """log₁₀ of the rate over the peak that we see, with the north in the first row."""
    with np.errstate(all="ignore"):
        ln_rate = _ln_rate(band, theta_a_deg, _POLAR[::-1, None], model)
    return np.clip((ln_rate - _ln_peak(band, theta_a_deg, model)) / np.log(10), -1e6, 1e6)


def _draw_marks(axes: Axes, band: BandParameters, theta_a_deg: float) -> None:
    axes.axhline(180 - theta_a_deg, color=SIGHT_COLOUR, lw=1.0, label="Line of sight")
    for number, pair, beam in equations.beams_of(band):
        x, y, z = geometry.beam_axis(geometry.lead(pair, band, theta_a_deg), pair, beam)
        axes.plot(
            *np.degrees([np.arctan2(y, x), np.arccos(z)]),
            style.BEAM_MARKERS[number],
            mfc=style.BEAM_COLOURS[number],
            mec="white",
            ms=5,
            clip_on=False,
            label=f"Beam{number}'s axis",
        )
    axes.set(xticks=range(-180, 181, 90), yticks=range(0, 181, 45))
    axes.tick_params(which="both", direction="out", top=False, right=False)
