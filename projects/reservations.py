"""Reservations (2.4): the operator asks, a reviewer forwards, and the authority grants."""

from collections.abc import Iterable
from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from accounts.access import is_member, require_signatory
from accounts.errors import Refused
from accounts.models import Operator, User
from channels.design import LinkDesign
from channels.models import Claim, Reservation, ReservationEvent, RuleSet
from channels.plans.rule_sets import freeze, not_open
from channels.register.claims import stake
from channels.register.lock import lock_band
from channels.rules.assessment import assess_draft
from channels.rules.findings import Topic
from channels.study import Snapshot, judge
from channels.study.context import ClaimKey, Context
from channels.study.results import Verdict
from projects.mail import authorities_for, desk_url, reviewers_for, tell
from projects.workflow import numbering
from projects.workflow.particulars import with_true_particulars
from projects.workflow.reasons import required
from projects.workflow.states import impartial_authority, impartial_reviewer
from projects.workflow.waivers import conflicts_in, waive

State, Kind = Reservation.State, ReservationEvent.Kind
VERDICT = TypeAdapter(Verdict)


@transaction.atomic
def request(
    *,
    operator: Operator,
    actor: User,
    design: LinkDesign,
    purpose: str,
    rule_set: RuleSet | None = None,
    until: date | None = None,
    token: UUID | None = None,
) -> Reservation:
    """Ask for a reservation, which holds nothing until it is granted.

    With no `until`, it asks for the whole term. The same `token` again returns the first request.
    """
    require_signatory(actor, operator)
    lock_band()
    if token:
        duplicate = Reservation.objects.filter(operator=operator, token=token).first()
        if duplicate:
            return duplicate
    reservation = Reservation(
        reference=numbering.next_reservation_reference(),
        token=token,
        operator=operator,
        rule_set=rule_set or RuleSet.objects.default(),
        purpose=required(purpose),
        wanted_until=until,
    )
    reservation.design = with_true_particulars(design, licensed=None)
    if not reservation.rule_set.is_open:
        raise Refused(not_open(reservation.rule_set))
    if design.uses_reference_equipment:
        raise Refused(_("A reservation cannot use reference equipment. Choose other models."))
    _check_request(reservation)
    if until:
        _check_term(reservation, until)
    event = _record(reservation, Kind.REQUESTED, actor, text=reservation.purpose, last_day=until)
    _tell_holder(event)
    tell(reviewers_for(operator), "reservation_to_decide", desk_url(reservation), event=event)
    return reservation


def study(reservation: Reservation) -> Verdict:
    """Judge the reserved channels against today's register, leaving out their own claim."""
    own_claim = (Claim.Kind.RESERVED.value, reservation.reference)
    context = Context(rule_set=reservation.rule_set.for_filing(), leave_out=frozenset({own_claim}))
    return judge(reservation.design, context, snapshot=Snapshot(designs=[reservation.design]))


@transaction.atomic
def forward(*, reservation: Reservation, actor: User, remark: str = "") -> None:
    """Pass a request on to the authority, with a remark that only staff see."""
    impartial_reviewer(actor, reservation.operator)
    _begin(reservation, State.REQUESTED)
    reservation.state = State.FORWARDED
    event = _record(reservation, Kind.FORWARDED, actor, text=remark.strip())
    people = authorities_for(reservation.operator).exclude(pk=actor.pk)
    tell(people, "reservation_to_decide", desk_url(reservation), event=event)


@transaction.atomic
def grant(
    *,
    reservation: Reservation,
    actor: User,
    last_day: date | None = None,
    waiver: str = "",
    shown: Iterable[ClaimKey] = (),
) -> None:
    """Study the request again under the band's lock, and claim its channels.

    `shown` are the conflicts that the authority's page had. The `waiver` covers only those.
    """
    impartial_authority(actor, reservation.operator)
    _begin(reservation, State.FORWARDED)
    last_day = last_day or reservation.wanted_until or reservation.latest_last_day
    _check_term(reservation, last_day)
    reservation.rule_set = freeze(reservation.rule_set)
    _check_request(reservation)
    verdict = study(reservation)
    waived = waive(conflicts_in([verdict]), waiver, shown)

    reservation.state, reservation.queue_place = State.GRANTED, numbering.next_queue_place()
    reservation.granted_on, reservation.last_day = timezone.localdate(), last_day
    reservation.wanted_until = None
    claim = Claim(
        kind=Claim.Kind.RESERVED,
        reference=reservation.reference,
        holder=reservation.operator.name,
        operator=reservation.operator,
        last_day=last_day,
    )
    stake([(claim, reservation.design)])
    event = _record(
        reservation,
        Kind.GRANTED,
        actor,
        last_day=last_day,
        verdict=VERDICT.dump_python(verdict, mode="json"),
        waiver=waived.text,
        waived=waived.keys,
    )
    _tell_holder(event)


@transaction.atomic
def refuse(*, reservation: Reservation, actor: User, reason: str) -> None:
    """Refuse a request: as a reviewer before it is forwarded, and as the authority after."""
    impartial_reviewer(actor, reservation.operator)
    _begin(reservation, *Reservation.UNDECIDED)
    if reservation.state == State.FORWARDED:
        impartial_authority(actor, reservation.operator)
    _tell_holder(_close(reservation, State.REFUSED, actor, required(reason)))


