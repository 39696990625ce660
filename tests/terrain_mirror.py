"""A terrain source on loopback, in the layout of the Copernicus bucket.

Import the fixture (`from tests.terrain_mirror import mirror  # noqa: F401`), then:

    mirror.add("S23W044", 800)             # a number, or a function of latitude and longitude
    mirror.everywhere = 800                # or every square that has land
    mirror.mishaps = [503, CUT]            # what the next requests get, before all is well
    mirror.gate.clear()                    # holds every answer until `mirror.gate.set()`
"""

import hashlib
import re
import threading
from contextlib import suppress
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from radio import hgt, land
from stations.terrain import fetching
from tests.radio.sheets import copernicus_bytes

CUT = "cut"  # half of the body, then the connection closes
TRICKLE = "trickle"  # a byte now and then, without end
SILENCE = "silence"  # no answer at all

_PATH = re.compile(r"/(Copernicus_DSM_COG_30_([NS]\d\d)_00_([EW]\d{3})_00_DEM)/\1\.tif")


class Mirror(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files = {}  # by tile name
        self.folder = None  # or a folder in the bucket's layout
        self.everywhere = None
        self.mishaps = []
        self.mishaps_of = {}  # by tile name
        self.asked = []  # tile names
        self.ranges = []  # the first byte of each part that was sent
        self.gate = threading.Event()
        self.gate.set()
        self.closing = threading.Event()

    def add(self, name, heights):
        self.files[name] = copernicus_bytes(name, heights)

    def body_of(self, name, path):
        if self.folder and (self.folder / path[1:]).exists():
            return (self.folder / path[1:]).read_bytes()
        if name not in self.files and self.everywhere is not None:  # noqa: SIM102
            if land.square_has_land(*hgt.corner(name)):
                self.add(name, self.everywhere)
        return self.files.get(name)

    def next_mishap(self, name):
        mishaps = self.mishaps_of.get(name) or self.mishaps
        return mishaps.pop(0) if mishaps else None


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        with suppress(ConnectionError):
            self._answer(self.server)

    def _answer(self, mirror):
        match = _PATH.fullmatch(self.path)
        if not match:
            return self.send_error(404)
        name = match[2] + match[3]
        mirror.asked.append(name)
        mirror.gate.wait()
        mishap, body = mirror.next_mishap(name), mirror.body_of(name, self.path)
        if mishap == SILENCE:
            return mirror.closing.wait()
        if isinstance(mishap, int) or body is None:
            return self.send_error(mishap if isinstance(mishap, int) else 404)

        body = self._send_headers(body)
        if mishap == TRICKLE:
            while not mirror.closing.wait(0.02):
                self.wfile.write(b"\0")
        else:
            self.wfile.write(body[: len(body) // 2] if mishap == CUT else body)
        return None

    def _send_headers(self, body):
        """Returns the part of the body that was asked for."""
        etag, start = f'"{hashlib.sha256(body).hexdigest()}"', 0
        if self.headers["If-Range"] == etag:
            start = int(self.headers["Range"].removeprefix("bytes=").removesuffix("-"))
            self.server.ranges.append(start)
        self.send_response(206 if start else 200)
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(body) - 1}/{len(body)}")
        self.send_header("Content-Length", str(len(body) - start))
        self.send_header("ETag", etag)
        self.end_headers()
        return body[start:]

    def log_message(self, *args):
        pass


@pytest.fixture
def mirror(settings, monkeypatch):
    """A running mirror that this process has as its source, and retries without waiting.

    A worker's process has not this setting: for one, clear it and call `source.choose_source`.
    """
    server = Mirror()
    threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    settings.VISADA_TERRAIN_SOURCE = server.url
    monkeypatch.setattr(fetching, "FIRST_RETRY", timedelta(0))
    yield server
    server.closing.set()
    server.gate.set()
    server.shutdown()
    server.server_close()
