"""PINT's own path: one time of arrival for each photon, through the whole timing model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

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
from pint.toa import TOAs, get_TOAs_array
from pint.utils import PosVel

from twinbeam.data.events import DAY, EPOCH_DAY, EPOCH_SECONDS, Place
from twinbeam.data.phaseogram import Array
from twinbeam.data.timing.references import Sources, load_clock, load_kernel, using

if TYPE_CHECKING:
    from twinbeam.data.timing.ephemeris import Ephemeris

_CHUNK = 10_000
"""PINT needs several kilobytes for each photon."""


@dataclass(frozen=True)
class Arrivals:
    seconds: np.ndarray
    place: Place
    positions: Array | None = None
    """The spacecraft's, where the times are its own."""

    def __getitem__(self, rows: slice | np.ndarray) -> Self:
        positions = None if self.positions is None else self.positions[rows]
        return type(self)(self.seconds[rows], self.place, positions)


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
        self.bipm = load_clock(model.CLOCK.value, self.substitutions)
        self._zeros: dict[object, np.longdouble] = {}

    def _toas(self, times: Any, site: str, **options: Any) -> TOAs:
        return get_TOAs_array(
            times,
            site,
            ephem=self.kernel,
            include_bipm=self.bipm is not None,
            bipm_version=self.bipm or bipm_default,
            planets=bool(self.model.PLANET_SHAPIRO.value),
            **options,
        )

    def toas(self, arrivals: Arrivals) -> TOAs:
        if arrivals.place == "barycentre":
            return self._toas(to_time(arrivals.seconds, "tdb"), "barycenter")
        site = "geocenter" if arrivals.positions is None else _Spacecraft(arrivals.positions).name
        return self._toas(to_time(arrivals.seconds, "tt"), site)

    def turns(self, toas: TOAs) -> np.ndarray:
        """Turns since the model's phase zero, in extended precision."""
        return self._spin(toas) - self._zero()

    def phases(self, arrivals: Arrivals) -> Array:
        starts = range(0, arrivals.seconds.size, _CHUNK)
        parts = [self.turns(self.toas(arrivals[k : k + _CHUNK])) % 1 for k in starts]
        return np.concatenate(parts).astype(float)

    def _spin(self, toas: TOAs) -> np.ndarray:
        phase = self.model.phase(toas, abs_phase=False)
        return np.asarray(phase.int.value, np.longdouble) + phase.frac.value

    def _zero(self) -> np.longdouble:
        """The turns at TZRMJD. Without one, phase zero is PEPOCH at the barycentre."""
        if "AbsPhase" not in self.model.components:
            return np.longdouble(0)
        if (key := self.model.TZRMJD.value) not in self._zeros:
            self._zeros[key] = self._spin(self._reference_arrival())[0]
        return self._zeros[key]

    def _reference_arrival(self) -> TOAs:
        model = self.model
        site, when = get_observatory(model.TZRSITE.value), model.TZRMJD.value
        mjd = float(np.floor(when)), float(when % 1)
        options = {"freqs": model.TZRFRQ.quantity, "tzr": True}
        try:
            return self._toas(mjd, site.name, **options)
        except (OSError, NoClockCorrections):
            location = site.earth_location_itrf()
        self.substitutions.append(
            f"the clock files of TZRSITE {site.name} are not at hand, so its clock is taken as UTC"
            " (this moves all phases alike, usually by microseconds)"
        )
        twin = TopoObs("twinbeam_site", location=location, apply_gps2utc=False, overwrite=True)
        toas = self._toas(mjd, twin.name, **options)
        toas.table["obs"] = [site.name]  # A JUMP may name the telescope.
        return toas


def fetch_references(ephemeris: "Ephemeris", sources: Sources) -> None:
    """Timing one photon brings all that a model needs into the caches."""
    with using(sources):
        for part in ephemeris.parts:
            Timer(part.model, sources).phases(Arrivals(np.array([3e8]), "barycentre"))
