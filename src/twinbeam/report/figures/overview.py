"""A pulsar's main figure: its brightest band, and the viewing angle by each solution."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish, first_phase
from twinbeam.report.figures.profile import draw_counts
from twinbeam.report.labels import band_label, counts_label, data_credits, solution_name

_SIZE = (5.6, 2.5)
"""In inches. It is for the front page, where it must be legible on a phone."""


def overview_figure(pulsar: FreeSolution) -> Figure:
    """The profile is the physical solution's if there is one, since its beams are plausible."""
    found = (pulsar.physical or pulsar).best
    fit = found.fit
    each = zip(fit.best.bands, pulsar.bands, found.intervals.bands, strict=True)
    band, data, own = max(each, key=lambda parts: h_statistic(parts[1]))
    with style.new_figure(*_SIZE) as figure:
        profile, angles = figure.subplots(1, 2, width_ratios=[1.5, 1])
        draw_counts(profile, fit, band, data, start := first_phase(fit), (), own.predicted)
        profile.set(
            xlim=(start, start + 1), xlabel="Pulse phase (turns)", ylabel=counts_label(data)
        )
        profile.set_title(as_text(found.marked(f"{band_label(band)}, {fit.model.upper()}")))
        _draw_angles(angles, pulsar)
        caption = f"{pulsar.label}: {solution_name(fit)}, and each solution's viewing angle."
        finish(figure, " ".join([caption, *data_credits([data])]), pulsar.simulated)
    return figure


def _draw_angles(axes: Axes, pulsar: FreeSolution) -> None:
    axes.set(xlim=(0, 90), xlabel=r"Viewing angle $\Theta_A$ (deg)", title="90% intervals")
    axes.set_xticks(range(0, 91, 30))
    if not pulsar.best.fit.pulsed:
        axes.set_yticks([])
        axes.text(45, 0.5, "No significant pulsation", ha="center")
        return
    every = (found for own in (pulsar, *pulsar.others.values()) for found in own.estimates.values())
    rows = [found for found in every if found.intervals]
    for row, found in enumerate(rows):
        colour = "0.25" if found.intervals.sampling else "0.65"
        pieces = found.intervals.theta_a_deg.in_total.pieces[90]
        spans = [(low, high - low) for low, high in pieces]
        fill, label = (colour, "") if found.reliable else ("none", "Unreliable")
        axes.broken_barh(spans, (row - 0.22, 0.44), fc=fill, ec=colour, lw=0.8, label=label)
    names = [f"{found.fit.solution.capitalize()}, {found.fit.model.upper()}" for found in rows]
    axes.set_yticks(range(len(rows)), map(as_text, names))
    axes.tick_params(axis="y", length=0)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    if paper := pulsar.paper:
        axes.axvline(paper.theta_a_deg, color=style.BEAM_COLOURS[3], label="The paper's angle")
