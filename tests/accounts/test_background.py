import pytest
from django.db import connection

from accounts.background import alone


@pytest.mark.django_db(transaction=True)
def test_a_jobs_lock_keeps_others_out_and_belongs_to_a_transaction():
    """A pooler keeps a client on one server connection only while a transaction is open."""
    with alone(1, 7) as first, alone(1, 7) as second, connection.cursor() as cursor:
        assert (first, second) == (True, False)
        cursor.execute(
            "SELECT state FROM pg_locks JOIN pg_stat_activity USING (pid)"
            " WHERE locktype = 'advisory' AND datname = current_database()"
        )
        assert cursor.fetchall() == [("idle in transaction",)]
    with alone(1, 7) as later:
        assert later
