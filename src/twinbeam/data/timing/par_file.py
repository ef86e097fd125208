"""Par files of Tempo, Tempo2 and PINT. Where those differ, a file means what Tempo2 makes of it."""

import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pint.toa import TOAs

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import to_mjd, to_seconds
from twinbeam.data.timing import par_names, shortcut
from twinbeam.data.timing.orbit_lines import (
    ASTRONOMICAL_UNIT,
    MILLIARCSECOND,
    YEAR,
    pint_orbit_entries,
    read_orbits,
)
from twinbeam.data.timing.par_lines import Par, to_number
from twinbeam.data.timing.part import Part
from twinbeam.data.timing.phase_zero import reference_entries
from twinbeam.data.timing.pint_model import Entry, build_model, entry, sources_of, verbatim
from twinbeam.data.timing.spin_lines import (
    epoch,
    is_ecliptic,
    position_entries,
    proper_motion,
    spin_entries,
)
from twinbeam.data.timing.timer import Arrivals, Timer
from twinbeam.data.timing.timing_noise import TimingNoise, linear

_TCB_RATE, _TCB_START, _TDB0 = 1.55051979176e-8, to_seconds(43144.0003725), -65.564518e-6
"""Tempo2's, after Irwin & Fukushima (1999): TCB - TDB is the rate times the time, less TDB0."""
_CHUNK = 100_000


class ParFile(Part):
    """The model stays in the file's own time scale, and each photon's time is converted to that."""

    def __init__(self, par: Par) -> None:
        self._tcb, by_tempo2 = _time_scale(par)
        entries = [*spin_entries(par), *position_entries(par), *reference_entries(par, by_tempo2)]
        entries += _setting_entries(par) + _pint_only_entries(par)
        self._entries = entries + (pint_orbit := pint_orbit_entries(par))
        model = build_model(par.path, self._entries)
        if par.every("NO_SS_SHAPIRO"):
            model.components["SolarSystemShapiro"].delay_funcs_component.clear()
        span = float(par.number("START")) or -math.inf, float(par.number("FINISH")) or math.inf
        super().__init__(par.path, model, span)

        axes = ("ELONG", "ELAT") if is_ecliptic(par) else ("RAJ", "DECJ")
        longitude, latitude = (float(model[name].quantity.rad) for name in axes)
        self._orbits = [] if pint_orbit else read_orbits(par, (longitude, latitude))
        self._noise = TimingNoise(par)
        self._shklovskii = _shklovskii(par), float(to_seconds(epoch(par, "POSEPOCH")))
        self._frequency, self._offset = float(model.F0.value), float(par.number("PHOFF"))
        _account_for_the_rest(par, "AbsPhase" in model.components and model.TZRFRQ.value < math.inf)
        self.warnings += par.notes

    def covers(self, seconds: Array) -> NDArray[np.bool_]:
        mjd = to_mjd(seconds)
        return (mjd >= self.span[0]) & (mjd <= self.span[1])

    def exact_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        zero, found = self._zero(timer), []
        for some in arrivals.chunks():
            toas = timer.toas(some)
            delay, seconds = timer.to_barycentre(toas)
            lead = self._scale_lead(seconds)
            found.append(
                self._turns(timer, toas, delay - lead, seconds + lead, some.seconds) - zero
            )
        return shortcut.fraction(np.concatenate(found))

    def fast_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        seconds = shortcut.barycentre(timer, arrivals)
        emitted, passed = np.empty_like(seconds), np.empty_like(seconds)
        for start in range(0, seconds.size, _CHUNK):
            rows = slice(start, start + _CHUNK)
            lead = self._scale_lead(seconds[rows])
            passed[rows], delay = self._to_pulsar(seconds[rows] + lead, arrivals.seconds[rows])
            emitted[rows] = seconds[rows] + (lead - delay)
        noise = linear(self._noise.knots, to_mjd(arrivals.seconds))
        if self._noise.at_barycentre:
            noise += shortcut.smooth(lambda times: self._noise.smooth(to_mjd(times)), passed)
        return (shortcut.spin(timer, emitted, self._zero(timer)) + self._frequency * noise) % 1

    def _scale_lead(self, tdb: Array) -> Array | float:
        return _TCB_RATE * (tdb - _TCB_START) - _TDB0 if self._tcb else 0.0

    def _to_pulsar(self, seconds: Array, detected: Array) -> tuple[Array, Array]:
        """The time at the binary's barycentre, and the whole delay since emission."""
        rate, start = self._shklovskii
        delay = rate * (seconds - start) ** 2 / 2
        passed, mjd = seconds - delay, to_mjd(detected)
        return passed, delay + sum(orbit.delay(passed, mjd) for orbit in self._orbits)

    def _turns(
        self, timer: Timer, toas: TOAs, delay: Array, seconds: Array, detected: Array
    ) -> np.ndarray:
        """`delay` takes the arrival times to the barycentre, where they are `seconds`."""
        passed, further = self._to_pulsar(seconds, detected)
        noise = self._noise.smooth(to_mjd(passed)) + linear(self._noise.knots, to_mjd(detected))
        return timer.turns(toas, delay + further) + self._frequency * noise

    def _zero(self, timer: Timer) -> np.longdouble:
        """The turns at TZRMJD. Without one, they count from PEPOCH."""
        if (toas := timer.reference()) is None:
            return np.longdouble(self._offset)
        delay, seconds = timer.to_barycentre(toas)
        # A time at the barycentre is in the file's own scale already.
        lead = 0.0 if self.model.TZRSITE.value == "barycenter" else self._scale_lead(seconds)
        seconds = seconds + lead
        return self._turns(timer, toas, delay - lead, seconds, seconds)[0] + self._offset

    def lines_behind(self, error: Exception) -> str:
        return _some(sources_of(error, self._entries)) or "it"

    def cautions(self, seconds: Array) -> list[str]:
        found, mjd = [], to_mjd(seconds)
        limits = zip(("START", "FINISH"), self.span, strict=True)
        if missing := [name for name, limit in limits if math.isinf(limit)]:
            found.append(
                f"the ephemeris has no {' or '.join(missing)}, so it is taken to hold from MJD"
                f" {mjd.min():.0f} to {mjd.max():.0f}; look at phase against time"
            )
        series = [("IFUNC", self._noise.knots), *(("ORBIFUNC", o.knots) for o in self._orbits)]
        for name, knots in series:
            if knots.size and (beyond := int(((mjd < knots[0, 0]) | (mjd > knots[-1, 0])).sum())):
                found.append(f"{beyond} photons lie beyond the {name} terms, which are held there")
        return found


