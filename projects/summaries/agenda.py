"""What waits for an operator, most urgent first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Min
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models import Operator
from channels.models import Reservation
from projects.models import Notice, Project, ProjectRequest, Reminder
from projects.reminders import ending_licences, ending_licences_url, horizon
from projects.workflow.states import State


@dataclass(frozen=True)
class AgendaItem:
    what: str
    about: str
    operator: Operator
    due: date
    url: str

    @property
    def days_left(self) -> int:
        return (self.due - timezone.localdate()).days


def agenda(operators: Sequence[Operator]) -> list[AgendaItem]:
    """Everything that these operators must do by some day, the earliest first."""
    items = [
        *_changes(operators),
        *_requests(operators),
        *_notices(operators),
        *_reservations(operators),
        *_licences(operators),
    ]
    return sorted(items, key=lambda item: item.due)


def _changes(operators: Sequence[Operator]) -> Iterator[AgendaItem]:
    projects = Project.objects.for_lists().filter(operator__in=operators)
    for project in projects.filter(state=State.CHANGES_REQUESTED):
        if project.answer_by:
            what, url = _("Make the changes that the reviewer asks for"), project.get_absolute_url()
            yield AgendaItem(what, str(project), project.operator, project.answer_by, url)


def _requests(operators: Sequence[Operator]) -> Iterator[AgendaItem]:
    requests = ProjectRequest.objects.unanswered().filter(operator__in=operators)
    for asked in requests.select_related("operator", "link"):
        what = _("Submit the project that the regulator requests")
        url = reverse("projects:detail", args=[asked.project_id])
        yield AgendaItem(what, str(asked.link or ""), asked.operator, asked.deadline, url)


def _notices(operators: Sequence[Operator]) -> Iterator[AgendaItem]:
    notices = Notice.objects.awaited().filter(operator__in=operators).defer("impacts_json")
    for notice in notices.select_related("operator", "project__operator"):
        what = _("Consent or object to a neighbour's project")
        about = f"{notice.project.protocol} ({notice.project.operator})"
        yield AgendaItem(what, about, notice.operator, notice.answer_by, notice.get_absolute_url())


def _reservations(operators: Sequence[Operator]) -> Iterator[AgendaItem]:
    soon = horizon(Reminder.Subject.RESERVATION)
    ending = Reservation.objects.in_force().filter(operator__in=operators, last_day__lte=soon)
    for each in ending.select_related("operator"):
        if each.last_day:
            what = _("Take up, extend or release a reservation")
            yield AgendaItem(
                what, each.reference, each.operator, each.last_day, each.get_absolute_url()
            )


def _licences(operators: Sequence[Operator]) -> Iterator[AgendaItem]:
    """One item for each operator with licences that end soon, due when the first ends."""
    by_id = {operator.pk: operator for operator in operators}
    ending = ending_licences().filter(link__operator__in=operators).values_list("link__operator")
    for operator_id, count, first_end in ending.annotate(Count("pk"), Min("licence_ends_on")):
        what = ngettext(
            "Renew or give up %(count)s licence", "Renew or give up %(count)s licences", count
        )
        operator = by_id[operator_id]
        url = ending_licences_url(operator)
        yield AgendaItem(what % {"count": count}, "", operator, first_end, url)
