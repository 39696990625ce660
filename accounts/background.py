import logging
from typing import Any

from celery import Task
from django.db import transaction

logger = logging.getLogger(__name__)


def enqueue(task: Task, *arguments: Any) -> None:
    """Hand a task to the workers once the transaction commits.

    A dead broker fails nothing here: the work must be a row that a periodic sweep will find.
    """

    def publish() -> None:
        try:
            task.apply_async(arguments)
        except Exception as error:  # Each transport has errors of its own.
            if task.app.conf.task_always_eager:
                raise
            logger.warning("%s was not queued and waits for the sweep: %r", task.name, error)

    transaction.on_commit(publish)
