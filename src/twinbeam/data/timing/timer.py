"""PINT's own path: one time of arrival for each photon, through the solar system and the spin."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from astropy import units
from astropy.coordinates import EarthLocation
from astropy.time import Time
from pint.exceptions import NoClockCorrections
from pint.models import TimingModel
from pint.observatory import bipm_default, get_observatory
from pint.observatory.satellite_obs import SatelliteObs
from pint.observatory.special_locations import SpecialLocation
from pint.observatory.topo_obs import TopoObs
from pint.phase import Phase
from pint.toa import TOAs, get_TOAs_array
from pint.utils import PosVel

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import DAY, EPOCH_DAY, EPOCH_SECONDS, Place, to_seconds
from twinbeam.data.timing.references import Sources, load_clock, load_kernel

_CHUNK = 10_000
"""PINT needs several kilobytes for each photon."""
_AT_THE_PULSAR = ("pulsar_system_outer", "pulsar_system", "wavex")


@dataclass(frozen=True)
class Arrivals:
    seconds: np.ndarray
    place: Place
    positions: Array | None = None
    """The spacecraft's, where the times are its own."""

    def __getitem__(self, rows: slice | np.ndarray) -> Self:
        positions = None if self.positions is None else self.positions[rows]
        return type(self)(self.seconds[rows], self.place, positions)

    def chunks(self) -> Iterator[Self]:
        return (self[k : k + _CHUNK] for k in range(0, self.seconds.size, _CHUNK))


def to_time(seconds: np.ndarray, scale: str) -> Time:
    days = np.floor(seconds / DAY)
    fraction = (seconds - days * DAY + EPOCH_SECONDS) / DAY
    return Time(EPOCH_DAY + days.astype(float), fraction.astype(float), format="mjd", scale=scale)


class _Spacecraft(SatelliteObs):
    """A satellite whose position is given for each photon, with no orbit file behind it."""

    def __init__(self, positions: Array) -> None:
        SpecialLocation.__init__(self, "twinbeam_fermi", apply_gps2utc=False, overwrite=True)
        self._geocenter = EarthLocation.from_geocentric(0, 0, 0, unit=units.m)
        self._positions = positions.T * units.m

    def get_gcrs(self, t: Time, ephem: Any = None) -> units.Quantity:
        return self._positions

    def posvel_gcrs(self, t: Time, ephem: Any = None) -> PosVel:
        # Speed only shifts an observing frequency, and a photon's is infinite.
        return PosVel(self._positions, 0 * self._positions / units.s, origin="earth", obj=self.name)


class Timer:
    """A timing model, with the kernel and the clock that could be had for it."""

    def __init__(self, model: TimingModel, sources: Sources) -> None:
        self.model = model
        self.substitutions: list[str] = []
        self.kernel = load_kernel(model.EPHEM.value, sources, self.substitutions)
        self.bipm = None
        """For TZRMJD alone. As in Tempo2's fermi plugin, photons keep the TT that they have."""
        if "AbsPhase" in model.components and model.TZRSITE.value != "barycenter":
            self.bipm = load_clock(model.CLOCK.value, self.substitutions)
        self._references: dict[object, TOAs] = {}

    def _toas(self, times: Any, site: str, *, tzr: bool = False) -> TOAs:
        """Photons, or with `tzr` the radio pulse that sets phase zero."""
        bipm = self.bipm if tzr else None
        return get_TOAs_array(
            times,
            site,
            ephem=self.kernel,
            include_bipm=bipm is not None,
            bipm_version=bipm or bipm_default,
            planets=bool(self.model.PLANET_SHAPIRO.value),
            freqs=self.model.TZRFRQ.quantity if tzr else np.inf * units.MHz,
            tzr=tzr,
        )

    def toas(self, arrivals: Arrivals) -> TOAs:
        if arrivals.place == "barycentre":
            return self._toas(to_time(arrivals.seconds, "tdb"), "barycenter")
        site = "geocenter" if arrivals.positions is None else _Spacecraft(arrivals.positions).name
        return self._toas(to_time(arrivals.seconds, "tt"), site)

    def delay(self, toas: TOAs, wanted: Callable[[str], bool], before: Any = 0.0) -> Array:
        """The seconds `before`, and then the delays of the components in the wanted categories."""
        delay = (np.zeros(toas.ntoas) + before) * units.s
        for component in self.model.DelayComponent_list:
            if wanted(component.category):
                for function in component.delay_funcs_component:
                    delay += function(toas, delay)
        return delay.to_value(units.s)

    def to_barycentre(self, toas: TOAs) -> tuple[Array, Array]:
        """The delays of the solar system and of dispersion, and the TDB that is left."""
        delay = self.delay(toas, lambda category: category not in _AT_THE_PULSAR)
        return delay, (to_seconds(np.asarray(toas.table["tdbld"])) - delay).astype(float)

    def turns(self, toas: TOAs, delay: Array | float) -> np.ndarray:
        """Turns since PEPOCH, in extended precision, `delay` seconds before these times."""
        delay = self.delay(toas, _AT_THE_PULSAR.__contains__, delay) * units.s
        phases = [Phase(function(toas, delay)) for function in self.model.phase_funcs]
        return np.sum([np.asarray(p.int.value, np.longdouble) + p.frac.value for p in phases], 0)

    def reference(self) -> TOAs | None:
        """The arrival time TZRMJD."""
        if "AbsPhase" not in self.model.components:
            return None
        if (key := self.model.TZRMJD.value) not in self._references:
            self._references[key] = self._reference_arrival()
        return self._references[key]

    def _reference_arrival(self) -> TOAs:
        model = self.model
        site, when = get_observatory(model.TZRSITE.value), model.TZRMJD.value
        mjd = float(np.floor(when)), float(when % 1)
        try:
            return self._toas(mjd, site.name, tzr=True)
        except (OSError, ValueError, NoClockCorrections):
            # PINT would remember the failure as a site without clock files, and not say so again.
            site._clock = None
            location = site.earth_location_itrf()
        self.substitutions.append(
            f"the clock files of TZRSITE {site.name} are not at hand, so its clock is taken as UTC"
            " (this moves all phases alike, usually by microseconds)"
        )
        twin = TopoObs("twinbeam_site", location=location, apply_gps2utc=False, overwrite=True)
        return self._toas(mjd, twin.name, tzr=True)
