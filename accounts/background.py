"""Handing work to the workers, and keeping two of them off the same job."""

import logging
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import Any

from celery import Task
from django.db import connection, transaction

logger = logging.getLogger(__name__)

BROKER_PATIENCE_S = 2


def enqueue(task: Task, *arguments: Any) -> None:
    """Hand a task to the workers once the transaction commits.

    A dead broker fails nothing here: the work must be a row that a periodic sweep will find.
    """
    transaction.on_commit(partial(_publisher.publish, task, arguments))


@contextmanager
def alone(space: int, key: int) -> Iterator[bool]:
    """Whether nobody else holds this lock. If so, it is ours for the block, across transactions.

    It belongs to a transaction on a connection of its own. A killed worker therefore leaves no
    lock behind, and a pooler such as pgbouncer cannot hand it to another client.
    """
    with closing(connection.copy()) as holder:
        holder.set_autocommit(False)
        with holder.cursor() as cursor:
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            cursor.execute("SELECT pg_try_advisory_xact_lock(%s, %s)", [space, key])
            [is_ours] = cursor.fetchone()
        try:
            yield is_ours
        finally:
            # Closing frees the lock too, but only a moment after this function has returned.
            if holder.is_usable():
                holder.rollback()


class _Publisher:
    """Publishes from a thread, which the caller can leave behind if the broker stalls.

    No socket timeout covers every stall: RabbitMQ under an alarm stops reading, and a read over
    TLS ignores the timeout. While one message is stuck, the next ones are left to the sweeps.
    """

    def __init__(self) -> None:
        self.stuck: threading.Thread | None = None

    def publish(self, task: Task, arguments: tuple[Any, ...]) -> None:
        if task.app.conf.task_always_eager:
            task.apply_async(arguments)
            return
        if self.stuck and self.stuck.is_alive():
            logger.warning("%s waits for the sweep: the broker is not answering.", task.name)
            return
        attempt = threading.Thread(target=self._send, args=(task, arguments), daemon=True)
        attempt.start()
        attempt.join(BROKER_PATIENCE_S)
        if attempt.is_alive():
            self.stuck = attempt

    def _send(self, task: Task, arguments: tuple[Any, ...]) -> None:
        try:
            task.apply_async(arguments)
        except Exception as error:  # Each transport has errors of its own.
            logger.warning("%s was not queued and waits for the sweep: %r", task.name, error)


_publisher = _Publisher()
