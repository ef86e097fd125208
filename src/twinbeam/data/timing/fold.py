"""Giving each photon of an FT1 file its pulse phase."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import erfa
import numpy as np
import pint
from numpy.typing import NDArray

from twinbeam import __version__
from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile, open_fits
from twinbeam.data.photons import events
from twinbeam.data.photons.phase_checks import phase_cuts
from twinbeam.data.photons.phased_file import write_phased
from twinbeam.data.sky import separation
from twinbeam.data.timing import references, spacecraft
from twinbeam.data.timing.ephemeris import Continuity, Ephemeris
from twinbeam.data.timing.jodrell import Jodrell
from twinbeam.data.timing.part import Part
from twinbeam.data.timing.pint_model import describe
from twinbeam.data.timing.reader import require_in_field
from twinbeam.data.timing.record import NEAR_DEG, Folding, Method
from twinbeam.data.timing.timer import Arrivals, Timer
from twinbeam.errors import InputError
from twinbeam.files import sha256_of

_AGREEMENT = 1e-6
"""Seconds. Further from PINT than this on any sampled photon, the fast path is given up."""
_CHUNK = 100_000
_ASTRONOMICAL_UNIT, _ORBIT = 499.0, 0.023  # light-seconds
_HARMLESS_SHIFT = 0.002  # turns


@dataclass(frozen=True)
class Options:
    sources: references.Sources
    spacecraft: Sequence[Path] = ()
    method: Method = "fast"
    weight_column: str | None = None
    """For the H-test."""
    bins: int | None = None
    """The finest binning intended, if timing errors are to be judged against it here."""


def fold_file(path: Path, ephemeris: Ephemeris, out: Path, options: Options) -> Folding:
    """Write the photons that the ephemeris covers, in their order, with PULSE_PHASE."""
    with open_fits(path) as file:
        weights = events.read_weights(file, options.weight_column)
        kept, phases, record = fold(file, ephemeris, options)
        near = None
        if file.has("EVENTS", "RA", "DEC"):
            sky = events.read_events(file, ["RA", "DEC"])
            near = separation(sky["RA"], sky["DEC"], ephemeris.position)[kept] <= NEAR_DEG
        seconds = events.read_events(file, ["TIME"])["TIME"][kept]
        record.test_pulsation(seconds, phases, None if weights is None else weights[kept], near)
        record.warnings += record.blurs(options.bins or 0) + phase_cuts(phases)
        keywords = {
            "FOLDKERN": (record.kernel, "planetary kernel used for PULSE_PHASE"),
            "FOLDCLK": (record.clock, "clock used for PULSE_PHASE"),
            "FOLDDROP": (record.read - record.kept, "photons outside the ephemeris or FT2 file"),
            "HTEST": (record.h_test, "H-test of all photons"),
        }
        history = [
            f"PULSE_PHASE by twinbeam {__version__} from {record.ephemeris}: {record}",
            f"SHA-256 {record.ephemeris_sha256}",
            *record.substitutions,
            *record.warnings,
        ]
        write_phased(file, out, kept, phases, keywords, history)
    return record


def fold(
    file: FitsFile, ephemeris: Ephemeris, options: Options
) -> tuple[NDArray[np.bool_], Array, Folding]:
    """Which photons can be folded, their phases, and the record of it."""
    place = events.place(file)
    require_in_field(ephemeris, file)
    # Each reading goes through the whole file, so the angles come with the times.
    recover = place == "spacecraft" and not options.spacecraft
    wanted = [name for name in events.ANGLES if recover and file.has("EVENTS", name)]
    angles = events.read_events(file, ["TIME", *wanted])
    seconds = angles.pop("TIME")
    if not seconds.size:
        raise InputError(file.path, "holds no photons", "Check the selection that made it")
    record = Folding(options.method, seconds.size, events.is_simulated(file), times_at=place)
    record.warnings += ephemeris.warnings
    paths = [part.path for part in ephemeris.parts]
    record.ephemeris = ", ".join(path.name for path in paths)
    record.ephemeris_sha256 = ", ".join(map(sha256_of, paths))
    record.radio_at_zero = all(isinstance(part, Jodrell) for part in ephemeris.parts)

    kept = ephemeris.assign(seconds) >= 0
    _count_dropped(record, "ephemeris", kept, seconds, ", ".join(map(str, paths)), ephemeris.span)
    positions = None
    if place == "spacecraft":
        positions = _locate(file, seconds, angles, kept, options.spacecraft, record)
    elif options.spacecraft:
        record.warnings.append(f"the times are already at the {place}, so the FT2 file is not used")
    del angles

    with references.using(options.sources):
        phases = _fold_parts(ephemeris, Arrivals(seconds[kept], place, positions), options, record)
    _note_timing_error(file, ephemeris, seconds[kept], record)
    record.pint_version = pint.__version__
    return kept, phases % 1, record


def _count_dropped(
    record: Folding,
    what: str,
    kept: NDArray[np.bool_],
    seconds: Array,
    source: object,
    span: tuple[float, float],
) -> None:
    """Note the photons that `kept` has lost since the last call; refuse to lose them all."""
    if not kept.any():
        first, last = events.to_mjd(seconds.min()), events.to_mjd(seconds.max())
        raise InputError(
            source,
            f"covers no photon: it runs from MJD {span[0]:.1f} to {span[1]:.1f}, perhaps with"
            f" gaps, and the photons from {first:.1f} to {last:.1f}",
            f"Give an {what} for those dates",
        )
    count = record.kept - int(kept.sum())
    record.dropped["outside_" + what.split()[0].lower()] = count
    if count:
        record.warnings.append(f"{count} of {record.read} photons lie outside the {what}: dropped")


def _locate(
    file: FitsFile,
    seconds: Array,
    angles: dict[str, np.ndarray],
    kept: NDArray[np.bool_],
    paths: Sequence[Path],
    record: Folding,
) -> Array:
    """The spacecraft's position at each kept photon. Those outside the FT2 files leave `kept`."""
    record.spacecraft_position = "ft2" if paths else "photons"
    if paths:
        orbit = spacecraft.Orbit(paths)
        record.spacecraft_files = [{"name": path.name, "sha256": sha256_of(path)} for path in paths]
        kept &= orbit.covers(seconds)
        span = events.to_mjd(orbit.starts[0]), events.to_mjd(orbit.stops[-1])
        _count_dropped(record, "FT2 file", kept, seconds, ", ".join(map(str, paths)), span)
    elif missing := [name for name in events.ANGLES if name not in angles]:
        raise InputError(
            file.path,
            f"has no column {missing[0]}, which places the spacecraft when no FT2 file does",
            "Give the spacecraft (FT2) file",
        )
    rows = np.flatnonzero(kept)
    positions = np.empty((rows.size, 3))
    for start in range(0, rows.size, _CHUNK):
        some = rows[start : start + _CHUNK]
        positions[start : start + _CHUNK] = (
            orbit.positions(seconds[some])
            if paths
            else spacecraft.recover_positions({name: v[some] for name, v in angles.items()})
        )
    return positions


