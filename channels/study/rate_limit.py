"""How many studies and exports may be asked for in a minute, on the site and the API alike.

A user has a limit of their own. Visitors have one for each address, and one that they all share.
"""

import ipaddress
import time
from collections.abc import Sequence
from typing import NamedTuple

from django.conf import settings
from django.db import connection, transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User
from channels.models import RateCount, VisitorPolicy

_MINUTE_S = 60
_USERS_EXPORTS_A_MINUTE = 30
_SEARCHES_A_STUDY = 10
_LINKS_AN_EXPORT = 5000
_IPV6_SUBSCRIBER_BITS = 64

# One statement, so that requests sent together are counted one after another.
_SPEND = """
    INSERT INTO channels_ratecount AS counted (key, minute, spent)
    SELECT %(key)s, %(minute)s, %(count)s WHERE %(count)s <= %(most)s
    ON CONFLICT (minute, key) DO UPDATE SET spent = counted.spent + excluded.spent
    WHERE counted.spent + excluded.spent <= %(most)s
    RETURNING spent
"""


class TooManyStudies(Refused):
    """A limit is spent, until `wait_s` from now."""

    def __init__(self, wait_s: int, reason: str = "") -> None:
        self.wait_s = wait_s
        if not reason:
            reason = _studies_limit(settings.VISADA_STUDIES_A_MINUTE)
        super().__init__(f"{reason} " + _("Try again in %(seconds)s s.") % {"seconds": wait_s})


class _Limit(NamedTuple):
    key: str
    most: int
    reason: str  # for whoever it refuses


def spend_studies(user: User, count: int = 1) -> None:
    """Count studies that are about to be made, or refuse them all and count none."""
    most = settings.VISADA_STUDIES_A_MINUTE
    _spend([_Limit(f"studies:{user.pk}", most, _studies_limit(most))], count)


def spend_study(request: HttpRequest) -> None:
    """Count one study on a page that visitors may use too."""
    if isinstance(request.user, User):
        spend_studies(request.user)
        return
    policy = VisitorPolicy.current()
    own = _studies_limit(policy.studies_by_address)
    limits = [
        _Limit(f"studies:{_address_key(request)}", policy.studies_by_address, own),
        _Limit("studies:visitors", policy.studies_in_total, _too_many_visitors()),
    ]
    _spend(limits, 1)


def spend_search(request: HttpRequest) -> None:
    """Count a visitor's search for a place. It is sent as they type, and costs little."""
    if isinstance(request.user, User):
        return
    policy, reason = VisitorPolicy.current(), _too_many_visitors()
    by_address = policy.studies_by_address * _SEARCHES_A_STUDY
    in_total = policy.studies_in_total * _SEARCHES_A_STUDY
    limits = [
        _Limit(f"searches:{_address_key(request)}", by_address, reason),
        _Limit("searches:visitors", in_total, reason),
    ]
    _spend(limits, 1)


def spend_export(request: HttpRequest, link_count: int) -> None:
    """Count a download of the public register. A long one counts as several."""
    reason = _("Too many downloads of the register were asked for in this minute.")
    if isinstance(request.user, User):
        limits = [_Limit(f"exports:{request.user.pk}", _USERS_EXPORTS_A_MINUTE, reason)]
    else:
        policy = VisitorPolicy.current()
        limits = [
            _Limit(f"exports:{_address_key(request)}", policy.exports_by_address, reason),
            _Limit("exports:visitors", policy.exports_in_total, _too_many_visitors()),
        ]
    # However long the register grows, one download of it fits in a minute.
    count = min(1 + link_count // _LINKS_AN_EXPORT, *(limit.most for limit in limits))
    _spend(limits, count)


def _spend(limits: Sequence[_Limit], count: int) -> None:
    """Count against every limit or, if one refuses, against none."""
    minute, second = divmod(int(time.time()), _MINUTE_S)
    with transaction.atomic(), connection.cursor() as cursor:
        for limit in limits:
            cursor.execute(
                _SPEND, {"key": limit.key, "minute": minute, "count": count, "most": limit.most}
            )
            if cursor.fetchone() is None:
                raise TooManyStudies(_MINUTE_S - second, limit.reason)
        # The minute before is kept, for a machine whose clock is a little behind.
        past = RateCount.objects.filter(minute__lt=minute - 1).select_for_update(skip_locked=True)
        RateCount.objects.filter(pk__in=past.values("pk")).delete()


def _address_key(request: HttpRequest) -> str:
    """A digest of the visitor's address, as the trusted proxies give it. No address is stored."""
    address = request.META.get("REMOTE_ADDR", "")
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    proxy_count = settings.ALLAUTH_TRUSTED_PROXY_COUNT
    if 0 < proxy_count <= len(forwarded):
        address = forwarded[-proxy_count].strip() or address
    return salted_hmac("rate-limit", _subscriber(address)).hexdigest()


def _subscriber(address: str) -> str:
    """One IPv6 subscriber has a whole network of addresses."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    if parsed.ipv4_mapped:
        return str(parsed.ipv4_mapped)
    return str(ipaddress.IPv6Network((int(parsed), _IPV6_SUBSCRIBER_BITS), strict=False))


def _studies_limit(most: int) -> str:
    return _("The limit is %(limit)s studies a minute.") % {"limit": most}


def _too_many_visitors() -> str:
    return _("Many visitors are asking at once. With an account you have a limit of your own.")
