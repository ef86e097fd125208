"""The physical solution's viewing angles against those measured without gamma rays."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.data.catalogue.viewing_angles import outside_angles
from twinbeam.inference.posterior.record import Posterior
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import finish
from twinbeam.report.labels import with_minus_signs

_LOOKS = {
    "nebula torus": {"color": style.BEAM_COLOURS[1], "marker": "o", "label": "Nebula's torus"},
    "orbital inclination": {"color": style.BAND_COLOURS[0], "marker": "s", "label": "Orbit"},
}
_OURS = {"color": "k", "marker": "D", "label": "Median and statistical 90% interval"}
_UNRELIABLE = _OURS | {"mfc": "white", "label": "Unreliable"}
_TOTAL = "Total error, fitted to such angles"
_ABOUT = (
    "The physical solution's viewing angles, against those of nebulae and orbits. An orbit gives"
    " the viewing angle only if spin and orbit are aligned."
)


def has_outside_angle(psr: str | None, found: Posterior) -> bool:
    """Not if it was given a prior on the angle."""
    unfair = found.fit.simulated or found.sampling.priors["theta_a_deg"]
    return psr in outside_angles() and not unfair


def outside_angles_figure(pulsars: Iterable[tuple[str | None, Posterior]]) -> Figure:
    """Each has its J name, and gets a row. The rows go by the outside angle."""
    known, inside = outside_angles(), []
    rows = [(psr, found) for psr, found in pulsars if psr and has_outside_angle(psr, found)]
    rows.sort(key=lambda row: known[row[0]].angle)
    with style.new_figure(style.COLUMN_WIDTH, 1.5 + 0.2 * len(rows)) as figure:
        axes = figure.subplots()
        for place, (psr, found) in enumerate(rows):
            theirs, ours = known[psr], found.intervals.theta_a_deg
            [(low, high)], median = ours.pieces[90], ours.median or 0.0
            [total] = ours.in_total.pieces[90]
            axes.fill_between(total, place - 0.35, place + 0.35, fc="0.85", label=_TOTAL)
            look = _OURS if found.reliable else _UNRELIABLE
            _point(axes, place - 0.14, median, (median - low, high - median), look)
            errors = theirs.minus, theirs.plus
            _point(axes, place + 0.14, theirs.angle, errors, _LOOKS[theirs.kind])
            inside.append(ours.contains(theirs.angle, 90))
        axes.set_yticks(range(len(rows)), [with_minus_signs(psr) for psr, _ in rows])
        axes.tick_params(axis="y", which="both", left=False, right=False)
        axes.set(xlim=(0, 92), ylim=(len(rows) - 0.3, -0.7), xlabel=r"$\Theta_A$ (deg)")
        tally = "No outside angle applies"
        if inside:
            # The total intervals get no tally: their error is measured on these same angles.
            tally = f"{sum(inside)} of {len(inside)} statistical intervals hold the outside angle"
        finish(figure, f"{_ABOUT} {tally}.", simulated=False)
    return figure


def _point(
    axes: Axes, height: float, angle: float, errors: tuple[float, float], look: dict[str, Any]
) -> None:
    axes.errorbar(angle, height, xerr=np.transpose([errors]), ms=3, lw=0.6, ls="none", **look)
