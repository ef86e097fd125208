"""The counts of each band, alone or with the expected counts of any model."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.model.equations import relative_widths
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish
from twinbeam.report.labels import counts_label, data_label


def counts_figure(
    bands: Sequence[Phaseogram], title: str, expected: Sequence[Array] = ()
) -> Figure:
    with style.new_figure(style.PAGE_WIDTH, 0.7 + 1.5 * len(bands)) as figure:
        panels = figure.subplots(len(bands), sharex=True, squeeze=False)[:, 0]
        for axes, data in zip(panels, bands, strict=True):
            rates = np.tile(data.counts / relative_widths(data.edges), 2)
            axes.stairs(rates, np.append(data.edges, data.edges[1:] + 1), color="k", baseline=None)
            axes.set_ylabel(counts_label(data))
            axes.set_title(as_text(data_label(data)))
            axes.set_ylim(bottom=0)
            axes.margins(x=0)
        for axes, data, model in zip(panels, bands, expected, strict=False):
            rates = np.tile(model / relative_widths(data.edges), 2)
            phases = np.append(data.centres, data.centres + 1)
            axes.plot(phases, rates, color=style.FIT_COLOUR, label="Model")
            axes.set_ylim(top=max(axes.get_ylim()[1], 1.05 * rates.max()))
        panels[-1].set_xlabel("Pulse phase (turns)")
        finish(figure, title)
    return figure
