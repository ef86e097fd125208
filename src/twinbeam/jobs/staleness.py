"""Whether results still follow from their inputs, going by content and not by dates."""

import hashlib
import json
import os
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from twinbeam.errors import InputError
from twinbeam.files import sha256_of, write_text, writing

_KNOWN = Path(".snakemake/checksums")
_SETTLED_SECONDS = 2
"""A coarse clock could give a second change within this time the date of the first."""
OUTDATED = Path("outdated")


class _Content(NamedTuple):
    checksum: str = ""
    since: float = 0.0
    """When the file came to have it."""
    status: str = ""


def checksum(path: Path) -> str:
    """A file's SHA-256, or the last known if it was deleted to save space."""
    return _content(path).checksum


def _content(path: Path) -> _Content:
    """A file is read again only if its status has changed, which no copy or move can hide."""
    memo = _KNOWN / hashlib.sha256(os.fsencode(path)).hexdigest()
    known = _Content(*json.loads(memo.read_text())) if memo.is_file() else _Content()
    with suppress(OSError, InputError):  # The job that reads the file says what is wrong with it.
        status = path.stat()
        now = f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        if now != known.status:
            settled = time.time() - status.st_ctime > _SETTLED_SECONDS
            if (found := sha256_of(path)) != known.checksum:
                known = _Content(found, status.st_ctime if known.checksum else status.st_mtime)
            write_text(memo, json.dumps(known._replace(status=now if settled else "")))
    return known


def set_aside_outdated(
    folder: Path, made_from: Mapping[Path, Mapping[Path, str | None]]
) -> list[Path]:
    """Move to `OUTDATED` the results whose inputs have changed, and all that were made from them.

    `made_from` has the checksum that each input had then, or None for a large one.
    """
    for photons in folder.glob("*/*.fits"):  # So as to know them, if they are made again alike.
        _content(photons)

    @cache
    def is_outdated(result: Path) -> bool:
        inputs = made_from.get(result, {}).items()
        return any(_has_changed(path, then, result) or is_outdated(path) for path, then in inputs)

    outdated = sorted(filter(is_outdated, made_from))
    for path in filter(Path.exists, outdated):
        aside = OUTDATED.joinpath(*path.parts[1:])
        with writing(aside):
            shutil.rmtree(aside, ignore_errors=True)
            shutil.move(path, aside)
    return outdated


def _has_changed(path: Path, checksum_then: str | None, result: Path) -> bool:
    if not path.exists():
        return False
    if checksum_then and path.is_file():
        return not checksum_then.endswith(checksum(path))
    return (_content(path).since if path.is_file() else _date(path)) > _date(result)


def _date(path: Path) -> float:
    stamp = path / ".snakemake_timestamp"
    return (stamp if stamp.exists() else path).stat().st_mtime
