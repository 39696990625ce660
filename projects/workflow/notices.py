"""Telling neighbours what a project would do to their receivers, and hearing them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_signatory
from accounts.errors import Refused
from accounts.models import User
from channels.study.results import Receiver
from projects.dossier import IMPACTS, NotifiedLink
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Notice, Project, Revision


def send(revision: Revision) -> None:
    """A neighbour that a resubmission leaves no worse off keeps its answer and its deadline."""
    project, impacts = revision.project, _impacts_by_neighbour(revision)
    for notice in project.notices.current():
        now = impacts.get(notice.operator_id)
        if now and _is_no_worse(now, notice.impacts):
            del impacts[notice.operator_id]
        else:
            notice.superseded = True
            notice.save(update_fields=["superseded"])
    for operator_id, own in impacts.items():
        notice = project.notices.create(
            revision=revision,
            operator_id=operator_id,
            impacts_json=IMPACTS.dump_python(tuple(own), mode="json"),
            answer_by=timezone.localdate() + timedelta(days=revision.rule_set.notice_days),
        )
        tell(notice.operator.members(), "notice", notice.get_absolute_url(), notice=notice)


@transaction.atomic
def answer(*, notice: Notice, actor: User, answer: Notice.Answer, comment: str = "") -> None:
    """It can be changed while the period runs, as when the two operators come to terms."""
    require_signatory(actor, notice.operator)
    project, comment = notice.project, comment.strip()
    project.lock()
    notice.refresh_from_db()
    if not notice.is_open:
        raise Refused(_("This notice can no longer be answered."))
    if answer == Notice.Answer.OBJECTION and not comment:
        raise Refused(_("Say why you object."))
    if (notice.answer, notice.comment) == (answer, comment):
        return
    notice.answer, notice.comment = answer, comment
    notice.answered_by, notice.answered_at = actor, timezone.now()
    notice.save()
    tell(project.operator.members(), "notice_answered", project.get_absolute_url(), notice=notice)
    if answer == Notice.Answer.OBJECTION and project.reviewer_id:
        reviewer = reviewers_for(project.operator).filter(pk=project.reviewer_id)
        tell(reviewer, "notice_answered", desk_url(project), notice=notice)


def tell_outcome(project: Project) -> None:
    for notice in project.notices.current().select_related("operator"):
        tell(notice.operator.members(), "notice_closed", notice.get_absolute_url(), notice=notice)


def _impacts_by_neighbour(revision: Revision) -> dict[int, list[NotifiedLink]]:
    impacts = defaultdict(list)
    for link in revision.dossier.links:
        reached: defaultdict[int, list[Receiver]] = defaultdict(list)
        for receiver in link.assessment.verdict.neighbours if link.assessment.verdict else ():
            holder = receiver.party.operator_id
            loud = receiver.worse_off and receiver.i_n_db > revision.rule_set.notice_i_n_db
            if loud and holder and holder != revision.project.operator_id:
                reached[holder].append(receiver)
        for holder, receivers in reached.items():
            impacts[holder].append(
                NotifiedLink(key=link.key, design=link.design, receivers=tuple(receivers))
            )
    return dict(impacts)


def _is_no_worse(now: Iterable[NotifiedLink], told: Iterable[NotifiedLink]) -> bool:
    before = _levels(told)
    return all(key in before and level <= before[key] for key, level in _levels(now).items())


def _levels(impacts: Iterable[NotifiedLink]) -> dict[object, float]:
    return {
        (
            impact.key,
            each.party.position,
            each.party.azimuth_deg,
            each.rx_mhz,
            each.polarisation,
        ): each.i_n_db
        for impact in impacts
        for each in impact.receivers
    }
