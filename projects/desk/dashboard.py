"""The desk's front page: what is waiting, and for whom."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accounts.models import Operator, OutgoingMail, User
from channels.models import Reservation
from projects import licences
from projects.desk.queue import AWAITING_DECISION, queue, slices
from projects.models import ProjectRequest, Renewal

ROWS = 8


@dataclass(frozen=True)
class Pile:
    label: StrOrPromise
    count: int
    url: str


def dashboard(user: User) -> dict[str, Any]:
    undecided = queue().filter(AWAITING_DECISION)
    piles = {
        name: _pile(label, undecided.filter(condition), f"only={name}")
        for name, (label, condition) in slices(user).items()
    }
    return {
        "queue_piles": [_pile(_("Awaiting a decision"), undecided), *piles.values()],
        "mine": undecided.filter(reviewer=user)[:ROWS],
        "others": undecided.exclude(reviewer=user)[:ROWS],
        "other_piles": _other_work(),
    }


def _other_work() -> list[Pile]:
    reservations, state = Reservation.objects, Reservation.State
    extensions = reservations.in_force().exclude(wanted_until=None)
    late = ProjectRequest.objects.unanswered().filter(deadline__lt=timezone.localdate())
    expired = reverse("admin:stations_link_changelist", query={"standing": "expired"})
    return [
        _pile(_("Operators to verify"), Operator.objects.awaiting_verification(), "pending=yes"),
        _pile(
            _("Reservations to forward"),
            reservations.filter(state=state.REQUESTED),
            "stage=requested",
        ),
        _pile(
            _("Reservations to grant"),
            reservations.filter(state=state.FORWARDED),
            "stage=forwarded",
        ),
        _pile(_("Extensions to decide"), extensions, "stage=extension"),
        _pile(_("Renewals to decide"), Renewal.objects.pending()),
        Pile(_("Licences past their end"), licences.overdue().count(), expired),
        _pile(_("Requested projects overdue"), late, "stage=overdue"),
        _pile(
            _("Mail that failed"),
            OutgoingMail.objects.filter(state=OutgoingMail.State.FAILED),
            "state__exact=failed",
        ),
    ]


def _pile(label: StrOrPromise, rows: QuerySet[Any], query: str = "") -> Pile:
    opts = rows.model._meta
    url = reverse(f"admin:{opts.app_label}_{opts.model_name}_changelist")
    return Pile(label, rows.count(), f"{url}?{query}".rstrip("?"))
