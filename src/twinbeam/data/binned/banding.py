"""Choosing energy bands and phase bins from the counts (see docs/pulsars.md)."""

import math
from bisect import bisect
from collections.abc import Callable
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.data.binned.pulsation import h_statistic

Energies = tuple[float, float | None]
"""In GeV. The last band has no upper limit."""

FAINT_BELOW = 25.0
"""The H at which 3PC counts a pulsation as detected."""
_ENOUGH_FOR_A_BAND = 500.0
"""Each band brings 9 to 21 parameters, which a weaker pulse could not pay for."""
LAT_EDGES_GEV = (0.1, 0.3, 1.0, 3.0)
EDGES_KEY = "candidate_edges_gev"
"""In the meta of photons at whose energies the LAT's edges make no sense."""
_NAMES = {1: ("all",), 2: ("low", "high"), 3: ("low", "mid", "high")}


def candidate_edges(energy_mev: Array, lat: bool) -> list[float] | None:
    """In GeV and to two digits: the lowest energy, the quartiles and the 90th percentile.

    None for photons of the LAT, unless none lies between 0.1 and 10 GeV.
    """
    usual = lat and np.any((energy_mev >= 1000 * LAT_EDGES_GEV[0]) & (energy_mev < 10_000))
    if usual or not (gev := energy_mev[energy_mev > 0] / 1000).size:
        return None
    digit = 10.0 ** (math.floor(math.log10(gev.min())) - 1)
    lowest = math.floor(gev.min() / digit + 1e-9) * digit
    edges = {float(f"{edge:.2g}") for edge in (lowest, *np.quantile(gev, [0.25, 0.5, 0.75, 0.9]))}
    return sorted(edges)


def choose_bands(binned: Callable[[float, float | None], Phaseogram | None]) -> dict[str, Energies]:
    """As many bands, up to three, as are each well pulsed, cut so that the weakest is strongest.

    `binned` gives the counts between two energies, or None if there are none.
    """

    @cache
    def strength(band: Energies) -> float:
        return h_statistic(data) if (data := binned(*band)) else 0.0

    def weakest(bands: list[Energies]) -> float:
        return min(map(strength, bands))

    whole = binned(LAT_EDGES_GEV[0], None) or binned(0, None)
    lowest, *inner = whole.meta.get(EDGES_KEY, LAT_EDGES_GEV) if whole else LAT_EDGES_GEV
    for count in (3, 2):
        cuts = ((lowest, *cut) for cut in combinations(inner, count - 1))
        ways: list[list[Energies]] = [[*pairwise(edges), (edges[-1], None)] for edges in cuts]
        if ways and weakest(best := max(ways, key=weakest)) >= _ENOUGH_FOR_A_BAND:
            return dict(zip(_NAMES[count], best, strict=True))
    return {_NAMES[1][0]: (lowest, None)}


def choose_bins(data: Phaseogram) -> int:
    """For finely binned photons: twice the bins for each tenfold H."""
    return 25 * 2 ** bisect((1e2, 1e3, 1e4, 1e5), h_statistic(data))