def _time_scale(par: Par) -> tuple[bool, bool]:
    """Whether the file is in TCB, and whether it is Tempo2's own."""
    version, units = par.word("EPHVER").upper(), par.word("UNITS").upper()
    number = {"TEMPO1": 2, "TEMPO2": 5}.get(version) or to_number(version)
    if version and number is None:
        raise par.error("EPHVER", "is no version of Tempo", "Make it 2 or 5")
    if units not in ("", "TDB", "TCB", "SI"):
        raise par.error("UNITS", "is no time scale for an ephemeris", "Make it TDB or TCB")
    by_tempo2 = bool(number and number >= 5)
    if par.every("TEMPO1") and not units:
        return False, False
    if not units and not version:
        by_tempo2 = par.word("BINARY").upper() == "T2"
        scale = "TCB, since BINARY T2 is Tempo2's" if by_tempo2 else "TDB; Tempo2 would take TCB"
        par.note(f"the ephemeris has neither UNITS nor EPHVER, and is read as {scale}")
    # Tempo2 leaves its default of TCB unsaid.
    tcb = units != "TDB" if units else by_tempo2
    return tcb, tcb or by_tempo2


def _setting_entries(par: Par) -> list[Entry]:
    names = [line.words[1] for line in par.every("PSR") if line.words[1:]]
    found = [Entry(f"PSR {name}") for name in names[-1:]]
    kernel = par.word("EPHEM")
    for name in par.names("EPH(EM)?_FILE"):
        kernel = Path(par.word(name)).name.partition(".")[0]
    settings = {"EPHEM": kernel, "CLK": par.word("CLK")}
    found += [entry(par, name, value) for name, value in settings.items() if value]
    return [*found, entry(par, "PLANET_SHAPIRO", "Y" if par.is_on("PLANET_SHAPIRO") else "N")]


def _pint_only_entries(par: Par) -> list[Entry]:
    names = par.names(par_names.PINT_ONLY.pattern)
    par.every("TNCHROMIDX")
    # Tempo2 has a CM too, in other units.
    if any(name.startswith("CM") for name in names):
        names += par.names(r"CM\d*|TNCHROMIDX")
    return verbatim(par, names)


def _shklovskii(par: Par) -> float:
    """The apparent acceleration over c, if DSHK takes it out of the spin and the orbit."""
    if par.word("DSHK").upper() == "PX":
        kiloparsecs = 1 / par.number("PX") if par.number("PX") else 0
    else:
        kiloparsecs = par.number("DSHK")
    motion = math.hypot(*proper_motion(par)) * MILLIARCSECOND / YEAR
    return float(kiloparsecs) * ASTRONOMICAL_UNIT / MILLIARCSECOND * motion**2


def _account_for_the_rest(par: Par, radio_zero: bool) -> None:
    """Each line that no reader took is harmless, or gets a warning, or has the file refused."""
    for line in par.every("JUMP"):
        if "".join(line.words[1:2]).upper() == "MJD":
            par.note(f"{line} moves no photon, as in Tempo2's fermi plugin; PINT would apply it")
    if not par.word("COORD", "J").upper().startswith("J"):
        raise par.error("COORD", "is not J2000", "Give an ephemeris in J2000 coordinates")
    unused, radio, unknown = [], [], []
    for name, line in par.unread():
        # A shapelet's fourth value is its power of the radio wavelength.
        if par_names.RADIO_ONLY.fullmatch(name) or (
            name == "TNSHAPELETEVENT" and any(map(to_number, line.words[4:5]))
        ):
            if radio_zero and not line.is_zero:
                radio.append(line.words[0])
        elif par_names.UNSUPPORTED.fullmatch(name):
            if not line.is_zero:
                raise par.error(
                    line,
                    "would change the phases, and cannot be evaluated",
                    "Give an ephemeris without it, or photons that already have PULSE_PHASE",
                )
        elif par_names.ORBITAL.fullmatch(name):
            if not line.is_zero:
                unused.append(line.words[0])
        # Tempo2 takes any other word that starts with a C or an I for a comment.
        elif name[0] in "CI" or not any(to_number(word) for word in line.words[1:3]):
            unknown.append(line.words[0])
        else:
            raise par.error(
                line,
                "is no parameter that twinbeam knows, and might change the phases",
                "Mend its name, or put # before it if it does not",
            )
    if unused:
        model = par.word("BINARY", "NONE")
        par.note(f"the phases leave out {_some(unused)}, as Tempo2 does here with BINARY {model}")
    if radio:
        par.note(f"phase zero leaves out the radio delay of {_some(radio)}; all phases move alike")
    if unknown:
        par.note(f"twinbeam does not know {_some(unknown)}, which the phases leave out")


def _some(names: list[str], most: int = 8) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
