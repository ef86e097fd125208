"""The measured pulses: each band with its template and its peaks, and the values against energy."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.energies import readable_unit
from twinbeam.inference.pulses.record import BandPulses, Pulses
from twinbeam.inference.pulses.template import GRID, Template
from twinbeam.report.figures import style
from twinbeam.report.figures.counts import draw_band, draw_radio
from twinbeam.report.figures.panels import add_stack, as_text, finish_stacks
from twinbeam.report.labels import data_credits, data_label, pulsar_label

_AGAINST_ENERGY = {
    "Separation (turns)": {"separation": ""},
    "P1/P2": {"p1_over_p2": ""},
    "FWHM (turns)": {"p1_fwhm": "P1", "p2_fwhm": "P2"},
    "Bridge's share": {"bridge_share": ""},
}
"""Each panel's label, its quantities, and the peak of each."""
_LOOKS = {"": ("k", "o"), "P1": (style.BAND_COLOURS[1], "s"), "P2": (style.BEAM_COLOURS[2], "^")}
_MARGIN = 0.08
"""Turns between a peak's name and the edge of its panel."""
_OPEN_BAND = 10
"""A band without an upper limit is drawn up to this many times its lower one."""


def pulses_figure(
    title: str, bands: Sequence[Phaseogram], templates: Sequence[Template], found: Pulses
) -> Figure:
    simulated, radio = any(data.simulated for data in bands), found.radio
    trends, heights = _trends(bands, found), [0.55] if radio and radio.intensity else []
    heights += [1.4] * len(bands)
    caption = f"{pulsar_label(title, simulated)}: two turns of the profile, with its template"
    caption += ", below the radio pulse." if len(heights) > len(bands) else "."
    with style.new_figure(style.PAGE_WIDTH if trends else style.COLUMN_WIDTH, 1, None) as figure:
        left = add_stack(figure, len(heights))
        for parts in zip(left[-len(bands) :], bands, templates, found.bands, strict=True):
            _draw_measured(*parts)
        for axes in left[:-1]:
            axes.set_xlabel("")
        if radio:
            draw_radio(left, radio)
        stacks = [list(zip(left, heights, strict=True))]
        if trends:
            right = add_stack(figure, len(trends))
            for axes, label in zip(right, trends, strict=True):
                _draw_trend(axes, label, bands, found)
            right[-1].set_xlabel(f"Energy ({_unit(bands)[0]})")
            stacks.append([(axes, 0.8) for axes in right])
            caption += " Right: the measured values against energy, with 1σ errors."
        caption = " ".join([caption, *data_credits(bands)])
        finish_stacks(figure, caption, simulated, stacks, fill=True)
    return figure


def _draw_measured(axes: Axes, data: Phaseogram, template: Template, found: BandPulses) -> None:
    draw_band(axes, data)
    rates = template.curve / data.counts.size
    twice = np.append(GRID, GRID + 1), np.tile(rates, 2)
    axes.plot(*twice, color=style.FIT_COLOUR, lw=0.8, label="Template")
    top = 1.17 * max(axes.dataLim.y1, rates.max())
    axes.set(title=as_text(data_label(data)), ylim=(axes.get_ylim()[0], top))
    after = _MARGIN
    for name in ("P1", "P2"):
        if phase := found.values.get(f"{name.lower()}_phase"):
            after += (phase.value - after) % 1
            height = np.interp(phase.value, GRID, rates) + 0.06 * top
            axes.text(after - (after > 2 - _MARGIN), height, name, ha="center", size=8)


def _trends(bands: Sequence[Phaseogram], found: Pulses) -> list[str]:
    """The panels that would have two bands or more."""
    placed = [own for data, own in zip(bands, found.bands, strict=True) if data.energies[0]]
    return [
        label
        for label, names in _AGAINST_ENERGY.items()
        if any(sum(name in own.values for own in placed) > 1 for name in names)
    ]


def _unit(bands: Sequence[Phaseogram]) -> tuple[str, float]:
    return readable_unit(max(data.energies[0] or 0 for data in bands))


def _draw_trend(axes: Axes, label: str, bands: Sequence[Phaseogram], found: Pulses) -> None:
    scale = _unit(bands)[1]
    for name, peak in _AGAINST_ENERGY[label].items():
        colour, marker = _LOOKS[peak]
        for data, own in zip(bands, found.bands, strict=True):
            low, high = data.energies
            if not (low and (point := own.values.get(name))):
                continue
            ends = scale * np.array([low, high or _OPEN_BAND * low])
            middle = np.sqrt(ends.prod())
            reach = np.abs(ends - middle)[:, None]
            look: dict[str, Any] = {"color": colour, "ms": 3, "lw": 0.6, "label": peak}
            axes.errorbar(middle, point.value, point.error, reach, marker, **look)
            if not high:
                axes.plot(ends[1], point.value, ">", color=colour, ms=3)
    axes.set(xscale="log", ylabel=label)
    axes.xaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.margins(y=0.15)
