"""The child processes of `visada serve`."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress

GRACE_S = 5
PR_SET_PDEATHSIG = 1

# -P keeps the current folder out of the import path: it may hold another `config`.
PYTHON = [sys.executable, "-P"]
WEB = [*PYTHON, "-m", "gunicorn", "--config=python:config.gunicorn"]
# Whoever starts Visada as root means to.
CELERY = [*PYTHON, "-Wignore:::celery.platforms", "-m", "celery", "--app=config.celery", "--quiet"]
WORKER = [*CELERY, "worker", "--without-mingle", "--without-gossip"]
SCHEDULER = [*CELERY, "beat"]


class Child:
    """A process in a group of its own, so that it can be ended with all that it has forked."""

    def __init__(self, name: str, command: Sequence[str], pass_fds: Sequence[int] = ()) -> None:
        self.name = name
        self.command = command
        self.pass_fds = pass_fds
        self.start()

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.DEVNULL,
            pass_fds=self.pass_fds,
            process_group=0,
            preexec_fn=_end_with_parent if sys.platform == "linux" else None,
        )

    @property
    def is_alive(self) -> bool:
        return self.process.poll() is None

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


def stop(children: Iterable[Child]) -> None:
    children = list(children)
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + GRACE_S
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.process.wait(deadline - time.monotonic())
        child.kill()


def _end_with_parent() -> None:
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
