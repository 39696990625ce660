from django.db import connection
from django.db.transaction import TransactionManagementError

BAND_LOCK_KEY = 10_700_11_700


def lock_band() -> None:
    """Wait for every other writer of the band, and hold them off until this transaction ends.

    Read what you decide on after this call: each query then sees all earlier writers' commits.
    """
    if not connection.in_atomic_block:
        raise TransactionManagementError("The band can be locked only inside a transaction.")
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [BAND_LOCK_KEY])
