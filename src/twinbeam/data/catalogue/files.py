"""The files of the Third Fermi-LAT Pulsar Catalog (3PC; Smith et al. 2023)."""

import math
from functools import cache
from importlib.resources import files

TABLE_FILE = "3PC_Catalog+SEDs_20230803.fits.gz"
TABLE_CHECKSUM = "ff797ede3ff8332be1e72bfd3652ea55c54b4fbe1254ff23aa535d9dd565d1e7"
_SUFFIX = "_3PC_data.fits.gz"
_EDGES_MEV = (50, 100, 300, 1000, 3000, 100000)
_TOP_BAND_MEV = (10000, 100000)  # It lies inside the last of the others.
TOTAL_COLUMN = "GT100_WtCnt"
"""The counts above 0.1 GeV. Each column's squared error holds its largest w² besides Σw², so this
one's is smaller than the sum over the four bands within it."""


@cache
def lightcurve_checksums() -> dict[str, str]:
    """The SHA-256 of each pulsar's file, by the pulsar's J name."""
    lines = (files("twinbeam.data.catalogue") / "3pc.sha256").read_text().splitlines()
    return {name.removesuffix(_SUFFIX): digest for digest, name in map(str.split, lines)}


def lightcurve_file(psr: str) -> str:
    return psr + _SUFFIX


def photon_file(psr: str) -> str:
    """Source-class photons within 3°, from 50 MeV to 300 GeV, at zenith angles up to 105°."""
    return f"{psr}_3p0deg_50MeV_300000MeV_105deg_128_3.fits"


def band_columns(emin_gev: float, emax_gev: float | None) -> list[str]:
    """The fewest columns that add up to a band. Raises ValueError if there are none."""
    low = round(emin_gev * 1000, 6)
    high = min(round((emax_gev or math.inf) * 1000, 6), _EDGES_MEV[-1])
    if (low, high) == _TOP_BAND_MEV:
        edges: tuple[int, ...] = _TOP_BAND_MEV
    elif low in _EDGES_MEV and high in _EDGES_MEV and low < high:
        edges = _EDGES_MEV[_EDGES_MEV.index(low) : _EDGES_MEV.index(high) + 1]
    else:
        raise ValueError(
            "3PC light curves have no such band. Choose emin and emax from 0.05, 0.1, 0.3, 1, 3"
            " and 100 GeV, or emin: 10 without an emax"
        )
    columns = [f"{edges[k]}_{edges[k + 1]}_WtCt" for k in range(len(edges) - 1)]
    return [*columns[:-4], TOTAL_COLUMN] if edges[-5:] == _EDGES_MEV[1:] else columns
