"""What the figures of a fit share: a heading, a stack of panels for each band, and a legend."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from statistics import mean

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.fit.result import FitResult
from twinbeam.model.canonical import quiet_phase
from twinbeam.report.figures import style
from twinbeam.report.labels import cautions, model_label, pulsar_label, solution_name

COLUMNS = 3
HEMISPHERES = "Beam1 is the northern beam, so the line of sight is in the south"


@contextmanager
def band_panels(
    fit: FitResult, title: str, heights: Sequence[float], sharex: bool = False, note: str = ""
) -> Iterator[tuple[Figure, list[list[Axes]]]]:
    """Panels of these heights, in inches, for each band. The legend is made of their labels."""
    count, rows = len(fit.best.bands), len(heights)
    columns = min(count, COLUMNS)
    blocks = -(-count // columns)
    with rc_context(style.STYLE):
        width = style.PAGE_WIDTH if columns > 1 else style.COLUMN_WIDTH
        size = (width, (0.7 if columns > 1 else 1.2) + sum(heights) * blocks)
        figure = Figure(figsize=size, layout="constrained")
        grid = figure.subplots(
            rows * blocks, columns, sharex=sharex, squeeze=False, height_ratios=[*heights] * blocks
        )
        stacks = [
            list(grid[rows * b : rows * (b + 1), c]) for b in range(blocks) for c in range(columns)
        ]
        for stack in stacks[count:]:
            for axes in stack:
                axes.remove()
        yield figure, stacks[:count]
        finish(figure, "\n".join(filter(None, [heading(fit, title), note])))


def finish(figure: Figure, text: str) -> None:
    """Add the heading, and below everything one legend for all the labelled lines."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    if entries:
        letters = (mean(map(len, entries)) + max(map(len, entries))) / 2
        room = int(figure.get_figwidth() / (0.5 + 0.055 * letters))
        rows = -(-len(entries) // max(room, 1))
        figure.legend(
            list(entries.values()),
            list(entries),
            loc="outside lower center",
            ncols=-(-len(entries) // rows),
            columnspacing=1.2,
        )
    figure.align_ylabels()
    figure.suptitle(as_text(text), fontsize=9, wrap=True)


def shade_off_pulse(axes: Axes, off_pulse: tuple[float, float] | None) -> None:
    if off_pulse:
        first, length = off_pulse[0] % 1, (off_pulse[1] - off_pulse[0]) % 1
        for left in (first - 2, first - 1, first, first + 1):
            axes.axvspan(left, left + length, fc=style.SHADE_COLOUR, zorder=0, label="Off-pulse")


def as_text(words: str) -> str:
    """Keep matplotlib from reading a user's dollar signs as mathematics."""
    return words.replace("$", r"\$")


def heading(fit: FitResult, title: str) -> str:
    text = f"{pulsar_label(title, fit.simulated)}, {model_label(fit)}: {solution_name(fit)}"
    places = int(fit.solution not in ("free", "physical"))
    text += f", viewing angle {fit.best.theta_a_deg:.{places}f}°" * fit.pulsed
    if fit.solution == "physical":
        said = [
            cautions(fit.flags),
            "not down to the noise" * any(b.poor_fit for b in fit.best.bands),
        ]
        notes = "; ".join(filter(None, said))
        return f"{text} at the main mode's peak" + f"\n({notes})" * bool(notes)
    if fit.origin:
        poor = ". It does not fit down to the noise" * ("poor_fit" in fit.flags)
        return f"{text}\n{fit.origin[0].upper()}{fit.origin[1:]}{poor}"
    text += " at the lowest deviance found" * fit.pulsed
    return f"{text}\n({cautions(fit.flags)})" if cautions(fit.flags) else text


def first_phase(fit: FitResult) -> float:
    """Where to start the one turn that is shown, so that no pulse is cut in two."""
    best = fit.best
    quiet = quiet_phase([band.parameters for band in best.bands], best.theta_a_deg, fit.model)
    return round(quiet - (quiet > 0.5), 1) if fit.pulsed else 0.0
