"""Where photons came from, in right ascension and declination."""

from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile
from twinbeam.errors import InputError


def separation(ra_deg: Any, dec_deg: Any, centre: tuple[float, float]) -> Any:
    """Degrees from `centre`, by the haversine formula, which is exact at small angles."""
    ra, dec = np.radians(ra_deg, dtype=float), np.radians(dec_deg, dtype=float)
    ra0, dec0 = np.radians(centre)
    half = np.sin((dec - dec0) / 2) ** 2 + np.cos(dec) * np.cos(dec0) * np.sin((ra - ra0) / 2) ** 2
    return np.degrees(2 * np.arcsin(np.sqrt(np.minimum(half, 1))))


def middle(ra_deg: Array, dec_deg: Array) -> tuple[float, float]:
    """The middle of the patch that photons span, wherever in it most of them lie."""
    ra, dec = np.radians(ra_deg, dtype=float), np.radians(dec_deg, dtype=float)
    vectors = np.array([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)])
    x, y, z = vectors.min(axis=1) + vectors.max(axis=1)
    return np.degrees(np.arctan2(y, x)) % 360, np.degrees(np.arctan2(z, np.hypot(x, y)))


def from_pixels(file: FitsFile) -> dict[str, Array]:
    """RA and DEC from the sky pixels of an imaging X-ray telescope, such as X and Y."""
    from astropy.wcs import WCS

    header = file.header("EVENTS")
    found = {str(header[key])[:4]: key.removeprefix("TCTYP") for key in header["TCTYP*"]}
    numbers = [found.get("RA--"), found.get("DEC-")]
    keys = ("TTYPE", "TCTYP", "TCRVL", "TCRPX", "TCDLT")
    if not all(f"{key}{number}" in header for key in keys for number in numbers):
        raise InputError(
            file.path,
            "has neither RA and DEC nor sky pixels, so no aperture can be cut",
            "Remove radius",
        )
    names, *projection = ([header[f"{key}{number}"] for number in numbers] for key in keys)
    world = WCS(naxis=2)
    world.wcs.ctype, world.wcs.crval, world.wcs.crpix, world.wcs.cdelt = projection
    world.wcs.crota = [0, header.get(f"TCROT{numbers[1]}", 0)]
    ra, dec = world.wcs_pix2world(*(file.floats("EVENTS", name) for name in names), 1)
    return {"RA": ra, "DEC": dec}
