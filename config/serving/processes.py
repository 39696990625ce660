"""The child processes of `visada serve`."""

import ctypes
import multiprocessing
import os
import runpy
import signal
import sys
import time
import warnings
from collections.abc import Sequence
from contextlib import suppress

from django.db import connections
from django.utils import translation

from config.serving.pulse import Pulse

GRACE_S = 3
PR_SET_PDEATHSIG = 1

# Each is what follows `python -m`.
WEB = ["gunicorn", "--config=python:config.gunicorn"]
CELERY = ["celery", "--app=config.celery", "--quiet"]
WORKER = [*CELERY, "worker", "--without-mingle", "--without-gossip"]
SCHEDULER = [*CELERY, "beat"]


class Child:
    """A module run in a fork of this process, which spares it importing everything again.

    It leads a process group, so that it can be ended with all that it has forked in turn.
    """

    def __init__(self, name: str, command: Sequence[str]) -> None:
        self.name = name
        self.command = command
        self.pulse = Pulse()
        self.start()

    def start(self) -> None:
        connections.close_all()
        self.pulse.beat()
        self.process = multiprocessing.get_context("fork").Process(target=self._run)
        self.process.start()

    def restart(self) -> None:
        self.kill()
        self.start()

    @property
    def is_alive(self) -> bool:
        return self.process.is_alive()

    def kill(self) -> None:
        assert self.process.pid
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.join()

    def _run(self) -> None:
        os.setsid()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
        # Whoever starts Visada as root means to.
        warnings.filterwarnings("ignore", module="celery.platforms")
        translation.deactivate()  # The site's language, not the terminal's.
        self.pulse.follow_celery()
        sys.argv = list(self.command)
        runpy.run_module(self.command[0], run_name="__main__")


def stop(children: Sequence[Child]) -> None:
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + GRACE_S
    for child in children:
        child.process.join(deadline - time.monotonic())
        child.kill()
