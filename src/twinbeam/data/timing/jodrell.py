"""Jodrell Bank's monthly ephemerides (Lyne, Pritchard & Graham-Smith 1993), in CGRO format.

A row holds between its two MJDs. Its t0geo is the UTC at which a pulse of infinite frequency
reached the geocentre, and the whole part of t0geo is the epoch, in TDB, of its frequencies.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from astropy.time import Time
from numpy.typing import NDArray
from pint.models import TimingModel

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import DAY, EPOCH_DAY, EPOCH_SECONDS, to_mjd
from twinbeam.data.timing import shortcut
from twinbeam.data.timing.part import SAMPLE, Part, spread
from twinbeam.data.timing.pint_model import Entry, build_model
from twinbeam.data.timing.timer import Arrivals, Timer
from twinbeam.errors import InputError

_NUMBER = r"[+-]?\d*\.\d+(?:[DE][+-]?\d+)?"
_START = r"\s*(?P<name>[BJ]?\d{4}[+-]\d{2,4}\w?)\s+"
_ROW = re.compile(
    _START + r"(?P<ra>\d+\s+\d+\s+[\d.]+)\s+(?P<dec>[+-]?\d+\s+\d+\s+[\d.]+)\s+"
    r"(?P<first>\d{5})\s+(?P<last>\d{5})\s+(?P<t0geo>\d{5}\.\d+)\s+"
    rf"(?P<f0>{_NUMBER})\s*(?P<f1>{_NUMBER})\s*(?P<f2>{_NUMBER})"
    # The columns have fixed widths, so an RMS of 100 or more touches the two digits of an exponent.
    r"(?:\s+|(?<=[DE][+-]\d\d))[\d.]+(?P<rest>\s.*|)",
    re.IGNORECASE,
)
_CHECKED_ROWS = 4


@dataclass(frozen=True)
class _Row:
    first: int
    last: int
    t0geo: np.longdouble
    frequencies: tuple[np.longdouble, ...]


class Jodrell(Part):
    def __init__(self, path: Path, model: TimingModel, rows: list[_Row]) -> None:
        span = min(row.first for row in rows), max(row.last for row in rows)
        super().__init__(path, model, span)
        self.rows = rows

    def _assign(self, seconds: Array) -> NDArray[np.intp]:
        """Of the rows that hold at each time, that with the nearest epoch; -1 if none does."""
        # The choice can change only at a whole or half day.
        halves = np.floor(2 * to_mjd(seconds)).astype(int) - 2 * int(self.span[0])
        middles = self.span[0] + np.arange(0.25, self.span[1] - self.span[0], 0.5)
        nearest, chosen = np.full(middles.size, np.inf), np.full(middles.size + 1, -1)
        for number, row in enumerate(self.rows):
            distance = np.abs(middles - int(row.t0geo))
            better = (middles > row.first) & (middles < row.last) & (distance <= nearest)
            nearest[better], chosen[:-1][better] = distance[better], number
        return chosen[np.clip(halves, -1, middles.size)]

    def _groups(self, seconds: Array) -> list[tuple[_Row, NDArray[np.intp]]]:
        assigned = self._assign(seconds)
        order = np.argsort(assigned, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(assigned[order])) + 1)
        return [(self.rows[assigned[group[0]]], group) for group in groups]

    def covers(self, seconds: Array) -> NDArray[np.bool_]:
        return self._assign(seconds) >= 0

    def exact_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        phases, model = np.empty(arrivals.seconds.size), timer.model
        for row, group in self._groups(arrivals.seconds):
            model.F0.value, model.F1.value, model.F2.value = row.frequencies
            model.PEPOCH.value, model.TZRMJD.value = np.floor(row.t0geo), row.t0geo
            every = [timer.reference(), *map(timer.toas, arrivals[group].chunks())]
            turns = np.concatenate([timer.turns(t, timer.to_barycentre(t)[0]) for t in every])
            phases[group] = shortcut.fraction(turns[1:] - turns[0])
        return phases

    def fast_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        groups, phases = self._groups(arrivals.seconds), np.empty(arrivals.seconds.size)
        days, parts = np.array([divmod(row.t0geo, 1) for row, _ in groups], float).T
        pulses = Time(days, parts, format="pulsar_mjd", scale="utc").tt
        at_geocentre = (pulses - Time(EPOCH_DAY, format="mjd", scale="tt")).sec - EPOCH_SECONDS
        zeros = shortcut.barycentre(timer, Arrivals(at_geocentre, "geocentre"))
        seconds = shortcut.barycentre(timer, arrivals)
        for (row, group), day, zero in zip(groups, days, zeros, strict=True):
            since = np.append(zero, seconds[group]) - (day - EPOCH_DAY) * DAY + EPOCH_SECONDS
            # A month holds 10^8 turns, so double precision is enough.
            f0, f1, f2 = map(float, row.frequencies)
            turns = since * (f0 + since * (f1 / 2 + since * f2 / 6))
            phases[group] = (turns[1:] - turns[0]) % 1
        return phases

    def sample(self, seconds: Array) -> NDArray[np.intp]:
        """PINT is slow to start on each row, so the sample comes from a few."""
        groups = self._groups(seconds)
        chosen = spread(np.arange(len(groups)), _CHECKED_ROWS)
        return np.concatenate([spread(groups[k][1], SAMPLE // chosen.size) for k in chosen])


def looks_like_jodrell(text: str) -> bool:
    return any(re.match(_START + r"\d", line) for line in text.splitlines())


def parse_jodrell(path: Path, text: str) -> Jodrell:
    matches = []
    for number, line in enumerate(text.splitlines(), 1):
        if match := _ROW.fullmatch(line.partition("#")[0]):
            matches.append(match)
        # Titles and comments pass. A damaged row must not, for its photons would be dropped.
        elif re.match(_START, line) or (matches and re.match(r"\s*[^#\s].*\d{5}", line)):
            raise InputError(
                path, f"line {number} is not a whole row of an ephemeris", "Mend or remove it"
            )
    places = {tuple(":".join(match[key].split()) for key in ("ra", "dec")) for match in matches}
    if len(places) != 1:
        raise InputError(
            path, f"lists {len(places)} positions", "Keep the rows of one pulsar at one position"
        )
    if any("*" in match["rest"] for match in matches):
        raise InputError(path, "is for a binary pulsar, without its orbit", "Give a par file")
    rows = [
        _Row(
            int(match["first"]),
            int(match["last"]),
            np.longdouble(match["t0geo"]),
            tuple(np.longdouble(match[f].upper().replace("D", "E")) for f in ("f0", "f1", "f2")),
        )
        for match in matches
    ]
    kernels = [found[0] for m in matches if (found := re.search(r"DE\d+", m["rest"].upper()))]
    (ra, dec), last = places.pop(), rows[-1]
    values = {
        "PSR": matches[0]["name"],
        "RAJ": ra,
        "DECJ": dec,
        **{f"F{order}": str(value) for order, value in enumerate(last.frequencies)},
        "PEPOCH": str(int(last.t0geo)),
        "TZRMJD": str(last.t0geo),
        "TZRSITE": "geocenter",
        "EPHEM": kernels[-1] if kernels else "DE200",
    }
    model = build_model(path, [Entry(" ".join(pair)) for pair in values.items()])
    ephemeris = Jodrell(path, model, rows)
    if len(set(kernels)) > 1:
        ephemeris.warnings.append(f"the rows name several kernels, and all get {kernels[-1]}")
    return ephemeris
