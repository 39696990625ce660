"""Reminders of deadlines. Each is sent once; after downtime, only the most urgent one due."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import TypeVar

from django.db import transaction
from django.db.models import Model, QuerySet
from django.urls import reverse
from django.utils import timezone

from accounts.models import Operator
from channels.models import Reservation
from projects.licences import holder_url
from projects.mail import reviewers_for, tell
from projects.models import Notice, Project, ProjectRequest, Reminder, Renewal
from projects.workflow.states import State
from stations.models import LinkVersion

Row = TypeVar("Row", bound=Model)
Subject = Reminder.Subject

OVERDUE = -1  # a last reminder, on the day after the deadline
DAYS_BEFORE = {
    Subject.LICENCE: (180, 90, 30, 7, OVERDUE),
    Subject.RESERVATION: (90, 30, 7),
    Subject.REQUEST: (7, 1, OVERDUE),
    Subject.CHANGES: (15, 3),
    Subject.NOTICE: (7,),
}


def send_due() -> None:
    """Send every reminder that has come due and has not been sent."""
    for operator in Operator.objects.filter(pk__in=ending_licences().values("link__operator")):
        _remind_of_licences(operator)
    _remind(Subject.RESERVATION, Reservation.objects.in_force(), "last_day", _tell_of_reservation)
    _remind(Subject.REQUEST, ProjectRequest.objects.unanswered(), "deadline", _tell_of_request)
    waiting = Project.objects.filter(state=State.CHANGES_REQUESTED)
    _remind(Subject.CHANGES, waiting, "answer_by", _tell_of_changes)
    _remind(Subject.NOTICE, Notice.objects.awaited(), "answer_by", _tell_of_notice)


def horizon(subject: Reminder.Subject) -> date:
    """The furthest deadline for which the first reminder is due today."""
    return timezone.localdate() + timedelta(days=max(DAYS_BEFORE[subject]))


def _mark_if_due(subject: Reminder.Subject, subject_id: int, deadline: date) -> bool:
    """Record the most urgent reminder that is due, and return whether it had not been sent.

    Call it in the transaction that writes the mail.
    """
    days_left = (deadline - timezone.localdate()).days
    if days_left < 0 and OVERDUE not in DAYS_BEFORE[subject]:
        return False
    days_before = min(days for days in DAYS_BEFORE[subject] if days >= days_left)
    _reminder, is_new = Reminder.objects.get_or_create(
        subject=subject, subject_id=subject_id, deadline=deadline, days_before=days_before
    )
    return is_new


def _remind(
    subject: Reminder.Subject, rows: QuerySet[Row], column: str, write: Callable[[Row], None]
) -> None:
    """Call `write` for each row whose deadline, in `column`, has a reminder newly due."""
    for row in rows.filter(**{f"{column}__lte": horizon(subject)}):
        with transaction.atomic():
            if _mark_if_due(subject, row.pk, getattr(row, column)):
                write(row)


def ending_licences() -> QuerySet[LinkVersion]:
    """The licences that end soon or have ended, and for which no renewal is pending."""
    ending = LinkVersion.objects.current().filter(licence_ends_on__lte=horizon(Subject.LICENCE))
    return ending.exclude(link__in=Renewal.objects.pending().values("link"))


def ending_licences_url(operator: Operator) -> str:
    return reverse("projects:links", query={"operator": operator.pk, "licence": "ending"})


@transaction.atomic
def _remind_of_licences(operator: Operator) -> None:
    """Remind an operator of its ending licences in one mail: an import may bring hundreds."""
    own = ending_licences().filter(link__operator=operator).select_related("link")
    due = []
    for version in own.order_by("licence_ends_on", "link__reference"):
        last_day = version.licence_ends_on
        if last_day and _mark_if_due(Subject.LICENCE, version.link_id, last_day):
            due.append(version)
    if not due:
        return
    url = holder_url(due[0].link) if len(due) == 1 else ending_licences_url(operator)
    tell(operator.members(), "licences_ending", url, versions=due, today=timezone.localdate())


def _tell_of_reservation(reservation: Reservation) -> None:
    url = reservation.get_absolute_url()
    tell(reservation.operator.members(), "reservation_ending", url, reservation=reservation)


def _tell_of_request(request: ProjectRequest) -> None:
    url = request.project.get_absolute_url() if request.project else ""
    tell(request.operator.members(), "request_due", url, asked=request)
    if request.is_overdue:
        asker = reviewers_for(request.operator).filter(pk=request.requested_by_id)
        tell(asker, "request_due", reverse("admin:index"), asked=request)


def _tell_of_changes(project: Project) -> None:
    tell(project.operator.members(), "changes_due", project.get_absolute_url(), project=project)


def _tell_of_notice(notice: Notice) -> None:
    url = notice.get_absolute_url()
    tell(notice.operator.members(), "notice", url, notice=notice, reminder=True)
