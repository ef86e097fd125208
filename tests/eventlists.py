"""Simulated event lists, in the layouts of several instruments."""

import warnings

import numpy as np
from astropy.io import fits

import twinbeam

BARYCENTRE = {"TIMEREF": "SOLARSYSTEM", "TIMESYS": "TDB"}
HEADERS = {
    "lat": {"TELESCOP": "GLAST", "MJDREFI": 51910, "MJDREFF": 7.428703703703703e-4},
    "nicer": {"TELESCOP": "NICER", "MJDREFI": 56658, "MJDREFF": 7.77592592592593e-4, **BARYCENTRE},
    "nustar": {"TELESCOP": "NuSTAR", "MJDREFI": 55197, "MJDREFF": 7.6601852e-4, **BARYCENTRE},
    "ixpe": {"TELESCOP": "IXPE", "MJDREFI": 57754, "MJDREFF": 8.0074074074e-4, **BARYCENTRE},
    "dl3": {"TELESCOP": "MAGIC", "MJDREFI": 52706, "TIMEREF": "LOCAL", "TIMESYS": "UTC"},
}


def pulsed(count, seed=0):
    rng = np.random.default_rng(seed)
    return np.where(rng.random(count) < 0.5, rng.normal(0.3, 0.04, count), rng.random(count)) % 1


def table(name, columns, header=()):
    """A column is an array of floats, or the keywords of a `fits.Column`. None leaves it out."""
    made = [
        fits.Column(key, **({"format": "D"} | (v if isinstance(v, dict) else {"array": v})))
        for key, v in columns.items()
        if v is not None
    ]
    hdu = fits.BinTableHDU.from_columns(made, name=name)
    hdu.header.update({key: v for key, v in dict(header).items() if v is not None})
    return hdu


def event_list(path, kind="lat", count=1000, header=(), more=(), name="EVENTS", **columns):
    usual = {"TIME": 3e8 + 10 * np.arange(count)}
    if kind == "lat":
        usual |= {"ENERGY": 101.0 + np.arange(count) % 100, "PULSE_PHASE": pulsed(count)}
    keywords = HEADERS[kind] | {"SIMULATE": True} | dict(header)
    fits.HDUList([fits.PrimaryHDU(), table(name, usual | columns, keywords), *more]).writeto(path)
    return path


def counted(*files, bands=((0.1, None),), **keys):
    """The phaseograms that `fold_photons` gives, and its warnings but that of a missing pulse."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        profile = twinbeam.fold_photons(*files, bands=bands, **{"bins": 25} | keys)
    said = [str(w.message) for w in caught if "no significant pulsation" not in str(w.message)]
    return profile._bands, "\n".join(said)


def binned(phases):
    return np.histogram(phases % 1, 25, (0, 1))[0].tolist()
