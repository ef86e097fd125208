"""Folded photons over 3PC's light curve, band by band, and what is left."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.inference.selfcheck.record import ComparedBand, SelfCheck
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import finish
from twinbeam.report.labels import energy_label, pulsar_label

_MOST_BINS, _PHOTONS_A_BIN = 200, 10


def selfcheck_figure(check: SelfCheck, title: str) -> Figure:
    """A check that was left out has only its caption, which says so."""
    verdict = check.verdict.replace("+-", "±").replace("chi2", "χ²")
    lines = [f"{pulsar_label(title, check.simulated)}: {verdict}"]
    lines += [f"Warning: {words.partition(';')[0]}" for words in check.warnings]
    columns = min(len(check.bands), 2)
    rows = -(-len(check.bands) // 2)
    with style.new_figure(style.PAGE_WIDTH, 0.7 + 2.3 * rows) as figure:
        if check.bands:
            grid = figure.add_gridspec(2 * rows, columns, height_ratios=[2.6, 1] * rows)
        for k, band in enumerate(check.bands):
            row, column = divmod(k, 2)
            top, below = (figure.add_subplot(grid[2 * row + n, column]) for n in (0, 1))
            _draw_band(top, below, band, "Simulated photons" if check.simulated else "Photons")
            if column == 0:
                top.set_ylabel(f"{'Weighted c' if check.weighted else 'C'}ounts per bin")
                below.set_ylabel(r"Residual ($\sigma$)")
            if k >= len(check.bands) - 2:
                unshifted = "no_pulse" in check.faults
                below.set_xlabel(f"{'Pulse' if unshifted else '3PC'} phase (turns)")
        finish(figure, " ".join(f"{line}." for line in lines), check.simulated)
    return figure


def _draw_band(top: Axes, below: Axes, band: ComparedBand, label: str) -> None:
    size = len(band.counts)
    most = np.clip(band.photons // _PHOTONS_A_BIN, 10, _MOST_BINS)
    bins = max(n for n in range(1, size + 1) if size % n == 0 and n <= most)
    counts, expected, variance = (
        np.reshape(values, (bins, -1)).sum(axis=1)
        for values in (band.counts, band.expected, band.variance)
    )
    edges = np.linspace(0, 1, bins + 1)
    centres, misses = (edges[1:] + edges[:-1]) / 2, (counts - expected) / np.sqrt(variance)
    colour, size_pt = style.BEAM_COLOURS[1], 2 if bins > 50 else 3
    top.stairs(
        expected, edges, color=style.MODEL_COLOUR, baseline=None, lw=0.7, label="3PC, scaled"
    )
    errors = np.sqrt(variance)
    top.errorbar(
        centres, counts, errors, fmt="o", color=colour, ms=size_pt, mew=0, lw=0.4, label=label
    )
    top.set(xlim=(0, 1), ylim=(0, None), xticklabels=[])
    top.set_title(f"{energy_label(band.emin_gev, band.emax_gev)}, {band.photons} photons")
    reach = max(3.9, 1.15 * np.abs(misses).max())
    below.plot(centres, misses, "o", color=colour, ms=size_pt, mew=0)
    below.axhline(0, color=style.MODEL_COLOUR, lw=0.5)
    below.set(xlim=(0, 1), ylim=(-reach, reach))
