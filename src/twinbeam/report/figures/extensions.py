"""For each extension: its gain against chance, its viewing angle, and its largest shape term."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from twinbeam.inference.extension_trials import Trial
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish

_TERMS = (1e-2, 1e6)
_OURS, _NEEDED = style.BEAM_COLOURS[1], style.BAND_COLOURS[0]


def extensions_figure(trials: Sequence[Trial]) -> Figure:
    with style.new_figure(style.PAGE_WIDTH, 1.5 + 0.21 * len(trials)) as figure:
        gains, theta_a_axes, terms = panels = figure.subplots(1, 3, sharey=True)
        for row, trial in enumerate(trials):
            _draw_test(gains, row, trial)
            _draw_ranges(theta_a_axes, terms, row, trial)
            if row > 0 and trial.test is None:
                for axes in panels:
                    axes.axhline(row - 0.5, color="0.7", lw=0.5)
        gains.set_yticks(range(len(trials)), map(_label, trials))
        gains.set_xscale("symlog", linthresh=10, linscale=0.3)
        gains.xaxis.set_major_formatter(ScalarFormatter())
        most = 1.5 * max(10, gains.dataLim.x1)
        gains.set(
            xlim=(0, most),
            ylim=(len(trials) - 0.5, -0.5),
            xlabel="Gain in deviance, less allowance",
        )
        theta_a_axes.set(xlim=(0, 90), xlabel=r"$\Theta_A$ (deg), 90% interval")
        theta_a_axes.set_xticks(range(0, 91, 30))
        terms.set(xscale="log", xlim=_TERMS, xlabel=r"Largest $|\Gamma|$ or $|\lambda|$")
        caption = "Each extension's gain against chance, its viewing angle, and its largest term."
        finish(figure, caption, any(trial.pulsar.simulated for trial in trials))
    return figure


def _label(trial: Trial) -> str:
    own = f"{trial.pulsar.label}, {trial.found.fit.model.upper()}"
    return as_text(trial.name.replace("_", " ") if trial.test else own)


def _draw_test(axes: Axes, row: int, trial: Trial) -> None:
    if test := trial.test:
        rows = np.full(len(test.null_gains), row)
        chance = "Simulated without it"
        axes.plot(test.null_gains, rows, "|", color=style.DATA_COLOUR, ms=8, zorder=3, label=chance)
        needed = test.verdict == "needed"
        look = {"color": _NEEDED if needed else _OURS, "label": test.verdict.capitalize()}
        axes.plot(max(test.safe_gain, 0), row, "D" if needed else "s", ms=4, clip_on=False, **look)  # type: ignore[arg-type]


def _draw_ranges(theta_a_axes: Axes, terms: Axes, row: int, trial: Trial) -> None:
    if not trial.found.fit.pulsed:
        return
    reliable, theta_a = trial.found.reliable, trial.found.intervals.theta_a_deg
    largest = trial.answers["largest_index"]
    best, *ends = np.clip(largest, *_TERMS)
    label = "Range allowed" if reliable else "The same, where the model does not fit"
    for axes, piece in (*((theta_a_axes, piece) for piece in theta_a.pieces[90]), (terms, ends)):
        axes.plot(piece, [row] * 2, "-" if reliable else ":", color="k", label=label)
    for axes, value, drawn in (
        (theta_a_axes, theta_a.best, theta_a.best),
        (terms, largest[0], best),
    ):
        fill, label = ("k", "Best fit") if drawn == value else ("w", "Best fit, beyond the axis")
        axes.plot(drawn, row, "o", color="k", mfc=fill, ms=3, label=label, clip_on=False)
