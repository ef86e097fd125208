"""The paper's figure of counts, ψ and ε against phase (its Figs. 3-6), with residuals added."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.result import BandFit, FitResult
from twinbeam.fit.statistic import residuals, variance_scale
from twinbeam.inference.intervals.record import Predicted
from twinbeam.model import equations
from twinbeam.model.parameters import derive
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import (
    FitView,
    as_text,
    band_panels,
    first_phase,
    shade_off_pulse,
)
from twinbeam.report.labels import band_label, counts_label

_GEOMETRY_PANELS = {r"$\psi$ (deg)": 0.65, r"$\varepsilon = E_{\rm psr}/E_{\rm det}$": 0.7}
_HATCHES = {2: "//////", 3: "\\" * 6, 4: "||||"}
"""Beam1's range is filled. Two fills would blend into a colour that is not in the legend."""
_DOTS: dict[str, Any] = {"color": "black", "marker": "o", "mew": 0, "ls": "none"}


def profile_figure(view: FitView) -> Figure:
    """Draw one column of four panels for each band."""
    fit, bands, start = view.fit, view.bands, first_phase(view.fit)
    heights = {"": 1.9, r"Residual ($\sigma$)": 0.65, **_GEOMETRY_PANELS}
    with band_panels(view, heights, sharex=True) as (figure, stacks):
        for k, (stack, band, data) in enumerate(zip(stacks, fit.best.bands, bands, strict=True)):
            own = view.intervals.bands[k] if view.intervals else None
            spread, predicted = (own.beam_spread, own.predicted) if own else ((), None)
            misses = draw_counts(stack[0], fit, band, data, start, spread, predicted)
            title = f"{band_label(band)}\nD = {band.deviance:.1f} for {band.bins} bins"
            if predicted:
                title = f"{band_label(band)}\nD = {predicted.deviance:.0f} for {band.bins} bins;"
                title += f"\nthe beams alone, {band.deviance:.0f}"
            stack[0].set_title(as_text(title))
            if k % view.columns == 0 or counts_label(data) != counts_label(bands[k - 1]):
                stack[0].set_ylabel(counts_label(data))
            _draw_residuals(stack[1], *misses)
            _draw_geometry(stack, view, band, start)
    return figure


def model_figure(view: FitView) -> Figure:
    """The same without data: the rates, ψ and ε."""
    fit, start = view.fit, first_phase(view.fit)
    edges = start + np.linspace(0, 1, 601)
    heights = {"Counts per bin": 1.9, **_GEOMETRY_PANELS}
    with band_panels(view, heights, sharex=True) as (figure, stacks):
        for stack, band in zip(stacks, fit.best.bands, strict=True):
            values = band.parameters
            beams = equations.beam_counts(edges, values, fit.best.theta_a_deg, fit.model, 16)
            _draw_model(stack[0], (edges[1:] + edges[:-1]) / 2, beams, values.background)
            _draw_geometry(stack, view, band, start)
    return figure


def _draw_model(
    axes: Axes, phase: Array, beams: Array, background: float, alone: bool = False
) -> None:
    total = beams.sum(axis=0) + background
    if alone:
        axes.plot(phase, total, color="0.3", lw=0.6, zorder=1.8, label="One draw's beams alone")
    else:
        axes.plot(phase, total, color=style.FIT_COLOUR, lw=1.3, zorder=1.8, label="Model")
    for beam, curve in enumerate(beams, 1):
        axes.plot(phase, curve, lw=0.8, **style.beam_look(beam))
    axes.axhline(background, color="#009E73", lw=0.7, ls="-.", label="Background")
    axes.set_ylim(0, axes.get_ylim()[1])


