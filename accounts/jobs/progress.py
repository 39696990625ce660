"""What a worker needs to run a job that is one row and one transaction."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from django.db import connection
from django.db.models import Model


@contextmanager
def progress_recorder(job: Model) -> Iterator[Callable[[int], None]]:
    """Writes the job's `percent_read` on a connection of its own, or none would show until the
    work commits."""
    own_connection = connection.copy()
    table = connection.ops.quote_name(job._meta.db_table)
    # Progress is never worth waiting for a lock.
    unlocked_row = f"SELECT id FROM {table} WHERE id = %s FOR UPDATE SKIP LOCKED"
    update = f"UPDATE {table} SET percent_read = %s WHERE id = ({unlocked_row})"

    def record(percent: int) -> None:
        with own_connection.cursor() as cursor:
            cursor.execute(update, [percent, job.pk])

    with closing(own_connection):
        yield record
