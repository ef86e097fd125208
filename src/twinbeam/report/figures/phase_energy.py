"""Folded photons in phase and energy."""

import numpy as np
from astropy.table import Table
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from twinbeam.data.energies import readable_unit
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import finish
from twinbeam.report.labels import pulsar_label

_PHOTONS_A_CELL = 4


def phase_energy_figure(title: str, photons: Table) -> Figure:
    simulated = photons.meta["simulated"]
    with style.new_figure(style.COLUMN_WIDTH, 3.4) as figure:
        draw_phase_energy(figure.subplots(), photons)
        caption = f"{pulsar_label(title, simulated)}: the photons in phase and energy."
        finish(figure, f"{caption} Each row is divided by its mean.", simulated)
    return figure


def draw_phase_energy(axes: Axes, photons: Table) -> None:
    photons = photons[photons["energy_gev"] > 0]
    unit, scale = readable_unit(np.median(photons["energy_gev"]))
    energy = scale * np.array(photons["energy_gev"])
    bins = int(np.clip(np.sqrt(energy.size) / 2, 20, 100))
    rows, weights = _energy_edges(energy, _PHOTONS_A_CELL * bins), photons.columns.get("weight")
    edges = rows, np.linspace(0, 1, bins + 1)
    counts = np.histogram2d(energy, photons["phase"], edges, weights=weights)[0]
    relative = counts / np.ma.masked_equal(counts.mean(axis=1, keepdims=True), 0)
    two_turns = np.linspace(0, 2, 2 * bins + 1)
    mesh = axes.pcolormesh(two_turns, rows, np.ma.hstack([relative] * 2), rasterized=True)
    axes.set(xlabel="Pulse phase (turns)", ylabel=f"Energy ({unit})", yscale="log")
    ticks = LogLocator(subs=(1, 2, 5) if rows[-1] < 100 * rows[0] else (1,))
    axes.yaxis.set(major_locator=ticks, major_formatter="{x:g}", minor_formatter=NullFormatter())
    axes.tick_params(which="both", direction="out", top=False, right=False)
    kind = "Counts" if weights is None else "Weighted counts"
    axes.figure.colorbar(mesh, label=f"{kind} over the row's mean")


def _energy_edges(energy: np.ndarray, least: int) -> list[float]:
    """Even in the logarithm, but joined until each row has so many photons.

    The few highest energies would stretch the last row, and are left out.
    """
    ordered = np.sort(energy)
    top = max(ordered[-1 - min(least, energy.size) // 10], 1.01 * ordered[0])
    edges = [ordered[0]]
    for edge in np.geomspace(ordered[0], top, 25)[1:-1]:
        if np.diff(np.searchsorted(ordered, [edges[-1], edge, top])).min() >= least:
            edges.append(edge)
    return [*edges, top]
