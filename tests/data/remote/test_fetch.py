"""Downloads, against servers on loopback that misbehave as real ones do."""

import gzip
import hashlib
import subprocess
import sys
import threading
import time
import zlib
from http.server import BaseHTTPRequestHandler

import numpy as np
import pytest
from helpers import closed_address
from loopback import serving

from twinbeam.data.catalogue.files import lightcurve_checksums, lightcurve_file
from twinbeam.data.remote import download
from twinbeam.data.remote.fetch import Access, fetch
from twinbeam.errors import InputError

CONTENT = np.random.default_rng(0).bytes(1_000_000)
SHA256 = hashlib.sha256(CONTENT).hexdigest()
TEXT = CONTENT[:500_000].hex().encode()
PACKED = gzip.compress(TEXT, 1)
PAGE = b"\n<!DOCTYPE html><html>Down for maintenance</html>"


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The waits between attempts, which are noted and not waited."""
    noted = []
    monkeypatch.setattr("tenacity.nap.time", type("Clock", (), {"sleep": noted.append}))
    return noted


def archive(*answers):
    """A handler that gives each answer in turn, and then the last again. It notes the ranges."""

    class Handler(BaseHTTPRequestHandler):
        starts = []  # noqa: RUF012
        hung, release = threading.Event(), threading.Event()

        def do_GET(self):
            answer = answers[min(len(self.starts), len(answers) - 1)]
            start = int(self.headers.get("Range", "bytes=0-")[6:-1])
            self.starts.append(start)
            content, start = answer.get("content", CONTENT), start * answer.get("ranges", True)
            self.send_response(answer.get("status", 206 if start else 200))
            headers = {"Content-Length": len(content) - start, "ETag": hash(content)}
            if start:
                headers["Content-Range"] = f"bytes {start}-{len(content) - 1}/{len(content)}"
            for name, value in {**headers, **answer.get("headers", {})}.items():
                if value is not None:
                    self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(content[start:][: answer.get("cut")])
            if answer.get("hang"):
                self.hung.set()
                self.release.wait(60)

    return Handler


def refusal(status, **headers):
    return {"status": status, "content": PAGE, "headers": headers, "ranges": False}


def fetched(tmp_path, handler, sha256=SHA256, name="J0+1.dat"):
    with serving(handler) as address:
        warnings = fetch(f"{address}/{name}", target := tmp_path / "new" / name, sha256, Access())
    return target.read_bytes(), warnings


def visible(folder):
    return [path for path in folder.glob("*/*") if not path.name.startswith(".")]


def test_a_cut_connection_is_resumed(tmp_path):
    handler = archive({"cut": 140_000})
    assert fetched(tmp_path, handler) == (CONTENT, [])
    assert len(handler.starts) > 5, "attempts that get further do not count"
    assert handler.starts == sorted(set(handler.starts))
    assert not list(tmp_path.glob("new/*.part*"))


def test_a_server_that_ignores_range(tmp_path):
    handler = archive({"cut": 300_000}, {"ranges": False})
    assert fetched(tmp_path, handler)[0] == CONTENT
    assert handler.starts[1] > 0


def test_a_file_that_changes_midway_is_not_spliced(tmp_path):
    handler = archive({"cut": 300_000, "content": CONTENT[::-1]}, {})
    assert fetched(tmp_path, handler, sha256=None)[0] == CONTENT


def encoded(content, coding="gzip", **more):
    return {"content": content, "headers": {"Content-Encoding": coding}, **more}


@pytest.mark.parametrize("cut", [None, 140_000])
@pytest.mark.parametrize(
    ("name", "file", "sent", "coding"),
    [
        ("a.par", TEXT, PACKED, "gzip"),
        ("a.par", TEXT, PACKED, "X-GZIP"),
        ("a.par", TEXT, gzip.compress(TEXT[:99]) + gzip.compress(TEXT[99:], 1), "gzip"),
        ("a.par", TEXT, zlib.compress(TEXT, 1), "deflate"),
        ("a.par", TEXT, gzip.compress(zlib.compress(TEXT, 1)), "deflate, gzip"),
        ("a.par", TEXT, TEXT, "gzip"),
        ("a.par", TEXT, TEXT, "UTF-8"),
        ("a.fits.gz", PACKED, PACKED, "gzip"),
        ("a.fits.gz", PACKED, gzip.compress(PACKED), "gzip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_encoded_answer_gives_the_file_that_was_asked_for(
    tmp_path, name, file, sent, coding, cut
):
    handler = archive(encoded(sent, coding, cut=cut))
    assert fetched(tmp_path, handler, hashlib.sha256(file).hexdigest(), name) == (file, [])
    assert handler.starts == list(range(0, len(sent), cut or len(sent)))
    assert not list(tmp_path.glob("new/*.part*"))


def test_an_encoded_answer_of_unknown_length_is_not_taken_for_whole_when_cut(tmp_path):
    whole = {"content": PACKED, "headers": {"Content-Encoding": "gzip", "Content-Length": None}}
    assert fetched(tmp_path, archive(whole | {"cut": 300_000}, whole), None)[0] == TEXT


def test_encoded_and_plain_pieces_are_not_spliced(tmp_path):
    first = {"content": PACKED, "cut": 300_000, "headers": {"Content-Encoding": "gzip", "ETag": 1}}
    plain = {"content": TEXT[: len(PACKED)], "headers": {"ETag": 1}}
    assert fetched(tmp_path, archive(first, plain), None)[0] == plain["content"]


@pytest.mark.parametrize(
    ("spoil", "answers"),
    [
        (lambda part: part.write_bytes(bytes(300_000)), [{}]),
        (lambda part: part.write_bytes(CONTENT), [refusal(416), {}]),
        (lambda part: part.write_bytes(2 * CONTENT), [refusal(416), {}]),
        (lambda part: part.with_suffix(".part.version").write_bytes(b"\xff"), [{}]),
        (lambda part: part.with_suffix(".part.version").unlink(), [{}]),
        (lambda part: None, [refusal(400), {}]),
        (lambda part: None, [refusal(500), {}]),
    ],
    ids=["damaged", "whole", "too long", "bad record", "no record", "range 400", "range 500"],
)
def test_a_leftover_part_never_costs_the_next_try(tmp_path, spoil, answers):
    with serving(archive({"cut": 300_000}, {"cut": 0}, *answers)) as address:
        with pytest.raises(InputError, match="broke off"):
            fetch(address, tmp_path / "a", SHA256, Access(), attempts=2)
        spoil(tmp_path / ".a.part")
        fetch(address, tmp_path / "a", SHA256, Access(), attempts=1)
    assert (tmp_path / "a").read_bytes() == CONTENT


def test_a_busy_server_does_not_cost_the_part(tmp_path):
    handler = archive({"cut": 300_000}, refusal(503), {})
    assert fetched(tmp_path, handler)[0] == CONTENT
    assert handler.starts == [0, 300_000, 300_000]


def test_a_silent_server_times_out(tmp_path, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUTS", (5, 0.3))
    handler = archive({"cut": 300_000, "hang": True}, {})
    assert fetched(tmp_path, handler)[0] == CONTENT
    handler.release.set()


def test_a_redirect(tmp_path):
    assert fetched(tmp_path, archive(refusal(302, Location="/moved"), {}))[0] == CONTENT


def test_busy_servers_are_given_time(tmp_path, pauses):
    handler = archive(refusal(503), refusal(503), refusal(429, **{"Retry-After": 7}), {})
    assert fetched(tmp_path, handler)[0] == CONTENT
    assert pauses == [0.5, 1, 7]


@pytest.mark.parametrize(
    ("answer", "name", "sha256", "cause", "requests"),
    [
        (refusal(404), "a.par", None, "404", 1),
        (refusal(503), "a.par", None, "503", 5),
        (refusal(200), "a.par", None, "a web page", 1),
        (refusal(200), "a.par", SHA256, "a web page", 1),
        ({"content": b"other"}, "a.par", SHA256, "checksum", 1),
        ({"content": b""}, "a.par", None, "empty", 1),
        ({"content": gzip.compress(CONTENT)[:-99]}, "a.fits.gz", None, "cut short", 1),
        ({"cut": 300_000, "ranges": False}, "a.par", None, "broke off", 5),
        (encoded(gzip.compress(PAGE)), "a.par", None, "a web page", 1),
        (encoded(PACKED[:-8] + bytes(8)), "a.par", None, "gzip encoding is .* damaged", 5),
        (encoded(PACKED, "compress"), "a.par", None, "encoding compress", 5),
    ],
)
def test_a_failure_names_the_address_and_the_way_round(
    tmp_path, answer, name, sha256, cause, requests
):
    handler = archive(answer)
    with pytest.raises(InputError, match=f"^http://127.*{cause}.*put it at .*new/{name}"):
        fetched(tmp_path, handler, sha256, name)
    assert len(handler.starts) == requests
    assert not visible(tmp_path)


def test_no_network(tmp_path):
    with pytest.raises(InputError, match=r"no connection.*TWINBEAM_MIRROR"):
        fetch(f"{closed_address()}/a", tmp_path / "out/a", None, Access())
    assert not visible(tmp_path)


def test_offline_asks_nobody(tmp_path):
    with serving(handler := archive({})) as address, pytest.raises(InputError, match="offline"):
        fetch(f"{address}/a", tmp_path / "a", None, Access(offline=True))
    assert not handler.starts


def test_a_killed_download_goes_on_where_it_was(tmp_path):
    handler, target = archive({"cut": 600_000, "hang": True}, {}), tmp_path / "new/a.dat"
    script = (
        "import pathlib, sys; from twinbeam.data.remote.fetch import Access, fetch;"
        "fetch(sys.argv[1], pathlib.Path(sys.argv[2]), None, Access())"
    )
    with serving(handler) as address:
        job = subprocess.Popen([sys.executable, "-c", script, address, target])
        assert handler.hung.wait(60)
        while job.poll() is None and not any(p.stat().st_size for p in tmp_path.glob("*/.*.part")):
            time.sleep(0.01)
        job.kill()
        job.wait()
        handler.release.set()
        assert not visible(tmp_path)
        fetch(address, target, SHA256, Access())
    assert handler.starts[1] > 0
    assert target.read_bytes() == CONTENT


def test_an_unknown_checksum_is_recorded_and_compared(tmp_path):
    assert fetched(tmp_path, archive({}), None) == (CONTENT, [])
    assert (tmp_path / "new/J0+1.dat.sha256").read_text().startswith(SHA256)
    assert fetched(tmp_path, archive({}), None)[1] == []
    _, [warning] = fetched(tmp_path, archive({"content": CONTENT + b"more"}), None)
    assert "differs from the copy fetched before" in warning


def test_the_mirror_comes_first(tmp_path):
    (tmp_path / "mirror/deep").mkdir(parents=True)
    (tmp_path / "mirror/deep/a.gz").write_bytes(CONTENT)
    fetch(closed_address(), tmp_path / "a.gz", SHA256, Access(tmp_path / "mirror"))
    assert (tmp_path / "a.gz").read_bytes() == CONTENT
    with pytest.raises(InputError, match="mirror is not a folder"):
        fetch(closed_address(), tmp_path / "b.gz", SHA256, Access(tmp_path / "absent"))


def test_the_environment_overrides_the_config(tmp_path, monkeypatch):
    assert Access(tmp_path).with_environment() == Access(tmp_path)
    monkeypatch.setenv("TWINBEAM_MIRROR", str(tmp_path / "other"))
    monkeypatch.setenv("TWINBEAM_OFFLINE", "1")
    assert Access(tmp_path).with_environment() == Access(tmp_path / "other", offline=True)


def test_the_checksums_are_those_of_the_catalogue(public_data):
    for psr, digest in lightcurve_checksums().items():
        content = (public_data / "3pc/lightcurves" / lightcurve_file(psr)).read_bytes()
        assert hashlib.sha256(content).hexdigest() == digest
