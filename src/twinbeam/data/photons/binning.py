"""Phaseograms from selected and folded photons."""

import math
from pathlib import Path

import numpy as np
from astropy.table import Table

from twinbeam.data.binned.banding import EDGES_KEY, candidate_edges
from twinbeam.data.binned.phaseogram import EmptyBandError, Phaseogram, from_columns
from twinbeam.data.binned.pulsation import histogram
from twinbeam.data.energies import in_words, readable_unit
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.events import (
    UNDATED_KEYWORD,
    is_simulated,
    read_events,
    read_weights,
    to_mjd,
)
from twinbeam.data.photons.instruments import is_lat
from twinbeam.data.photons.subspace import stated
from twinbeam.data.sky import separation


def bin_photons(
    path: Path,
    name: str,
    emin_gev: float,
    emax_gev: float | None,
    bins: int,
    phase_offset: float = 0.0,
    *,
    radius_share: float = 1.0,
    weighted: bool = True,
) -> Phaseogram:
    """Histogram the phases of the photons with emin ≤ energy < emax.

    `radius_share` narrows the aperture that the file was cut to.
    """
    with open_fits(path) as file:
        sky = ["RA", "DEC"] if radius_share < 1 else []
        photons = read_events(file, ["ENERGY", "PULSE_PHASE", *sky])
        weights = read_weights(file) if weighted else None
        covered, simulated, lat = stated(file), is_simulated(file), is_lat(file)
    energy = photons["ENERGY"].astype(float)
    band = round(1000 * emin_gev, 12), round(1000 * (emax_gev or math.inf), 12)
    chosen = (energy >= band[0]) & (energy < band[1])
    if energy.size and not chosen.any():
        low, high = (float(f"{mev / 1000:.3g}") for mev in (energy.min(), energy.max()))
        raise EmptyBandError(
            path.name,
            f"band {name!r} is empty: it is {in_words(emin_gev, emax_gev)}, and the photons have"
            f" {in_words(low, high)}",
            "Change the band or leave it out. An energy without a unit is in GeV",
        )
    if radius_share < 1:
        assert covered.centre
        assert covered.radius
        distance = separation(photons["RA"], photons["DEC"], covered.centre)
        chosen &= distance <= radius_share * covered.radius
    phases = photons["PULSE_PHASE"][chosen].astype(float) + phase_offset
    data = histogram(phases, None if weights is None else weights[chosen], bins)
    meta = {
        "source": path.name,
        "emin_gev": emin_gev,
        "emax_gev": emax_gev,
        "phase_offset": phase_offset,
        "simulated": simulated,
        "photons": int(chosen.sum()),
        "removed_by_energy": int((~chosen).sum()),
        "warnings": _uncovered(name, band, covered.energy_mev, energy),
    }
    if covered.centre and covered.radius:
        meta["aperture_deg"] = [*covered.centre, radius_share * covered.radius]
    if edges_gev := candidate_edges(energy, lat):
        meta[EDGES_KEY] = edges_gev
    edges = data.edges
    return from_columns(path, name, edges[:-1], edges[1:], data.counts, data.variance, meta)


def photon_table(path: Path, phase_offset: float) -> Table:
    """Without a time or a weight if the file has none."""
    with open_fits(path) as file:
        photons = read_events(file, ["TIME", "ENERGY", "PULSE_PHASE"])
        weights, undated = read_weights(file), file.header("EVENTS").get(UNDATED_KEYWORD)
        simulated = is_simulated(file)
    columns = {
        "mjd": None if undated else to_mjd(photons["TIME"]),
        "energy_gev": photons["ENERGY"].astype(float) / 1000,
        "phase": (photons["PULSE_PHASE"].astype(float) + phase_offset) % 1,
        "weight": None if weights is None else weights.astype(float),
    }
    given = {name: values for name, values in columns.items() if values is not None}
    return Table(given, meta={"simulated": simulated})


def _uncovered(
    name: str, band: tuple[float, float], covered: tuple[float, float] | None, energy: np.ndarray
) -> list[str]:
    # Soft photons are plentiful, so the softest shows a cut that no keyword states.
    softest = energy.min() if energy.size >= 1000 else 0
    if covered and (band[0] < covered[0] or covered[1] < band[1] < math.inf):
        top = covered[1] / 1000 if covered[1] < math.inf else None
        held = f"were cut to {in_words(covered[0] / 1000, top)}"
    elif 0 < band[0] < (0.5 if covered else 0.8) * softest:
        unit, scale = readable_unit(softest / 1000)
        held = f"start at {softest / 1000 * scale:.3g} {unit}"
    else:
        return []
    return [f"the photons do not cover band {name!r}: they {held}"]
