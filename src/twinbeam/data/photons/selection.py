"""Choosing photons from one or more event lists, and counting what each cut removes."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
from astropy.io import fits
from numpy.typing import NDArray

from twinbeam.data.energies import EnergyColumn
from twinbeam.data.fits_file import FitsFile, open_fits
from twinbeam.data.photons import event_list, events, good_times, phase_checks, subspace
from twinbeam.data.photons.event_class import class_warnings, in_class, lat_pass
from twinbeam.data.photons.event_list import COPY, WEIGHT, Columns, EventList, read_event_list
from twinbeam.data.photons.event_phases import other_columns, phase_column
from twinbeam.data.photons.instruments import clock, is_cherenkov, is_lat, telescope
from twinbeam.data.photons.selection_notes import Observation, Remarks, SelectionRecord, shortfalls
from twinbeam.data.sky import separation
from twinbeam.errors import InputError
from twinbeam.files import replacing, sha256_of
from twinbeam.records import write_record

Position = tuple[float, float]


@dataclass(frozen=True)
class Cuts:
    """None leaves a cut out. Energy is cut later, band by band, so bands can change cheaply."""

    centre: Position | None = None
    """Of the aperture, in degrees; by default the first file's target, or its cone's centre."""
    radius: float | None = None
    tmin: float | None = None
    """MJD, as is `tmax`."""
    tmax: float | None = None
    zenith_max: float | None = None
    event_class: str | int | None = None
    gti: bool | Path | Sequence[tuple[float, float]] = True
    """Each file's own intervals, none, or its own and also those of a file or a list of MJDs."""


@dataclass(frozen=True, kw_only=True)
class Selection(SelectionRecord):
    """The record, with the photons themselves."""

    columns: Columns
    header: dict[str, Any]
    lat: bool


def select(
    paths: Sequence[Path],
    cuts: Cuts,
    weight_column: str | None = None,
    phases: bool | str = False,
    energy: EnergyColumn | None = None,
) -> Selection:
    """The photons that pass, in order of time.

    `phases` keeps the files' own and requires them. It may be the name of their column.
    """
    parts: list[Columns] = []
    headers, covered, corrected_for, notes = [], [], [], []
    removed: Counter[str] = Counter()
    remarks = Remarks()
    read, centre, simulated, unphased = 0, cuts.centre, False, []
    for path in paths:
        with open_fits(path) as file:
            found = read_event_list(
                file, energy or EnergyColumn(), phases, weight_column, bool(cuts.radius)
            )
            headers.append(_shared_keywords(file, found))
            _require_alike(paths[0], headers[0], path, headers[-1])
            covered.append(found.coverage)
            corrected_for.append(events.nominal_position(file))
            simulated |= events.is_simulated(file)
            # A Cherenkov telescope's cone is about its pointing, which lies beside its target.
            cone = None if is_cherenkov(file) else found.coverage.centre
            centre = centre or events.target_position(file) or cone
            kept = _apply(file, found, cuts, centre, removed, remarks)
            if phases and kept.size and np.isnan(found.columns["PULSE_PHASE"]).all():
                unphased.append(_no_phases(file, found, phases))
            mission, lat = telescope(file), is_lat(file)
        read += kept.size
        notes += found.notes
        part = {name: found.columns.pop(name)[kept] for name in list(found.columns)}
        parts.append(part | {COPY: event_list.copy_numbers(part, lat, path, remarks)})
    if len(unphased) == len(paths):
        raise unphased[0]
    if phases and len(parts) > 1:
        harmonics = [phase_checks.amplitudes(p["PULSE_PHASE"], p.get(WEIGHT)) for p in parts]
        for path, words in phase_checks.other_zeros(paths, harmonics):
            remarks.add(path, words)

    names = [name for name in parts[0] if all(name in part for part in parts)]
    columns = {name: np.concatenate([part.pop(name) for part in parts]) for name in names}
    order = event_list.first_of_each(columns, dated=not headers[0][events.UNDATED_KEYWORD])
    removed["repeated"] = columns["TIME"].size - order.size
    if not order.size:
        raise _none_left(paths, read, removed, remarks)
    warnings = list(remarks)
    if removed["repeated"] >= order.size:
        warnings.append(
            f"{removed['repeated']} of {columns['TIME'].size} photons repeat the time and energy"
            " of another, and count once"
        )
    columns = {name: columns.pop(name)[order] for name in names if name != COPY}
    warnings += shortfalls(paths, covered, columns, centre, cuts.radius, cuts.zenith_max)
    header = {key: value for key, value in headers[0].items() if value is not None}
    in_all = subspace.merged(covered, subspace.Coverage(centre, cuts.radius, None, cuts.zenith_max))
    header |= subspace.keywords(in_all)
    if header["TIMEREF"] != "LOCAL" and (places := list(filter(None, corrected_for))):
        # The one furthest from the pulsar gives the largest error in the times.
        worst = max(places, key=lambda place: separation(place[0], place[1], centre or places[0]))
        header["RA_NOM"], header["DEC_NOM"] = worst
    header["TELESCOP"] = mission or ("" if lat else "UNKNOWN")
    header[events.SIMULATED_KEYWORD] = simulated
    header[events.WEIGHT_KEYWORD] = WEIGHT if weight_column else ""
    files = [{"name": path.name, "sha256": sha256_of(path)} for path in paths]
    notes = list(dict.fromkeys(notes))
    aperture = centre if cuts.radius else None
    span = None if header[events.UNDATED_KEYWORD] else events.to_mjd(columns["TIME"][[0, -1]])
    observation = Observation(
        telescope="Fermi-LAT" if lat and mission else mission,
        mjd=None if span is None else (float(span[0]), float(span[1])),
        centre=in_all.centre,
        radius_deg=in_all.radius,
        zenith_max_deg=in_all.zenith_max,
        event_class=cuts.event_class,
    )
    record = files, read, dict(removed), order.size, warnings, notes, aperture, observation
    return Selection(*record, columns=columns, header=header, lat=lat)


