"""Who is told. The words are in templates/projects/mail/."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Model, QuerySet
from django.urls import reverse

from accounts.mail import queue_mail
from accounts.models import Operator, User


def tell(people: Iterable[User], template: str, link: str, /, **context: Any) -> None:
    queue_mail(f"projects/mail/{template}.html", to=people, context=context, link=link)


def reviewers_for(operator: Operator) -> QuerySet[User]:
    return User.objects.reviewers().exclude(memberships__operator=operator)


def authorities_for(operator: Operator) -> QuerySet[User]:
    return User.objects.authorities().exclude(memberships__operator=operator)


def desk_url(row: Model) -> str:
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])
