"""The desk's front page: what is waiting, and for whom."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accounts.models import Operator, OutgoingMail, User
from channels.models import RegisterImport, Reservation
from projects import licences
from projects.desk.queue import AWAITING_DECISION, queue, slices
from projects.desk.setup.first_approval import first_approval
from projects.models import ProjectRequest, Renewal
from stations.models import Link

ROWS = 8


@dataclass(frozen=True)
class Pile:
    """A count of waiting work, with the address of the list that shows it."""

    label: StrOrPromise
    count: int
    url: str


def dashboard(user: User) -> dict[str, Any]:
    undecided = queue().filter(AWAITING_DECISION)
    queue_piles = [_pile(_("Awaiting a decision"), undecided)]
    for name, (label, condition) in slices(user).items():
        queue_piles.append(_pile(label, undecided.filter(condition), f"only={name}"))
    return {
        "queue_piles": queue_piles,
        "mine": list(undecided.filter(reviewer=user)[:ROWS]),
        "others": list(undecided.exclude(reviewer=user)[:ROWS]),
        "other_piles": other_piles(user),
        "first_approval": first_approval(),
    }


def other_piles(user: User) -> list[Pile]:
    """The work that waits outside the queue of projects."""
    if user.is_authority:
        return _authoritys_work() + _reviewers_work()
    return _reviewers_work()


def _reviewers_work() -> list[Pile]:
    requested = Reservation.objects.filter(state=Reservation.State.REQUESTED)
    late = ProjectRequest.objects.unanswered().filter(deadline__lt=timezone.localdate())
    failed = OutgoingMail.objects.filter(state=OutgoingMail.State.FAILED)
    return [
        _pile(_("Operators to verify"), Operator.objects.awaiting_verification(), "pending=yes"),
        _pile(_("Reservations to forward"), requested, "stage=requested"),
        _pile(_("Renewals to decide"), Renewal.objects.pending()),
        _pile(_("Requested projects overdue"), late, "stage=overdue"),
        _pile(_("Mail that failed"), failed, "state__exact=failed"),
    ]


def _authoritys_work() -> list[Pile]:
    forwarded = Reservation.objects.filter(state=Reservation.State.FORWARDED)
    extensions = Reservation.objects.in_force().exclude(wanted_until=None)
    expired = Link.objects.filter(versions__in=licences.overdue())
    previewed = RegisterImport.objects.filter(state=RegisterImport.State.PREVIEWED)
    return [
        _pile(_("Reservations to grant"), forwarded, "stage=forwarded"),
        _pile(_("Extensions to decide"), extensions, "stage=extension"),
        _pile(_("Licences past their end"), expired, "standing=expired"),
        _pile(_("Imports to confirm"), previewed, "state__exact=previewed"),
    ]


def _pile(label: StrOrPromise, rows: QuerySet[Any], query: str = "") -> Pile:
    opts = rows.model._meta
    url = reverse(f"admin:{opts.app_label}_{opts.model_name}_changelist")
    return Pile(label, rows.count(), f"{url}?{query}".rstrip("?"))
