"""From a pulsar's `photons` settings to selected and then folded photons."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from twinbeam.config.photons import PhotonChoice
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.events import is_simulated, place, read_events, read_weights
from twinbeam.data.photons.selection import Cuts, Selection, select
from twinbeam.data.photons.selection_notes import below_automatic_bands, other_kernel
from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.record import Folding, Method
from twinbeam.files import replacing


def select_photons(
    paths: Sequence[Path],
    choice: PhotonChoice,
    ephemeris: Sequence[Path],
    overrides: Mapping[str, str | None],
    automatic_bands: bool = False,
) -> Selection:
    """An ephemeris is checked against the files first, and centres the aperture by default."""
    centre, warnings = choice.position, []
    if ephemeris:
        # PINT takes seconds to import, and photons that bring their phases do not need it.
        from twinbeam.data.timing.reader import read_ephemeris, require_at, require_in_field

        timing = read_ephemeris(ephemeris, overrides)
        if centre:
            require_at(timing.parts[0], centre, "the config")
        with open_fits(paths[0]) as file:
            place(file)
            require_in_field(timing, file)
            warnings += other_kernel(file, {part.model.EPHEM.value for part in timing.parts})
        centre = centre or timing.position
    cuts = Cuts(centre, **choice.model_dump(include={field.name for field in fields(Cuts)}))
    phases = not ephemeris and (choice.phase_column or True)
    selection = select(paths, cuts, choice.weight_column, phases, choice.energy)
    if automatic_bands:
        warnings += below_automatic_bands(selection.columns["ENERGY"], selection.lat)
    return replace(selection, warnings=selection.warnings + warnings)


def fold_selected(
    path: Path,
    out: Path,
    ephemeris: Sequence[Path],
    spacecraft: Sequence[Path],
    access: Access,
    method: Method = "fast",
    overrides: Mapping[str, str | None] | None = None,
    **addresses: Any,
) -> Folding:
    """`addresses` are those of the planetary kernels and the clock files."""
    if not ephemeris:
        return _keep_phases(path, out)
    from twinbeam.data.timing.fold import Options, fold_file
    from twinbeam.data.timing.reader import read_ephemeris
    from twinbeam.data.timing.references import Sources

    options = Options(Sources(access.with_environment(), **addresses), spacecraft, method)
    return fold_file(path, read_ephemeris(ephemeris, overrides), out, options)


def _keep_phases(path: Path, out: Path) -> Folding:
    """Pass on photons that have their PULSE_PHASE, with the tests that folding would make."""
    with open_fits(path) as file:
        photons = read_events(file, ["TIME", "PULSE_PHASE"])
        weights = read_weights(file)
        record = Folding("column", photons["TIME"].size, is_simulated(file))
    record.test_pulsation(photons["TIME"], photons["PULSE_PHASE"], weights)
    with replacing(out) as scratch:
        shutil.copyfile(path, scratch)
    return record
