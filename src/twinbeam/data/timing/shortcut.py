"""The fast path: PINT's own formulae, fed whole arrays and evaluated at few times.

A photon goes from the spacecraft to the geocentre by its own light-time, from there to the
barycentre by a delay that is smooth in time, and from there to its phase.
"""

import copy
from collections.abc import Callable
from functools import partial

import erfa
import numpy as np
from astropy import constants, units
from pint.solar_system_ephemerides import objPosVel_wrt_SSB
from pint.toa import TOAs

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import DAY, EPOCH_DAY, EPOCH_SECONDS, Place, to_mjd
from twinbeam.data.timing.piecewise import interpolate
from twinbeam.data.timing.timer import Arrivals, Timer, to_time

_TOLERANCE = 5e-9
"""Seconds. At a kink the error can be twenty times the last terms of the series."""
_LIGHT = constants.c.to_value("m/s")


def barycentre(timer: Timer, arrivals: Arrivals) -> Array:
    """The times, in TDB, at which the photons would pass the barycentre."""
    seconds = arrivals.seconds
    if arrivals.place == "barycentre":
        return seconds
    if arrivals.positions is not None:
        seconds = seconds + _light_time(timer, seconds, arrivals.positions)
    correction = partial(_to_barycentre, timer, _template(timer, seconds, "geocentre"))
    return seconds + interpolate(correction, seconds, _TOLERANCE).astype(float)


def spin(timer: Timer, seconds: Array, zero: np.longdouble) -> Array:
    """Phases at these times of emission. `zero` is the number of turns at phase zero."""
    template = _template(timer, seconds, "barycentre")
    tolerance = _TOLERANCE * float(timer.model.F0.value)
    return fraction(
        interpolate(lambda times: timer.turns(_many(template, times), 0) - zero, seconds, tolerance)
    )


def smooth(delay: Callable[[Array], Array], seconds: Array) -> Array:
    return interpolate(lambda times: delay(times.astype(float)), seconds, _TOLERANCE).astype(float)


def fraction(turns: np.ndarray) -> Array:
    return (turns - turns.astype(np.int64)).astype(float) % 1


def _light_time(timer: Timer, seconds: Array, positions: Array) -> Array:
    """From the spacecraft to the geocentre, along the pulsar's direction as the Earth sees it.

    The aberration is worth 2 µs. It holds both the Earth's motion while the light travels and
    the part of TDB that depends on place.
    """
    nodes = np.arange(seconds.min(), seconds.max() + 5 * DAY, 5 * DAY)
    true = timer.model.ssb_to_psb_xyz_ICRS(epoch=to_mjd(nodes)).value.reshape(-1, 3).astype(float)
    earth = objPosVel_wrt_SSB("earth", to_time(nodes, "tdb"), timer.kernel)
    speed = earth.vel.to_value("m/s").T / _LIGHT
    seen = true + speed - true * (true * speed).sum(axis=1, keepdims=True)
    return sum(np.interp(seconds, nodes, seen[:, k]) * positions[:, k] for k in range(3)) / _LIGHT


def _template(timer: Timer, seconds: Array, place: Place) -> TOAs:
    """One arrival time, without the columns of Python objects that make PINT slow."""
    toas = timer.toas(Arrivals(seconds[:1], place))
    toas.table.remove_columns(["mjd", "tdb"])
    return toas


def _many(template: TOAs, tdb: np.ndarray) -> TOAs:
    toas = copy.copy(template)
    table = toas.table = template.table[np.zeros(tdb.size, int)]
    table["index"] = np.arange(tdb.size)
    table["tdbld"] = EPOCH_DAY + (tdb + np.longdouble(EPOCH_SECONDS)) / DAY
    table["mjd_float"][:] = table["tdbld"]
    return toas


def _to_barycentre(timer: Timer, template: TOAs, seconds: np.ndarray) -> np.ndarray:
    """Barycentric TDB less geocentric TT."""
    when = to_time(seconds, "tt")
    clock = erfa.dtdb(when.jd1, when.jd2, 0.0, 0.0, 0.0, 0.0)
    toas, tdb = _many(template, seconds + clock), to_time(seconds + clock, "tdb")
    earth = objPosVel_wrt_SSB("earth", tdb, timer.kernel).pos
    toas.table["ssb_obs_pos"] = earth.T.to(units.km)
    for name in toas.table.colnames:
        if name.startswith("obs_") and name.endswith("_pos"):
            body = objPosVel_wrt_SSB(name[4:-4], tdb, timer.kernel).pos
            toas.table[name] = (body - earth).T.to(units.km)
    delay = timer.delay(toas, ("astrometry", "solar_system_shapiro").__contains__)
    return (clock - delay).astype(np.longdouble)
