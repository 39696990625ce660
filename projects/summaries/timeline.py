"""Who did what to a project, gathered from its records and put into words."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from projects.models import Notice, Project
from projects.workflow.states import Action


@dataclass(frozen=True)
class Moment:
    at: datetime
    what: str
    who: object = None
    text: str = ""
    waiver: str = ""


def timeline(project: Project, *, for_staff: bool) -> list[Moment]:
    """The project's history, newest first.

    Staff are not told of the draft, nor the operator of who has the project.
    """
    moments = [*_requests(project), *_transitions(project, for_staff), *_notices(project)]
    if not for_staff:
        moments.insert(0, Moment(project.created_at, _("Draft started"), project.created_by))
    moments.sort(key=lambda moment: moment.at)
    moments.reverse()  # Unlike `reverse=True`, this also turns moments of the same instant.
    return moments


def _requests(project: Project) -> Iterator[Moment]:
    for asked in project.requests.select_related("requested_by"):
        yield Moment(asked.requested_at, _("Project requested"), asked.requested_by, asked.reason)
        if asked.cancelled_at:
            yield Moment(asked.cancelled_at, _("Request cancelled"))


def _transitions(project: Project, for_staff: bool) -> Iterator[Moment]:
    for event in project.events.select_related("actor"):
        what = event.get_action_display()
        if event.action == Action.SUBMIT and event.revision_number > 1:
            what = _("Revision %(number)s submitted") % {"number": event.revision_number}
        if for_staff or event.action not in (Action.PUT_BACK, Action.TAKE_OVER):
            yield Moment(event.at, what, event.actor, event.reason, event.waiver)


def _notices(project: Project) -> Iterator[Moment]:
    for notice in project.notices.select_related("operator").defer("impacts_json"):
        names = {"neighbour": notice.operator}
        yield Moment(notice.sent_at, _("%(neighbour)s notified") % names)
        if notice.answered_at and not notice.has_earlier_answer:
            consents = notice.answer == Notice.Answer.CONSENT
            what = _("%(neighbour)s consented") if consents else _("%(neighbour)s objected")
            yield Moment(notice.answered_at, what % names, text=notice.comment)
