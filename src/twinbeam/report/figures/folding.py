"""Phase against time, and the growth of the H-test: where a drifting ephemeris shows."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from twinbeam.data.binned.pulsation import growth_of_h, histogram
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons import events
from twinbeam.data.timing.record import Folding
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import add_caption
from twinbeam.report.labels import pulsar_label


def folding_figure(
    path: Path, record: Folding, title: str, weight_column: str | None = None
) -> Figure:
    """Draw the photons of a file that has PULSE_PHASE."""
    with open_fits(path) as file:
        photons = events.read_events(file, ["TIME", "PULSE_PHASE"])
        weights = events.read_weights(file, weight_column)
        undated = file.header("EVENTS").get(events.UNDATED_KEYWORD)
    mjd = photons["TIME"] if undated else events.to_mjd(photons["TIME"])
    phases = photons["PULSE_PHASE"].astype(float) % 1
    bins = int(np.clip(np.sqrt(mjd.size) / 2, 20, 100))
    rows = int(np.clip(mjd.size / bins / 5, 4, 100))
    edges = np.histogram_bin_edges(mjd, rows), np.linspace(0, 1, bins + 1)
    counts, times, _ = np.histogram2d(mjd, phases, edges, weights=weights)
    # Exposure varies from row to row, and would hide the pulse. Rows without photons stay blank.
    relative = counts / np.ma.masked_equal(counts.mean(axis=1, keepdims=True), 0)
    two_turns = np.linspace(0, 2, 2 * bins + 1)
    kind = "Counts" if weights is None else "Weighted counts"

    with style.new_figure(style.PAGE_WIDTH, 5) as figure:
        axes = figure.subplot_mosaic(
            [["profile", "key"], ["map", "growth"]], width_ratios=[2.4, 1], height_ratios=[1, 2.6]
        )
        top, main, side = axes["profile"], axes["map"], axes["growth"]
        profile = np.tile(histogram(phases, weights, bins).counts, 2)
        top.stairs(profile, two_turns, color=style.MODEL_COLOUR, baseline=None)
        top.set(xlim=(0, 2), ylim=(0, None), ylabel=f"{kind}\nper bin", xticklabels=[])
        brightest = np.quantile(relative.compressed(), 0.995) if relative.count() else 1
        mesh = main.pcolormesh(
            two_turns, times, np.ma.hstack([relative] * 2), vmax=brightest, rasterized=True
        )
        main.set(
            xlabel="Pulse phase (turns)", ylabel="Row of the file" if undated else "Time (MJD)"
        )
        main.ticklabel_format(axis="y", useOffset=False)
        figure.colorbar(
            mesh, ax=main, location="bottom", aspect=40, label=f"{kind} over the row's mean"
        )

        side.sharey(main)
        dates, h, share = growth_of_h(mjd, phases, weights)
        side.plot(h, dates, color=style.BEAM_COLOURS[1], label="Measured")
        side.plot(h[-1] * share, dates, color=style.DATA_COLOUR, ls="--", label="A steady pulse")
        side.set(xlabel="H-test up to that time", xlim=(0, None), ylim=times[[0, -1]])
        side.tick_params(labelleft=False)
        axes["key"].legend(*side.get_legend_handles_labels(), loc="lower center")
        axes["key"].set_axis_off()
        source = record.ephemeris or "the event list itself"
        name = pulsar_label(title, record.simulated)
        caption = (
            f"{name}: phase against time for {record.kept} photons, with H = {record.h_test:.0f}."
            f" The phases are from {source}."
        )
        add_caption(figure, caption, record.simulated)
    return figure
