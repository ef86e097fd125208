"""What an event list says of its clock, its position and its weights."""

import math
from typing import Any, Literal

import numpy as np

from twinbeam.data.fits_file import FitsFile, keyword, word
from twinbeam.data.photons.event_phases import has_phases
from twinbeam.data.photons.instruments import clock, is_lat, refuse_own_times
from twinbeam.errors import InputError

EPOCH_DAY, EPOCH_SECONDS = 51910, 64.184
"""Times are seconds from Fermi's epoch, which is this MJD and so many seconds in TT or TDB."""
DAY = 86400.0
WEIGHT_KEYWORD, SIMULATED_KEYWORD = "TBWEIGHT", "SIMULATE"
UNDATED_KEYWORD = "TBNODATE"
"""True in a selection whose TIME only numbers its photons."""
ANGLES = ("RA", "DEC", "ZENITH_ANGLE", "EARTH_AZIMUTH_ANGLE")
"""The columns from which folding can recover the spacecraft's position."""
_IN_SECONDS = {"s": 1.0, "sec": 1.0, "second": 1.0, "d": DAY, "day": DAY, "mjd": DAY}

Place = Literal["spacecraft", "geocentre", "barycentre"]
PLACES: dict[tuple[str, str], Place] = {
    ("LOCAL", "TT"): "spacecraft",
    ("GEOCENTRIC", "TT"): "geocentre",
    ("SOLARSYSTEM", "TDB"): "barycentre",
}
"""By TIMEREF and TIMESYS."""


def to_mjd(seconds: Any) -> Any:
    return EPOCH_DAY + (seconds + EPOCH_SECONDS) / DAY


def to_seconds(mjd: Any) -> Any:
    return (mjd - EPOCH_DAY) * DAY - EPOCH_SECONDS


def _number(file: FitsFile, table: str, name: str) -> float | None:
    value = keyword(file, table, name)
    try:
        # Older files hold MJDREFF as text, with a Fortran exponent.
        return None if value is None else float(str(value).upper().replace("D", "E"))
    except ValueError:
        raise InputError(file.path, f"{name} is {value!r}", "Make it a number") from None


def _epoch(file: FitsFile, table: str) -> tuple[float, float] | None:
    """The MJD from which a table counts, in two parts."""
    day, fraction, whole = (_number(file, table, f"MJDREF{part}") for part in ("I", "F", ""))
    if day is not None and (fraction is not None or whole is None):
        return day, fraction or 0.0
    return None if whole is None else (whole, 0.0)


def has_dates(file: FitsFile) -> bool:
    return file.has("EVENTS", "TIME") and _epoch(file, "EVENTS") is not None


def _seconds_in(file: FitsFile, unit: str) -> float:
    name = unit.strip().lower()
    if not (seconds := _IN_SECONDS.get(name) or _IN_SECONDS.get(name.removesuffix("s"))):
        raise InputError(file.path, f"has times in {unit!r}", "Give them in seconds or days")
    return seconds


def _time_unit(file: FitsFile, table: str) -> float:
    return _seconds_in(file, str(keyword(file, table, "TIMEUNIT") or "s"))


def _zero(file: FitsFile, table: str, first: float = 0.0) -> float:
    """The seconds from Fermi's epoch to a table's time 0. What it lacks, it shares with EVENTS.

    Some DL3 tables have TIMEZERO = TSTART, though their times already count from the epoch. That
    shows in their `first` time.
    """
    if (epoch := _epoch(file, table)) is None:
        if table != "EVENTS" and file.has("EVENTS"):
            return _zero(file, "EVENTS", first)
        raise InputError(
            file.path, "does not say when its times start", "Add MJDREFI and MJDREFF to its header"
        )
    whole, *parts = (_number(file, table, name) for name in ("TIMEZERO", "TIMEZERI", "TIMEZERF"))
    shift = sum(filter(None, parts)) or whole or _number(file, table, "TIMEOFFS") or 0.0
    if math.isclose(first, shift * _time_unit(file, table), rel_tol=1e-3) and first > 10 * DAY:
        shift = 0.0
    offset = (epoch[0] - EPOCH_DAY) * DAY + epoch[1] * DAY - EPOCH_SECONDS
    return round(offset + shift * _time_unit(file, table), 9)


