"""Keys that make a form create one thing, however often it is sent.

A key is made of what the form sends. One in a hidden field would be new after the Back button,
which asks for the page again.
"""

from datetime import timedelta
from itertools import count
from typing import Any
from uuid import NAMESPACE_OID, UUID, uuid5

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import Operator
from projects.models import Project
from projects.workflow.states import OPEN

_SAME_SITTING = timedelta(hours=1)


def one_time_key(content: object, spent: QuerySet[Any]) -> UUID:
    """The same key for the same content, until the row that has it is among the `spent`."""
    keys = (uuid5(NAMESPACE_OID, repr((content, number))) for number in count())
    return next(key for key in keys if not spent.filter(token=key).exists())


def draft_key(operator: Operator, *content: object) -> UUID:
    """The key of a draft. The same content makes another an hour later, or once it is closed."""
    is_past = Q(created_at__lt=timezone.now() - _SAME_SITTING) | ~Q(state__in=OPEN)
    return one_time_key((operator.pk, content), Project.objects.filter(is_past))
