"""Getting a file: from the mirror if it is there, and otherwise by download."""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from twinbeam.data.remote.download import DownloadError, discard, download
from twinbeam.errors import InputError
from twinbeam.files import replacing, sha256_of, write_text, writing
from twinbeam.locks import taking_turns


@dataclass(frozen=True)
class Access:
    """Where files may come from."""

    mirror: Path | None = None
    offline: bool = False

    def with_environment(self) -> "Access":
        """TWINBEAM_MIRROR names another mirror, and TWINBEAM_OFFLINE=1 forbids downloads."""
        mirror = os.environ.get("TWINBEAM_MIRROR")
        offline = os.environ.get("TWINBEAM_OFFLINE", "").lower() not in ("", "0", "false", "no")
        return Access(
            Path(mirror).expanduser().absolute() if mirror else self.mirror, offline or self.offline
        )


def find_in_mirror(name: str, mirror: Path | None) -> Path | None:
    """Search the mirror and its subfolders for a file of this name."""
    if mirror is None:
        return None
    if not mirror.is_dir():
        raise InputError(
            mirror, "the mirror is not a folder", "Correct TWINBEAM_MIRROR or the config key mirror"
        )
    for folder, subfolders, names in os.walk(mirror):
        subfolders.sort()
        if name in names:
            return Path(folder, name)
    return None


def fetch(
    url: str | None, target: Path, sha256: str | None, access: Access, attempts: int = 5
) -> list[str]:
    """Put the whole file at `target`, or leave nothing there. Returns any warnings.

    Without a known checksum, the file's own is recorded beside it for the next time.
    """
    local = find_in_mirror(target.name, access.mirror)
    part = target.with_name(f".{target.name}.part")
    with writing(target), taking_turns(target.with_name(f".{target.name}.lock")):
        # What an earlier call left may itself be the fault, and then a fresh start mends it.
        for last_try in (False, True) if part.exists() and not local else (True,):
            if local:
                discard(part)
                shutil.copyfile(local, part)
            else:
                _download(url, part, target, access, attempts)
            found = sha256_of(part)
            if not (fault := _fault(part, target.name, found, sha256)):
                break
            discard(part)
            if last_try:
                raise InputError(local or url, fault, _by_hand(target))
        warnings = [] if sha256 else _compare_with_record(target, found)
        os.replace(part, target)
    return warnings


def fetch_copy(
    url: str | None, cached: Path, sha256: str | None, access: Access, folder: Path, attempts: int
) -> None:
    """Put a copy in `folder`, and fetch the file first unless it is `cached` already."""
    if not cached.is_file():
        fetch(url, cached, sha256, access, attempts)
    with replacing(folder / cached.name) as scratch:
        shutil.copyfile(cached, scratch)


def _by_hand(target: Path) -> str:
    return (
        f"Check the address and the network, or get the file yourself and put it at {target}"
        " or, under that name, in the folder that TWINBEAM_MIRROR names"
    )


def _download(url: str | None, part: Path, target: Path, access: Access, attempts: int) -> None:
    if url is None:
        raise InputError(
            target.name, "is not in the mirror", "Set TWINBEAM_MIRROR to a folder that holds it"
        )
    try:
        if access.offline:
            raise DownloadError("this run is set to be offline")
        download(url, part, attempts)
    except DownloadError as error:
        raise InputError(url, f"could not be downloaded ({error})", _by_hand(target)) from error


def _fault(part: Path, name: str, found: str, known: str | None) -> str | None:
    with part.open("rb") as stream:
        head = stream.read(1024)
    if re.match(rb"(?is)(\xef\xbb\xbf)?\s*<(!|\?xml|html|head|body|title|h1|p>|div|meta)", head):
        return "is a web page, not the file"
    if known:
        other = "is damaged or is another version: its SHA-256 checksum is not the known one"
        return None if found == known else other
    if not head:
        return "is empty"
    if re.search(r"(?i)\.(fits?|evt)(\.gz)?$", name):
        # astropy is slow to import, and a file with a known checksum does not need it.
        from twinbeam.data.fits_file import open_fits

        try:
            with open_fits(part):
                pass
        except InputError:
            return "is cut short, damaged or not a FITS file"
    return None


def _compare_with_record(target: Path, found: str) -> list[str]:
    record = target.with_name(target.name + ".sha256")
    lines = record.read_text(encoding="utf-8").splitlines() if record.is_file() else []
    last = lines[-1].partition(" ")[0] if lines else None
    if last != found:
        write_text(record, "\n".join([*lines, f"{found}  {target.name}", ""]))
    if last in (None, found):
        return []
    return [f"{target.name} differs from the copy fetched before; {record} lists the checksums"]