def time_offset(file: FitsFile, table: str) -> float:
    """The seconds to add to a table's times, to count them from Fermi's epoch."""
    if _time_unit(file, table) != 1:
        raise InputError(file.path, "TIMEUNIT is not s", "Give the times in seconds")
    return _zero(file, table)


def from_epoch(file: FitsFile, table: str, name: str, times: np.ndarray) -> np.ndarray:
    """A column's times as seconds from Fermi's epoch."""
    if unit := file.column(table, name).unit or keyword(file, table, "TIMEUNIT"):
        seconds = _seconds_in(file, str(unit))
    else:
        seconds = _time_unit(file, "EVENTS") if file.has("EVENTS") else 1.0
    times = times.astype(float) * seconds
    return times + _zero(file, table, float(np.fmin.reduce(times, initial=np.inf)))


def place(file: FitsFile) -> Place:
    """Where the photons' times were taken. A guess here could shift them by minutes."""
    found = clock(file)
    otherwise = ", or give no ephemeris, to use the file's own phases" if has_phases(file) else ""
    refuse_own_times(file, "", otherwise)
    if found not in PLACES:
        raise InputError(
            file.path,
            f"has TIMEREF = {found[0]!r} and TIMESYS = {found[1]!r}, so its times cannot be placed",
            f"They must be LOCAL and TT, GEOCENTRIC and TT, or SOLARSYSTEM and TDB{otherwise}",
        )
    return PLACES[found]


def read_events(file: FitsFile, names: list[str]) -> dict[str, np.ndarray]:
    """Finite columns, with TIME counted from Fermi's epoch."""
    events = file.read("EVENTS", names)
    for name, values in events.items():
        if values.ndim > 1:
            raise InputError(
                file.path, f"{name} has several values a photon", "Name another column"
            )
        if not np.isfinite(values).all():
            raise InputError(
                file.path,
                f"{name} is not finite in row {np.argmin(np.isfinite(values)) + 1}",
                "Remove the photons that have no value",
            )
    if "TIME" in events:
        events["TIME"] = from_epoch(file, "EVENTS", "TIME", events["TIME"])
    return events


def read_weights(file: FitsFile, column: str | None = None) -> np.ndarray | None:
    """The named column, or else the one that the workflow's selection marked, or else None."""
    if not (column := column or file.header("EVENTS").get(WEIGHT_KEYWORD)):
        return None
    weights = read_events(file, [column])[column]
    if (weights < 0).any():
        raise InputError(file.path, f"{column} has negative values", "Name the column of weights")
    return weights


def is_simulated(file: FitsFile) -> bool:
    creator = word(file, "EVENTS", "CREATOR")
    return keyword(file, "EVENTS", SIMULATED_KEYWORD) is True or "GTOBSSIM" in creator


def _position(file: FitsFile, *kinds: str) -> tuple[float, float] | None:
    for kind in kinds:
        ra, dec = (_number(file, "EVENTS", f"{axis}_{kind}") for axis in ("RA", "DEC"))
        if ra is not None and dec is not None and (ra or dec):
            return ra, dec
    return None


def target_position(file: FitsFile) -> tuple[float, float] | None:
    """What a pointed telescope was observing."""
    return None if is_lat(file) else _position(file, "OBJ", "TARG")


def nominal_position(file: FitsFile) -> tuple[float, float] | None:
    """The position for which the times were corrected, where `gtbary` or `barycorr` puts it."""
    return _position(file, "NOM") if is_lat(file) else _position(file, "BARY", "OBJ", "TARG", "NOM")
