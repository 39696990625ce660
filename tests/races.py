"""Two transactions that overlap, in a fixed order. The test needs a transactional database."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connection, transaction

from tests.services import wait_until


def overlapping(first, second):
    """Runs `second` on another connection while the work of `first` is still uncommitted.

    `first` commits once `second` has ended or waits for a lock. Raises what `second` raises, and
    otherwise returns whether it had to wait.
    """
    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            first()
            running = pool.submit(_on_its_own_connection, second)
            wait_until(lambda: running.done() or _someone_waits_for_us(), "the second transaction")
            waited = not running.done()
        running.result()
    return waited


def _on_its_own_connection(act):
    try:
        act()
    finally:
        connection.close()


def _someone_waits_for_us():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks"
            " WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        )
        return bool(cursor.fetchone())
