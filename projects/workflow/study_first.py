"""An act that rests on a study makes it first, and locks the band only to check and to write."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from django.db import transaction

from channels.register.lock import lock_band

STUDIES_WITHOUT_THE_LOCK = 3


class Versioned(Protocol):
    @property
    def version(self) -> str:
        """That of all that the study read, taken before it began."""


Studied = TypeVar("Studied", bound=Versioned)
Written = TypeVar("Written")


def study_then_write(
    *,
    study: Callable[[], Studied],
    lock: Callable[[], object],
    version: Callable[[], str],
    write: Callable[[Studied], Written],
) -> Written:
    """Write under the band's lock, on a study whose version is the present one.

    `study` and `version` read afresh each time. `lock` holds the act's own rows, after the band.
    Where the surroundings keep changing, the last study is made under the lock.
    """
    for _attempt in range(STUDIES_WITHOUT_THE_LOCK):
        studied = study()
        with transaction.atomic():
            lock_band()
            lock()
            if _stands(studied, version()):
                return write(studied)
            transaction.set_rollback(True)  # `lock` may have frozen a rule set.
    with transaction.atomic():
        lock_band()
        lock()
        return write(study())


def _stands(studied: Versioned, present_version: str) -> bool:
    return studied.version == present_version
