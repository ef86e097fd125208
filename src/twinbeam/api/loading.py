"""The ways to a profile."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike
from twinbeam.cache import cache_folder
from twinbeam.config import Config
from twinbeam.configfile import checked
from twinbeam.data.catalogue import lightcurve_file
from twinbeam.data.fetch import Access, fetch
from twinbeam.data.folding import write_folding
from twinbeam.data.selection import write_selection
from twinbeam.fit.joint import read_bands
from twinbeam.jobs.choices import chosen_bands
from twinbeam.jobs.photons import fold_selected, select_photons
from twinbeam.jobs.sources import from_files
from twinbeam.settings.photons import PhotonChoice
from twinbeam.settings.pulsar import Pulsar

Bands = Sequence[tuple[float | str, float | str | None]]
"""Pairs of energies in GeV, or with a unit as in "300 MeV". None is no upper limit."""


def load_pulsar(name: str, bands: Bands | None = None, *, bins: int | None = None) -> Profile:
    """A pulsar's weighted light curve from 3PC, by its J, B or common name.

    The file comes from the cache, TWINBEAM_MIRROR or the web. Without `bands`, the counts choose.
    """
    pulsar = _settings("load_pulsar", bands, lightcurve=name, bins=bins)
    if not (psr := pulsar.catalogue_name):
        return _profile(Path(name).name, pulsar, [Path(name)])
    path = cache_folder() / "3pc" / lightcurve_file(psr)
    if not path.is_file():
        downloads = Config(analysis="api", pulsars={psr: pulsar}).downloads()
        url, checksum = downloads[f"3pc/{path.name}"]
        fetch(url, path, checksum, Access().with_environment())
    return _profile(f"PSR {psr}", pulsar, [path])


def load_phaseograms(*paths: PathLike, name: str = "Pulsar") -> Profile:
    """One file for each band: a text table, ECSV or FITS, as in docs/formats.md."""
    return Profile(name, read_bands([Path(path) for path in paths]))


def fold_photons(
    photons: PathLike,
    ephemeris: PathLike | None = None,
    bands: Bands | None = None,
    *,
    bins: int | None = None,
    spacecraft: PathLike | None = None,
    radius: float | None = None,
    weight_column: str | None = None,
    name: str = "Pulsar",
) -> Profile:
    """Fold a Fermi-LAT FT1 file with a par or Jodrell Bank file, or else use its PULSE_PHASE.

    `radius` is in degrees. The counts choose any `bands` and `bins` not given.
    """
    files = {"file": photons, "ephemeris": ephemeris, "spacecraft": spacecraft}
    section: dict[str, Any] = {key: {"path": path} for key, path in files.items() if path}
    section |= {"radius": radius, "weight_column": weight_column}
    pulsar = _settings("fold_photons", bands, photons=section, bins=bins)
    choice, timing = (
        PhotonChoice(radius=radius, weight_column=weight_column),
        Path(ephemeris) if ephemeris else None,
    )
    with TemporaryDirectory(prefix="twinbeam-") as folder:
        chosen, folded, record = (Path(folder, n) for n in ("a.fits", "photons.fits", "a.json"))
        selection = select_photons([Path(photons)], choice, timing, {})
        write_selection(selection, chosen, record)
        orbit = [Path(spacecraft)] if spacecraft else []
        found = fold_selected(chosen, folded, timing, orbit, Access())
        write_folding(found, record)
        profile = _profile(name, pulsar, [folded, record])
    binning = [words for data in profile._bands for words in data.meta["warnings"]]
    for words in selection.warnings + found.substitutions + found.warnings + binning:
        warnings.warn(words, stacklevel=2)
    return profile


def _settings(caller: str, bands: Bands | None, **keys: Any) -> Pulsar:
    listed = [
        {"name": f"band{k}", "emin": low, "emax": high}
        for k, (low, high) in enumerate(bands or (), 1)
    ]
    return checked(Pulsar, {**keys, "bands": listed}, caller)


def _profile(name: str, pulsar: Pulsar, source: list[Path]) -> Profile:
    return Profile(name, [from_files(band, source) for band in chosen_bands(pulsar, source[0])])
