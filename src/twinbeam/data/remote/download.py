"""An HTTP download that survives cut connections, busy servers and being killed."""

import gzip
import json
import re
import shutil
import sys
import zlib
from io import BufferedReader
from pathlib import Path
from urllib.parse import urlsplit

import requests
import tenacity
from tqdm import tqdm
from urllib3 import HTTPResponse, exceptions
from urllib3.util import Retry

TIMEOUTS = (10.0, 60.0)
"""Seconds to wait for a connection, and for each further piece of the answer."""
FIRST_PAUSE = 0.5
"""Seconds before the first retry. Each further one in a row waits twice as long."""
_LONGEST_PAUSE = 600.0
_GZIP_MAGIC = b"\x1f\x8b"
_BUSY_STATUS = {408, 425, 429, 502, 503, 504}
_TRANSIENT_STATUS = {*_BUSY_STATUS, 500}
_BROKEN = (
    requests.ConnectionError,
    requests.Timeout,
    requests.exceptions.ChunkedEncodingError,
    exceptions.ProtocolError,
    exceptions.ReadTimeoutError,
)


class DownloadError(Exception):
    """The message is the cause, in a few words."""


class _TransientError(DownloadError):
    """A failure that may not happen again."""

    def __init__(self, cause: str, pause: float = 0.0) -> None:
        super().__init__(cause)
        self.pause = pause


def download(url: str, part: Path, attempts: int = 5) -> None:
    """Complete the file `part`, going on from what an earlier call left in it.

    It gives up after `attempts` failures in a row that got no further than those before them.
    """
    furthest = failures = 0

    def count_failure(_state: tenacity.RetryCallState) -> None:
        nonlocal furthest, failures
        failures = 1 if _size(part) > furthest else failures + 1
        furthest = max(furthest, _size(part))

    def pause(state: tenacity.RetryCallState) -> float:
        asked = getattr(state.outcome and state.outcome.exception(), "pause", 0.0)
        return min(max(asked, FIRST_PAUSE * 2.0 ** (failures - 1)), _LONGEST_PAUSE)

    tenacity.Retrying(
        retry=tenacity.retry_if_exception_type(_TransientError),
        after=count_failure,
        stop=lambda _state: failures >= attempts,
        wait=pause,
        reraise=True,
    )(_attempt, url, part)


def discard(part: Path) -> None:
    """Make the next download start from the first byte."""
    _version_file(part).unlink(missing_ok=True)
    part.unlink(missing_ok=True)


def _size(part: Path) -> int:
    return part.stat().st_size if part.is_file() else 0


def _version_file(part: Path) -> Path:
    return part.with_name(part.name + ".version")


def _attempt(url: str, part: Path) -> None:
    """Until it is whole, the part holds the bytes as they were sent, for a Range counts those."""
    start = _size(part) if _version_file(part).is_file() else 0
    try:
        answer = _ask(url, start)
        if (
            start
            and answer.status_code not in (200, *_BUSY_STATUS)
            and not _continues(answer, part)
        ):
            answer.close()
            answer = _ask(url, start := 0)
        with answer:
            _receive(answer, part, start)
    except (requests.exceptions.SSLError, exceptions.SSLError) as error:
        raise _TransientError("the secure connection failed") from error
    except _BROKEN as error:
        raise _TransientError("no connection, or it broke off") from error
    except requests.RequestException as error:
        raise DownloadError(f"not a usable address: {type(error).__name__}") from error

    _version_file(part).unlink()
    is_gzip = any(re.search(r"(?i)\.t?gz$", name) for name in (part.stem, urlsplit(url).path))
    try:
        _decode(part, answer.headers.get("Content-Encoding", ""), is_gzip)
    except _TransientError:
        discard(part)
        raise


def _ask(url: str, start: int) -> requests.Response:
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={start}-"} if start else {})
    return requests.get(url, headers=headers, stream=True, timeout=TIMEOUTS)


