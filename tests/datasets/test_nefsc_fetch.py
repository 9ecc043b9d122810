"""Fetching pinned files from a mirror, and from a server on this machine."""

import csv
import hashlib
import socket
import threading
import time
from dataclasses import replace
from email.utils import formatdate
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer, SimpleHTTPRequestHandler
from types import SimpleNamespace

import pytest

from preystock.datasets.nefsc.sources import Pin, Sources, fetch, pins
from preystock.errors import InputError

CONTENT = b"stratum,area\n1010,2516\n"
PIN = Pin("owner/repo", "abc123", "raw data/strata.csv", hashlib.sha256(CONTENT).hexdigest())


@pytest.fixture
def mirror(tmp_path):
    """A folder laid out both as a mirror and as GitHub's raw addresses."""
    for folder in (PIN.repository, f"{PIN.repository}/{PIN.commit}"):
        path = tmp_path / "mirror" / folder / PIN.path
        path.parent.mkdir(parents=True)
        path.write_bytes(CONTENT)
    return tmp_path / "mirror"


@pytest.fixture
def server(mirror, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=mirror)) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


@pytest.fixture(params=["mirror", "server"])
def origin(request, mirror, server):
    return {"server": server, "mirror": mirror if request.param == "mirror" else None}


def test_a_file_arrives_whole(tmp_path, origin):
    fetch([PIN], tmp_path / "out", **origin)
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == {
        "strata.csv": CONTENT
    }


@pytest.mark.parametrize(
    ("pin", "message"),
    [
        (replace(PIN, sha256="0" * 64), "checksum is not the pinned 0000"),
        (replace(PIN, path="gone/strata.csv", sha256=""), "gone/.*(No such file|answered 404)"),
    ],
)
def test_a_failure_leaves_the_earlier_file(tmp_path, origin, pin, message):
    fetch([PIN], tmp_path / "out", **origin)
    with pytest.raises(InputError, match=message):
        fetch([pin], tmp_path / "out", **origin)
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [CONTENT]


def test_no_connection_suggests_a_mirror(tmp_path, monkeypatch, pauses):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match=r"cannot be downloaded.*Check the network.*`mirror`"):
            fetch([PIN], tmp_path, server=f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert not list(tmp_path.iterdir())


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr("preystock.datasets.downloading.time", SimpleNamespace(sleep=taken.append))
    return taken


@pytest.fixture
def moody(monkeypatch, pauses):
    """A server that gives its `answers` (status, headers, body) in turn, and then the file."""
    answers = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = answers.pop(0) if answers else (200, {}, CONTENT)
            self.send_response(status)
            for name, value in ({"Content-Length": len(CONTENT)} | headers).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield SimpleNamespace(url=f"http://127.0.0.1:{http.server_port}", answers=answers)
        http.shutdown()


def test_passing_faults_are_waited_out_as_the_server_asks(tmp_path, moody, pauses):
    later = formatdate(time.time() + 100, usegmt=True)
    moody.answers += [(429, {"Retry-After": 17}, b""), (200, {}, CONTENT[:5])]
    moody.answers += [(503, {"Retry-After": later}, b""), (502, {"Retry-After": "soon"}, b"")]
    fetch([PIN], tmp_path, server=moody.url)
    assert (tmp_path / PIN.name).read_bytes() == CONTENT
    assert pauses == [17, 2, pytest.approx(95, abs=5), 8]


@pytest.mark.parametrize(
    ("answer", "message", "tries"),
    [
        ((200, {}, CONTENT[:5]), "cut short after 5 bytes, in 5 tries", 5),
        ((429, {"Retry-After": 3600}, b""), "429.*wait 60 minutes", 1),
        ((404, {}, b""), "answered 404", 1),
    ],
)
def test_a_lasting_fault_is_named(tmp_path, moody, answer, message, tries):
    moody.answers += [answer] * 9
    with pytest.raises(InputError, match=message):
        fetch([PIN], tmp_path, server=moody.url)
    assert len(moody.answers) == 9 - tries and not list(tmp_path.iterdir())


def test_a_verified_file_is_kept_and_a_damaged_one_is_fetched_again(tmp_path, moody):
    second = replace(PIN, path="tows.csv")
    (tmp_path / PIN.name).write_bytes(CONTENT)
    (tmp_path / second.name).write_bytes(CONTENT[:5])
    moody.answers += [(200, {}, CONTENT), (404, {}, b"")]
    fetch([PIN, second], tmp_path, server=moody.url)
    assert (tmp_path / second.name).read_bytes() == CONTENT and len(moody.answers) == 1


def test_a_missing_mirror_does_not_fall_back_to_a_download(tmp_path, server):
    with pytest.raises(InputError, match="the mirror folder does not exist"):
        fetch([PIN], tmp_path / "out", tmp_path / "nowhere", server)


def test_a_file_changed_after_fetching_is_not_imported(tmp_path):
    (tmp_path / "neus_strata.csv").write_bytes(CONTENT)
    with pytest.raises(InputError, match="has changed since it was fetched"):
        Sources(tmp_path)["neus_strata.csv"]


def test_pins_agree_with_the_public_files_manifest(shared):
    with (shared / "data/MANIFEST.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        listed = {Pin(row["repo"], row["commit"], row["path"], row["sha256"]) for row in rows}
    assert set(pins()) <= listed
    assert len({pin.name for pin in pins()}) == len(pins())
