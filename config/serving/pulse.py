"""How the worker and the scheduler show `serve` that they are working, and not merely alive."""

import multiprocessing
import threading
import time
from typing import Any

from celery import signals

WHILE_BUSY_EVERY_S = 1


class Pulse:
    """The moment of a process's last sign of work, in memory that its forks share.

    It passes through neither the database nor the disk, so it holds when they fail.
    """

    def __init__(self) -> None:
        self._moment = multiprocessing.RawValue("d", time.monotonic())

    @property
    def last(self) -> float:
        return self._moment.value

    def beat(self, **signal_arguments: Any) -> None:
        self._moment.value = time.monotonic()

    def follow_celery(self) -> None:
        """Beat whenever this process or a fork of it publishes a task, and while it runs one."""
        signals.after_task_publish.connect(self.beat, weak=False)
        signals.task_prerun.connect(self._task_began, weak=False)
        signals.task_postrun.connect(self._task_ended, weak=False)

    def _task_began(self, **signal_arguments: Any) -> None:
        self.beat()
        self._ended = threading.Event()
        threading.Thread(target=self._beat_until, args=[self._ended], daemon=True).start()

    def _task_ended(self, **signal_arguments: Any) -> None:
        self._ended.set()

    def _beat_until(self, ended: threading.Event) -> None:
        while not ended.wait(WHILE_BUSY_EVERY_S):
            self.beat()
