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
from projects.dossier import IMPACTS, AssessedLink, NotifiedLink
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Notice, Project, Revision


def send(revision: Revision) -> None:
    """Notify each neighbour that a revision reaches.

    One that a resubmission leaves no worse off keeps its notice, its answer and its deadline.
    """
    project = revision.project
    to_notify = _links_by_neighbour(revision)
    for notice in project.notices.current():
        links = to_notify.get(notice.operator_id)
        if links and _is_no_worse(links, notice.impacts):
            del to_notify[notice.operator_id]
        else:
            notice.superseded = True
            notice.save(update_fields=["superseded"])
    for operator_id, links in to_notify.items():
        notice = project.notices.create(
            revision=revision,
            operator_id=operator_id,
            impacts_json=IMPACTS.dump_python(tuple(links), mode="json"),
            answer_by=timezone.localdate() + timedelta(days=revision.rule_set.notice_days),
        )
        tell(notice.operator.members(), "notice", notice.get_absolute_url(), notice=notice)


@transaction.atomic
def answer(*, notice: Notice, actor: User, answer: Notice.Answer, comment: str = "") -> None:
    """Record a neighbour's consent or objection.

    It can be changed while the period runs, as when the two operators come to terms.
    """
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
    """Tell the notified neighbours how the project ended."""
    for notice in project.notices.current().select_related("operator"):
        tell(notice.operator.members(), "notice_closed", notice.get_absolute_url(), notice=notice)


def _links_by_neighbour(revision: Revision) -> dict[int, list[NotifiedLink]]:
    """The links of which each neighbour must be told, by operator id."""
    links_by_neighbour = defaultdict(list)
    for link in revision.dossier.links:
        for operator_id, receivers in _receivers_by_neighbour(revision, link).items():
            notified = NotifiedLink(key=link.key, design=link.design, receivers=tuple(receivers))
            links_by_neighbour[operator_id].append(notified)
    return dict(links_by_neighbour)


def _receivers_by_neighbour(revision: Revision, link: AssessedLink) -> dict[int, list[Receiver]]:
    """Other operators' receivers that the link leaves worse off, and above the notice level."""
    verdict = link.assessment.verdict
    if verdict is None:
        return {}
    receivers = defaultdict(list)
    for receiver in verdict.neighbours:
        operator_id = receiver.party.operator_id
        if not operator_id or operator_id == revision.project.operator_id:
            continue
        if receiver.worse_off and receiver.level_db > revision.rule_set.notice_i_n_db:
            receivers[operator_id].append(receiver)
    return receivers


def _is_no_worse(now: Iterable[NotifiedLink], notified: Iterable[NotifiedLink]) -> bool:
    """Whether every receiver that is reached now was notified, of at least this I/N."""
    notified_i_n_db = _i_n_db_by_receiver(notified)
    for receiver, i_n_db in _i_n_db_by_receiver(now).items():
        if receiver not in notified_i_n_db or i_n_db > notified_i_n_db[receiver]:
            return False
    return True


def _i_n_db_by_receiver(links: Iterable[NotifiedLink]) -> dict[object, float]:
    """The I/N that each link causes at each receiver, known by its place, aim and channel."""
    levels: dict[object, float] = {}
    for link in links:
        for receiver in link.receivers:
            antenna = (receiver.party.position, receiver.party.azimuth_deg)
            channel = (receiver.rx_mhz, receiver.polarisation)
            levels[link.key, antenna, channel] = receiver.level_db
    return levels
