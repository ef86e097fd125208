"""The paper's figure of counts, ψ and ε against phase (its Figs. 3-6), with residuals added."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.result import BandFit, FitResult
from twinbeam.fit.statistic import residuals, variances
from twinbeam.inference.intervals.record import Predicted
from twinbeam.inference.paper.claims import listed
from twinbeam.model import equations
from twinbeam.model.parameters import derive
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import (
    FitView,
    band_panels,
    first_phase,
    shade_off_pulse,
)
from twinbeam.report.labels import counts_label

_GEOMETRY_PANELS = {r"$\psi$ (deg)": 0.65, r"$\varepsilon = E_{\rm psr}/E_{\rm det}$": 0.7}
_ANGLES = (
    "the angle ψ from each beam's axis and the inverse Doppler factor ε, against phase. The beams"
    " are drawn without the background, and dotted lines mark the phases at which their axes point"
    " nearest to us."
)
_HATCHES = {2: "//////", 3: "\\" * 6, 4: "||||"}
"""Beam1's range is filled. Two fills would blend into a colour that is not in the legend."""
_DOTS: dict[str, Any] = {"color": "black", "marker": "o", "mew": 0, "ls": "none"}


def profile_figure(view: FitView) -> Figure:
    """A stack of panels for each band. ψ and ε have their own, if the bands share them."""
    fit, bands, start = view.fit, view.bands, first_phase(view.fit)
    own = view.intervals.bands if view.intervals else [None] * len(bands)
    predicted = [band.predicted for band in own if band and band.predicted]
    heights = {"": 1.9, r"Residual ($\sigma$)": 0.65}
    about = f"Counts, residuals, {_ANGLES} {_deviances(fit, predicted)}"
    with _with_geometry(view, heights, about) as (figure, stacks):
        for k, (stack, band, data) in enumerate(zip(stacks, fit.best.bands, bands, strict=True)):
            beside = (found.beam_spread, found.predicted) if (found := own[k]) else ()
            _draw_residuals(stack[1], *draw_counts(stack[0], fit, band, data, start, *beside))
            if stack[1].get_ylabel() or counts_label(data) != counts_label(bands[k - 1]):
                stack[0].set_ylabel(counts_label(data))
    return figure


def _deviances(fit: FitResult, predicted: Sequence[Predicted]) -> str:
    sizes = [str(band.bins) for band in fit.best.bands]
    bins = f"{sizes[0]} bins each" if len(sizes) > len(set(sizes)) == 1 else f"{listed(sizes)} bins"
    alone = listed(f"{band.deviance:.0f}" for band in fit.best.bands)
    if not predicted:
        return f"The deviance is {alone}, for {bins}."
    with_error = listed(f"{band.deviance:.0f}" for band in predicted)
    return (
        f"For {bins}, the deviance is {with_error} with the model's error, and {alone} with"
        " one draw's beams alone."
    )


def model_figure(view: FitView) -> Figure:
    """The same without data: the rates, ψ and ε."""
    fit, edges = view.fit, first_phase(view.fit) + np.linspace(0, 1, 601)
    with _with_geometry(view, {"Counts per bin": 1.9}, f"The rates, {_ANGLES}") as (figure, stacks):
        for stack, band in zip(stacks, fit.best.bands, strict=True):
            values = band.parameters
            beams = equations.beam_counts(edges, values, fit.best.theta_a_deg, fit.model, 16)
            _draw_model(stack[0], (edges[1:] + edges[:-1]) / 2, beams, values.background)
    return figure


@contextmanager
def _with_geometry(
    view: FitView, heights: dict[str, float], about: str
) -> Iterator[tuple[Figure, list[list[Axes]]]]:
    """Each band's panels, with the geometry drawn below them, or else once beside them."""
    bands, start = view.fit.best.bands, first_phase(view.fit)
    phase = start + np.linspace(0, 1, 2001)
    curves = [_psi_and_epsilon(phase, band, view.fit.best.theta_a_deg) for band in bands]
    once = len(bands) > 1 and all(np.allclose(own, curves[0]) for own in curves)
    for_all = dict.fromkeys(_GEOMETRY_PANELS, sum(heights.values()) / 2) if once else None
    each = heights if once else heights | _GEOMETRY_PANELS
    with band_panels(view, each, about, sharex=True, for_all=for_all) as (figure, stacks):
        yield figure, stacks[: len(bands)]
        for stack, own in zip(stacks[-1:] if once else stacks, curves, strict=False):
            _draw_geometry(stack[-2], stack[-1], phase, own)
        for stack, band in zip(stacks, [*bands, bands[0]], strict=False):
            _mark_phases(stack, view, band, start)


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

    error = np.sqrt(variances(data, data.counts))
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
    if data.gaussian:
        axes.set_ylim(bottom=min((counts - error).min(), background, 0))
    return phase, turns(residuals(data, expected))


def _dot_size(phase: Array) -> float:
    """Smaller where there are many, so that the model shows beneath them."""
    return float(np.clip(18 / np.sqrt(phase.size), 0.9, 1.9))


def _draw_residuals(axes: Axes, phase: Array, misses: Array) -> None:
    reach = max(3.9, 1.1 * np.abs(misses).max())
    axes.plot(phase, misses, ms=_dot_size(phase), zorder=3, **_DOTS)
    axes.axhline(0, color=style.FIT_COLOUR, lw=0.6)
    axes.set_ylim(-reach, reach)


def _psi_and_epsilon(phase: Array, band: BandFit, theta_a_deg: float) -> list[list[Array]]:
    """Of each beam."""
    curves = []
    for _, pair, beam in equations.beams_of(band.parameters):
        t_psr = equations.pulsar_phase(phase, pair, theta_a_deg, beam)
        quantities = equations.axis_angle, equations.inverse_doppler
        curves.append([quantity(t_psr, pair, theta_a_deg, beam) for quantity in quantities])
    return curves


def _draw_geometry(angle: Axes, doppler: Axes, phase: Array, curves: list[list[Array]]) -> None:
    for number, (psi, epsilon) in enumerate(curves, 1):
        angle.plot(phase, psi, **style.beam_look(number))
        doppler.plot(phase, epsilon, **style.beam_look(number))
    angle.set(ylim=(0, 180), yticks=range(0, 181, 60))
    style.scale_epsilon(doppler, len(curves) // 2)


def _mark_phases(stack: Sequence[Axes], view: FitView, band: BandFit, start: float) -> None:
    stack[-1].set(xlim=(start, start + 1), xlabel="Pulse phase (turns)")
    stack[-1].xaxis.set_major_locator(MultipleLocator(0.2))
    derived = [derive(pair, view.fit.best.theta_a_deg) for pair in band.parameters.pairs]
    for axes in stack:
        for beam, marked in enumerate((t for pair in derived for t in (pair.t1, pair.t2)), 1):
            shown = start + (marked - start) % 1
            axes.axvline(shown, color=style.BEAM_COLOURS[beam], ls=":", label=f"$t_{beam}$")
        shade_off_pulse(axes, view.off_pulse)


def draw_only_band(axes: Axes, view: FitView) -> None:
    """The counts and the model, in a user's own panel."""
    [band], [data], start = view.fit.best.bands, view.bands, first_phase(view.fit)
    predicted = view.intervals.bands[0].predicted if view.intervals else None
    draw_counts(axes, view.fit, band, data, start, (), predicted)
    axes.set(xlim=(start, start + 1), xlabel="Pulse phase (turns)", ylabel=counts_label(data))
