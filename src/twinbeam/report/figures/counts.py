"""The counts of each band: alone, under the radio pulse, or with any model's expected counts."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.data.binned.radio import Radio
from twinbeam.model.equations import relative_widths
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish
from twinbeam.report.labels import counts_label, data_label

_TURNS = np.arange(-2, 4)[:, None]
"""Enough copies to fill phases 0 to 2, whatever the offset."""


def counts_figure(
    bands: Sequence[Phaseogram],
    caption: str,
    expected: Sequence[Array] = (),
    radio: Radio | None = None,
) -> Figure:
    heights = [0.5] if radio and radio.intensity else []
    heights += [1] * len(bands)
    with style.new_figure(style.PAGE_WIDTH, 0.4 + 1.5 * sum(heights)) as figure:
        grid = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        for k, (axes, data) in enumerate(zip(grid[-len(bands) :, 0], bands, strict=True)):
            draw_band(axes, data, expected[k] if len(expected) else None)
            axes.set_title(as_text(data_label(data)))
            axes.label_outer()
        if radio:
            draw_radio(list(grid[:, 0]), radio)
        finish(figure, caption, any(data.simulated for data in bands))
    return figure


def draw_band(axes: Axes, data: Phaseogram, expected: Array | None = None) -> None:
    """Two turns."""
    widths, edges = relative_widths(data.edges), data.edges - np.floor(data.edges[0])
    rates = np.tile(data.counts / widths, _TURNS.size)
    all_edges = np.append(edges[:-1] + _TURNS, edges[-1] + _TURNS[-1])
    axes.stairs(rates, all_edges, color="k", baseline=None, lw=0.6)
    if expected is not None:
        centres = (all_edges[1:] + all_edges[:-1]) / 2
        model = np.tile(expected / widths, _TURNS.size)
        axes.plot(centres, model, color=style.FIT_COLOUR, label="Model")
    axes.set(xlim=(0, 2), xlabel="Pulse phase (turns)", ylabel=counts_label(data))
    axes.set_ylim(bottom=min(1.2 * rates.min(), 0))


def draw_radio(stack: Sequence[Axes], radio: Radio) -> None:
    """Its profile, if it has one, in the first panel, and its peak's phase in the others."""
    if radio.intensity:
        phases = np.array(radio.phases) - np.floor(radio.phases[0]) + _TURNS
        intensity = np.tile(radio.intensity, _TURNS.size)
        stack[0].plot(phases.ravel(), intensity, color=style.BEAM_COLOURS[1], lw=0.7)
        stack[0].set(title=as_text(radio.label), ylabel="Intensity", yticks=[0, 1])
    for axes in stack[1:] if radio.intensity else stack:
        for phase in radio.phase + np.arange(2):
            axes.axvline(phase, color=style.BEAM_COLOURS[1], lw=0.7, ls="--", label="Radio peak")
