"""The physical solution's viewing angles against those measured without gamma rays."""

from collections.abc import Iterable

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.data.catalogue.viewing_angles import outside_angles
from twinbeam.inference.posterior.record import Posterior
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import finish

_LOOKS = {
    "nebula torus": {"color": style.BEAM_COLOURS[1], "marker": "o", "label": "Nebula's torus"},
    "orbital inclination": {"color": style.BAND_COLOURS[0], "marker": "s", "label": "Orbit"},
}
_TOTAL = "Total error, fitted to such angles"
_ABOUT = (
    "The physical solution's viewing angles, against those of nebulae and orbits. An orbit gives"
    " the viewing angle only if spin and orbit are aligned."
)
_LABEL_SIZE_DEG = (12, 3.5)


def has_outside_angle(psr: str | None, found: Posterior) -> bool:
    """Not if it was given a prior on the angle."""
    unfair = found.fit.simulated or found.sampling.priors["theta_a_deg"]
    return psr in outside_angles() and not unfair


def outside_angles_figure(pulsars: Iterable[tuple[str | None, Posterior]]) -> Figure:
    """Each has its J name."""
    known, inside, points = outside_angles(), [], {}
    with style.new_figure(style.COLUMN_WIDTH, 4.0) as figure:
        axes = figure.subplots()
        axes.plot([0, 90], [0, 90], color="0.6", lw=0.6, ls="--")
        for psr, found in pulsars:
            if not (psr and has_outside_angle(psr, found)):
                continue
            theirs, ours = known[psr], found.intervals.theta_a_deg
            [(low, high)], median = ours.pieces[90], ours.median or 0.0
            errors = [[median - low], [high - median]], [[theirs.minus], [theirs.plus]]
            look = _LOOKS[theirs.kind] | {"ms": 3, "lw": 0.6, "ls": "none"}
            if not found.reliable:
                look |= {"mfc": "white", "label": f"{look['label']}, unreliable"}
            axes.errorbar(theirs.angle, median, *errors, **look)  # type: ignore[arg-type]
            total = ours.in_total.pieces[90][0]
            axes.vlines(theirs.angle, *total, color="0.85", lw=2, zorder=0, label=_TOTAL)
            points[psr[:5]] = theirs.angle, median
            inside.append(ours.contains(theirs.angle, 90))
        _name(axes, points)
        axes.set(xlim=(0, 92), ylim=(0, 92), xlabel="Angle from outside (deg)", aspect=1)
        axes.set_ylabel(r"$\Theta_A$, median and 90% interval (deg)")
        tally = "No outside angle applies"
        if inside:
            # The total intervals get no tally: their error is measured on these same angles.
            tally = f"{sum(inside)} of {len(inside)} statistical intervals hold the outside angle"
        finish(figure, f"{_ABOUT} {tally}.", simulated=False)
    return figure


def _name(axes: Axes, points: dict[str, tuple[float, float]]) -> None:
    """Each name stands left of its point, and steps down until it is clear of the others."""
    width, height = _LABEL_SIZE_DEG
    taken: list[tuple[float, float]] = []
    for name, point in sorted(points.items(), key=lambda item: item[1][0]):
        x, y = point[0] - 1, point[1] + 2
        while any(abs(x - a) < width and abs(y - b) < height for a, b in taken):
            y -= 0.5
        taken.append((x, y))
        axes.text(x, y, name, fontsize=6.5, ha="right", va="center")
