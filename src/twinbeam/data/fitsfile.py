"""Reading FITS tables in bounded memory, with one clear message for each way that fails."""

import gzip
import shutil
import tempfile
import warnings
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
from astropy.io import fits

from twinbeam.errors import InputError, nearest

_CHUNK_ROWS = 500_000


class FitsFile:
    """A file that `open_fits` found whole."""

    def __init__(self, path: Path, plain: Path) -> None:
        self.path = path
        """The user's name for the file."""
        self.plain = plain
        """The same bytes, decompressed."""
        with fits.open(plain, lazy_load_hdus=False) as hdus:
            self.primary: fits.Header = hdus[0].header
            tables = [hdu for hdu in reversed(hdus) if isinstance(hdu, fits.BinTableHDU)]
            self._places = {hdu.name: hdus.index(hdu) for hdu in tables}
            self._headers = {hdu.name: hdu.header for hdu in tables}
            self._columns = {hdu.name: {c.name.upper(): c for c in hdu.columns} for hdu in tables}

    def has(self, table: str, column: str | None = None) -> bool:
        return table in self._columns and (not column or column.upper() in self._columns[table])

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
            present = [column.name for column in self._columns[table].values()]
            remedy = f"{nearest(name, present)}Its columns are {', '.join(present)}"
            raise InputError(self.path, f"has no column {name}", remedy)
        return self._columns[table][name.upper()]

    def chunks(self, table: str) -> Iterator[fits.FITS_rec]:
        """The rows, a part at a time. Mapping each part anew lets go of the one before."""
        for start in range(0, max(self.header(table)["NAXIS2"], 1), _CHUNK_ROWS):
            with fits.open(self.plain) as hdus:
                yield hdus[self._places[table]].data[start : start + _CHUNK_ROWS]

    def read(self, table: str, names: Iterable[str]) -> dict[str, np.ndarray]:
        """Columns in their own precision. A column of bits comes as one integer a row."""
        columns = {name: self.column(table, name) for name in names}
        parts: dict[str, list[np.ndarray]] = {name: [] for name in columns}
        for rows in self.chunks(table):
            for name, column in columns.items():
                parts[name].append(self._values(rows, column))
        return {name: np.concatenate(parts.pop(name)) for name in columns}

    def _values(self, rows: fits.FITS_rec, column: fits.Column) -> np.ndarray:
        if column.format == "32X":
            return rows.view(np.ndarray)[column.name].copy().view(">u4")[:, 0].astype(np.uint32)
        values = np.asarray(rows[column.name])
        if values.dtype.kind not in "iufb":
            raise InputError(
                self.path, f"column {column.name} does not hold numbers", "Check the column's name"
            )
        return values.astype(values.dtype.newbyteorder("="))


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


def is_whole_fits(path: Path) -> bool:
    try:
        with open_fits(path):
            return True
    except InputError:
        return False
