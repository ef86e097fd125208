"""The ways to a profile."""

import os
from collections.abc import Iterable, Sequence
from glob import glob
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from astropy.table import Table
from pandas import DataFrame

from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike, warn, warnings_of
from twinbeam.cache import cache_folder
from twinbeam.config.pulsar import Pulsar
from twinbeam.config.reader import checked
from twinbeam.data.binned.in_memory import split_table
from twinbeam.data.binned.phaseogram_files import NamedTable
from twinbeam.data.catalogue.files import lightcurve_checksums, lightcurve_file
from twinbeam.data.photons.binning import photon_table
from twinbeam.data.photons.selection import write_selection
from twinbeam.data.remote import addresses
from twinbeam.data.remote.fetch import Access, fetch
from twinbeam.data.timing.record import write_folding
from twinbeam.errors import InputError
from twinbeam.fit.joint import read_bands
from twinbeam.jobs.choices import chosen_bands
from twinbeam.jobs.photons import fold_selected, select_photons
from twinbeam.jobs.radio import radio_of
from twinbeam.jobs.sources import from_files

Counts: TypeAlias = PathLike | Table | DataFrame
_Band = tuple[float | str, float | str | None]
Bands = Sequence[_Band] | _Band
"""Pairs of energies in GeV, or with a unit as in "300 MeV". None is no upper limit."""


def load_pulsar(
    name: str, bands: Bands | None = None, *, bins: int | None = None, phase_offset: float = 0.0
) -> Profile:
    """Read a pulsar's weighted light curve from 3PC, by way of the cache, a mirror or the web.

    Parameters
    ----------
    name : str
        Its J, B or common name, or the path of a light curve.
    bands : sequence of (emin, emax), optional
        In GeV, or with a unit as in ``"300 MeV"``. None is no upper limit. By default the
        counts choose them.
    bins : int, optional
        In one turn: a divisor of the file's own number, which is the default.
    phase_offset : float
        Turns to add to every phase. The counts move by whole bins.

    Returns
    -------
    Profile
    """
    pulsar = _settings("load_pulsar", bands, lightcurve=name, bins=bins, phase_offset=phase_offset)
    if not (psr := pulsar.catalogue_name):
        return _profile(Path(name).name, pulsar, [Path(name)])
    path = cache_folder() / "3pc" / lightcurve_file(psr)
    if not path.is_file():
        url = addresses.join(addresses.LIGHTCURVE_URL, path.name)
        fetch(url, path, lightcurve_checksums()[psr], Access().with_environment())
    return _profile(f"PSR {psr}", pulsar, [path])


def load_phaseograms(*paths: Counts | Iterable[Counts], name: str = "Pulsar") -> Profile:
    """Read binned counts from your own files or tables.

    Parameters
    ----------
    *paths : path, astropy or pandas table, or list of them
        One for each band, with the columns of docs/formats.md. A table may also hold several,
        named in a column ``band``, as from `Profile.to_table`.
    name : str
        Heads figures and summaries.

    Returns
    -------
    Profile
    """
    sources: list[Path | NamedTable] = []
    for given in paths:
        single = isinstance(given, str | Table | DataFrame)
        for one in given if isinstance(given, Iterable) and not single else [given]:
            if isinstance(one, Table | DataFrame):
                sources += split_table(one, f"band{len(sources) + 1}")
            elif isinstance(one, str | os.PathLike):
                sources.append(Path(one))
            else:
                remedy = "Give files or tables, or use Profile.from_arrays"
                raise InputError("load_phaseograms", f"cannot read {type(one).__name__}", remedy)
    bands = read_bands(sources)
    warn(warnings_of(bands))
    return Profile(name, bands)


