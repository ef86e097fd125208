"""Copying an event list with some of its photons, and their phases."""

import gzip
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
from astropy.io import fits
from numpy.typing import NDArray

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile
from twinbeam.errors import InputError
from twinbeam.files import replacing

_BLOCK = 2880


def write_phased(
    file: FitsFile,
    out: Path,
    kept: NDArray[np.bool_],
    phases: Array,
    keywords: Mapping[str, Any],
    history: Iterable[str],
) -> None:
    """Write the rows that are `kept`, with one phase each. All else is copied byte for byte.

    astropy adds a column only by holding several copies of the whole table in memory.
    """
    header = _events_header(file, phases.size)
    header.update(keywords)
    for line in history:
        header.add_history(line.encode("unicode_escape").decode())
    with fits.open(file.plain) as hdus:
        layout = hdus[file.place("EVENTS")].fileinfo()
    with replacing(out) as scratch, _writer(scratch) as stream, file.plain.open("rb") as source:
        stream.write(source.read(layout["hdrLoc"]) + header.tostring().encode())
        read = written = 0
        for rows in file.chunks("EVENTS"):
            chosen = rows.view(np.ndarray)[kept[read : read + len(rows)]]
            stream.write(_with_phases(file, chosen, phases[written : written + len(chosen)]))
            read, written = read + len(rows), written + len(chosen)
        stream.write(bytes(-written * header["NAXIS1"] % _BLOCK))
        source.seek(layout["datLoc"] + layout["datSpan"])
        stream.write(source.read())


def _writer(path: Path) -> IO[bytes] | gzip.GzipFile:
    return gzip.open(path, "wb", compresslevel=1) if path.suffix == ".gz" else path.open("wb")


def _events_header(file: FitsFile, rows: int) -> fits.Header:
    header = file.header("EVENTS").copy()
    if header.get("PCOUNT"):
        raise InputError(file.path, "has columns of varying length", "Remove those columns")
    if not file.has("EVENTS", "PULSE_PHASE"):
        number = header["TFIELDS"] = header["TFIELDS"] + 1
        header["NAXIS1"] += 8
        header.set(f"TTYPE{number}", "PULSE_PHASE", after=f"TFORM{number - 1}")
        header.set(f"TFORM{number}", "D", after=f"TTYPE{number}")
    elif (old := file.column("EVENTS", "PULSE_PHASE")).dtype.kind != "f" or old.bscale or old.bzero:
        raise InputError(file.path, "its PULSE_PHASE is not a plain float", "Remove that column")
    header["NAXIS2"] = rows
    for stale in ("CHECKSUM", "DATASUM"):
        header.remove(stale, ignore_missing=True)
    return header


def _with_phases(file: FitsFile, rows: np.ndarray, phases: Array) -> bytes:
    if file.has("EVENTS", "PULSE_PHASE"):
        column = rows[file.column("EVENTS", "PULSE_PHASE").name]
        column[:] = phases.astype(column.dtype) % 1  # Single precision can round a phase up to 1.
        return rows.tobytes()
    longer = np.empty(len(rows), [("old", rows.dtype), ("phase", ">f8")])
    longer["old"], longer["phase"] = rows, phases
    return longer.tobytes()
