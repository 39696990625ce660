"""How many studies one person may ask for in a minute, on the site and through the API alike."""

import time

from django.conf import settings
from django.core.cache import cache
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User

_MINUTE_S = 60


class TooManyStudies(Refused):
    def __init__(self, wait_s: int) -> None:
        self.wait_s = wait_s
        message = _("The limit is %(limit)s studies a minute. Try again in %(seconds)s s.")
        super().__init__(message % {"limit": settings.VISADA_STUDIES_A_MINUTE, "seconds": wait_s})


def spend_studies(user: User, count: int = 1) -> None:
    """Count studies that are about to be made, or refuse them all and count none."""
    minute, second = divmod(int(time.time()), _MINUTE_S)
    key = f"studies:{user.pk}:{minute}"
    spent = cache.get(key, 0) + count
    if spent > settings.VISADA_STUDIES_A_MINUTE:
        raise TooManyStudies(_MINUTE_S - second)
    cache.set(key, spent, _MINUTE_S)
