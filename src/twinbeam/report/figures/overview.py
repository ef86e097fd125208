"""A pulsar's main figure: its brightest band, and the viewing angle by each solution."""

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.inference.paper.tables import Published
from twinbeam.inference.results import PulsarResults
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish, first_phase
from twinbeam.report.figures.profile import draw_counts
from twinbeam.report.labels import band_label, counts_label, pulsar_label, solution_name

_SIZE = (5.6, 2.5)
"""In inches. It is for the front page, where it must be legible on a phone."""


def overview_figure(pulsar: PulsarResults, paper: Published | None = None) -> Figure:
    """The profile is the physical solution's if there is one, since its beams are plausible."""
    fit = pulsar.physical.best.fit if pulsar.physical else pulsar.fits[pulsar.best_model]
    pairs = zip(fit.best.bands, pulsar.bands, strict=True)
    band, data = max(pairs, key=lambda pair: h_statistic(pair[1]))
    with rc_context(style.STYLE):
        figure = Figure(figsize=_SIZE, layout="constrained")
        profile, angles = figure.subplots(1, 2, width_ratios=[1.5, 1])
        draw_counts(profile, fit, band, data, start := first_phase(fit))
        profile.set(
            xlim=(start, start + 1), xlabel="Pulse phase (turns)", ylabel=counts_label(data)
        )
        shown = f"{band_label(band)}: {solution_name(fit)}, {fit.model.upper()}"
        profile.set_title(as_text(shown))
        _draw_angles(angles, pulsar, paper)
        finish(figure, pulsar_label(pulsar.title, pulsar.simulated))
    return figure


def _draw_angles(axes: Axes, pulsar: PulsarResults, paper: Published | None) -> None:
    axes.set(xlim=(0, 90), xlabel=r"Viewing angle $\Theta_A$ (deg)", title="90% intervals")
    axes.xaxis.set_major_locator(MultipleLocator(30))
    if not pulsar.fits[pulsar.best_model].pulsed:
        axes.set_yticks([])
        axes.text(45, 0.5, "No significant pulsation", ha="center")
        return
    rows = {f"Free, {m.upper()}": (own, own.reliable) for m, own in pulsar.intervals.items()}
    for model, found in pulsar.physical.posteriors.items() if pulsar.physical else ():
        rows[f"Physical, {model.upper()}"] = found.intervals, not found.fault
    for row, (own, reliable) in enumerate(rows.values()):
        colour = "0.25" if own.sampling else "0.65"
        spans = [(low, high - low) for low, high in own.theta_a_deg.pieces[90]]
        look = {"fc": colour if reliable else "none", "ec": colour, "lw": 0.8}
        label = "" if reliable else "Unreliable"
        axes.broken_barh(spans, (row - 0.22, 0.44), label=label, **look)  # type: ignore[arg-type]
    axes.set_yticks(range(len(rows)), map(as_text, rows))
    axes.tick_params(axis="y", length=0)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    if paper:
        axes.axvline(paper.theta_a_deg, color=style.BEAM_COLOURS[3], label="The paper's angle")
