"""The delay of a pulsar's orbit, as Tempo2 has it (Edwards, Hobbs & Manchester 2006).

PINT's orbits of the same names lack some of its terms and add others, by microseconds or more.
Times are seconds at the barycentre, masses are in seconds too, and angles are in radians.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial.polynomial import polyval

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import to_mjd
from twinbeam.data.timing.timing_noise import linear

TURN = 2 * np.pi
_OBLIQUITY = np.radians(23.439)


@dataclass(frozen=True)
class Kopeikin:
    """How the orbit's orientation changes with the line of sight (Kopeikin 1995, 1996)."""

    inclination: float
    node: float
    """Both as in Damour & Taylor (1992)."""
    motion: tuple[float, float]
    """Radians a second, east and north."""
    parallax: float
    position: tuple[float, float]
    ecliptic: bool

    def changes(self, seconds: Array, since: Array) -> tuple[Array, Array]:
        """The fractional change of the projected axis, and the change of periastron."""
        # The annual term is a fraction of a microsecond, so a circle will do for the Earth's orbit.
        earth = np.radians(100.46 + 0.985609 * (to_mjd(seconds) - 51544.5))
        tilt, (lon, lat) = 0 if self.ecliptic else _OBLIQUITY, self.position
        x, y, z = np.cos(earth), np.sin(earth) * np.cos(tilt), np.sin(earth) * np.sin(tilt)
        earth_east = y * np.cos(lon) - x * np.sin(lon)
        earth_north = z * np.cos(lat) - (x * np.cos(lon) + y * np.sin(lon)) * np.sin(lat)
        east = self.motion[0] * since - self.parallax * earth_east
        north = self.motion[1] * since - self.parallax * earth_north
        sin, cos = np.sin(self.node), np.cos(self.node)
        return (
            (north * cos - east * sin) / np.tan(self.inclination),
            (east * cos + north * sin) / np.sin(self.inclination),
        )


@dataclass(frozen=True, kw_only=True)
class Orbit(ABC):
    """Each tuple holds the coefficients of a power series in the time since the epoch."""

    epoch: float
    turns: tuple[float, ...]
    axis: tuple[float, ...]
    waves: Callable[[Array], Array] | None = None
    """Further turns, by the MJD at the barycentre."""
    knots: Array = field(default_factory=lambda: np.empty((0, 2)))
    """Further turns, by the MJD of detection."""
    mass: float = 0.0
    sin_inclination: float = 0.0
    aberration: tuple[float, float] = (0.0, 0.0)
    kopeikin: Kopeikin | None = None

    @property
    def rate(self) -> float:
        return TURN * self.turns[1]

    def delay(self, seconds: Array, detected_mjd: Array) -> Array:
        since = seconds - self.epoch
        turns: np.ndarray = polyval(since, self.turns) + linear(self.knots, detected_mjd)
        if self.waves:
            turns += self.waves(to_mjd(seconds))
        stretch, twist = self.kopeikin.changes(seconds, since) if self.kopeikin else (0.0, 0.0)
        return self._delay(since, turns, stretch, twist)

    @abstractmethod
    def _delay(
        self, since: Array, turns: Array, stretch: Array | float, twist: Array | float
    ) -> Array: ...


