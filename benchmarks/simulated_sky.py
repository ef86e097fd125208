"""Simulated photon files in the 3PC layout, and a Jodrell Bank file that goes with them.

The timing here shares no code with twinbeam or PINT, so that it can stand as an outside answer.
"""

from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files
from pathlib import Path

import erfa
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.time import Time
from jplephem.spk import SPK
from scipy.interpolate import CubicSpline

LIGHT, SUN_SECONDS, AU = 299_792.458, 4.925490947e-6, 1.495978707e8  # km/s, s, km
EPOCH = Time(51910, 64.184 / 86400, format="mjd", scale="tt")
_SPIN_EPOCH = 56000


def seconds_at(mjd: float) -> float:
    return (mjd - 51910) * 86400.0 - 64.184


def unit(ra_deg: np.ndarray | float, dec_deg: np.ndarray | float) -> np.ndarray:
    return erfa.s2c(np.radians(ra_deg), np.radians(dec_deg))


def orbit(seconds: np.ndarray) -> np.ndarray:
    """Kilometres from the geocentre, on a slightly eccentric orbit whose plane precesses."""
    along, node, tilt = seconds * 1.0975e-3, -seconds * 1.363e-6, np.radians(25.6)
    x, y = np.cos(along), np.sin(along) * np.cos(tilt)
    parts = x * np.cos(node) - y * np.sin(node), x * np.sin(node) + y * np.cos(node)
    radius = 6917 * (1 + 0.0017 * np.cos(along - 2.2e-6 * seconds))
    return np.column_stack([*parts, np.sin(along) * np.sin(tilt)]) * radius[:, None]


