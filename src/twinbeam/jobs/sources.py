"""From a band's settings to its phaseogram, for each kind of input.

The config's checks have made sure that the band has the keys that its input needs.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from twinbeam.config.pulsar import Band, Simulation
from twinbeam.data.binned.banding import choose_bins
from twinbeam.data.binned.lightcurves import is_lightcurve, read_lightcurve
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import NO_HEADER, read_phaseogram
from twinbeam.data.photons.binning import bin_photons
from twinbeam.data.timing.record import read_folding
from twinbeam.errors import InputError
from twinbeam.files import sha256_of
from twinbeam.fit.limits import MINIMUM_BINS, require_enough_bins
from twinbeam.inference.simulate import simulate_published
from twinbeam.inference.systematics.variants import Variant


def from_files(band: Band, paths: Sequence[Path]) -> Phaseogram:
    """From one file of binned counts, or from folded photons and their record."""
    return from_photons(band, *paths) if len(paths) == 2 else from_binned(band, *paths)


def _credit(band: Band) -> dict[str, str]:
    return {"credit": band.credit} if band.credit else {}


def from_binned(band: Band, path: Path) -> Phaseogram:
    """From the band's own file, or else from a 3PC light curve."""
    if band.file and (band.emin is None or not is_lightcurve(path)):
        data = read_phaseogram(path)
        energies = {} if band.emin is None else {"emin_gev": band.emin, "emax_gev": band.emax}
        data = replace(data, name=band.name, meta={**data.meta, **energies})
        if band.file.sha256:  # Whoever pinned the file knows it, and its user cannot add a header.
            data.meta["warnings"] = [said for said in data.warnings if NO_HEADER not in said]
    else:
        assert band.emin is not None
        data = read_lightcurve(path, band.name, band.emin, band.emax)
    require_enough_bins(path, data.counts.size)
    if band.bins and band.bins != data.counts.size:
        if data.counts.size % band.bins:
            cause = f"has {data.counts.size} bins, which cannot be joined into {band.bins}"
            raise InputError(path, cause, "Remove bins from the config, or give a divisor")
        data = data.merged(data.counts.size // band.bins)
    source = {"source": path.name, "source_sha256": sha256_of(path)}
    data = replace(data, meta=data.meta | source | _credit(band))
    return data.shifted(band.phase_offset) if band.phase_offset else data


def from_photons(band: Band, photons: Path, folding: Path) -> Phaseogram:
    """From the workflow's folded photons, and the record of their folding."""
    assert band.emin is not None
    chosen = photons, band.name, band.emin, band.emax
    bins = band.bins or choose_bins(bin_photons(*chosen, 400))
    data = bin_photons(*chosen, bins, band.phase_offset or 0)
    record = read_folding(folding)
    blurs = [f"band {band.name!r}: {blur}" for blur in record.blurs(bins)]
    meta = data.meta | {"warnings": data.warnings + blurs} | _credit(band)
    if record.radio_at_zero:
        meta["radio_at_zero"] = True
    return replace(data, meta=meta)


def varied(data: Phaseogram, variant: Variant, photons: Path | None) -> Phaseogram:
    """The band under a variant. `photons` are those that it was binned from, if it was."""
    if photons and variant.needs:
        meta, bins = data.meta, data.counts.size * variant.split_bins
        choice = (meta["emin_gev"], meta["emax_gev"], bins, meta["phase_offset"])
        share, weighted = variant.radius_share, variant.weighted
        return bin_photons(photons, data.name, *choice, radius_share=share, weighted=weighted)
    return data.merged(min(variant.merged_bins, data.counts.size // MINIMUM_BINS))


def from_simulation(band: Band, simulation: Simulation) -> Phaseogram:
    assert band.emin is not None
    assert band.bins
    data = simulate_published(
        simulation.published, band.name, band.emin, band.emax, band.bins, simulation.seed
    )
    return data.shifted(band.phase_offset) if band.phase_offset else data