def draw_counts(
    axes: Axes,
    fit: FitResult,
    band: BandFit,
    data: Phaseogram,
    start: float,
    spread: Sequence[Sequence[Sequence[float]]] = (),
    predicted: Predicted | None = None,
) -> tuple[Array, Array]:
    """The data on top of the model and its beams. Returns the phases and their residuals.

    Those of a posterior are from its `predicted` median.
    """
    samples = int(np.clip(10_000 // data.counts.size, 20, 100))
    beams = equations.beam_counts(
        data.edges, band.parameters, fit.best.theta_a_deg, fit.model, samples
    )
    widths, background = equations.relative_widths(data.edges), band.parameters.background
    expected = beams.sum(axis=0) + background * widths
    phase = np.concatenate([data.centres - np.floor(data.edges[0]) + turn for turn in range(-2, 2)])
    seen = np.abs(phase - start - 0.5) < 0.5 + np.diff(data.edges).max()
    phase = phase[seen]

    def turns(values: Array) -> Array:
        return np.tile(values, 4)[..., seen]

    error = np.sqrt(variance_scale(data) * data.counts)
    counts, error = turns(data.counts / widths), turns(error / widths)
    # One broken line is drawn much faster than a line for each error bar.
    bars = np.column_stack([counts - error, counts + error, np.full_like(counts, np.nan)])
    axes.plot(np.repeat(phase, 3), bars.ravel(), color="0.6", lw=0.3, zorder=1.5)
    label = "Simulated data" if data.simulated else "Data"
    axes.plot(phase, counts, ms=_dot_size(phase), zorder=3, label=label, **_DOTS)
    if predicted:
        low, expected, high = np.array(predicted.counts)
        ends, label = turns(np.array([low, high]) / widths), "With the model's error, 90%"
        axes.fill_between(phase, *ends, color=style.FIT_COLOUR, lw=1, zorder=1.7, label=label)
    _draw_model(axes, phase, turns(beams / widths), background, alone=bool(predicted))
    for beam, ends in enumerate(np.array(spread), 1):
        colour, label = style.BEAM_COLOURS[beam], f"Beam{beam}, 90% range"
        look: dict[str, Any] = {"fc": colour, "alpha": 0.2}
        if beam in _HATCHES:
            look = {"fc": "none", "ec": (colour, 0.5), "hatch": _HATCHES[beam]}
        low, high = turns(ends / widths)
        axes.fill_between(phase, low, high, lw=0, zorder=1, label=label, **look)
    return phase, turns(residuals(data, expected))


def _dot_size(phase: Array) -> float:
    """Smaller where there are many, so that the model shows beneath them."""
    return float(np.clip(18 / np.sqrt(phase.size), 0.9, 1.9))


def _draw_residuals(axes: Axes, phase: Array, misses: Array) -> None:
    reach = max(3.9, 1.1 * np.abs(misses).max())
    axes.plot(phase, misses, ms=_dot_size(phase), zorder=3, **_DOTS)
    axes.axhline(0, color=style.FIT_COLOUR, lw=0.6)
    axes.set_ylim(-reach, reach)


def _draw_geometry(stack: Sequence[Axes], view: FitView, band: BandFit, start: float) -> None:
    """ψ and ε in the last two panels, and the beams' phases across them all."""
    *_, angle, doppler = stack
    theta_a_deg, phase = view.fit.best.theta_a_deg, start + np.linspace(0, 1, 2001)
    for number, pair, beam in equations.beams_of(band.parameters):
        t_psr = equations.pulsar_phase(phase, pair, theta_a_deg, beam)
        for axes, quantity in ((angle, equations.axis_angle), (doppler, equations.inverse_doppler)):
            values = quantity(t_psr, pair, theta_a_deg, beam)
            axes.plot(phase, values, **style.beam_look(number))
    angle.set(ylim=(0, 180), yticks=range(0, 181, 60))
    style.scale_epsilon(doppler, len(band.parameters.pairs))
    doppler.set(xlim=(start, start + 1), xlabel="Pulse phase (turns)")
    doppler.xaxis.set_major_locator(MultipleLocator(0.2))
    derived = [derive(pair, theta_a_deg) for pair in band.parameters.pairs]
    for axes in stack:
        for beam, marked in enumerate((t for pair in derived for t in (pair.t1, pair.t2)), 1):
            shown = start + (marked - start) % 1
            axes.axvline(shown, color=style.BEAM_COLOURS[beam], ls=":", label=f"$t_{beam}$")
        shade_off_pulse(axes, view.off_pulse)
