"""The counts of each band, without a fit."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.model.equations import relative_widths
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish
from twinbeam.report.labels import counts_label, data_label


def counts_figure(bands: Sequence[Phaseogram], title: str) -> Figure:
    with style.new_figure(style.PAGE_WIDTH, 0.7 + 1.5 * len(bands)) as figure:
        panels = figure.subplots(len(bands), sharex=True, squeeze=False)[:, 0]
        for axes, data in zip(panels, bands, strict=True):
            rates = np.tile(data.counts / relative_widths(data.edges), 2)
            axes.stairs(rates, np.append(data.edges, data.edges[1:] + 1), color="k", baseline=None)
            axes.set_ylabel(counts_label(data))
            axes.set_title(as_text(data_label(data)))
            axes.set_ylim(bottom=0)
            axes.margins(x=0)
        panels[-1].set_xlabel("Pulse phase (turns)")
        finish(figure, title)
    return figure
