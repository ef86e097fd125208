"""Reading an ephemeris of either kind, and checking that it is for these photons."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from twinbeam.data.fits_file import FitsFile, looks_like_fits
from twinbeam.data.photons import events, subspace
from twinbeam.data.sky import separation
from twinbeam.data.timing.ephemeris import Ephemeris
from twinbeam.data.timing.jodrell import looks_like_jodrell, parse_jodrell
from twinbeam.data.timing.par_file import ParFile
from twinbeam.data.timing.par_lines import Par
from twinbeam.data.timing.part import Part
from twinbeam.data.timing.references import pint_settings
from twinbeam.errors import InputError
from twinbeam.files import read_text

_NEAREST_PHOTON_DEG = 3.0
_SAME_PULSAR_DEG = 0.1


def read_ephemeris(
    paths: Path | Sequence[Path], overrides: Mapping[str, str | None] | None = None
) -> Ephemeris:
    """One file, or several that each hold for their own span. `overrides` apply to them all."""
    listed = [paths] if isinstance(paths, str | Path) else dict.fromkeys(paths)
    first, *others = parts = [_read_part(Path(path), overrides) for path in listed]
    for part in others:
        require_at(part, first.position, first.path)
    return Ephemeris(parts)


def _read_part(path: Path, overrides: Mapping[str, str | None] | None) -> Part:
    """The content tells the kind, whatever the file is called."""
    if looks_like_fits(path):
        cause = "is a FITS file, and FITS ephemerides are not read"
        raise InputError(path, cause, "Give a par file, or a Jodrell Bank table")
    text = read_text(path).replace("−", "-")
    with pint_settings(online=False):
        if looks_like_jodrell(text):
            if overrides:
                raise InputError(path, "is not a par file", "Remove par_overrides from the config")
            return parse_jodrell(path, text)
        try:
            return ParFile(Par(path, text, overrides or {}))
        except ArithmeticError:
            raise InputError(path, "has a value out of all range", "Check its exponents") from None


def require_in_field(ephemeris: Ephemeris, file: FitsFile) -> None:
    """Refuse a pulsar outside the file's cone or, if it records none, far from every photon."""
    covered, first = subspace.coverage(file), ephemeris.parts[0]
    if covered.centre and covered.radius:
        distance = separation(*covered.centre, ephemeris.position)
        if distance > covered.radius:
            raise _another_pulsar(first, f"{distance:.1f} deg from the centre of {file.path}")
    elif file.has("EVENTS", "RA", "DEC") and file.header("EVENTS")["NAXIS2"]:
        photons = events.read_events(file, ["RA", "DEC"])
        distance = separation(photons["RA"], photons["DEC"], ephemeris.position).min()
        if distance > _NEAREST_PHOTON_DEG:
            raise _another_pulsar(first, f"{distance:.1f} deg from any photon in {file.path}")


def require_at(part: Part, position: tuple[float, float], source: object) -> None:
    if (distance := separation(*position, part.position)) > _SAME_PULSAR_DEG:
        raise _another_pulsar(part, f"{distance:.1f} deg from the position in {source}")


def _another_pulsar(part: Part, where: str) -> InputError:
    name = part.model.PSR.value or "it"
    return InputError(
        part.path,
        f"is for another pulsar: {name} lies {where}",
        "Give the ephemeris of the pulsar that the photons come from",
    )
