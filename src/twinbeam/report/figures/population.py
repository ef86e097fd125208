"""The catalogue's geometry, from the values that the data constrain."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.inference.intervals.rounding import span
from twinbeam.inference.paper.tables import claimed
from twinbeam.inference.population import Entry
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import as_text, finish

CLAIMED = {"rho": claimed("rho"), "theta_q_line_deg": claimed("theta_q_deg")}
"""Near the light cylinder and near 90°, as the paper finds for its four."""
CLAIMED_LOOK: dict[str, Any] = {"fc": style.SHADE_COLOUR, "label": "The paper's four"}
_NAMED = 16
"""Up to this many pulsars have room for their names."""
KINDS: dict[str | None, dict[str, Any]] = {
    "young": {"color": style.BEAM_COLOURS[1], "marker": "o", "label": "Young"},
    "millisecond": {"color": style.BAND_COLOURS[0], "marker": "s", "label": "Millisecond"},
    None: {"color": "k", "marker": "^", "label": "Class not known"},
}


def population_figure(entries: Sequence[Entry]) -> Figure:
    with style.new_figure(style.PAGE_WIDTH, 5.6) as figure:
        (sites, axes), (theta_a_axes, sample) = figure.subplots(2, 2)
        _draw_sites(sites, entries)
        _draw_azimuths(axes, [entry for entry in entries if entry.accepted])
        _draw_theta_a(theta_a_axes, entries)
        _draw_sample(sample, entries)
        shown = (
            "best values and 90% intervals, where the data constrain them;"
            " and for the beams' azimuth, the share of all 90% intervals that allow each value"
        )
        fitted = any(entry.found for entry in entries)
        caption = f"{sample_label(entries)}, the free fit: {shown if fitted else 'none was made'}."
        finish(figure, caption, any_simulated(entries))
    return figure


def any_simulated(entries: Sequence[Entry]) -> bool:
    return any(own and own.fit.simulated for e in entries for own in (e.found, e.physical))


def sample_label(entries: Sequence[Entry]) -> str:
    return f"{len(entries)} pulsars{' (with simulated data)' if any_simulated(entries) else ''}"


def _constrained(axes: Axes, entries: Sequence[Entry], quantity: str) -> list[Entry]:
    chosen = [entry for entry in entries if entry.constrains(quantity)]
    kinds = [entry.properties.kind for entry in chosen]
    split = f"{kinds.count('young')} young, {kinds.count('millisecond')} millisecond"
    axes.set_title(f"Constrained in {len(chosen)}: {split}" if chosen else "Constrained in none")
    return chosen


def _draw_sites(axes: Axes, entries: Sequence[Entry]) -> None:
    axes.axhspan(*CLAIMED["rho"], **CLAIMED_LOOK)
    chosen = _constrained(axes, entries, "rho")
    chosen.sort(key=lambda entry: (str(entry.properties.kind), entry.interval("rho").best))
    for place, entry in enumerate(chosen, 1):
        interval, look = entry.interval("rho"), KINDS[entry.properties.kind]
        for piece in interval.pieces[90]:
            axes.plot([place] * 2, piece, color=look["color"], lw=0.7)
        axes.plot(place, interval.best, ms=2.5, ls="none", **look)
    axes.set(xlim=(0.5, max(len(chosen), 1) + 0.5), xticks=[])
    axes.set(ylim=(0, 3), ylabel=r"$d\,\sin\theta_B$ ($R_{\rm LC}$)")
    if len(chosen) > _NAMED:
        axes.set_xlabel("Pulsars, by class and best value")
    else:
        names = [as_text(entry.title) for entry in chosen]
        axes.set_xticks(range(1, len(chosen) + 1), names, rotation=90 if len(chosen) > 3 else 0)


def _draw_azimuths(axes: Axes, fitted: Sequence[Entry]) -> None:
    """Every interval counts, since the narrow ones alone would mislead."""
    axes.axvspan(*CLAIMED["theta_q_line_deg"], **CLAIMED_LOOK)
    azimuths = np.arange(0.5, 180)
    for kind, look in KINDS.items():
        intervals = [e.interval("theta_q_line_deg") for e in fitted if e.properties.kind == kind]
        if allowed := [[own.contains(value, 90) for value in azimuths] for own in intervals]:
            axes.plot(azimuths, np.mean(allowed, axis=0), ms=2.5, markevery=(15, 30), **look)
    axes.set(
        xlim=(0, 180), xticks=range(0, 181, 45), ylim=(0, 1.02), title=f"All {len(fitted)} fitted"
    )
    axes.set(xlabel=r"$\theta_Q$ modulo $180^\circ$ (deg)", ylabel="Share whose interval allows it")


def _draw_theta_a(axes: Axes, entries: Sequence[Entry]) -> None:
    theta_a, chosen = np.linspace(0, 90, 361), _constrained(axes, entries, "theta_a_deg")
    axes.plot(theta_a, 1 - np.cos(np.radians(theta_a)), "k--", lw=0.8, label="Isotropic")
    for kind, look in KINDS.items():
        intervals = [e.interval("theta_a_deg") for e in chosen if e.properties.kind == kind]
        if values := [(interval.best, *span(interval)) for interval in intervals]:
            best, low, high = (np.array(values)[..., None] <= theta_a).mean(axis=0)
            axes.plot(theta_a, best, color=look["color"])
            axes.fill_between(theta_a, high, low, fc=look["color"], alpha=0.2)
    axes.set(xlim=(0, 90), ylim=(0, 1.02), xlabel=r"$\Theta_A$ (deg)", ylabel="Cumulative share")
    axes.set_xticks(range(0, 91, 15))


def _draw_sample(axes: Axes, entries: Sequence[Entry]) -> None:
    placed = [e for e in entries if e.properties.period_s and e.properties.edot_erg_s]
    for entry in placed:
        known = entry.properties
        look = KINDS[known.kind] | {"ms": 2.2}
        if entry.status == "poor_fit":
            look = {"color": "k", "marker": "x", "ms": 3.5, "label": "Model rejected"}
        elif entry.status != "fitted":
            look = {"color": "0.6", "marker": "+", "ms": 3.5, "label": "No fit"}
        axes.loglog(known.period_s, known.edot_erg_s, ls="none", mew=0.6, **look)
    axes.set(xlabel="Period (s)", ylabel=r"Spin-down power (erg s$^{-1}$)")
    axes.set_title(f"The {len(placed)} with a known spin-down power")
