"""Whom the workflow writes to, and how. The words are in templates/projects/mail/."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Model, QuerySet
from django.urls import reverse

from accounts.mail import queue_mail
from accounts.models import Operator, User


def tell(people: Iterable[User], template: str, link: str, /, **context: Any) -> None:
    """Queue one mail for each person, from the named template and with a link to follow."""
    queue_mail(f"projects/mail/{template}.html", to=people, context=context, link=link)


def reviewers_for(operator: Operator) -> QuerySet[User]:
    """The reviewers who may decide for an operator: those who do not belong to it."""
    return User.objects.reviewers().exclude(memberships__operator=operator)


def authorities_for(operator: Operator) -> QuerySet[User]:
    """The authority's members who do not belong to the operator."""
    return User.objects.authorities().exclude(memberships__operator=operator)


def desk_url(row: Model) -> str:
    """The address of a row's page at the review desk."""
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])
