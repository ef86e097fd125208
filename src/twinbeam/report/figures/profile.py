"""The paper's figure of counts, ψ and ε against phase (its Figs. 3-6), with residuals added."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.result import BandFit, FitResult
from twinbeam.fit.statistic import residuals, variance_scale
from twinbeam.inference.intervals.record import Intervals
from twinbeam.model import equations
from twinbeam.model.parameters import derive
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import (
    COLUMNS,
    as_text,
    band_panels,
    first_phase,
    shade_off_pulse,
)
from twinbeam.report.labels import band_label, counts_label

_GEOMETRY_LABELS = (r"$\psi$ (deg)", r"$\varepsilon = E_{\rm psr}/E_{\rm det}$")


def profile_figure(
    fit: FitResult,
    bands: Sequence[Phaseogram],
    title: str,
    off_pulse: tuple[float, float] | None = None,
    intervals: Intervals | None = None,
) -> Figure:
    """Draw one column of four panels for each band."""
    best, start = fit.best, first_phase(fit)
    with band_panels(fit, title, [2.2, 0.8, 0.85, 0.85], sharex=True) as (figure, stacks):
        for k, (stack, band, data) in enumerate(zip(stacks, best.bands, bands, strict=True)):
            spread = intervals.bands[k].beam_spread if intervals else []
            _draw_counts(stack[0], stack[1], fit, band, data, np.array(spread), start)
            _draw_geometry(stack[2], stack[3], best.theta_a_deg, band, start)
            _mark_phases(stack, best.theta_a_deg, band, start, off_pulse)
        for stack in stacks[::COLUMNS]:
            for axes, label in zip(
                stack[1:], (r"Residual ($\sigma$)", *_GEOMETRY_LABELS), strict=True
            ):
                axes.set_ylabel(label)
        for number, data in enumerate(bands):
            if number % COLUMNS == 0 or counts_label(data) != counts_label(bands[number - 1]):
                stacks[number][0].set_ylabel(counts_label(data))
    return figure


def model_figure(fit: FitResult, title: str) -> Figure:
    """The same without data: the rates, ψ and ε."""
    theta_a_deg, start = fit.best.theta_a_deg, first_phase(fit)
    edges = start + np.linspace(0, 1, 601)
    with band_panels(fit, title, [2.2, 0.85, 0.85], sharex=True) as (figure, stacks):
        for stack, band in zip(stacks, fit.best.bands, strict=True):
            beams = equations.beam_counts(edges, band.parameters, theta_a_deg, fit.model, 16)
            _draw_model(stack[0], (edges[1:] + edges[:-1]) / 2, beams, band.parameters.background)
            stack[0].set_title(as_text(band_label(band)))
            _draw_geometry(stack[1], stack[2], theta_a_deg, band, start)
            _mark_phases(stack, theta_a_deg, band, start, None)
        for stack in stacks[::COLUMNS]:
            for axes, label in zip(stack, ("Counts per bin", *_GEOMETRY_LABELS), strict=True):
                axes.set_ylabel(label)
    return figure


def _draw_model(axes: Axes, phase: Array, beams: Array, background: float) -> None:
    axes.plot(
        phase, beams.sum(axis=0) + background, color=style.MODEL_COLOUR, lw=0.6, label="Model"
    )
    for beam, curve in enumerate(beams, 1):
        axes.plot(phase, curve, **style.beam_look(beam))
    axes.axhline(background, color="#009E73", lw=0.7, ls="-.", label="Background")
    axes.set_ylim(0, axes.get_ylim()[1])


def _draw_counts(
    top: Axes,
    below: Axes,
    fit: FitResult,
    band: BandFit,
    data: Phaseogram,
    spread: Array,
    start: float,
) -> None:
    samples = int(np.clip(20_000 // data.counts.size, 8, 200))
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
    dots = {"color": style.DATA_COLOUR, "marker": "o", "ms": 1.3, "mew": 0, "ls": "none"}
    label = "Simulated data" if data.simulated else "Data"
    counts, error = turns(data.counts / widths), turns(error / widths)
    top.errorbar(phase, counts, error, elinewidth=0.3, zorder=1.5, label=label, **dots)  # type: ignore[arg-type]
    _draw_model(top, phase, turns(beams / widths), background)
    for beam, ends in enumerate(spread, 1):
        look = {"fc": style.BEAM_COLOURS[beam], "alpha": 0.22, "label": f"Beam{beam}, 90% range"}
        top.fill_between(phase, *map(turns, ends / widths), zorder=1, **look)  # type: ignore[arg-type]
    heading = f"{band_label(band)}\nD = {band.deviance:.1f} for {band.bins} bins"
    top.set_title(as_text(heading))

    misses = residuals(data, expected)
    reach = max(3.9, 1.1 * np.abs(misses).max())
    below.plot(phase, turns(misses), **dots)  # type: ignore[arg-type]
    below.axhline(0, color=style.MODEL_COLOUR, lw=0.5)
    below.set_ylim(-reach, reach)


def _draw_geometry(
    angle: Axes, doppler: Axes, theta_a_deg: float, band: BandFit, start: float
) -> None:
    phase = start + np.linspace(0, 1, 2001)
    for number, pair, beam in equations.beams_of(band.parameters):
        t_psr = equations.pulsar_phase(phase, pair, theta_a_deg, beam)
        for axes, quantity in ((angle, equations.axis_angle), (doppler, equations.inverse_doppler)):
            values = quantity(t_psr, pair, theta_a_deg, beam)
            axes.plot(phase, values, **style.beam_look(number))
    angle.set_ylim(0, 180)
    angle.yaxis.set_major_locator(MultipleLocator(60))
    doppler.ticklabel_format(axis="y", useOffset=False)
    doppler.set_xlim(start, start + 1)
    doppler.xaxis.set_major_locator(MultipleLocator(0.2))
    doppler.tick_params(labelbottom=True)
    doppler.set_xlabel("Pulse phase (turns)")


def _mark_phases(
    stack: Sequence[Axes],
    theta_a_deg: float,
    band: BandFit,
    start: float,
    off_pulse: tuple[float, float] | None,
) -> None:
    derived = [derive(pair, theta_a_deg) for pair in band.parameters.pairs]
    for axes in stack:
        for beam, phase in enumerate((t for pair in derived for t in (pair.t1, pair.t2)), 1):
            shown = start + (phase - start) % 1
            axes.axvline(shown, color=style.BEAM_COLOURS[beam], ls=":", label=f"$t_{beam}$")
        shade_off_pulse(axes, off_pulse)
