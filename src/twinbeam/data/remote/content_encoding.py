"""Undoing the compression that a server applied for the journey: HTTP's Content-Encoding."""

import gzip
import shutil
import zlib
from io import BufferedReader
from pathlib import Path

import urllib3

_GZIP_MAGIC = b"\x1f\x8b"


class CodingError(Exception):
    """The message is the cause, in a few words."""


def decode(path: Path, header: str, is_gzip: bool) -> None:
    """Turn the body of an answer into the file that was asked for, in place.

    Some servers label a stored .gz file as gzip-encoded, and others compress it again. So a file
    that `is_gzip` keeps its last layer. A word in the header that is no coding is passed over.
    """
    for coding in reversed(header.lower().replace(" ", "").split(",")):
        decoded = path.with_name(path.name + ".decoded")
        try:
            with path.open("rb") as sent:
                if (reader := _reader(sent, coding, is_gzip)) is None:
                    continue
                with decoded.open("wb") as stream:
                    shutil.copyfileobj(reader, stream)
            decoded.replace(path)
        except (EOFError, gzip.BadGzipFile, zlib.error, urllib3.exceptions.DecodeError) as error:
            raise CodingError(f"its {coding} encoding is cut short or damaged") from error
        finally:
            decoded.unlink(missing_ok=True)


def _reader(
    sent: BufferedReader, coding: str, is_gzip: bool
) -> gzip.GzipFile | urllib3.HTTPResponse | None:
    """None if there is nothing to undo."""
    if coding in ("gzip", "x-gzip"):
        # Unlike urllib3's decoder, this one notices a stream that is cut short.
        reader = gzip.GzipFile(fileobj=sent)
        if not sent.peek().startswith(_GZIP_MAGIC):  # A proxy has decoded it, and left the header.
            return None
        return None if is_gzip and not reader.peek(2).startswith(_GZIP_MAGIC) else reader
    if coding in urllib3.HTTPResponse.CONTENT_DECODERS:
        return urllib3.HTTPResponse(sent, {"Content-Encoding": coding}, preload_content=False)
    if coding in ("br", "zstd", "compress"):
        raise CodingError(f"the server sent it in the encoding {coding}, which was not asked for")
    return None
