"""Reading text as people save it, and writing files that are either whole or absent."""

import codecs
import hashlib
import json
import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from twinbeam.errors import InputError

ODD_SPACES = "\u00a0\u2007\u2009\u202f"
"""No-break and thin spaces, which come with text that is copied from a page or a PDF."""


def plain_spaces(text: str) -> str:
    return text.translate(dict.fromkeys(map(ord, ODD_SPACES), " "))


def read_text(path: Path, most_bytes: int = 500_000_000) -> str:
    """Decode UTF-8, or UTF-16 that has a byte-order mark, and make all line ends alike."""
    try:
        with path.open("rb") as stream:
            raw = stream.read(min(path.stat().st_size or most_bytes, most_bytes) + 1)
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror})", "Check the path") from None
    if len(raw) > most_bytes:
        cause = f"is larger than the {most_bytes // 10**6} MB that such a file may have"
        raise InputError(path, cause, "Check that it is the right file")
    utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(path, "is not UTF-8 text", "Save it as a plain text file in UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def band_name(path: Path) -> str:
    """Of the band in a file that does not record one."""
    return Path(path.name.removesuffix(".gz")).stem.removeprefix("phaseogram_")


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def read_json(path: Path, newest_version: int) -> dict[str, Any]:
    """Read one of twinbeam's JSON files."""
    text = read_text(path)
    try:
        content = json.loads(text, parse_constant=int)  # It refuses NaN and Infinity.
    except ValueError as error:
        raise InputError(path, f"is not JSON ({error})", "Make the file again") from None
    if not isinstance(content, dict):
        raise InputError(path, "is not a twinbeam result", "Check the path")
    check_version(path, content.get("format_version"), newest_version)
    return content


@contextmanager
def reading_json(path: Path, newest_version: int) -> Iterator[dict[str, Any]]:
    """The same, with one message if the block misses a key or meets a wrong kind of value."""
    content = read_json(path, newest_version)
    try:
        yield content
    except InputError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(path, f"is not whole ({error!r})", "Make the file again") from None


def check_version(path: object, version: object, newest: int) -> None:
    if not isinstance(version, int):
        raise InputError(path, "has no format_version", "Give a file that twinbeam wrote")
    if version > newest:
        raise InputError(
            path,
            f"has format version {version}, and this twinbeam reads up to {newest}",
            "Upgrade twinbeam",
        )


def check_writable(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse at once a result that would replace an input, or fail after minutes of work."""
    if any(path.resolve() == other.resolve() for other in inputs):
        raise InputError(path, "is one of the input files", "Give the result another path")
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if path.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(path, "cannot be written", "Name a file in a folder that you can write to")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Make the folder for `path`, and give one message if the block cannot write there."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise InputError(
            path,
            f"cannot be written ({error.strerror or error})",
            "Check the folder, its permissions and the free space, and run it again",
        ) from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a scratch path, which takes the place of `path` only if the block succeeds."""
    scratch = path.with_name(f".{uuid.uuid4().hex[:12]}.part{path.suffix}")
    with writing(path):
        try:
            yield scratch
            os.replace(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def write_json(path: Path, content: dict[str, Any]) -> None:
    write_text(path, json.dumps(content, indent=1, allow_nan=False) + "\n")
