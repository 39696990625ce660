"""Settings of the web process: `gunicorn -c python:config.gunicorn`."""

import ctypes
import gc
import sys
import time
from typing import Any

wsgi_app = "config.wsgi:application"
preload_app = True
# A study keeps its process busy, so there are more processes than cores. Without keep-alive each
# request goes to whichever is free first, not to the one that had the last.
workers = 6
threads = 4
keepalive = 0
timeout = 120
loglevel = "warning"
control_socket_disable = True

_HEAVY_REQUEST_S = 0.05  # of the processor
_malloc_trim = getattr(ctypes.CDLL(None), "malloc_trim", None)


def when_ready(server: object) -> None:
    gc.freeze()  # No request pauses while the collector walks all that was imported.
    sys.setswitchinterval(0.001)  # A list beside a study waits this long after each query.


def pre_request(worker: object, request: Any) -> None:
    request.started = time.thread_time()


def post_request(worker: object, request: Any) -> None:
    """Give back what a study has freed. glibc would keep the most that each thread ever used."""
    if _malloc_trim and time.thread_time() - request.started > _HEAVY_REQUEST_S:
        _malloc_trim(0)
