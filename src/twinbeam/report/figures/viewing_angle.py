"""The lowest deviance found at each viewing angle, joint and for each band."""

from collections.abc import Sequence

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator, ScalarFormatter

from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.intervals.rounding import theta_a_in_words
from twinbeam.inference.paper.tables import Published
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish_stacks
from twinbeam.report.labels import band_label, pulsar_label


def viewing_angle_figure(
    fits: Sequence[FitResult], intervals: Sequence[Intervals], title: str, paper: Published | None
) -> Figure:
    """One column for each model."""
    with rc_context(style.STYLE):
        width = style.PAGE_WIDTH if len(fits) > 1 else style.COLUMN_WIDTH
        figure = Figure(figsize=(width, 1))
        grid = figure.subplots(2, len(fits), sharex=True, sharey="row", squeeze=False)
        for (top, below), fit, own in zip(grid.T, fits, intervals, strict=True):
            _draw_curves(top, below, fit)
            _draw_intervals(top, own)
            for axes in (top, below):
                if paper:
                    axes.axvline(paper.theta_a_deg, color="#0072B2", lw=0.8, label="The paper's")
                axes.set_yscale("symlog", linthresh=10, linscale=0.6)
                axes.yaxis.set_major_formatter(ScalarFormatter())
            below.set(xlim=(0, 90), xlabel=r"Viewing angle $\Theta_A$ (deg)")
            below.xaxis.set_major_locator(MultipleLocator(15))
        for axes, which in zip(grid[:, 0], ("Joint", "Each band's"), strict=True):
            axes.set_ylabel(f"{which} $\\Delta D$")
            axes.set_ylim(-1, max(axes.get_ylim()[1], 120))
        pulsed = "" if fits[0].pulsed else " (no significant pulsation)"
        name = pulsar_label(title, fits[0].simulated) + pulsed
        text = f"{name}\nEach point is an upper bound, and a looser one far from the best."
        finish_stacks(figure, text, [[(axes, 1.5) for axes in stack] for stack in grid.T])
    return figure


def _draw_intervals(axes: Axes, intervals: Intervals) -> None:
    for level, shade in ((90, style.SHADE_COLOUR), (68, "0.8")):
        for piece in intervals.theta_a_deg.pieces[level]:
            axes.axvspan(*piece, fc=shade, zorder=0, label=f"{level}% interval")
    axes.axhline(intervals.thresholds[90], color="0.4", ls=":", lw=0.7, label="90% threshold")
    lowest = f"{intervals.model.upper()}: lowest $D$ = {intervals.deviance:.1f}"
    axes.set_title(f"{lowest}\n90%: {theta_a_in_words(intervals)}")


def _draw_curves(top: Axes, below: Axes, fit: FitResult) -> None:
    theta_a = [point.theta_a_deg for point in fit.theta_a_curve]
    by_band = np.array([point.band_deviances for point in fit.theta_a_curve])
    joint = by_band.sum(axis=1) - fit.best.deviance
    top.plot(theta_a, joint, color=style.MODEL_COLOUR, marker="o", ms=2.5, label="Joint")
    for number, (band, curve) in enumerate(zip(fit.best.bands, by_band.T, strict=True)):
        label = as_text(" " + band_label(band))
        below.plot(
            theta_a, curve - curve.min(), marker="o", ms=2, label=label, **style.band_look(number)
        )
