"""The posterior of the shared geometry, pair by pair, with the priors drawn."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.summaries import unwrapped
from twinbeam.inference.posterior.words import median_and_ends, shown_shift
from twinbeam.model.equations import Array
from twinbeam.model.priors import Marginals
from twinbeam.model.table import Normal
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import add_caption, add_title
from twinbeam.report.labels import model_label, pulsar_label, with_minus_signs

_LABELS = {
    "theta_a_deg": r"$\Theta_A$ (deg)",
    "rho": r"$d\,\sin\theta_B$",
    "z": r"$d\,\cos\theta_B$",
    "theta_c_deg": r"$\theta_C$ (deg)",
    "theta_q_deg": r"$\theta_Q$ (deg)",
    "speed": "$v/c$",
    "sigma_ver": r"$\sigma_{\rm ver}$",
}
_BINS, _LEVELS = 36, np.linspace(0, 1, 2001)


def corner_figure(found: Posterior, title: str) -> Figure:
    """With two pairs, of the brighter."""
    assert found.draws
    draws = {name: unwrapped(name, found.draws.columns[name]) for name in _LABELS}
    draws["theta_q_deg"] += shown_shift(found.shared["theta_q_deg"])
    priors = {name: _prior_quantiles(found, name, draws[name]) for name in _LABELS}
    ranges = {name: _range(draws[name]) for name in _LABELS}
    with style.new_figure(style.PAGE_WIDTH, style.PAGE_WIDTH, layout=None) as figure:
        margins = {"left": 0.08, "right": 0.98, "bottom": 0.07, "top": 0.95}
        grid = figure.add_gridspec(len(draws), len(draws), wspace=0.08, hspace=0.08, **margins)
        points = []
        for row, up in enumerate(draws):
            for column, across in enumerate(list(draws)[: row + 1]):
                axes = figure.add_subplot(grid[row, column], xlim=ranges[across])
                if up == across:
                    _draw_marginal(axes, found, up, draws[up], priors[up])
                else:
                    axes.set(ylim=ranges[up], ylabel=_LABELS[up] if column == 0 else "")
                    axes.set_yticks(_ticks(*ranges[up]))
                    points.append(_in_inches(axes, draws[across], draws[up]))
                axes.set_xticks(_ticks(*ranges[across]))
                last = row == len(draws) - 1
                axes.set_xlabel(_LABELS[across] if last else "")
                axes.tick_params(labelbottom=last, labelleft=column == 0)
        # A PDF takes a picture of the whole page for each panel that holds a rasterized artist.
        dots = Line2D(*np.concatenate(points).T, ls="none", marker="o", ms=1.2, mew=0, alpha=0.4)
        dots.set(color=style.BEAM_COLOURS[1], transform=figure.dpi_scale_trans, rasterized=True)
        figure.add_artist(dots)
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc=(0.8, 0.7))
        caption = (
            f"{pulsar_label(title, found.fit.simulated)}, {model_label(found.fit)}: the posterior"
            f" of the {'brighter pair' if found.fit.form.pairs > 1 else 'geometry'}. The numbers"
            " are medians and 90% intervals. The intervals include any systematic error; the"
            " medians and the draws do not. Lengths are in light-cylinder radii."
        )
        if found.fault:
            caption += f" It is unreliable: {found.fault}."
            add_title(figure, "Unreliable")
        add_caption(figure, caption, found.fit.simulated)
    return figure


def _in_inches(axes: Axes, across: Array, up: Array) -> Array:
    """The points that lie within the panel, from the corner of the figure."""
    shares, box = axes.transLimits.transform(np.column_stack([across, up])), axes.get_position()
    within = shares[((shares >= 0) & (shares <= 1)).all(axis=1)]
    return np.asarray((box.p0 + within * box.size) * style.PAGE_WIDTH)


def _ticks(low: float, high: float) -> list[float]:
    """Clear of the ends, where they would meet those of the next panel."""
    ticks, room = (
        MaxNLocator(4, steps=[1, 2, 3, 4, 5, 6, 10]).tick_values(low, high),
        0.09 * (high - low),
    )
    return [tick for tick in ticks if low + room < tick < high - room]


def _prior_quantiles(found: Posterior, name: str, draws: Array) -> Array:
    priors = found.sampling.priors
    key = name if name in priors else f"ln_{name}"
    normal = priors[key]
    values = Marginals([key], [Normal(*normal) if normal else None]).quantiles(_LEVELS[:, None])[
        :, 0
    ]
    if name == "theta_q_deg":
        values += 360 * np.round((np.median(draws) - np.median(values)) / 360)
    return values if key == name else np.exp(values)


def _range(draws: Array) -> tuple[float, float]:
    low, high = np.quantile(draws, [0.002, 0.998])
    return low - 0.03 * (high - low), high + 0.03 * (high - low)


def _draw_marginal(axes: Axes, found: Posterior, name: str, draws: Array, prior: Array) -> None:
    edges, interval = np.linspace(*axes.get_xlim(), _BINS + 1), found.shared[name]
    shares = np.histogram(draws, edges)[0] / draws.size
    axes.stairs(shares, edges, fill=True, color=style.BEAM_COLOURS[1], label="Posterior")
    expected = np.diff(np.interp(edges, prior, _LEVELS))
    axes.plot((edges[1:] + edges[:-1]) / 2, expected, "k--", lw=0.8, label="Prior")
    words = with_minus_signs("{} ({} to {})".format(*median_and_ends(interval.in_total)))
    title = f"as wide as prior\n{words}" if interval.prior_only else words
    axes.set_title(title, fontsize=7.5, pad=3, loc="left")
    axes.set(yticks=[], ylim=(0, None))
