"""Where in (ψ, ε) each beam is seen, and its shape against energy (the paper's Figs. 8-11)."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, LogLocator, NullLocator
from numpy.polynomial.polynomial import polyval

from twinbeam.data.energies import readable_unit
from twinbeam.fit.result import BandFit, FitResult
from twinbeam.model import equations
from twinbeam.model.geometry import seen_phases
from twinbeam.model.parameters import BandParameters
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import FitView, add_stack, as_text, finish_stacks
from twinbeam.report.labels import band_label, shape_symbols, with_minus_signs

_BRIGHT, _LARGE_LN_NORM = 0.05, 50
_ABOUT = (
    "Left: the angle ψ from its axis and the inverse Doppler factor ε at which each beam is seen"
    " during a turn. Right: the beam's shape against energy in the source's frame."
)
_EPSILON = r"$\varepsilon = E_{\rm psr}/E_{\rm det}$"


def tracks_figure(view: FitView) -> Figure:
    """On the left each band's tracks, and on the right its shape."""
    fit, bands = view.fit, view.fit.best.bands
    with style.new_figure(style.PAGE_WIDTH, 1, layout=None) as figure:
        panels, shapes = add_stack(figure, len(bands)), add_stack(figure, 3)
        for axes, band in zip(panels, bands, strict=True):
            _draw_tracks(axes, fit, band)
        panels[-1].set_xlabel(r"$\psi$ (deg)")
        _draw_shapes(shapes, fit)
        caption = view.caption(_ABOUT + _cancelling(shapes[-1]))
        stacks = [[(axes, 1.4) for axes in stack] for stack in (panels, shapes)]
        finish_stacks(figure, caption, fit.simulated, stacks, fill=True)
    return figure


def _cancelling(ln_norm: Axes) -> str:
    """A sentence for the caption, if ln N is far from the logarithm of any rate."""
    farthest = max(np.ravel([line.get_ydata() for line in ln_norm.lines]), key=abs)
    if abs(farthest) < _LARGE_LN_NORM:
        return ""
    value = _plain(float(f"{farthest:.2g}"))
    return (
        f" Here ln N reaches {value}, but the three terms on the right cancel along the tracks:"
        " none has a meaning by itself."
    )


def _plain(value: float, _position: float = 0) -> str:
    return with_minus_signs(f"{value:g}")


def _seen(fit: FitResult, pair: BandParameters, beam: int) -> tuple[np.ndarray, ...]:
    """ψ, ε and ln C over a turn of observed phase. For e > 1 that leaves part of the orbit out."""
    geometry = pair, fit.best.theta_a_deg, beam
    t_psr = seen_phases(*geometry, 1441)
    ln_rate = equations.ln_rate_at(t_psr, pair, fit.best.theta_a_deg, fit.model, beam)
    return (
        equations.axis_angle(t_psr, *geometry),
        equations.inverse_doppler(t_psr, *geometry),
        ln_rate,
    )


def _draw_tracks(axes: Axes, fit: FitResult, band: BandFit) -> None:
    tracks = [_seen(fit, pair, beam) for _, pair, beam in equations.beams_of(band.parameters)]
    peak = max(ln_rate.max() for *_, ln_rate in tracks)
    for beam, (psi, epsilon, ln_rate) in enumerate(tracks, 1):
        axes.plot(psi, epsilon, **style.beam_look(beam))
        bright = np.where(ln_rate > peak + np.log(_BRIGHT), psi, np.nan)
        axes.plot(bright, epsilon, color=style.BEAM_COLOURS[beam], lw=4, alpha=0.35)
    axes.plot([], [], color="k", lw=4, alpha=0.25, label=f"Over {_BRIGHT:.0%} of the peak")
    axes.set(xlim=(0, 180), xticks=range(0, 181, 60), ylabel=_EPSILON)
    axes.set_title(as_text(band_label(band)))
    style.scale_epsilon(axes, len(band.parameters.pairs))


def _shape_curves(band: BandParameters, x: np.ndarray) -> tuple[np.ndarray, ...]:
    """The index, log₁₀ of the radius and ln N, at these ln ε."""
    radius = polyval(x, (np.log(band.psi0_deg), *band.alpha)) / np.log(10)
    return polyval(x, band.index), radius, polyval(x, (band.ln_n0, *band.eta))


def _draw_shapes(panels: list[Axes], fit: FitResult) -> None:
    """Each band's curves over the ε that it sees, at its lowest energy."""
    bands, (index, radius, sharpness) = fit.best.bands, shape_symbols(fit.model)
    in_gev = all(band.emin_gev for band in bands)
    unit, scale = readable_unit(min(band.emin_gev or 1 for band in bands))
    for number, band in enumerate(bands):
        for second, values in enumerate(band.parameters.pairs):
            seen = np.concatenate([_seen(fit, values, beam)[1] for beam in equations.BEAMS])
            x = np.linspace(np.log(seen.min()), np.log(seen.max()), 200)
            energy = np.exp(x) * (scale * band.emin_gev if in_gev and band.emin_gev else 1)
            label = as_text(f" {band_label(band)}{', second pair' if second else ''}")
            if sharpness:
                label += f", ${sharpness}$ = {values.sharpness:.3g}"
            width: dict[str, Any] = {"lw": 2.5, "alpha": 0.4} if second else {}
            for axes, curve in zip(panels, _shape_curves(values, x), strict=True):
                axes.plot(energy, curve, label=label, **style.band_look(number) | width)
    labels = f"${index}$", rf"$\log_{{10}}({radius}$ / deg)", r"$\ln$($N$ / counts per bin)"
    for axes, label in zip(panels, labels, strict=True):
        axes.set_ylabel(label)
    _scale_energy(panels[-1])
    for axes in panels[::2]:
        _scale_terms(axes)
    source_frame = rf"$E_{{\rm psr}} = \varepsilon \times$ the band's lowest energy ({unit})"
    panels[-1].set_xlabel(source_frame if in_gev else _EPSILON)


def _scale_energy(axes: Axes) -> None:
    low, high = axes.dataLim.intervalx
    if high > 5 * low:
        axes.set_xscale("log")
        steps = (1,) if high > 1000 * low else (1, 3) if high > 30 * low else (1, 2, 5)
        axes.xaxis.set(major_locator=LogLocator(subs=steps), minor_locator=NullLocator())
        axes.xaxis.set_major_formatter(_plain)


def _scale_terms(axes: Axes) -> None:
    """Logarithmic on both sides of zero, if one band's curve would flatten the others."""
    sizes = [np.abs(line.get_ydata()).max() for line in axes.lines]
    if max(sizes) > 30 * (least := max(min(sizes), 1)):
        first, last = (int(np.log10(size)) for size in (least, max(sizes)))
        axes.set_yscale("symlog", linthresh=10**first)
        powers = 10.0 ** np.arange(last, first - 1, -(1 + (last - first) // 4))
        axes.yaxis.set(
            major_locator=FixedLocator([0, *powers, *-powers]), minor_locator=NullLocator()
        )
        axes.yaxis.set_major_formatter(_plain)
