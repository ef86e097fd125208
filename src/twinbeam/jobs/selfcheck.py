"""Getting 3PC's light curve where that can be done, and checking folded photons against it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from twinbeam.data.catalogue.files import lightcurve_checksums, lightcurve_file
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.events import (
    UNDATED_KEYWORD,
    is_simulated,
    read_events,
    read_weights,
    to_mjd,
)
from twinbeam.data.remote.fetch import Access, fetch_copy
from twinbeam.errors import InputError
from twinbeam.files import read_text, write_text
from twinbeam.inference.selfcheck.check import Photons, compare, read_templates
from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.records import read_record

_EXCUSE = "left_out.txt"
_HARMLESS_SHIFT = 0.002
"""Turns: less than one of the paper's finest bins."""


def provide_lightcurve(
    folder: Path, psr: str, url: str, cache: Path, access: Access, required: bool
) -> None:
    """Put the light curve in `folder`, or else, unless it is `required`, the reason why not."""
    cached = cache / lightcurve_file(psr)
    try:
        fetch_copy(url, cached, lightcurve_checksums()[psr], access, folder, 5 if required else 2)
    except InputError as error:
        source, cause, remedy = error.args
        if required:
            raise InputError(source, f"{cause}, and phase_offset: auto needs it", remedy) from None
        words = f"{cached.name} {cause}. To make the check, put that file in {cache}"
        write_text(folder / _EXCUSE, words if access.offline else f"{words} and remove {folder}")


def check_photons(path: Path, folder: Path, psr: str, same_zero: bool = False) -> SelfCheck:
    """`folder` is `provide_lightcurve`'s. With `same_zero`, a shift is a fault too."""
    with open_fits(path) as file:
        events = read_events(file, ["TIME", "ENERGY", "PULSE_PHASE"])
        weights, simulated = read_weights(file), is_simulated(file)
        undated = file.header("EVENTS").get(UNDATED_KEYWORD)
    blank = SelfCheck(psr, simulated, weighted=weights is not None)
    if (folder / _EXCUSE).is_file():
        return replace(blank, left_out=read_text(folder / _EXCUSE))
    photons = Photons(
        to_mjd(events["TIME"]) + (np.nan if undated else 0),
        events["ENERGY"].astype(float) / 1000,
        events["PULSE_PHASE"].astype(float),
        np.ones(events["TIME"].size) if weights is None else weights.astype(float),
    )
    check = compare(photons, read_templates(folder / lightcurve_file(psr)), blank)
    if same_zero and abs(check.shift or 0) > max(_HARMLESS_SHIFT, 5 * (check.shift_error or 0)):
        words = (
            f"3PC's photon file and its light curve differ in phase zero by {check.shift:+.4f}"
            " turns; add that to phase_offset, or off_pulse will be in the wrong place"
        )
        return replace(check, faults=check.faults | {"shifted": words})
    return check


def measured_offset(path: Path) -> float:
    """What `phase_offset: auto` stands for, from the record of the check."""
    check = read_record(SelfCheck, path)
    if check.shift is None:
        why = check.left_out or check.faults.get("no_pulse", "two shifts match about equally well")
        raise InputError(path, f"has no shift for phase_offset: auto ({why})", "Give a number")
    return round(check.shift, 5)
