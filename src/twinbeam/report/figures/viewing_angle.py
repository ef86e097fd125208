"""The lowest deviance found at each viewing angle, joint and for each band."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator, ScalarFormatter

from twinbeam.fit.result import FitResult
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish_stacks
from twinbeam.report.labels import band_label


def viewing_angle_figure(pulsar: FreeSolution) -> Figure:
    """One column for each model."""
    estimates, paper = list(pulsar.estimates.values()), pulsar.paper
    width = style.PAGE_WIDTH if len(estimates) > 1 else style.COLUMN_WIDTH
    with style.new_figure(width, 1, layout=None) as figure:
        grid = figure.subplots(2, len(estimates), sharex=True, sharey="row", squeeze=False)
        for (top, below), found in zip(grid.T, estimates, strict=True):
            _draw_curves(top, below, found.fit)
            _draw_intervals(top, found)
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
        name = pulsar.label + ("" if pulsar.best.fit.pulsed else " (no significant pulsation)")
        caption = (
            f"{name}: the lowest deviance D that the free fit found at each viewing angle, less the"
            " lowest of all. Each point is an upper bound, and a looser one far from the best."
        )
        for found in estimates:
            caption += (
                f" With {found.fit.model.upper()}, the lowest is {found.intervals.deviance:.1f},"
                f" and the 90% interval is {found.theta_a_in_words()}."
            )
        stacks = [[(axes, 1.5) for axes in stack] for stack in grid.T]
        finish_stacks(figure, caption, pulsar.simulated, stacks)
    return figure


def _draw_intervals(axes: Axes, found: Assessment) -> None:
    intervals = found.intervals
    for level, shade in ((90, style.SHADE_COLOUR), (68, "0.8")):
        for piece in intervals.theta_a_deg.pieces[level]:
            axes.axvspan(*piece, fc=shade, zorder=0, label=f"{level}% interval")
    axes.axhline(intervals.thresholds[90], color="0.4", ls=":", lw=0.7, label="90% threshold")
    axes.set_title(as_text(found.marked(intervals.model.upper())))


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
