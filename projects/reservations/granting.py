"""From the request for a reservation to its grant or refusal."""

from collections.abc import Iterable
from datetime import date
from functools import partial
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
from channels.study.context import ClaimKey
from channels.study.results import Verdict
from projects.mail import authorities_for, desk_url, reviewers_for, tell
from projects.reservations import records
from projects.reservations.studies import StudiedRequest, basis_of, studied_request, version_of
from projects.workflow import blocks, numbering
from projects.workflow.basis import Basis
from projects.workflow.particulars import with_true_particulars
from projects.workflow.reasons import required
from projects.workflow.states import impartial_authority, impartial_reviewer
from projects.workflow.study_first import study_then_write
from projects.workflow.waivers import Waiver, conflicts_in, waive

State, Kind = Reservation.State, ReservationEvent.Kind
VERDICT = TypeAdapter(Verdict)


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
    rule_set_id = (rule_set or RuleSet.objects.default()).pk
    reservation = Reservation(token=token, operator=operator, wanted_until=until)
    reservation.design = with_true_particulars(design, licensed=None)

    def read_rule_set() -> None:
        reservation.rule_set = RuleSet.objects.get(pk=rule_set_id)

    def check_channels() -> StudiedRequest:
        read_rule_set()
        return studied_request(reservation, with_verdict=False)

    def write(studied: StudiedRequest) -> Reservation:
        if token:
            duplicate = Reservation.objects.filter(operator=operator, token=token).first()
            if duplicate:
                return duplicate
        suspension.refuse_if_suspended(operator)
        reservation.purpose = required(purpose)
        if not reservation.rule_set.is_open:
            raise Refused(not_open(reservation.rule_set))
        if design.uses_reference_equipment:
            raise Refused(_("A reservation cannot use reference equipment. Choose other models."))
        studied.refuse_faults(reservation)
        if until:
            records.check_term(reservation, until)
        return _write_request(reservation, actor)

    return study_then_write(
        study=check_channels,
        lock=read_rule_set,
        version=partial(version_of, reservation),
        write=write,
    )


def _write_request(reservation: Reservation, actor: User) -> Reservation:
    reservation.reference = numbering.next_reservation_reference()
    event = records.record(
        reservation,
        Kind.REQUESTED,
        actor,
        text=reservation.purpose,
        last_day=reservation.wanted_until,
    )
    records.tell_holder(event)
    reviewers = reviewers_for(reservation.operator)
    tell(reviewers, "reservation_to_decide", desk_url(reservation), event=event)
    return reservation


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


def grant(
    *,
    reservation: Reservation,
    actor: User,
    last_day: date | None = None,
    waiver: str = "",
    shown: Iterable[ClaimKey] = (),
    seen: Basis | None = None,
) -> None:
    """Claim the request's channels, on a study of the register as it is.

    `shown` and `seen` are the conflicts and the basis that the authority's page had. The `waiver`
    covers only those conflicts.
    """
    impartial_authority(actor, reservation.operator)

    def check() -> None:
        records.require_state(reservation, State.FORWARDED)
        records.require_unaffected(actor, reservation)

    def study_request() -> StudiedRequest:
        reservation.refresh_from_db()
        check()
        return studied_request(reservation, with_verdict=True)

    def lock() -> None:
        reservation.refresh_from_db()
        reservation.rule_set = freeze(reservation.rule_set)

    def write(studied: StudiedRequest) -> None:
        check()
        until = last_day or reservation.wanted_until or reservation.latest_last_day
        records.check_term(reservation, until)
        studied.refuse_faults(reservation)
        assert studied.verdict
        waived = waive(conflicts_in([studied.verdict]), waiver, shown)
        basis_of(reservation, studied.verdict).refuse_unless(seen)
        _write_grant(reservation, actor, until, studied.verdict, waived)

    study_then_write(
        study=study_request, lock=lock, version=partial(version_of, reservation), write=write
    )


def _write_grant(
    reservation: Reservation, actor: User, last_day: date, verdict: Verdict, waived: Waiver
) -> None:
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
        conflicts_in([verdict]),
        waived,
        grantee=reservation.operator,
        reference=reservation.reference,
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