@dataclass(frozen=True)
class Pulsar:
    """A pulsar that spins down like the Crab, seen between two MJDs."""

    position: tuple[float, float]
    first: int = 54690
    last: int = 59690
    spin: tuple[float, float, float] = (29.7, -3.7e-10, 1.1e-20)

    @cached_property
    def _solar_system(self) -> CubicSpline:
        """The delay at the geocentre, and the Earth's velocity."""
        seconds = np.arange(seconds_at(self.first - 2), seconds_at(self.last + 2), 21600)
        days = EPOCH.jd2 + seconds / 86400
        einstein = erfa.dtdb(EPOCH.jd1, days, 0.0, 0.0, 0.0, 0.0)
        when = EPOCH.jd1, days + einstein / 86400
        with SPK.open(str(files("skyfield_data") / "data/de421.bsp")) as kernel:
            earth, velocity = np.add(
                *(kernel[pair].compute_and_differentiate(*when) for pair in ((0, 3), (3, 399)))
            )
            sun = kernel[0, 10].compute(*when) - earth
        towards = unit(*self.position)
        shapiro = 2 * SUN_SECONDS * np.log((np.linalg.norm(sun, axis=0) - towards @ sun) / AU)
        delay = einstein + towards @ earth / LIGHT + shapiro
        return CubicSpline(seconds, np.column_stack([delay, velocity.T / 86400]))

    def turns(self, seconds: np.ndarray, where: np.ndarray) -> np.ndarray:
        """At these TT seconds and kilometres from the geocentre."""
        state = self._solar_system(seconds)
        own = ((unit(*self.position) + state[:, 1:] / LIGHT) * where).sum(axis=1) / LIGHT
        since = seconds.astype(np.longdouble) - seconds_at(_SPIN_EPOCH) + state[:, 0] + own
        f0, f1, f2 = self.spin
        return since * (f0 + since * (f1 / 2 + since * np.longdouble(f2) / 6))

    def _sexagesimal(self, separator: str) -> list[str]:
        return SkyCoord(*self.position, unit="deg").to_string("hmsdms", sep=separator, precision=7)

    def par(self) -> str:
        ra, dec = self._sexagesimal(":").split()
        spin = "".join(f"F{order} {value:.22e}\n" for order, value in enumerate(self.spin))
        span = f"START {self.first}\nFINISH {self.last}\n"
        return f"PSR SIMULATED\nRAJ {ra}\nDECJ {dec}\n{spin}PEPOCH {_SPIN_EPOCH}\n{span}UNITS TDB\n"

    def gro(self) -> str:
        lines = []
        for start in range(self.first, self.last, 30):
            stop = min(start + 30, self.last)
            day = (start + stop) // 2
            since, (f0, f1, f2) = (day - _SPIN_EPOCH) * 86400.0, self.spin
            frequency, midnight = f0 + since * (f1 + since * f2 / 2), Time(day, format="mjd")
            begin, wait = np.array([(midnight - EPOCH).sec]), 1 / frequency
            for _ in range(3):
                phase = float(self.turns(begin + wait, np.zeros((1, 3)))[0] % 1)
                wait -= (phase - round(phase)) / frequency
            t0geo = str(day) + f"{wait / 86400:.13f}".removeprefix("0")
            lines.append(
                f"0000+00  {self._sexagesimal(' ')} {start} {stop} {t0geo}"
                + f"  {frequency:.13f} {f1 + since * f2:.9E}  {f2:.2E}".replace("E", "D")
                + "  0.1 J   DE421 simulated\n"
            )
        return "".join(lines)

    def arrivals(self, phases: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Random spacecraft times, with the pulsar in view, that have these phases."""
        span = seconds_at(self.first) + 1, seconds_at(self.last) - 1
        seconds, hidden = np.zeros(phases.size), np.arange(phases.size)
        while hidden.size:
            seconds[hidden] = rng.uniform(*span, hidden.size)
            hidden = hidden[orbit(seconds[hidden]) @ unit(*self.position) < 0.2 * 6917]
        for _ in range(3):
            miss = (phases - self.turns(seconds, orbit(seconds)) + 0.5) % 1 - 0.5
            seconds += (miss / self.spin[0]).astype(float)
        return seconds


def write_ft1(
    path: Path,
    pulsar: Pulsar,
    phases: np.ndarray,
    energy_mev: np.ndarray,
    rng: np.random.Generator,
    column_offset: float = 0.0,
) -> None:
    """Write photons that have these phases; the PULSE_PHASE column adds `column_offset`."""
    seconds = pulsar.arrivals(phases, rng)
    order, count = np.argsort(seconds), phases.size
    seconds, phases, energy_mev = seconds[order], phases[order], energy_mev[order]
    sky = unit(*pulsar.position) + rng.normal(0, 0.012, (count, 3)).clip(-0.028, 0.028)
    sky /= np.linalg.norm(sky, axis=1, keepdims=True)
    up = orbit(seconds)
    up /= np.linalg.norm(up, axis=1, keepdims=True)
    east = np.cross([0, 0, 1], up)
    azimuth = np.arctan2((sky * east).sum(axis=1), (sky * np.cross(up, east)).sum(axis=1))
    ra, dec = np.degrees(erfa.c2s(sky))
    source_class = np.zeros((count, 32), bool)
    source_class[:, -8:] = True
    known = {
        "ENERGY": ("E", energy_mev),
        "RA": ("E", ra % 360),
        "DEC": ("E", dec),
        "ZENITH_ANGLE": ("E", np.degrees(np.arccos((sky * up).sum(axis=1)))),
        "EARTH_AZIMUTH_ANGLE": ("E", np.degrees(azimuth) % 360),
        "TIME": ("D", seconds),
        "EVENT_CLASS": ("32X", source_class),
        "PULSE_PHASE": ("D", (phases + column_offset) % 1),
        "MODEL_WEIGHT": ("E", rng.random(count)),
    }
    # The other columns of a real file are here for their size.
    blank = dict.fromkeys(["L", "B", "THETA", "PHI", *(f"DIFRSP{k}" for k in range(5))], "E")
    blank |= {"EVENT_ID": "J", "RUN_ID": "J", "RECON_VERSION": "I", "CALIB_VERSION": "3I"}
    blank |= {"EVENT_TYPE": "32X", "CONVERSION_TYPE": "I", "LIVETIME": "D"}
    columns = [fits.Column(name, form, array=values) for name, (form, values) in known.items()]
    columns += [fits.Column(name, form) for name, form in blank.items()]
    table = fits.BinTableHDU.from_columns(columns, _header(), name="EVENTS")
    table.header.update(PASS_VER="P8R3", DSTYP1="ENERGY", DSVAL1="50:300000", DSTYP2="POS(RA,DEC)")
    table.header.update(DSVAL2="CIRCLE({},{},3)".format(*pulsar.position))
    span = {"START": pulsar.first, "STOP": pulsar.last}
    times = [fits.Column(name, "D", array=[seconds_at(mjd)]) for name, mjd in span.items()]
    good = fits.BinTableHDU.from_columns(times, _header(), name="GTI")
    fits.HDUList([fits.PrimaryHDU(), table, good]).writeto(path, overwrite=True)


def draw_from_lightcurve(
    path: Path, photons: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Phases and energies in MeV that follow a 3PC light curve, and as many again that are flat."""
    table = fits.getdata(path, "GAMMA_LC")
    ranges = np.array([(50, 100), (100, 300), (300, 1000), (1000, 3000), (3000, 100000)])
    counts = np.array([table[f"{a}_{b}_WtCt"][: len(table) // 2] for a, b in ranges], float)
    counts += counts.mean(axis=1, keepdims=True)
    drawn = rng.choice(counts.size, photons, p=counts.ravel() / counts.sum())
    band, place = np.divmod(drawn, counts.shape[1])
    energy = 1 / rng.uniform(1 / ranges[band, 1], 1 / ranges[band, 0])
    return (place + rng.random(photons)) / counts.shape[1], energy


def _header() -> fits.Header:
    clock = {"TIMEREF": "LOCAL", "TIMESYS": "TT", "MJDREFI": 51910, "MJDREFF": 64.184 / 86400}
    return fits.Header({**clock, "SIMULATE": True})
