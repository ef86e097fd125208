"""A par file's position, spin and glitches, in the forms that PINT reads."""

import re

import numpy as np

from twinbeam.data.timing.par_lines import ZERO, Par
from twinbeam.data.timing.pint_model import Entry, entry
from twinbeam.errors import InputError

_PDOT_UNIT = np.longdouble("1e-15")
_SMALLEST_PDOT = 1e-8
"""In that unit. Every measured period derivative is larger."""
_LARGEST_PMRV = 1000
"""Below this, PMRV moves a photon by less than 0.1 µs in ten years."""
_MJD_ZERO = 2400000.5
_SEXAGESIMAL = re.compile(r"[+-]?\d{1,2}(:\d{1,2}){0,2}(\.\d*)?")


def is_ecliptic(par: Par) -> bool:
    """Catalogues give both positions. The one with a proper motion holds, or else the ecliptic."""
    if not ("RAJ" in par and "DECJ" in par):
        return bool(par.names("ELONG|ELAT"))
    return "ELONG" in par and "ELAT" in par and not par.names("PMRA|PMDEC")


def proper_motion(par: Par) -> tuple[float, float]:
    """Milliarcseconds a year, along the axes of the position."""
    east, north = ("PMELONG", "PMELAT") if is_ecliptic(par) else ("PMRA", "PMDEC")
    return float(par.number(east)), float(par.number(north))


def position_entries(par: Par) -> list[Entry]:
    frames = [("RAJ", "DECJ", "PMRA", "PMDEC"), ("ELONG", "ELAT", "PMELONG", "PMELAT")]
    own, other = reversed(frames) if is_ecliptic(par) else frames
    if not (given := par.names("|".join(own[:2]))):
        raise InputError(par.path, "has no position", "Add RAJ and DECJ, or ELONG and ELAT")
    par.require(given[0], *own[:2])
    for name, twin in zip(other[2:], own[2:], strict=True):
        if par.number(name) and twin not in par:
            raise par.error(name, f"does not go with {own[0]} and {own[1]}", f"Give {twin}")
    for name in other[:2]:
        par.every(name)
    if abs(par.number("PMRV")) > _LARGEST_PMRV:
        raise par.error("PMRV", "is too large to be left out", "Give an ephemeris without it")

    # Tempo2 has one obliquity, which is not PINT's default.
    obliquity = entry(par, "ECL", par.word("ECL", "IERS2003").upper())
    if is_ecliptic(par):
        if abs(par.number("ELAT")) > 90:
            raise par.error("ELAT", "lies beyond the pole", "Give it in degrees")
        found = [entry(par, "ELONG", par.number("ELONG") % 360), entry(par, "ELAT"), obliquity]
    else:
        found = [_angle(par, "RAJ", 24), _angle(par, "DECJ", 90)]
    found += [entry(par, name) for name in (*own[2:], "PX")]
    return [*found, entry(par, "POSEPOCH", epoch(par, "POSEPOCH"))]


def _angle(par: Par, name: str, largest: int) -> Entry:
    word = par.word(name)
    fields = [abs(float(field)) for field in word.split(":") if _SEXAGESIMAL.fullmatch(word)]
    value = sum(field / 60**k for k, field in enumerate(fields))
    # "05 34 31.9" would pass for five hours, followed by a fit flag and an error.
    if len(fields) < 2 or value > largest or max(fields[1:]) > 60:
        raise par.error(name, "is not an angle", "Write it with colons, as in 05:34:31.97")
    return entry(par, name, f"{-value if word.startswith('-') else value:.16f}")


def epoch(par: Par, name: str) -> np.longdouble:
    """An MJD, which is PEPOCH if it is not given. Tempo takes Julian dates too."""
    day = par.number(name) or par.number("PEPOCH")
    return day - _MJD_ZERO if day > _MJD_ZERO else day


def spin_entries(par: Par) -> list[Entry]:
    if not par.names("[FP]0"):
        raise InputError(par.path, "has no F0", "Give a par file, or a Jodrell Bank .gro file")
    spin = {order: par.number(f"F{order}") for order in par.orders("F")}
    period = _prevails(par, "P0", "F0")
    first = par.number("P0" if period else "F0")
    if first <= 0 or not par.number("PEPOCH"):
        raise InputError(par.path, "needs a PEPOCH and a positive F0", "Add or mend those lines")
    spin[0] = f0 = 1 / first if period else first
    if _prevails(par, "P1", "F1"):
        spin[1] = -par.number("P1") * _PDOT_UNIT * f0**2
        if 0 < abs(par.number("P1")) < _SMALLEST_PDOT:
            par.note(
                f"{par.line('P1')} is in units of 1e-15 to Tempo and Tempo2, and so is as good as"
                " zero; if it is in seconds a second, multiply it by 1e15"
            )
    if index := par.number("BRAKE"):
        rate = spin.get(1, ZERO) / f0
        spin[2] = spin.get(2, ZERO) + index * rate**2 * f0
        spin[3] = spin.get(3, ZERO) + index * (2 * index - 1) * rate**3 * f0
    terms = [entry(par, f"F{order}", spin.get(order, ZERO)) for order in range(max(spin) + 1)]
    return [*terms, entry(par, "PEPOCH", epoch(par, "PEPOCH")), *_glitch_entries(par)]


def _prevails(par: Par, period: str, frequency: str) -> bool:
    """Whether the period's line holds. Of the two, Tempo2 keeps the later."""
    names = par.names(f"{period}|{frequency}")
    if len(names) == 2:
        par.note(f"{par.line(names[1])} replaces {par.line(names[0])}, as in Tempo2")
    return names[-1:] == [period]


def _glitch_entries(par: Par) -> list[Entry]:
    """PINT has one recovery for each glitch, so further ones become glitches of their own."""
    glitches = []
    for k in par.indices("GLEP_"):
        steps = {name: f"{name}_{k}" for name in ("GLEP", "GLPH", "GLF0", "GLF1", "GLF2")}
        for order in ("", "2", "3"):
            recovery = {"GLF0D": f"GLF0D{order}_{k}", "GLTD": f"GLTD{order}_{k}"}
            # Tempo2 gives a recovery without a time scale no effect.
            size, days = map(par.number, recovery.values())
            if not (size and days):
                recovery = {}
            if recovery or not order:
                glitches.append(steps | recovery)
            steps = {"GLEP": f"GLEP_{k}"}
    for name in par.names(r"GL(PH|F[012]|F0D[23]?|TD[23]?)_\d+"):
        if par.number(name):
            par.require(name, "GLEP_" + name.partition("_")[2])
    return [
        entry(par, f"{name}_{number}", par.number(source), source)
        for number, glitch in enumerate(glitches, 1)
        for name, source in glitch.items()
    ]
