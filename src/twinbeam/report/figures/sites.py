"""Where a catalogue's sites lie, by the physical solution, for young and millisecond pulsars."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.inference.population import Entry, class_difference, medians
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import finish
from twinbeam.report.figures.population import (
    CLAIMED,
    CLAIMED_LOOK,
    KINDS,
    any_simulated,
    sample_label,
)

_RADIUS, _HEIGHT = "rho_sin_theta_a", "z_cos_theta_a"
_LABELS = {
    _RADIUS: r"$d\,\sin\theta_B\,\sin\Theta_A$ ($R_{\rm LC}$)",
    _HEIGHT: r"$d\,\cos\theta_B\,\cos\Theta_A$ ($R_{\rm LC}$)",
    "rho": r"$d\,\sin\theta_B$ ($R_{\rm LC}$)",
}


def sites_figure(entries: Sequence[Entry]) -> Figure:
    with style.new_figure(style.PAGE_WIDTH, 5.6) as figure:
        plane, *others = figure.subplots(2, 2).ravel()
        _draw_plane(plane, entries)
        for axes, name in zip(others, (_HEIGHT, _RADIUS, "rho"), strict=True):
            _draw_cumulative(axes, entries, name)
        others[-1].axvspan(*CLAIMED["rho"], **CLAIMED_LOOK)
        shown = "medians that are reliable, and narrower than the prior"
        left_out = "The last panel leaves out the systematic error of the viewing angle"
        caption = f"{sample_label(entries)}, the physical solution: {shown}. {left_out}."
        finish(figure, caption, any_simulated(entries))
    return figure


def _draw_plane(axes: Axes, entries: Sequence[Entry]) -> None:
    for kind, look in KINDS.items():
        radii, heights = (medians(entries, name, kind) for name in (_RADIUS, _HEIGHT))
        if both := [(radii[name], heights[name]) for name in radii if name in heights]:
            axes.plot(*np.transpose(both), ls="none", ms=2.5, mew=0, **look)
    axes.set(xlabel=_LABELS[_RADIUS], ylabel=_LABELS[_HEIGHT], xlim=(0, None), ylim=(0, None))
    axes.set_title("What a profile shows directly")


def _draw_cumulative(axes: Axes, entries: Sequence[Entry], name: str) -> None:
    for kind, look in KINDS.items():
        if values := list(medians(entries, name, kind).values()):
            axes.ecdf(values, color=look["color"], ls="-" if kind == "young" else "--")
    axes.set(xlim=(0, 2), ylim=(0, 1.02), xlabel=_LABELS[name], ylabel="Cumulative share")
    if found := class_difference(entries, name):
        axes.set_title(
            f"{found.young} young, {found.millisecond} millisecond;"
            f" Mann–Whitney p = {found.p_value:.1g}"
        )