@dataclass(frozen=True, kw_only=True)
class Eccentric(Orbit):
    """Damour & Deruelle (1986), and Blandford & Teukolsky (1976) if `first_order`."""

    eccentricity: tuple[float, ...]
    periastron: tuple[float, ...]
    einstein: float = 0.0
    deformation: tuple[float, float] = (0.0, 0.0)
    """δr and δθ."""
    first_order: bool = False
    axis_follows_anomaly: bool = False
    """As in Wex (1998)."""
    orbital_parallax: float = 0.0
    """The inverse of the distance in light-seconds."""

    def _delay(
        self, since: Array, turns: Array, stretch: Array | float, twist: Array | float
    ) -> Array:
        e, whole = np.maximum(polyval(since, self.eccentricity), 0), np.round(turns)
        sin, cos = _kepler(TURN * (turns - whole), e)
        root, radius = np.sqrt(1 - e**2), 1 - e * cos
        anomaly = np.arctan2(root * sin, cos - e)
        swept = since if self.first_order else (anomaly + TURN * whole) / self.rate
        omega = polyval(swept, self.periastron) + twist
        sin_omega, cos_omega = np.sin(omega), np.cos(omega)
        axis = polyval(swept if self.axis_follows_anomaly else since, self.axis) * (1 + stretch)
        radial, angular = (e * (1 + change) for change in self.deformation)
        alpha, beta = axis * sin_omega, axis * np.sqrt(1 - angular**2) * cos_omega
        roemer = alpha * (cos - radial) + (beta + self.einstein) * sin
        rate = self.rate / radius
        if self.first_order:
            return roemer * (1 - rate * (beta * cos - alpha * sin))
        beta += self.einstein
        slope, curve = beta * cos - alpha * sin, -alpha * cos - beta * sin
        delay = _at_emission(roemer, rate, slope, curve - e * sin * slope / radius)
        behind = sin_omega * (cos - e) + root * cos_omega * sin
        delay -= 2 * self.mass * np.log(radius - self.sin_inclination * behind)
        if any(self.aberration):
            delay += self.aberration[0] * (np.sin(omega + anomaly) + e * sin_omega)
            delay += self.aberration[1] * (np.cos(omega + anomaly) + e * cos_omega)
        if self.kopeikin and self.orbital_parallax:
            across = (radius / np.sin(self.kopeikin.inclination)) ** 2 - behind**2
            delay += self.orbital_parallax * axis**2 * across / 2
        return delay


@dataclass(frozen=True, kw_only=True)
class NearlyCircular(Orbit):
    """ELL1 (Lange et al. 2001), to first order in the eccentricity."""

    laplace: tuple[complex, ...]
    """EPS2 + i EPS1."""
    advance: float | None = None
    """The rate of periastron, in ELL1k (Susobhanan et al. 2018)."""
    shapiro: Callable[[Array], Array] | None = None
    """Of the orbital phase, in place of the mass and the inclination."""

    def _delay(
        self, since: Array, turns: Array, stretch: Array | float, twist: Array | float
    ) -> Array:
        phase = TURN * (turns - np.round(turns))
        sin, cos = np.sin(phase), np.cos(phase)
        axis, laplace = polyval(since, self.axis) * (1 + stretch), polyval(since, self.laplace)
        shape = sin + twist * cos
        if self.advance is not None:
            laplace = laplace * np.exp(1j * self.advance * since)
            shape -= 1.5 * laplace.imag
        shape += laplace.real * sin * cos - laplace.imag * (cos**2 - 0.5)
        delay = _at_emission(axis * shape, self.rate - (self.advance or 0), axis * cos, -axis * sin)
        delay += self.aberration[0] * sin + self.aberration[1] * cos
        if self.shapiro:
            return delay + self.shapiro(phase)
        return delay - 2 * self.mass * np.log(1 - self.sin_inclination * sin)


def _at_emission(roemer: Array, rate: Array | float, slope: Array, curve: Array) -> Array:
    """The delay belongs to the time of emission. This finds it from that of arrival."""
    return roemer * (1 - rate * slope + rate**2 * (slope**2 + roemer * curve / 2))


def _kepler(mean: Array, e: Array) -> tuple[Array, Array]:
    """The sine and cosine of the eccentric anomaly, by Newton's method from Danby's start."""
    anomaly = mean + 0.85 * e * np.sign(mean)
    for _ in range(50):
        sin, cos = np.sin(anomaly), np.cos(anomaly)
        step = (mean - anomaly + e * sin) / (1 - e * cos)
        if not np.abs(step).max() > 1e-8:
            break
        anomaly += step
    return sin + step * cos, cos - step * sin
