"""Settings of the web process: `gunicorn -c python:config.gunicorn`."""

import gc
import sys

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


def when_ready(server: object) -> None:
    gc.freeze()  # No request pauses while the collector walks all that was imported.
    sys.setswitchinterval(0.001)  # A list beside a study waits this long after each query.
