"""`make test-data`, against a server on loopback, and what `make test` says at its end."""

import hashlib
import json
import re
import subprocess
import sys
from dataclasses import replace

import pytest
import skipped
from helpers import closed_address
from public_files import PublicFile, fetch_all, listed

from twinbeam.data.remote.fetch import Access
from twinbeam.errors import InputError

PUBLISHED = b"# Created: today\n# PINT_version: 1\n# User: someone\nF0 1\n"
EDITED = b"# PINT_version: 1\nF0 1\n"


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def par_file(address):
    return PublicFile(
        "pars/a.par", f"{address}/b.par", sha256(EDITED), "without_authors", sha256(PUBLISHED)
    )


def test_every_file_is_pinned_to_a_commit_and_has_its_own_name():
    files = listed()
    assert all(re.search("/[0-9a-f]{40}/", file.url) for file in files)
    assert all(bool(file.edit) == bool(file.source_sha256) for file in files)
    assert len({file.path.rpartition("/")[2] for file in files}) == len(files), "as in a mirror"


def test_only_what_is_absent_or_damaged_is_fetched(server, tmp_path):
    (served, address), folder = server, tmp_path / "public"
    (served / "b.par").write_bytes(PUBLISHED)
    files = [par_file(address), PublicFile("pars/c.par", f"{address}/b.par", sha256(PUBLISHED))]
    assert fetch_all(files, folder, Access()) == files
    assert fetch_all(files, folder, Access(offline=True)) == []
    (folder / "pars/c.par").write_text("damaged")
    assert fetch_all(files, folder, Access()) == files[1:]
    found = {path.name: path.read_bytes() for path in (folder / "pars").iterdir()}
    assert found == {"a.par": EDITED, "c.par": PUBLISHED}


@pytest.mark.parametrize("content", [PUBLISHED, EDITED], ids=["published", "edited"])
def test_a_mirror_may_hold_either_form(tmp_path, content):
    (tmp_path / "mirror").mkdir()
    (tmp_path / "mirror/a.par").write_bytes(content)
    fetch_all([par_file(closed_address())], tmp_path, Access(tmp_path / "mirror", offline=True))
    assert (tmp_path / "pars/a.par").read_bytes() == EDITED


@pytest.mark.parametrize("wrong", ["sha256", "source_sha256"])
def test_both_checksums_are_verified(server, tmp_path, wrong):
    served, address = server
    (served / "b.par").write_bytes(PUBLISHED)
    with pytest.raises(InputError, match="checksum"):
        fetch_all([replace(par_file(address), **{wrong: "0" * 64})], tmp_path, Access())
    assert not (tmp_path / "pars").exists()


def test_a_table_is_made_from_the_array_that_a_notebook_prints(server, tmp_path):
    served, address = server
    text = ["[1 2 3]\n", "[ 7\n", *["  5"] * 99, "]\n"]
    notebook = json.dumps({"cells": [{}, {"outputs": [{"data": {}}, {"text": text}]}]}).encode()
    (served / "n.ipynb").write_bytes(notebook)
    rows = "".join(f"0.{k:02},{(k + 1) / 100:.2f},5\n" for k in range(1, 100))
    table = f"phase_lo,phase_hi,counts\n0.00,0.01,7\n{rows}".encode()
    url = f"{address}/n.ipynb"
    file = PublicFile("t.csv", url, sha256(table), "printed_histogram", sha256(notebook))
    fetch_all([file], tmp_path, Access())
    assert (tmp_path / "t.csv").read_bytes() == table


def test_the_last_words_count_the_skipped_tests_by_reason(tmp_path):
    assert skipped.summary(tmp_path) == "No test ran."
    (tmp_path / "test_a.py").write_text(
        "import pytest\n"
        "def test_a(): pytest.skip('needs <it>')\n"
        "def test_b(): pytest.skip('needs <it>')\n"
        "def test_c(): assert False\n"
        "def test_d(): pass\n"
    )
    command = [sys.executable, "-m", "pytest", "--junitxml=a.xml"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert skipped.summary(tmp_path).splitlines() == [
        "Of 4 tests, 1 failed and 2 were skipped.",
        "    2 skipped: needs <it>",
    ]
