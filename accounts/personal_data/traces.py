"""Where the records name a person. It follows the foreign keys, so no app has to be listed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib.admin.models import LogEntry
from django.db import models

from accounts.models import User


@dataclass(frozen=True)
class Trace:
    """The rows of one table that name a person in one column."""

    table: str
    column: str
    rows: models.QuerySet[Any]


def traces_of(user: User) -> Iterator[Trace]:
    """The records that outlive the account. What is deleted with an account is left out."""
    for relation in User._meta.get_fields(include_hidden=True):
        if not isinstance(relation, models.ManyToOneRel):
            continue
        model, column = relation.field.model, relation.field.name
        # The admin's log would be deleted with its user, but it is a record too.
        if relation.on_delete is models.CASCADE and model is not LogEntry:
            continue
        rows = model._base_manager.filter(**{column: user}).order_by("pk")
        if rows.exists():
            yield Trace(model._meta.label_lower, column, rows)
