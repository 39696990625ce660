"""Telling neighbours what a project would do to their receivers, and hearing them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_signatory
from accounts.errors import Refused
from accounts.models import User
from channels.models import Claim
from channels.study.results import Receiver
from projects.dossier import IMPACTS, AssessedLink, NotifiedLink, Objection
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Notice, Project, Revision
from projects.workflow.states import IN_QUEUE, State


@dataclass(frozen=True)
class Grounds:
    """Why a project ended as it did, in the words of whoever decided."""

    reason: str
    waiver: str = ""


def send(revision: Revision) -> None:
    """Notify each neighbour that a revision reaches.

    One that a resubmission leaves no worse off keeps its notice, its answer and its deadline.
    One that is worse off gets a new notice. Its objection stands there, and its consent does not.
    """
    project = revision.project
    to_notify = _links_by_neighbour(revision)
    objections = {}
    for notice in project.notices.current():
        links = to_notify.get(notice.operator_id)
        if links and _is_no_worse(links, notice.impacts):
            del to_notify[notice.operator_id]
            continue
        _supersede(notice, still_affected=bool(links))
        if notice.is_objection:
            objections[notice.operator_id] = notice
    for operator_id, links in to_notify.items():
        notice = Notice(
            project=project,
            revision=revision,
            operator_id=operator_id,
            impacts_json=IMPACTS.dump_python(tuple(links), mode="json"),
            answer_by=timezone.localdate() + timedelta(days=revision.rule_set.notice_days),
        )
        earlier = objections.get(operator_id)
        if earlier:
            notice.answer, notice.comment = earlier.answer, earlier.comment
            notice.answered_by, notice.answered_at = earlier.answered_by, earlier.answered_at
        notice.save()
        tell(notice.operator.members(), "notice", notice.get_absolute_url(), notice=notice)


@transaction.atomic
def answer(*, notice: Notice, actor: User, answer: Notice.Answer, comment: str = "") -> None:
    """Record a neighbour's consent or objection.

    It can be changed while the period runs, as when the two operators come to terms. After
    that, an objection can still be withdrawn.
    """
    require_signatory(actor, notice.operator)
    project, comment = notice.project, comment.strip()
    project.lock()
    notice.refresh_from_db()
    if not notice.is_open:
        raise Refused(_("This notice can no longer be answered."))
    if answer == Notice.Answer.OBJECTION and not comment:
        raise Refused(_("Say why you object."))
    if (notice.answer, notice.comment) == (answer, comment) and not notice.has_earlier_answer:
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
        told = {"notice": notice, "grounds": grounds_for(notice)}
        tell(notice.operator.members(), "notice_closed", notice.get_absolute_url(), **told)


def grounds_for(notice: Notice) -> Grounds | None:
    """The decision's reason and waiver, if the neighbour objected or is over the limit."""
    project = notice.project
    if notice.superseded or not (notice.is_objection or _is_over_the_limit(notice)):
        return None
    if project.state == State.ANNULLED:
        annulment = project.events.latest("pk")
        return Grounds(annulment.reason, annulment.waiver)
    review = project.revision and project.revision.review
    if review and project.state in (State.APPROVED, State.REJECTED):
        return Grounds(review.reason, review.waiver)
    return None


def standing_objections(project: Project) -> tuple[Objection, ...]:
    objections = []
    for notice in project.notices.objections().select_related("operator").defer("impacts_json"):
        made_on = timezone.localdate(notice.answered_at)
        objections.append(
            Objection(neighbour=notice.operator.name, comment=notice.comment, made_on=made_on)
        )
    return tuple(objections)


@transaction.atomic
def lift_groundless_objections() -> None:
    """End each objection whose author no longer holds any link or earth station it was told of."""
    objections = Notice.objects.objections().filter(project__state__in=IN_QUEUE)
    for notice in objections:
        link_ids, earth_stations = set(), set()
        for receiver in _receivers_in(notice):
            if receiver.earth_station:
                earth_stations.add(receiver.party.reference)
            else:
                link_ids.add(receiver.party.link_id)
        if None in link_ids:  # A reservation or a project, which may have become a licence since.
            continue
        own = Claim.objects.filter(operator=notice.operator_id)
        held = own.filter(link__in=link_ids)
        held |= own.filter(kind=Claim.Kind.EARTH_STATION, reference__in=earth_stations)
        if not held.exists() and objections.filter(pk=notice.pk).update(superseded=True):
            _tell_lifted(notice)


def _supersede(notice: Notice, *, still_affected: bool) -> None:
    notice.superseded = True
    notice.save(update_fields=["superseded"])
    if notice.is_objection and not still_affected:
        _tell_lifted(notice)


def _tell_lifted(notice: Notice) -> None:
    tell(notice.operator.members(), "notice_lifted", notice.get_absolute_url(), notice=notice)


def _receivers_in(notice: Notice) -> list[Receiver]:
    receivers: list[Receiver] = []
    for link in notice.impacts:
        receivers += link.receivers
    return receivers


def _is_over_the_limit(notice: Notice) -> bool:
    return any(receiver.blocks for receiver in _receivers_in(notice))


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
        is_noticeable = receiver.level_db > revision.rule_set.notice_i_n_db
        # The default's limit may be below a lax rule set's notice level.
        if receiver.blocks or (receiver.worse_off and is_noticeable):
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
