"""Which instrument made an event list, and what that implies."""

from twinbeam.data.fits_file import FitsFile, word
from twinbeam.errors import InputError

CHANNELS = {"NICER": (0.01, 0.0), "NUSTAR": (0.04, 1.6), "IXPE": (0.04, 0.0)}
"""The width of a PI channel and the start of channel 0, in keV, by TELESCOP."""
_CHERENKOV = ("CTA", "LST", "MAGIC", "HESS", "H.E.S.S", "VERITAS", "FACT")
_REFERENCES = {"BARY": "SOLARSYSTEM", "GEOC": "GEOCENTRIC", "TOPO": "LOCAL"}
"""By the start of the FITS standard's words for them."""
_BARYCENTRING = {
    "XMM": "barycen",
    "CHANDRA": "axbary",
    "SUZAKU": "aebarycen",
    "ASTROSAT": "as1bary",
    "HXMT": "hxbary",
}
"""The missions that have a tool of their own in place of HEASoft's barycorr."""


def telescope(file: FitsFile) -> str:
    return word(file, "EVENTS", "TELESCOP")


def is_cherenkov(file: FitsFile) -> bool:
    return word(file, "EVENTS", "HDUCLASS") == "GADF" or telescope(file).startswith(_CHERENKOV)


def is_lat(file: FitsFile) -> bool:
    """Also true of a file that names no instrument."""
    name = telescope(file)
    return name.startswith(("GLAST", "FERMI", "LAT")) if name else not is_cherenkov(file)


def clock(file: FitsFile, table: str = "EVENTS") -> tuple[str, str]:
    """TIMEREF and TIMESYS, empty where missing."""
    reference = word(file, table, "TIMEREF") or word(file, table, "TREFPOS")
    return _REFERENCES.get(reference[:4], reference), word(file, table, "TIMESYS")


def refuse_own_times(file: FitsFile, besides: str, otherwise: str) -> None:
    """Only the LAT's times can be folded as they were recorded. The words go round the refusal."""
    place = clock(file)[0]
    recorded = place.startswith("LOCAL") or (not place and is_cherenkov(file))
    if is_lat(file) or not recorded:
        return
    if is_cherenkov(file):
        remedy = "Add a column PHASE with PINT, as in Gammapy's recipe for pulsar phases"
    else:
        tools = (tool for name, tool in _BARYCENTRING.items() if telescope(file).startswith(name))
        remedy = f"Barycentre them with {next(tools, 'barycorr')}, and give an ephemeris"
    cause = "has the telescope's own times, which can be folded only for the Fermi-LAT"
    raise InputError(file.path, besides + cause, remedy + otherwise)