@transaction.atomic
def ask_extension(*, reservation: Reservation, actor: User, until: date, reason: str) -> None:
    """Ask the authority for a later last day. Asking again for the same day does nothing."""
    require_signatory(actor, reservation.operator)
    _begin(reservation, State.GRANTED)
    _check_term(reservation, until)
    reason = required(reason)
    if reservation.wanted_until != until:
        reservation.wanted_until = until
        event = _record(reservation, Kind.EXTENSION_ASKED, actor, text=reason, last_day=until)
        people = authorities_for(reservation.operator)
        tell(people, "reservation_to_decide", desk_url(reservation), event=event)


@transaction.atomic
def extend(*, reservation: Reservation, actor: User, last_day: date, reason: str = "") -> None:
    """Move the last day of a reservation in force.

    Every study has gone on counting it, so it needs no new one.
    """
    impartial_authority(actor, reservation.operator)
    _begin(reservation, State.GRANTED)
    _check_term(reservation, last_day)
    reservation.last_day, reservation.wanted_until = last_day, None
    _claims(reservation).update(last_day=last_day)
    _tell_holder(_record(reservation, Kind.EXTENDED, actor, text=reason.strip(), last_day=last_day))


@transaction.atomic
def refuse_extension(*, reservation: Reservation, actor: User, reason: str) -> None:
    impartial_authority(actor, reservation.operator)
    _begin(reservation, State.GRANTED)
    if reservation.wanted_until is None:
        raise Refused(_("No extension is awaiting an answer."))
    reason, reservation.wanted_until = required(reason), None
    _tell_holder(_record(reservation, Kind.EXTENSION_REFUSED, actor, text=reason))


@transaction.atomic
def release(*, reservation: Reservation, actor: User, reason: str = "") -> None:
    """End a reservation or its request: as its holder, or as the authority with a reason."""
    if actor.is_authority and not is_member(actor, reservation.operator):
        reason = required(reason)
    else:
        require_signatory(actor, reservation.operator)
    _begin(reservation, *Reservation.UNDECIDED, State.GRANTED)
    _tell_holder(_close(reservation, State.RELEASED, actor, reason.strip()))


def mark_taken_up(reservation: Reservation, actor: User, protocol: str) -> None:
    """Close a reservation whose project is being approved. The caller holds the band's lock."""
    _close(reservation, State.TAKEN_UP, actor, protocol)


def expire_overdue() -> None:
    """Close the reservations past their last day, and tell their holders.

    Studies leave them out from that day on, whether or not this has run.
    """
    overdue = Reservation.objects.filter(state=State.GRANTED, last_day__lt=timezone.localdate())
    for pk in overdue.values_list("pk", flat=True):
        with transaction.atomic():
            lock_band()
            reservation = overdue.filter(pk=pk).first()  # It may have been released meanwhile.
            if reservation:
                _tell_holder(_close(reservation, State.EXPIRED, None))


def _begin(reservation: Reservation, *sources: Reservation.State) -> None:
    """Take the band's lock, reload the reservation, and refuse unless it is in a given state."""
    lock_band()
    reservation.refresh_from_db()
    if reservation.state_today not in sources:
        raise Refused(
            _("This cannot be done now: the reservation's state is “%(state)s”.")
            % {"state": reservation.state_today.label}
        )


def _check_request(reservation: Reservation) -> None:
    """Refuse a request that is incomplete, or whose channels break a rule."""
    design, rule_set = reservation.design, reservation.rule_set
    if not reservation.operator.is_verified:
        raise Refused(_("A reviewer must verify the operator before its first submission."))
    if not design.distance_km or not any(design.carriers()):
        raise Refused(_("A reservation needs both ends of the path and at least one channel."))
    assessment = assess_draft(design, rule_set=rule_set, day=timezone.localdate())
    for end in (design.a, design.b):
        if end.antenna_id and not assessment.catalogue.antenna(end):
            raise Refused(_("An antenna of this request is no longer in the catalogue."))
    for error in assessment.errors:
        if error.topic == Topic.CHANNELS:
            raise Refused(error.message)


def _check_term(reservation: Reservation, last_day: date) -> None:
    """Refuse a last day that is no later than the present one, or beyond the longest term."""
    after = reservation.last_day or timezone.localdate()
    if last_day <= after:
        raise Refused(_("The last day must be after %(day)s.") % {"day": date_format(after)})
    if last_day > reservation.latest_last_day:
        raise Refused(
            _("A reservation lasts two years at most, extensions included: until %(day)s.")
            % {"day": date_format(reservation.latest_last_day)}
        )


def _claims(reservation: Reservation) -> QuerySet[Claim]:
    return Claim.objects.filter(kind=Claim.Kind.RESERVED, reference=reservation.reference)


def _close(
    reservation: Reservation, state: Reservation.State, actor: User | None, text: str = ""
) -> ReservationEvent:
    """Put the reservation in a final state, and free its channels."""
    reservation.state, reservation.wanted_until = state, None
    _claims(reservation).delete()
    return _record(reservation, Kind(state), actor, text=text)


def _record(
    reservation: Reservation, kind: ReservationEvent.Kind, actor: User | None, **details: Any
) -> ReservationEvent:
    """Save the reservation, and add an event to its history."""
    reservation.save()
    return reservation.events.create(kind=kind, actor=actor, **details)


def _tell_holder(event: ReservationEvent) -> None:
    reservation = event.reservation
    tell(reservation.operator.members(), "reservation", reservation.get_absolute_url(), event=event)
