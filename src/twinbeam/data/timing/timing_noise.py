"""The series that follow a pulsar's timing noise: WAVE, IFUNC, and dips and bumps.

Each gives seconds, to be multiplied by F0. Tempo2 evaluates linear IFUNC terms at the time of
detection, and the others at the barycentre, before the orbit. PINT takes the time of emission.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.timing.par_lines import Par
from twinbeam.data.timing.spin_lines import epoch

Term = Callable[[Array], Array]
"""Of the MJD."""
_LINEAR, _SINC = 2, 1
_EVENTS = {"EXP": ("PH", "TAU", -2), "GAUS": ("AMP", "SIG", 0)}
"""The names of the height and the width, and the default power of the radio frequency."""


class TimingNoise:
    def __init__(self, par: Par) -> None:
        self.at_barycentre = [*_waves(par), *_events(par)]
        self.knots = read_knots(par, "IFUNC", (_LINEAR, _SINC))
        if par.number("SIFUNC") == _SINC and self.knots.size:
            self.at_barycentre.append(partial(_sinc_series, self.knots))
            self.knots = self.knots[:0]

    def smooth(self, mjd: Array) -> Array:
        return sum((term(mjd) for term in self.at_barycentre), np.zeros(mjd.size))


def read_knots(par: Par, prefix: str, kinds: tuple[int, ...]) -> Array:
    """An MJD and a value in each row."""
    kind, indices = par.number("S" + prefix), par.indices(prefix)
    knots = par.pairs(prefix)
    for row, index in enumerate(indices):
        name = f"{prefix}{index}"
        par.require(name, "S" + prefix, f"{prefix}{row + 1}", f"{prefix}2")
        if row and knots[row, 0] < knots[row - 1, 0]:
            raise par.error(name, "is earlier than the term before it", "Put them in order of time")
    if indices and kind not in kinds:
        raise par.error(
            "S" + prefix,
            "asks for an interpolation that Tempo2 does not carry out as it describes",
            f"Fit the terms again with S{prefix} 2, which is linear",
        )
    return knots


def linear(knots: Array, mjd: Array) -> Array | float:
    """Held constant beyond the first and the last."""
    return np.interp(mjd, knots[:, 0], knots[:, 1]) if knots.size else 0.0


def harmonics(angle: Array, terms: dict[int, complex]) -> Array:
    """The sum of a cos(k angle) + b sin(k angle), for each term k: a - ib."""
    series = [terms.get(k, 0) for k in range(max(terms), -1, -1)]
    return np.asarray(np.polyval(series, np.exp(1j * angle)).real, float)


def _sinc_series(knots: Array, mjd: Array) -> Array:
    step = knots[1, 0] - knots[0, 0]
    return sum((value * np.sinc((mjd - day) / step) for day, value in knots), np.zeros(mjd.size))


def _waves(par: Par) -> list[Term]:
    pairs = zip(par.indices("WAVE"), par.pairs("WAVE"), strict=True)
    terms = {k: complex(cosine, -sine) for k, (sine, cosine) in pairs}
    for prefix, unit in (("WAVE_COS", 1), ("WAVE_SIN", -1j)):
        for k in par.indices(prefix):
            terms[k] = terms.get(k, 0) + unit * float(par.number(f"{prefix}{k}"))
    yearly = par.number("WAVE_FREQ") * 2 * np.pi / 365.25
    rate, start = float(par.number("WAVE_OM") or yearly), float(epoch(par, "WAVEEPOCH"))
    if par.number("WAVE_SCALE"):
        raise par.error("WAVE_SCALE", "makes the waves chromatic", "Fit them again without it")
    if not any(terms.values()):
        return []
    if not rate:
        first = par.names(r"WAVE(_SIN|_COS)?\d+")[0]
        raise par.error(first, "needs a WAVE_OM that is not zero", "Add the one that was fitted")
    return [lambda mjd: harmonics(rate * (mjd - start), terms)]


def _events(par: Par) -> list[Term]:
    found: list[Term] = []
    for kind, (height, width, default) in _EVENTS.items():
        for k in par.indices(f"{kind}EP_"):
            names = [f"{kind}{part}_{k}" for part in ("EP", height, width)]
            par.require(names[0], *names[1:])
            day, size, days = (float(par.number(name)) for name in names)
            power = par.number(f"{kind}INDEX_{k}", np.longdouble(default))
            if power > 0:
                raise par.error(f"{kind}INDEX_{k}", "has no limit for gamma rays", "Remove it")
            if power == 0:
                found.append(partial(_dip if kind == "EXP" else _bump, day, size, days))
            else:
                par.note(f"phase zero leaves out the radio delay of {par.line(names[0])}")
    return found


def _dip(start: float, height: float, width: float, mjd: Array) -> Array:
    return height * (mjd > start) * np.exp(-np.abs(mjd - start) / width)


def _bump(middle: float, height: float, width: float, mjd: Array) -> Array:
    return height * np.exp(-(((mjd - middle) / width) ** 2) / 2)