def fold_photons(
    photons: PathLike | Sequence[PathLike],
    ephemeris: PathLike | Sequence[PathLike] | None = None,
    bands: Bands | None = None,
    *,
    bins: int | None = None,
    phase_offset: float = 0.0,
    spacecraft: PathLike | Sequence[PathLike] | None = None,
    radius: float | None = None,
    weight_column: str | None = None,
    name: str = "Pulsar",
    **keys: Any,
) -> Profile:
    """Select, fold and bin photons. Whatever had to be assumed comes as a warning.

    Parameters
    ----------
    photons : path or sequence of path
        Event lists. Here and below, a path may be a pattern.
    ephemeris : path or sequence of path, optional
        Par or Jodrell Bank files. Without any, the photons' own phases are used.
    bands : sequence of (emin, emax), optional
        In GeV, or with a unit as in ``"300 MeV"``. None is no upper limit. By default the
        counts choose them.
    bins : int, optional
        In one turn. By default the counts choose.
    phase_offset : float
        Turns to add to every phase.
    spacecraft : path or sequence of path, optional
        FT2 files, for photons timed at the spacecraft.
    radius : float, optional
        Of the aperture, in degrees.
    weight_column : str, optional
        Holds each photon's probability of coming from the pulsar.
    name : str
        Heads figures and summaries.
    **keys
        Any others of a config's ``photons``, such as ``gti=False``, ``event_class="source"``
        or ``phase_column="PHASE"``.

    Returns
    -------
    Profile
    """
    files = {"file": photons, "ephemeris": ephemeris, "spacecraft": spacecraft}
    paths = {key: _paths(given) for key, given in files.items()}
    keys |= {key: [{"path": path} for path in own] for key, own in paths.items() if own}
    keys |= {"radius": radius, "weight_column": weight_column}
    pulsar = _settings("fold_photons", bands, photons=keys, bins=bins, phase_offset=phase_offset)
    section = pulsar.photons
    assert section
    timing, overrides = paths["ephemeris"], section.par_overrides
    with TemporaryDirectory(prefix="twinbeam-") as folder:
        chosen, folded, record = (Path(folder, n) for n in ("a.fits", "photons.fits", "a.json"))
        selection = select_photons(paths["file"], section, timing, overrides, not bands)
        warn(selection.warnings)
        write_selection(selection, chosen, record)
        orbit = paths["spacecraft"]
        found = fold_selected(chosen, folded, timing, orbit, Access(), section.method, overrides)
        warn(found.substitutions + found.warnings)
        write_folding(found, record)
        profile = _profile(name, pulsar, [folded, record])
    warn(warnings_of(profile._bands))
    return profile


def _paths(given: PathLike | Sequence[PathLike] | None) -> list[Path]:
    listed = [given] if isinstance(given, str | os.PathLike) else given or ()
    paths = [Path(path).expanduser() for path in listed if path]
    found = ([path] if path.is_file() else sorted(glob(str(path))) or [path] for path in paths)
    return [Path(path) for some in found for path in some]


def _is_pair(value: Any) -> bool:
    listed = isinstance(value, list | tuple) and len(value) == 2
    return listed or getattr(value, "shape", None) == (2,)


def _settings(caller: str, bands: Bands | None, **keys: Any) -> Pulsar:
    pairs: Any = bands or ()
    if not any(map(_is_pair, pairs)) and _is_pair(pairs):
        pairs = [pairs]
    if not all(map(_is_pair, pairs)):
        raise InputError(caller, "bands: are not pairs", "Give them as in [(0.1, 1), (1, None)]")
    listed = [
        {"name": f"band{k}", "emin": low, "emax": high} for k, (low, high) in enumerate(pairs, 1)
    ]
    pulsar = checked(Pulsar, {**keys, "bands": listed}, caller)
    if pulsar.phase_offset == "auto":
        raise InputError(caller, "phase_offset: auto needs the workflow", "Give a number of turns")
    return pulsar


def _profile(name: str, pulsar: Pulsar, source: list[Path]) -> Profile:
    profile = Profile(name, [from_files(band, source) for band in chosen_bands(pulsar, source[0])])
    if pulsar.photons:
        profile._photons = photon_table(source[0], float(pulsar.phase_offset))
    profile._radio = radio_of(pulsar, profile._bands, None if pulsar.photons else source[0])
    return profile
