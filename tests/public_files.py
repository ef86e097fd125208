"""`make test-data`: fetch the public files that the tests read. public_files.yaml lists them."""

import hashlib
import json
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import yaml

from twinbeam.data.catalogue import files as catalogue
from twinbeam.data.remote import addresses
from twinbeam.data.remote.fetch import Access, fetch, find_in_mirror
from twinbeam.errors import InputError
from twinbeam.files import sha256_of
from twinbeam.locks import taking_turns

TESTS = Path(__file__).resolve().parent
FOLDER = TESTS / "public"


@dataclass(frozen=True)
class PublicFile:
    path: str
    url: str
    sha256: str
    """Of the file as the tests read it."""
    edit: str | None = None
    """The key in EDITS of what makes it from the file at `url`, which then has `source_sha256`."""
    source_sha256: str | None = None


def _without_authors(par_file):
    return re.sub(rb"(?m)^# (Created|User|Host|OS): .*\n", b"", par_file)


def _printed_histogram(notebook):
    """A table of the one array of 100 integers among a notebook's outputs."""
    outputs = (out for cell in json.loads(notebook)["cells"] for out in cell.get("outputs", []))
    printed = "".join(line for out in outputs for line in out.get("text", []))
    [array] = re.findall(r"\[\s*((?:\d+\s+){99}\d+)\]", printed)
    rows = (f"{k / 100:.2f},{(k + 1) / 100:.2f},{n}\n" for k, n in enumerate(array.split()))
    return "".join(["phase_lo,phase_hi,counts\n", *rows]).encode()


EDITS = {"without_authors": _without_authors, "printed_histogram": _printed_histogram}


def listed():
    """3PC's files, whose addresses and checksums the package has, and then the manifest's."""
    table = catalogue.TABLE_FILE
    files = [PublicFile(f"3pc/{table}", addresses.CATALOGUE_URL + table, catalogue.TABLE_CHECKSUM)]
    for psr, sha256 in catalogue.lightcurve_checksums().items():
        name = catalogue.lightcurve_file(psr)
        files.append(PublicFile(f"3pc/lightcurves/{name}", addresses.LIGHTCURVE_URL + name, sha256))
    for folder, entries in yaml.safe_load((TESTS / "public_files.yaml").read_text()).items():
        for path, entry in entries.items():
            entry = {"sha256": entry} if isinstance(entry, str) else entry
            source = entry.pop("source", Path(path).name)
            files.append(PublicFile(path, addresses.join(folder, quote(source)), **entry))
    return files


def default_access():
    """TWINBEAM_MIRROR, or else a folder shared/data beside the checkout."""
    beside = TESTS.parents[1] / "shared/data"
    return Access(beside if beside.is_dir() else None).with_environment()


def fetch_all(files, folder, access):
    """Get each file that is absent or wrong, and return those. The first failure raises."""
    # Downloads are gathered apart, so that the tests find no lock or part among the files.
    staging = folder / ".staging"
    staging.mkdir(parents=True, exist_ok=True)
    with taking_turns(staging / "lock"):
        wanted = [file for file in files if not _is_right(folder / file.path, file.sha256)]
        for file in wanted:
            staged = _stage(file, staging, access)
            (folder / file.path).parent.mkdir(parents=True, exist_ok=True)
            os.replace(staged, folder / file.path)
    return wanted


def _is_right(path, sha256):
    return path is not None and path.is_file() and sha256_of(path) == sha256


def _stage(file, staging, access):
    staged = staging / Path(file.path).name
    # A mirror may hold an edited file either as it was published or as the tests read it.
    if not file.edit or _is_right(find_in_mirror(staged.name, access.mirror), file.sha256):
        _fetch(file.url, staged, file.sha256, access)
        return staged
    _fetch(file.url, staged, file.source_sha256, access)
    edited = EDITS[file.edit](staged.read_bytes())
    if hashlib.sha256(edited).hexdigest() != file.sha256:
        cause = f"does not have its checksum after the edit {file.edit}"
        raise InputError(file.path, cause, "Correct its entry in tests/public_files.yaml")
    staged.write_bytes(edited)
    return staged


def _fetch(url, staged, sha256, access):
    try:
        fetch(url, staged, sha256, access)
    except InputError as error:
        remedy = (
            f"Check the network, or put the right file as {staged.name} in the folder that"
            " TWINBEAM_MIRROR names, and run `make test-data` again"
        )
        raise InputError(*error.args[:2], remedy) from error


if __name__ == "__main__":
    try:
        new = fetch_all(files := listed(), FOLDER, default_access())
    except InputError as error:
        sys.exit(f"error: {error}")
    print(f"All {len(files)} public files are in tests/public; {len(new)} of them are new.")
