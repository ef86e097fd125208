"""The phases that an event list brings, and which of its values only mark "no phase"."""

import math

import numpy as np
from numpy.typing import NDArray

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile
from twinbeam.data.photons.instruments import refuse_own_times
from twinbeam.data.photons.phase_checks import phase_cuts
from twinbeam.errors import InputError

_USUAL = ("PULSE_PHASE", "PHASE")
_TURN = {"deg": 360, "rad": math.tau}


def has_phases(file: FitsFile) -> bool:
    return any(file.has("EVENTS", name) for name in _USUAL)


def other_columns(file: FitsFile, used: str = "") -> str:
    """The way to another column that may hold phases, as the end of a remedy."""
    names = [n for n in file.tables()["EVENTS"] if "PHASE" in n.upper() and n.upper() != used]
    return f", or name {' or '.join(names) or 'a column of phases'} as phase_column"


def phase_column(file: FitsFile, name: str | None) -> str:
    file.header("EVENTS")
    if not (name := name or next((n for n in _USUAL if file.has("EVENTS", n)), None)):
        refuse_own_times(file, "has no column PULSE_PHASE or PHASE, and ", other_columns(file))
        remedy = f"Give the pulsar an ephemeris{other_columns(file)}"
        raise InputError(file.path, "has no column PULSE_PHASE or PHASE", remedy)
    return file.column("EVENTS", name).name.upper()


def read_phases(file: FitsFile, name: str, times: Array) -> tuple[Array, str, list[str]]:
    """The phases from 0 to 1 or NaN; why some are NaN, as in "PULSE_PHASE is -1"; and warnings.

    `times` tell a count of turns, which grows with them, from an angle.
    """
    values = file.floats("EVENTS", name).astype(float)
    finite = np.isfinite(values)
    distinct, counts = np.unique(values[finite], return_counts=True)
    turn = _TURN.get(str(file.column("EVENTS", name).unit).lower()[:3], 1)
    marks = _piled_up(distinct, counts)
    for k in np.flatnonzero(marks & (distinct % 1 != 0)):
        marks[k] = np.ptp(times[values == distinct[k]]) > 0  # Photons of one frame share a phase.
    marks |= _strays(distinct / turn)
    good = finite & ~np.isin(values, distinct[marks])
    shown = [f"{value + 0:g}" for value in distinct[marks][np.argsort(-counts[marks])][:3]]
    missing = " or ".join(shown if finite.all() else [*shown, "not a number"])
    warnings = []
    if turn == 1 and good.any() and np.ptp(values[good]) > 3 and not _grows(values, times, good):
        unit, turn = _angle_unit(file, name, values[good])
        warnings.append(f"{name} has no unit, and by its range is taken to be in {unit}")
    turns = np.where(good, values, np.nan) / turn % 1
    if (count := int(good.sum())) > 1:
        seen = np.unique(distinct[~marks] / turn % 1)
        arc = 1 - np.diff(seen, append=seen[0] + 1).max()
        if seen.size == 1 or (arc < 1e-3 and count > 3):
            words = f"{name} is {values[good][0] + 0:g} wherever it is not {missing}"
            constant = words if missing else f"{name} is always {values[0] + 0:g}"
            return np.full(values.size, np.nan), constant, []
        warnings += phase_cuts(seen)
        if arc < 0.5 and count >= 100:
            warnings.append(f"{name} spans only {arc:.2f} of a turn; the fit needs all of one")
        elif seen.size < min(2000, count / 3):
            warnings.append(
                f"{name} takes only {seen.size} values, so bins that hold different numbers of"
                " them show a false pattern"
            )
    return turns, f"{name} is {missing}", warnings


def _piled_up(distinct: Array, counts: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Values that far more photons share than share the values beside them.

    A pulse cannot do that, unless the phases are rounded so coarsely that it fits in one value.
    """
    marks = np.zeros(distinct.size, bool)
    alone = np.mean(counts == 1) if counts.size else 0
    if distinct.size < 100 and alone < 0.5:
        return marks
    shared = np.flatnonzero(counts >= 3)
    beside = np.pad(counts, 3, mode="reflect")[np.add.outer(shared, [0, 1, 2, 4, 5, 6])]
    whole = distinct[shared] % 1 == 0
    marks[shared] = (counts[shared] > 10 * np.median(beside, axis=1)) | (whole & (alone > 0.99))
    return marks


def _strays(turns: Array) -> NDArray[np.bool_]:
    """A few values such as -1 or 999, far from the rest. Phases may run from -1 to 2."""
    far = (turns <= -1) | (turns >= 2)
    few = far.sum() <= max(3, 0.1 * turns.size) and (not far.all() or (turns % 1 == 0).all())
    return far & few


def _grows(values: Array, times: Array, good: NDArray[np.bool_]) -> bool:
    steps = np.diff(values[good][np.argsort(times[good], kind="stable")])
    return bool(np.mean(steps >= 0) > 0.9)


def _angle_unit(file: FitsFile, name: str, values: Array) -> tuple[str, float]:
    for unit, turn in (("radians", math.tau), ("degrees", 360)):
        if 0.9 * turn < np.ptp(values) <= 1.0001 * turn:
            return unit, turn
    raise InputError(
        file.path,
        f"{name} runs from {values.min():g} to {values.max():g}, which are not phases",
        f"Give them in turns{other_columns(file, name)}",
    )
