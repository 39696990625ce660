"""The lock that every writer of the band takes first."""

from django.conf import settings
from django.db import OperationalError, connection, transaction
from django.db.transaction import TransactionManagementError
from django.utils.translation import gettext as _
from psycopg.errors import LockNotAvailable

from accounts.errors import Refused

BAND_LOCK_KEY = 10_700_11_700


class BandBusy(Refused):
    """Another writer, most often an import, held the band for longer than a person should wait."""

    retry_after_s = 60

    def __init__(self) -> None:
        super().__init__(
            _(
                "The register is being updated, so this was not done. Nothing was lost: "
                "send it again in a minute or two."
            )
        )


def lock_band(*, patiently: bool = False) -> None:
    """Wait for every other writer of the band, and hold them off until this transaction ends.

    Read what you decide on after this call: each query then sees all earlier writers' commits.
    The wait ends in `BandBusy` after VISADA_BAND_WAIT_S. Work that nobody is waiting for, in a
    worker or a command, asks `patiently` and waits as long as it takes.
    """
    if not connection.in_atomic_block:
        raise TransactionManagementError("The band can be locked only inside a transaction.")
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [BAND_LOCK_KEY])
        [is_ours] = cursor.fetchone()
    if is_ours:
        return
    no_limit = "0"
    try:
        _wait_in_line(no_limit if patiently else f"{settings.VISADA_BAND_WAIT_S}s")
    except OperationalError as error:
        if isinstance(error.__cause__, LockNotAvailable):
            raise BandBusy from None
        raise


@transaction.atomic  # A savepoint, so that the caller's transaction outlives a timeout.
def _wait_in_line(timeout: str) -> None:
    set_timeout = "SELECT set_config('lock_timeout', %s, true)"
    with connection.cursor() as cursor:
        cursor.execute("SHOW lock_timeout")
        [usual_timeout] = cursor.fetchone()
        cursor.execute(set_timeout, [timeout])
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [BAND_LOCK_KEY])
        cursor.execute(set_timeout, [usual_timeout])
