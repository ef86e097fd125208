"""Event classes, which each pass of the LAT's processing records in its own way.

EVENT_CLASS may be an array of bits, logicals or numbers 0 and 1, a string of them, four bytes, two
16-bit words, or one number. The most significant bit comes first.
"""

import re

import numpy as np
from astropy.io import fits
from numpy.typing import NDArray

from twinbeam.data.fits_file import FitsFile, word
from twinbeam.data.photons.subspace import stated_class
from twinbeam.errors import InputError

CLASSES = {
    6: {"transient": 1, "source": 2, "diffuse": 3, "dataclean": 4},
    7: {"transient": 0, "source": 2, "clean": 3, "ultraclean": 4},
    8: {
        "transient": 16,
        "source": 128,
        "clean": 256,
        "ultraclean": 512,
        "ultracleanveto": 1024,
        "sourceveto": 2048,
    },
}
"""The numbers of `gtselect`: a lowest level in Pass 6, a bit's place in 7, and a mask in 8."""


def lat_pass(file: FitsFile) -> int | None:
    """By PASS_VER, which came with Pass 7, or else by the classes. None if nothing tells."""
    if named := re.match(r"P(?:ASS)?\s*([678])", word(file, "EVENTS", "PASS_VER")):
        return int(named[1])
    if not file.has("EVENTS", "EVENT_CLASS"):
        return 6 if file.has("EVENTS", "CTBCLASSLEVEL") else None
    one_number = re.fullmatch("1?[BIJKED]", file.column("EVENTS", "EVENT_CLASS").format)
    if one_number and np.isin(file.floats("EVENTS", "EVENT_CLASS"), range(5)).all():
        return 6
    if stated := stated_class(file):
        return stated[0]
    return 8 if not one_number or file.has("EVENTS", "EVENT_TYPE") else None


def in_class(file: FitsFile, wanted: str | int) -> NDArray[np.bool_]:
    """Which photons belong to a class, given by name or by its number in the file's pass."""
    if (version := lat_pass(file)) is None:
        if not file.has("EVENTS", "EVENT_CLASS"):
            raise InputError(file.path, "has no column EVENT_CLASS", "Remove event_class")
        raise InputError(
            file.path,
            "does not say which pass it is, and each numbers its event classes in its own way",
            "Add PASS_VER to its header, such as 'P8R3', or remove event_class",
        )
    number = wanted if isinstance(wanted, int) else CLASSES[version].get(wanted, -1)
    if not 0 <= number < (2**32 if version == 8 else 32):
        raise InputError(
            file.path,
            f"is Pass {version} data, which has no event class {wanted!r}",
            f"Set event_class to one of {', '.join(CLASSES[version])}",
        )
    if version == 6:
        # The earliest files kept the level in a column of its own.
        name = "CTBCLASSLEVEL" if file.has("EVENTS", "CTBCLASSLEVEL") else "EVENT_CLASS"
        return _classes(file, name) >= number
    return (_classes(file, "EVENT_CLASS") & (number if version == 8 else 1 << number)) != 0


def class_warnings(file: FitsFile) -> list[str]:
    """Bits in another order would show as photons that lack the class of the file's keywords."""
    if not (stated := stated_class(file)) or stated[0] != lat_pass(file):
        return []
    count = np.sum(_classes(file, "EVENT_CLASS") & stated[1] == 0)
    words = (
        f"its DSS keywords state one event class, but {count} photons lack its bit: the keywords"
        " are stale, or the bits of EVENT_CLASS are not in the LAT's order"
    )
    return [words] if count else []


def _classes(file: FitsFile, name: str) -> NDArray[np.int64]:
    """One integer a photon, however its bits are stored. The most significant comes first."""
    column = file.column("EVENTS", name)
    try:
        return np.concatenate([_integers(rows, column) for rows in file.chunks("EVENTS")])
    except ValueError:
        raise InputError(
            file.path,
            f"{name}, of format {column.format}, does not hold the bits of event classes",
            "Store it as 32 bits or as an integer, or remove event_class",
        ) from None


def _integers(rows: fits.FITS_rec, column: fits.Column) -> NDArray[np.int64]:
    if not len(rows):
        return np.empty(0, np.int64)
    if bits := re.fullmatch(r"(\d+)X", column.format):
        packed = rows.view(np.ndarray)[column.name].reshape(len(rows), -1)
        return _joined(packed, 8) >> -int(bits[1]) % 8
    values = np.asarray(rows[column.name])
    if values.dtype.kind in "SU":
        return np.array([_from_text(text) for text in values.astype(str).ravel()], np.int64)
    values = (np.stack(list(values)) if values.dtype == object else values).reshape(len(rows), -1)
    if values.dtype.kind == "f" and not (np.isfinite(values) & (values == np.rint(values))).all():
        raise ValueError
    if values.shape[1] == 1 and values.dtype != bool:
        return values[:, 0].astype(np.int64)
    if values.shape[1] in (2, 4) and values.dtype != bool:
        return _joined(values, 32 // values.shape[1])
    if values.shape[1] < 8 or not ((values == 0) | (values == 1)).all():
        raise ValueError
    return _joined(values, 1)


def _joined(digits: np.ndarray, bits: int) -> NDArray[np.int64]:
    total = np.zeros(len(digits), np.int64)
    for digit in digits.T:
        total <<= bits
        total |= digit.astype(np.uint16)  # Words may be signed.
    return total


def _from_text(text: str) -> int:
    """Bits as 0 and 1 or as F and T, or else a number."""
    digits = re.sub(r"RUE|ALSE|[\s,\[\]]", "", text.upper()).translate(str.maketrans("FT", "01"))
    return int(digits, 2) & 0xFFFFFFFF if len(digits) >= 16 else int(text, 0)
