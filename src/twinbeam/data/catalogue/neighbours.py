"""The sources of 4FGL-DR4 about a pulsar, with their spectra, as fermipy has them."""

import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from astropy.table import Row, Table
from fermipy import spectrum
from fermipy.catalog import Catalog

from twinbeam.data.sky import separation

CATALOGUE = "4FGL-DR4"
_COUNTERPART_DEG = 0.15
"""A faint source's 95% error circle is about this large."""
_TOP_GEV = 300.0


class _PulsarSpectrum(spectrum.SpectralFunction):
    """4FGL's PLSuperExpCutoff4 (Abdollahi et al. 2022), which `fermipy.spectrum` lacks."""

    @staticmethod
    def _eval_dnde(x: Any, params: Any, scale: float = 1.0, extra_params: None = None) -> Any:
        norm, slope, curvature, b = params
        ln_x = np.log(x / scale)
        return norm * np.exp((slope + curvature / b) * ln_x - curvature / b**2 * np.expm1(b * ln_x))


@dataclass(frozen=True)
class Source:
    name: str
    association: str
    position: tuple[float, float]
    extended: bool
    spectrum: spectrum.SpectralFunction

    def flux(self, emin_gev: float, emax_gev: float | None) -> float:
        """Photons per cm² and s, from the whole source."""
        edges = 1000 * np.geomspace(emin_gev, emax_gev or max(_TOP_GEV, 10 * emin_gev), 11)
        return float(np.sum(self.spectrum.flux(edges[:-1], edges[1:])))


@cache
def catalogue() -> Table:
    with warnings.catch_warnings(action="ignore"):  # The file's units are not all standard.
        return Catalog.create(CATALOGUE).table


def source_of(row: Row) -> Source:
    values = [float(value) for value in row["param_values"]]
    if row["SpectrumType"] == "PowerLaw":
        shape = spectrum.PowerLaw(values[:2], values[2])
    elif row["SpectrumType"] == "LogParabola":
        shape = spectrum.LogParabola([values[0], -values[1], values[2]], values[3])
    else:
        shape = _PulsarSpectrum([*values[:2], *values[3:5]], values[2])
    association = str(np.ma.filled(row["ASSOC1"], "")).strip()
    position = float(row["RAJ2000"]), float(row["DEJ2000"])
    return Source(str(row["Source_Name"]), association, position, bool(row["extended"]), shape)


def sources_within(centre: tuple[float, float], radius_deg: float) -> list[Source]:
    """Nearest first."""
    table = catalogue()
    distance = separation(np.asarray(table["RAJ2000"]), np.asarray(table["DEJ2000"]), centre)
    return [source_of(table[k]) for k in np.argsort(distance) if distance[k] <= radius_deg]


def counterpart(psr: str | None, position: tuple[float, float] | None) -> Source | None:
    """The source that 4FGL associates with the name, or else the nearest point, a pulsar first."""
    table = catalogue()
    if psr and len(named := table[np.char.strip(table["ASSOC1"]) == f"PSR {psr}"]):
        return source_of(named[0])
    near = sources_within(position, _COUNTERPART_DEG) if position else []
    points = [source for source in near if not source.extended]
    return min(points, key=lambda source: not source.association.startswith("PSR"), default=None)
