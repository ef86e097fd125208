"""Reading FITS tables in bounded memory, with one clear message for each way that fails."""

import gzip
import shutil
import tempfile
import warnings
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from astropy.io import fits

from twinbeam.errors import InputError, nearest

_CHUNK_ROWS = 500_000
_OF_EVENTS = {"TIME", "PULSE_PHASE", "PHASE"}


class FitsFile:
    """A file that `open_fits` found whole."""

    def __init__(self, path: Path, plain: Path) -> None:
        self.path = path
        """The user's name for the file."""
        self.plain = plain
        """The same bytes, decompressed."""
        with fits.open(plain, lazy_load_hdus=False) as hdus:
            self.primary: fits.Header = hdus[0].header
            tables = [hdu for hdu in hdus if isinstance(hdu, fits.BinTableHDU)]
            named = dict(zip(_names(tables), tables, strict=True))
            self._places = {name: hdus.index(hdu) for name, hdu in named.items()}
            self._headers = {name: hdu.header for name, hdu in named.items()}
            self._columns = {
                name: {c.name.upper(): c for c in hdu.columns} for name, hdu in named.items()
            }

    def like(self, table: str) -> list[str]:
        """The names of all tables of this name or kind: GTI, GTI,2 and so on."""
        return [name for name in self._headers if name.partition(",")[0] == table]

    def place(self, table: str) -> int:
        """The number of the table's HDU."""
        self.header(table)
        return self._places[table]

    def has(self, table: str, *columns: str) -> bool:
        return table in self._columns and all(c.upper() in self._columns[table] for c in columns)

    def tables(self) -> dict[str, list[str]]:
        """The columns of each."""
        return {name: [c.name for c in own.values()] for name, own in self._columns.items()}

    def header(self, table: str) -> fits.Header:
        if not self.has(table):
            raise InputError(
                self.path, f"has no {table} table", "Check that it is the right kind of file"
            )
        return self._headers[table]

    def column(self, table: str, name: str) -> fits.Column:
        self.header(table)
        if not self.has(table, name):
            present = self.tables()[table]
            remedy = f"{nearest(name, present)}Its columns are {', '.join(present)}"
            raise InputError(self.path, f"has no column {name}", remedy)
        return self._columns[table][name.upper()]

    def chunks(self, table: str) -> Iterator[fits.FITS_rec]:
        """The rows, a part at a time. Mapping each part anew lets go of the one before."""
        for start in range(0, max(self.header(table)["NAXIS2"], 1), _CHUNK_ROWS):
            with fits.open(self.plain) as hdus:
                yield hdus[self._places[table]].data[start : start + _CHUNK_ROWS]

    def read(self, table: str, names: Iterable[str], step: int = 1) -> dict[str, np.ndarray]:
        """Columns in their own precision, from all rows or from one in every `step`."""
        columns = {name: self.column(table, name) for name in names}
        if not columns:
            return {}
        parts: dict[str, list[np.ndarray]] = {name: [] for name in columns}
        for rows in self.chunks(table):
            for name, column in columns.items():
                parts[name].append(self._values(rows[::step], column))
        return {name: np.concatenate(parts.pop(name)) for name in columns}

    def floats(self, table: str, name: str) -> np.ndarray:
        """One number a row, and NaN where an integer column has its null value."""
        values, column = self.read(table, [name])[name], self.column(table, name)
        if values.size != len(values):
            raise InputError(self.path, f"{name} has several values a row", "Name another column")
        values = values.ravel() if values.dtype.kind == "f" else values.ravel().astype(float)
        if isinstance(column.null, int):
            values[values == column.null * (column.bscale or 1) + (column.bzero or 0)] = np.nan
        return values

    def _values(self, rows: fits.FITS_rec, column: fits.Column) -> np.ndarray:
        values = np.asarray(rows[column.name])
        if values.dtype.kind not in "iufb":
            raise InputError(
                self.path, f"column {column.name} does not hold numbers", "Check the column's name"
            )
        return values.astype(values.dtype.newbyteorder("="))


def _names(tables: list[fits.BinTableHDU]) -> list[str]:
    """Missions name their events and good times in many ways, and may have several of each."""
    names, seen = [], Counter[str]()
    has_events = any(hdu.name == "EVENTS" for hdu in tables)
    timed = [hdu for hdu in tables if _OF_EVENTS & {name.upper() for name in hdu.columns.names}]
    for hdu in tables:
        name, kind = hdu.name, str(hdu.header.get("HDUCLAS1", "")).upper()
        alone = timed == [hdu] and all("GTI" in t.name.upper() for t in tables if t is not hdu)
        if not has_events and (alone or "EVENT" in (kind[:5], name.upper()[:5])):
            name = "EVENTS"
        elif name.upper() == "GTI" or name.startswith("STDGTI"):
            name = "GTI"
        seen[name] += 1
        names.append(f"{name},{seen[name]}" if seen[name] > 1 else name)
    return names


def keyword(file: FitsFile, table: str, name: str) -> Any:
    """A keyword of the table, or else of the whole file; None if neither has it."""
    return file.header(table).get(name, file.primary.get(name))


def word(file: FitsFile, table: str, name: str) -> str:
    """A keyword in capitals; empty if it is missing."""
    return str(keyword(file, table, name) or "").strip().upper()


@contextmanager
def open_fits(path: Path) -> Iterator[FitsFile]:
    """Open a plain or gzipped file, for reading only."""
    if not path.is_file():
        raise InputError(path, "no such file", "Check the path")
    with ExitStack() as stack:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("error", message="(?s).*(truncated|validating header)")
                file = FitsFile(path, _decompressed(path, stack))
        except (OSError, EOFError, KeyError, TypeError, ValueError, Warning, zlib.error) as error:
            if getattr(error, "strerror", None):
                remedy = "Check its permissions, and the free space in TMPDIR if it is gzipped"
                raise InputError(path, f"cannot be read ({error})", remedy) from None
            raise InputError(
                path, "is cut short, damaged or not a FITS file", "Fetch or copy it again"
            ) from None
        yield file


def _decompressed(path: Path, stack: ExitStack) -> Path:
    """astropy would hold all of a gzipped table in memory, and unpack it again at every seek."""
    with path.open("rb") as stream:
        if stream.read(2) != b"\x1f\x8b":
            return path
    copy = stack.enter_context(tempfile.NamedTemporaryFile(prefix="twinbeam-", suffix=".fits"))  # noqa: SIM115
    with gzip.open(path) as packed:
        shutil.copyfileobj(packed, copy, 1 << 20)
    copy.flush()
    return Path(copy.name)


def looks_like_fits(path: Path) -> bool:
    with suppress(OSError, EOFError, zlib.error), path.open("rb") as stream:
        packed = stream.peek(2).startswith(b"\x1f\x8b")
        return (gzip.GzipFile(fileobj=stream) if packed else stream).read(9) == b"SIMPLE  ="
    return False
