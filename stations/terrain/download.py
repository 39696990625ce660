"""One file from the terrain source, within a deadline and a size, carrying on where it stopped."""

import logging
import threading
import time
from concurrent.futures import Future
from http import HTTPStatus
from pathlib import Path

import requests
import urllib3

from stations.models import FetchedTile

logger = logging.getLogger(__name__)

Cause = FetchedTile.Cause

SILENCE_S = 15.0
DEADLINE_S = 120.0
MOST_BYTES = 64 * 2**20  # A real tile has about 5 MB.

_CHUNK_BYTES = 2**16
_WORTH_ASKING_AGAIN = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)


class FetchError(Exception):
    def __init__(self, cause: Cause, http_status: int | None = None) -> None:
        super().__init__(cause.value)
        self.cause = cause
        self.http_status = http_status


class Download:
    """What has arrived stays at `path`, and beside it the source's mark of that version."""

    def __init__(self, url: str, path: Path) -> None:
        self.url = url
        self.path = path
        self._version_path = path.with_suffix(".version")

    def complete(self) -> None:
        """Bring in the rest of the file, or raise `FetchError`."""
        deadline = time.monotonic() + DEADLINE_S
        self.path.parent.mkdir(parents=True, exist_ok=True)
        held_bytes, version = self._held()
        headers = {"Accept-Encoding": "identity", "User-Agent": "Visada"}
        if held_bytes:
            headers |= {"Range": f"bytes={held_bytes}-", "If-Range": version}

        with _ask(self.url, headers) as response:
            sent_range = response.headers.get("Content-Range", "")
            if response.status_code == HTTPStatus.OK:
                self._start_again(response)
            elif not (held_bytes and sent_range.startswith(f"bytes {held_bytes}-")):
                raise self._refusal(response.status_code)
            self._receive(response, deadline)

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)
        self._version_path.unlink(missing_ok=True)

    def _held(self) -> tuple[int, str]:
        """Without a version, the rest could be that of another file: nothing counts as held."""
        try:
            version = self._version_path.read_text()
            return (self.path.stat().st_size if version else 0), version
        except FileNotFoundError:
            return 0, ""

    def _start_again(self, response: requests.Response) -> None:
        self.path.write_bytes(b"")
        version = response.headers.get("ETag") or response.headers.get("Last-Modified", "")
        self._version_path.write_text(version)

    def _refusal(self, status: int) -> FetchError:
        if status in (HTTPStatus.PARTIAL_CONTENT, HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE):
            self.discard()
            return FetchError(Cause.CUT_SHORT)
        if status == HTTPStatus.NOT_FOUND:
            return FetchError(Cause.NOT_FOUND, status)
        if status >= 500 or status in _WORTH_ASKING_AGAIN:
            return FetchError(Cause.BUSY, status)
        return FetchError(Cause.REFUSED, status)

    def _receive(self, response: requests.Response, deadline: float) -> None:
        if (response.raw.length_remaining or 0) > MOST_BYTES:
            raise FetchError(Cause.TOO_LARGE)
        with self.path.open("ab") as file:
            while True:
                try:
                    # `read1` returns whatever has come, so a trickle cannot outlast the deadline.
                    chunk = response.raw.read1(_CHUNK_BYTES, decode_content=False)
                except urllib3.exceptions.TimeoutError as error:
                    raise FetchError(Cause.TOO_SLOW) from error
                except urllib3.exceptions.HTTPError as error:
                    raise FetchError(Cause.CUT_SHORT) from error
                if not chunk:
                    return
                file.write(chunk)
                if file.tell() > MOST_BYTES:
                    raise FetchError(Cause.TOO_LARGE)
                if time.monotonic() > deadline:
                    raise FetchError(Cause.TOO_SLOW)


def _ask(url: str, headers: dict[str, str]) -> requests.Response:
    """The answer's status and headers. Only the address that was chosen is called: no redirect."""
    answer: Future[requests.Response] = Future()

    def ask() -> None:
        try:
            answer.set_result(
                requests.get(
                    url, headers=headers, stream=True, timeout=SILENCE_S, allow_redirects=False
                )
            )
        except Exception as error:
            answer.set_exception(error)

    # The timeout of requests covers neither a stalled name lookup nor headers sent drop by drop.
    threading.Thread(target=ask, daemon=True).start()
    try:
        return answer.result(timeout=2 * SILENCE_S)
    except requests.exceptions.SSLError as error:
        raise FetchError(Cause.CERTIFICATE) from error
    except (OSError, urllib3.exceptions.HTTPError, ValueError) as error:
        logger.info("The terrain source did not answer: %s", type(error).__name__)
        raise FetchError(Cause.NO_ANSWER) from error
