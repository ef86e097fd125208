"""Which beam dominates at each phase, against any polarisation angle (the paper's Fig. 7)."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from twinbeam.data.binned.polarisation import Polarisation
from twinbeam.inference.paper.features import ON_PULSE
from twinbeam.model.equations import beam_counts
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import (
    FitView,
    as_text,
    band_panels,
    columns_for,
    first_phase,
    shade_off_pulse,
)

_ABOUT = (
    "Each beam's rate against phase, and Beam1's share of their sum. A phase is shaded where one"
    " beam gives over half of the pulsed rate."
)


def dominance_figure(view: FitView) -> Figure:
    fit, start = view.fit, first_phase(view.fit)
    edges = start + np.linspace(0, 1, 601)
    phase = (edges[1:] + edges[:-1]) / 2
    heights = {"Rate / peak rate": 1.35, "Beam1's share": 1.05}
    right = 0.45 if view.polarisation else 0
    with band_panels(view, heights, _ABOUT, sharex=True, right=right) as (figure, stacks):
        for number, ((top, below), band) in enumerate(zip(stacks, fit.best.bands, strict=True)):
            beams = beam_counts(edges, band.parameters, fit.best.theta_a_deg, fit.model, 16)
            beams += 1e-100
            pulsed = beams.sum(axis=0)
            lit = pulsed > ON_PULSE * pulsed.max()
            for beam, curve in enumerate(beams, 1):
                top.plot(phase, curve / pulsed.max(), **style.beam_look(beam))
                where = lit & (curve > pulsed / 2)
                colour, label = style.BEAM_COLOURS[beam], f"Beam{beam} dominates"
                for axes in (top, below):
                    axes.fill_between(phase, 0, 1.05, where, fc=colour, alpha=0.18, label=label)
            share = np.where(lit, beams[0] / pulsed, np.nan)
            below.plot(phase, share, color=style.MODEL_COLOUR, lw=0.8)
            below.set(xlim=(start, start + 1), xlabel="Pulse phase (turns)")
            below.xaxis.set_major_locator(MultipleLocator(0.2))
            for axes in (top, below):
                axes.set_ylim(0, 1.05)
                shade_off_pulse(axes, view.off_pulse)
            if view.polarisation:
                _overlay(
                    top,
                    view.polarisation,
                    start,
                    number + 1 in (columns_for(len(stacks)), len(stacks)),
                )
    return figure


def _overlay(axes: Axes, polarisation: Polarisation, start: float, labelled: bool) -> None:
    phase = start + (polarisation.phase - start) % 1
    order, error, twin = np.argsort(phase), polarisation.error_deg, axes.twinx()
    twin.errorbar(
        phase[order],
        polarisation.angle_deg[order],
        None if error is None else error[order],
        color="#009E73",
        lw=0.8,
        marker="" if error is None else ".",
        ms=3,
        label=as_text(polarisation.label),
    )
    axes.tick_params(which="both", right=False)
    twin.tick_params(labelright=labelled)
    twin.set_ylabel("Polarisation angle (deg)" if labelled else "")