def _extent(answer: requests.Response) -> tuple[int, int | None]:
    """The answer's first byte, and the length of the whole if the server gives it."""
    if piece := re.fullmatch(r"bytes (\d+)-\d+/(\d+)", answer.headers.get("Content-Range", "")):
        return int(piece[1]), int(piece[2])
    length = answer.headers.get("Content-Length", "")
    return 0, int(length) if length.isdecimal() else None


def _version(answer: requests.Response) -> bytes:
    marks = map(answer.headers.get, ("ETag", "Last-Modified", "Content-Encoding"))
    return json.dumps([_extent(answer)[1], *marks]).encode()


def _continues(answer: requests.Response, part: Path) -> bool:
    return (
        answer.status_code == 206
        and _extent(answer)[0] == _size(part)
        and _version(answer) == _version_file(part).read_bytes()
    )


def _receive(answer: requests.Response, part: Path, start: int) -> None:
    status, total = answer.status_code, _extent(answer)[1]
    if status in _TRANSIENT_STATUS:
        raise _TransientError(f"HTTP status {status}", _retry_after(answer))
    if status == 200:  # Also the answer of a server that ignores Range.
        start = 0
        part.write_bytes(b"")
        _version_file(part).write_bytes(_version(answer))
    elif not start:
        raise DownloadError(f"HTTP status {status}")

    # A job's own stderr is its log, and the bar is for the person who waits.
    screen = sys.__stderr__ or sys.stderr
    bar = tqdm(
        desc=part.stem.lstrip("."),
        total=total,
        initial=start,
        unit="B",
        unit_scale=True,
        file=screen,
        mininterval=0.2 if screen.isatty() else 15,
    )
    with bar, part.open("ab") as stream:
        for block in answer.raw.stream(1 << 16, decode_content=False):
            bar.update(stream.write(block))
    if total is not None and _size(part) != total:
        raise _TransientError("the server sent only a part")


def _retry_after(answer: requests.Response) -> float:
    try:
        return Retry().parse_retry_after(answer.headers.get("Retry-After", "0"))
    except exceptions.InvalidHeader:
        return 0.0


def _decode(path: Path, header: str, is_gzip: bool) -> None:
    """Undo, in place, the Content-Encoding that a server applied for the journey.

    Some servers label a stored .gz file as gzip-encoded, and others compress it again. So a file
    that `is_gzip` keeps its last layer. A word in the header that is no coding is passed over.
    """
    for coding in reversed(header.lower().replace(" ", "").split(",")):
        decoded = path.with_name(path.name + ".decoded")
        try:
            with path.open("rb") as sent:
                if (reader := _decoder(sent, coding, is_gzip)) is None:
                    continue
                with decoded.open("wb") as stream:
                    shutil.copyfileobj(reader, stream)
            decoded.replace(path)
        except (EOFError, gzip.BadGzipFile, zlib.error, exceptions.DecodeError) as error:
            raise _TransientError(f"its {coding} encoding is cut short or damaged") from error
        finally:
            decoded.unlink(missing_ok=True)


def _decoder(
    sent: BufferedReader, coding: str, is_gzip: bool
) -> gzip.GzipFile | HTTPResponse | None:
    """None if there is nothing to undo."""
    if coding in ("gzip", "x-gzip"):
        # Unlike urllib3's decoder, this one notices a stream that is cut short.
        reader = gzip.GzipFile(fileobj=sent)
        if not sent.peek().startswith(_GZIP_MAGIC):  # A proxy has decoded it, and left the header.
            return None
        return None if is_gzip and not reader.peek(2).startswith(_GZIP_MAGIC) else reader
    if coding in HTTPResponse.CONTENT_DECODERS:
        return HTTPResponse(sent, {"Content-Encoding": coding}, preload_content=False)
    if coding in ("br", "zstd", "compress"):
        raise _TransientError(
            f"the server sent it in the encoding {coding}, which was not asked for"
        )
    return None