def _none_left(
    paths: Sequence[Path], read: int, removed: Counter[str], remarks: Remarks
) -> InputError:
    counts = [f"{cut} removed {count}" for cut, count in removed.items() if count]
    return InputError(
        ", ".join(map(str, paths)),
        "; ".join([", ".join([f"no photon is left: {read} read", *counts]), *remarks]),
        "Loosen the cuts, and check that these are the pulsar's files",
    )


def _shared_keywords(file: FitsFile, found: EventList) -> dict[str, Any]:
    """What files must agree on to be merged."""
    reference, system = clock(file)
    keywords = {"TIMEREF": reference, "TIMESYS": system, "LAT_PASS": lat_pass(file)}
    return keywords | {events.UNDATED_KEYWORD: not found.dated}


def _require_alike(first: Path, wanted: dict[str, Any], path: Path, found: dict[str, Any]) -> None:
    for key, value in wanted.items():
        if value != found[key] and None not in (value, found[key]):
            cause = f"has {key} = {found[key]!r}, where {first} has {value!r}"
            raise InputError(
                path,
                f"has dates, or {first} has, but not both" if isinstance(value, bool) else cause,
                "Give files of one pass, whose times were corrected alike",
            )


def _no_phases(file: FitsFile, found: EventList, phases: bool | str) -> InputError:
    used = phase_column(file, phases if isinstance(phases, str) else None)
    remedy = f"Give the pulsar an ephemeris{other_columns(file, used)}"
    return InputError(file.path, f"has no phases: {found.no_phase}", remedy)


def _apply(
    file: FitsFile,
    found: EventList,
    cuts: Cuts,
    centre: Position | None,
    removed: Counter[str],
    remarks: Remarks,
) -> NDArray[np.bool_]:
    """Which photons pass. Whatever a cut that nobody asked for removes gets a remark."""
    kept = np.ones(found.columns["TIME"].size, bool)
    for words in found.warnings + (class_warnings(file) if cuts.event_class is not None else []):
        remarks.add(file.path, words)
    for cut, passes, reason in _tests(file, found, cuts, centre):
        count = int((kept & ~passes).sum())
        removed[cut] += count
        if count and reason:
            remarks.dropped(file.path, count, int(kept.sum()), reason)
        kept &= passes
    return kept


def _tests(
    file: FitsFile, found: EventList, cuts: Cuts, centre: Position | None
) -> Iterator[tuple[str, NDArray[np.bool_], str | None]]:
    """Each cut's name, the photons that pass, and for a default cut what the others are."""
    columns, seconds = found.columns, found.columns["TIME"]
    if not found.dated and (cuts.tmin or cuts.tmax or not isinstance(cuts.gti, bool)):
        cause = "has no TIME, or does not say when its times start"
        raise InputError(file.path, cause, "Remove tmin, tmax and gti")
    if cuts.event_class is not None:
        yield "event_class", in_class(file, cuts.event_class), None
    if cuts.tmin is not None or cuts.tmax is not None:
        limits = events.to_seconds(np.array([cuts.tmin or 0, cuts.tmax or math.inf]))
        yield "time_range", (seconds >= limits[0]) & (seconds < limits[1]), None
    if cuts.gti is not False and found.dated and file.has("GTI"):
        reason = (
            "the file's own GTI table contradicts them. Merged files often keep the table of their"
            " first part: if so, set `gti: false`"
        )
        intervals = good_times.own_intervals(file)
        inside = good_times.within(seconds, intervals)
        yield "gti", inside, None if good_times.are_strays(seconds, inside, intervals) else reason
    if isinstance(cuts.gti, Path):
        yield "gti", good_times.within(seconds, good_times.intervals_for(file, cuts.gti)), None
    elif not isinstance(cuts.gti, bool):
        yield "gti", good_times.within(seconds, events.to_seconds(np.array(cuts.gti))), None
    if cuts.zenith_max is not None:
        file.column("EVENTS", "ZENITH_ANGLE")
        yield "zenith_angle", columns["ZENITH_ANGLE"] <= cuts.zenith_max, None
    if cuts.radius is not None:
        if centre is None:
            raise InputError(
                file.path,
                "; ".join(["does not say where its centre is", *found.warnings]),
                "Give the photons a position, or an ephemeris, in the config",
            )
        yield "aperture", separation(columns["RA"], columns["DEC"], centre) <= cuts.radius, None
    for cut, name, reason in (
        ("no_energy", "ENERGY", "they have no energy above zero"),
        ("no_phase", "PULSE_PHASE", f"they have no phase ({found.no_phase})"),
    ):
        if name in columns and (absent := np.isnan(columns[name])).any():
            yield cut, ~absent, reason


def write_selection(selection: Selection, photons: Path, record: Path) -> None:
    """Write the photons as a slim FT1 file, and the counts as JSON."""
    formats = {name: "E" if v.dtype == np.float32 else "D" for name, v in selection.columns.items()}
    table = fits.BinTableHDU.from_columns(
        [
            fits.Column(name, formats[name], "MeV" if name == "ENERGY" else None, array=values)
            for name, values in selection.columns.items()
        ],
        name="EVENTS",
    )
    table.header.update(selection.header)
    table.header.update(MJDREFI=events.EPOCH_DAY, MJDREFF=events.EPOCH_SECONDS / events.DAY)
    with replacing(photons) as scratch:
        table.writeto(scratch)
    stored = {field.name: getattr(selection, field.name) for field in fields(SelectionRecord)}
    write_record(SelectionRecord(**stored), record)
