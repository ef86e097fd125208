"""The pair of beams on the star's own sky, and the line along which we cross it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twinbeam.fit.result import FitResult
from twinbeam.model import equations, geometry
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import COLUMNS, as_text, band_panels
from twinbeam.report.labels import band_label

_AZIMUTH, _POLAR = np.linspace(-180, 180, 721), np.linspace(0, 180, 361)
_SCALE = Normalize(-3, 1)


def skymap_figure(fit: FitResult, title: str) -> Figure:
    """Only the line of sight is fitted to photons. The rest is the model's extrapolation."""
    with band_panels(fit, title, [2.3]) as (figure, stacks):
        for (axes,), band in zip(stacks, fit.best.bands, strict=True):
            _draw_map(axes, band.parameters, fit.best.theta_a_deg, fit.model)
            axes.set(title=as_text(band_label(band)), xlabel="Azimuth from Beam1's site (deg)")
        for (axes,) in stacks[::COLUMNS]:
            axes.set_ylabel("Angle from the north pole (deg)")
        figure.colorbar(
            ScalarMappable(_SCALE, "cividis"),
            ax=[axes for (axes,) in stacks],
            extend="both",
            label=r"$\log_{10}$(rate / the peak that we see)",
        )
    return figure


def _ln_rate(
    band: BandParameters, theta_a_deg: float, polar_deg: float, model: Model
) -> np.ndarray:
    """Seen from the turning star, a fixed observer moves backwards in azimuth.

    Like ΘA, `polar_deg` is counted from the south pole.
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


def _draw_map(axes: Axes, band: BandParameters, theta_a_deg: float, model: Model) -> None:
    with np.errstate(all="ignore"):
        ln_rate = np.array([_ln_rate(band, theta_a_deg, polar, model) for polar in _POLAR[::-1]])
    relative = np.clip((ln_rate - _ln_peak(band, theta_a_deg, model)) / np.log(10), -9, 9)
    axes.imshow(relative, "cividis", _SCALE, aspect="auto", extent=(-180, 180, 180, 0))
    axes.axhline(
        180 - theta_a_deg, color="#D55E00", lw=1.2, label="Line of sight; the rest is extrapolated"
    )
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
    axes.xaxis.set_major_locator(MultipleLocator(90))
    axes.yaxis.set_major_locator(MultipleLocator(45))
    axes.tick_params(which="both", direction="out", top=False, right=False)