def _note_timing_error(
    file: FitsFile, ephemeris: Ephemeris, seconds: Array, record: Folding
) -> None:
    error, cause = 0.0, None
    record.frequency_hz = float(ephemeris.parts[0].model.F0.value)
    if record.spacecraft_position == "photons":
        error, cause = spacecraft.RECOVERY_ERROR, "without an FT2 file"
    elif record.times_at != "spacecraft" and (nominal := events.nominal_position(file)):
        offset = float(separation(*nominal, ephemeris.position))
        error = _ORBIT * float(np.radians(offset))
        cause = f"having been corrected for a position {3600 * offset:.3g} arcsec from the pulsar's"
        if record.times_at == "barycentre":
            # Only the part that changes over the observation blurs the pulse.
            delays = _wrong_delays(seconds, nominal, ephemeris.position)
            error, turns = error + np.ptp(delays) / 2, abs(delays.mean()) * record.frequency_hz
            if turns > _HARMLESS_SHIFT:
                record.warnings.append(f"{cause}, all phases are shifted by {turns:.3f} turns")
    record.timing_error_us, record.timing_error_cause = float(1e6 * error), cause


def _wrong_delays(seconds: Array, used: tuple[float, float], right: tuple[float, float]) -> Array:
    """The error in the light-travel time to the barycentre, at a sample of the photons."""
    days = events.to_mjd(seconds[:: seconds.size // 2000 + 1])
    earth = erfa.epv00(erfa.DJM0, days)[1]["p"] * _ASTRONOMICAL_UNIT
    return np.asarray(earth @ (erfa.s2c(*np.radians(used)) - erfa.s2c(*np.radians(right))))


def _fold_parts(
    ephemeris: Ephemeris, arrivals: Arrivals, options: Options, record: Folding
) -> Array:
    assigned, phases = ephemeris.assign(arrivals.seconds), np.empty(arrivals.seconds.size)
    continuity = Continuity(ephemeris.parts)
    kernels, clocks, substitutions = [], [], []
    for number, part in enumerate(ephemeris.parts):
        if not (mine := assigned == number).any():
            continue
        rows = slice(None) if mine.all() else mine
        record.warnings += ephemeris.named(part, part.cautions(arrivals.seconds[rows]))
        timer = Timer(part.model, options.sources)
        phases[rows] = _phases(part, timer, arrivals[rows], record)
        record.warnings += continuity.check(number, partial(_exact, part, timer))
        kernels.append(timer.kernel)
        clocks.append(f"TT({timer.bipm})" if timer.bipm else references.PLAIN_CLOCK)
        substitutions += timer.substitutions
    record.kernel, record.clock = (", ".join(dict.fromkeys(used)) for used in (kernels, clocks))
    record.substitutions = list(dict.fromkeys(substitutions))
    return phases


def _phases(part: Part, timer: Timer, arrivals: Arrivals, record: Folding) -> Array:
    if record.method == "fast":
        sample = part.sample(arrivals.seconds)
        exact = _exact(part, timer, arrivals[sample])
        try:
            phases = part.fast_phases(timer, arrivals)
        except Exception as error:  # It leans on PINT's insides, which can fail in any way.
            trouble = f"cannot evaluate this model ({describe(error)})"
        else:
            miss = np.abs((phases[sample] - exact + 0.5) % 1 - 0.5).max() / timer.model.F0.value
            if miss < _AGREEMENT and np.isfinite(phases).all():
                record.check_us = max(float(1e6 * miss), record.check_us or 0)
                return phases
            trouble = f"differs from PINT by {1e6 * miss:.1f} us"
        record.method = "pint"
        record.warnings.append(f"the fast path {trouble}, so PINT folded every photon")
    return _exact(part, timer, arrivals)


def _exact(part: Part, timer: Timer, arrivals: Arrivals) -> Array:
    try:
        phases = part.exact_phases(timer, arrivals)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # PINT raises a dozen kinds, built-in ones among them.
        cause = f"PINT cannot evaluate {part.lines_behind(error)}: {describe(error)}"
        raise InputError(part.path, cause, "Check those values, and the photons' times") from None
    if not np.isfinite(phases).all():
        raise InputError(part.path, "gives phases that are not numbers", "Check its values")
    return phases
