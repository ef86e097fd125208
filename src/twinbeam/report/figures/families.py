"""The families of unlike geometry that fit about as well as the best."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.inference.intervals.record import Family
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import FitView, as_text, band_panels
from twinbeam.report.labels import band_label

_LABELS = (r"Joint $\Delta D$", r"Axis's tilt $\theta_C$ (deg)", r"$d\cos\theta_B$ ($R_{\rm LC}$)")
_ABOUT = (
    "The best member of each family of geometries that fits: its cost in deviance, its beam's axis"
    " and its site. Bars span a family's viewing angles."
)
_MARKERS = "*sD^"
_OTHERS = {"color": style.DATA_COLOUR, "marker": "o", "ms": 2.5, "label": "Others"}


def families_figure(view: FitView) -> Figure:
    """For each band: the cost and the range of ΘA, the beam's axis, and its site."""
    fit, intervals = view.fit, view.intervals
    assert intervals
    level = intervals.thresholds[90]
    with band_panels(view, dict.fromkeys(_LABELS, 1.25), _ABOUT) as (figure, stacks):
        for stack, band, own in zip(stacks, fit.best.bands, intervals.bands, strict=True):
            cost, axis, site = stack
            for number, family in enumerate(own.families[: len(_MARKERS)]):
                _draw(stack, [family], _look(number))
            if others := own.families[len(_MARKERS) :]:
                _draw(stack, others, _OTHERS)
            count = "1 family" if len(own.families) == 1 else f"{len(own.families)} families"
            cost.set_title(as_text(f"{band_label(band)}: {count}"))
            cost.axhline(level, color=style.MODEL_COLOUR, ls=":", lw=0.7, label="90% threshold")
            cost.set(xlim=(0, 90), ylim=(-0.08 * level, 1.08 * level), xlabel=r"$\Theta_A$ (deg)")
            cost.set_xticks(range(0, 91, 30))
            axis.set(xlim=(0, 360), ylim=(180, 0), xlabel=r"Axis's lead $\theta_Q$ (deg)")
            axis.set(xticks=range(0, 361, 90), yticks=range(0, 181, 45))
            site.axvline(1, color=style.DATA_COLOUR, ls="--", lw=0.6, label="Light cylinder")
            site.set(xlim=(0, 3.1), ylim=(-3.2, 3.2), xlabel=r"$d\sin\theta_B$ ($R_{\rm LC}$)")
    return figure


def _look(number: int) -> dict[str, Any]:
    look = {"color": style.BAND_COLOURS[number], "marker": _MARKERS[number]}
    return look | {
        "ms": 4.5 if number else 9,
        "label": f"Family {number + 1}",
        "zorder": 9 - number,
    }


def _draw(stack: Sequence[Axes], families: Sequence[Family], look: dict[str, Any]) -> None:
    cost, axis, site = stack
    excess = [family.delta_deviance for family in families]
    ends = np.ravel([(*family.theta_a_range_deg, np.nan) for family in families])
    cost.plot(ends, np.repeat(excess, 3), color=look["color"], lw=0.6)
    look = look | {"ls": "none", "mew": 0, "clip_on": False}
    cost.plot([family.theta_a_deg for family in families], excess, **look)
    hollow = look | {"mfc": "none", "mew": 0.6, "label": "Open: the second pair"}
    by_pair = zip(*(family.parameters.pairs for family in families), strict=True)
    for pairs, own in zip(by_pair, (look, hollow), strict=False):
        axis.plot([p.theta_q_deg for p in pairs], [p.theta_c_deg for p in pairs], **own)
        site.plot([p.rho for p in pairs], [p.z for p in pairs], **own)
