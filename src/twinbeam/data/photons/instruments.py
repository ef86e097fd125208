"""Which instrument made an event list, and what that implies."""

from twinbeam.data.fits_file import FitsFile, word

CHANNELS = {"NICER": (0.01, 0.0), "NUSTAR": (0.04, 1.6), "IXPE": (0.04, 0.0)}
"""The width of a PI channel and the start of channel 0, in keV, by TELESCOP."""
_CHERENKOV = ("CTA", "LST", "MAGIC", "HESS", "H.E.S.S", "VERITAS", "FACT")


def telescope(file: FitsFile) -> str:
    return word(file, "EVENTS", "TELESCOP")


def is_cherenkov(file: FitsFile) -> bool:
    return word(file, "EVENTS", "HDUCLASS") == "GADF" or telescope(file).startswith(_CHERENKOV)


def is_lat(file: FitsFile) -> bool:
    """Also true of a file that names no instrument."""
    name = telescope(file)
    return name.startswith(("GLAST", "FERMI", "LAT")) if name else not is_cherenkov(file)
