"""From the request for a reservation to its grant or refusal."""

from collections.abc import Iterable
from datetime import date
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from accounts import suspension
from accounts.access import require_signatory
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
from projects.reservations import records
from projects.workflow import basis, blocks, numbering
from projects.workflow.basis import Basis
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
    suspension.refuse_if_suspended(operator)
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
        records.check_term(reservation, until)
    event = records.record(
        reservation, Kind.REQUESTED, actor, text=reservation.purpose, last_day=until
    )
    records.tell_holder(event)
    tell(reviewers_for(operator), "reservation_to_decide", desk_url(reservation), event=event)
    return reservation


def study(reservation: Reservation) -> Verdict:
    """Judge the reserved channels against today's register, leaving out their own claim."""
    own_claim = (Claim.Kind.RESERVED.value, reservation.reference)
    context = Context(rule_set=reservation.rule_set.for_filing(), leave_out=frozenset({own_claim}))
    return judge(reservation.design, context, snapshot=Snapshot(designs=[reservation.design]))


def basis_of(reservation: Reservation, verdict: Verdict) -> Basis:
    """What a grant on this verdict would rest on."""
    return basis.of_verdicts([verdict], reservation.rule_set.for_filing())


@transaction.atomic
def forward(*, reservation: Reservation, actor: User, remark: str = "") -> None:
    """Pass a request on to the authority, with a remark that only staff see."""
    impartial_reviewer(actor, reservation.operator)
    records.begin(reservation, State.REQUESTED)
    records.require_unaffected(actor, reservation)
    reservation.state = State.FORWARDED
    event = records.record(reservation, Kind.FORWARDED, actor, text=remark.strip())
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
    seen: Basis | None = None,
) -> None:
    """Study the request again under the band's lock, and claim its channels.

    `shown` and `seen` are the conflicts and the basis that the authority's page had. The `waiver`
    covers only those conflicts.
    """
    impartial_authority(actor, reservation.operator)
    records.begin(reservation, State.FORWARDED)
    records.require_unaffected(actor, reservation)
    last_day = last_day or reservation.wanted_until or reservation.latest_last_day
    records.check_term(reservation, last_day)
    reservation.rule_set = freeze(reservation.rule_set)
    _check_request(reservation)
    verdict = study(reservation)
    conflicts = conflicts_in([verdict])
    waived = waive(conflicts, waiver, shown)
    basis_of(reservation, verdict).refuse_unless(seen)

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
    event = records.record(
        reservation,
        Kind.GRANTED,
        actor,
        last_day=last_day,
        verdict=VERDICT.dump_python(verdict, mode="json"),
        waiver=waived.text,
        waived=waived.keys,
    )
    records.tell_holder(event)
    blocks.tell_of_waiver(
        conflicts, waived, grantee=reservation.operator, reference=reservation.reference
    )


@transaction.atomic
def refuse(*, reservation: Reservation, actor: User, reason: str) -> None:
    """Refuse a request: as a reviewer before it is forwarded, and as the authority after."""
    impartial_reviewer(actor, reservation.operator)
    records.begin(reservation, *Reservation.UNDECIDED)
    records.require_unaffected(actor, reservation)
    if reservation.state == State.FORWARDED:
        impartial_authority(actor, reservation.operator)
    records.tell_holder(records.close(reservation, State.REFUSED, actor, required(reason)))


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
