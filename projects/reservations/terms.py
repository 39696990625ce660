"""A reservation's extensions, and its end."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import suspension
from accounts.access import is_member, require_signatory
from accounts.errors import Refused
from accounts.models import User
from channels.models import Reservation, ReservationEvent
from channels.register.lock import lock_band
from projects.mail import authorities_for, desk_url, tell
from projects.reservations import records
from projects.workflow.reasons import required
from projects.workflow.states import impartial_authority

State, Kind = Reservation.State, ReservationEvent.Kind


@transaction.atomic
def ask_extension(*, reservation: Reservation, actor: User, until: date, reason: str) -> None:
    """Ask the authority for a later last day. Asking again for the same day does nothing."""
    require_signatory(actor, reservation.operator)
    records.begin(reservation, State.GRANTED)
    suspension.refuse_if_suspended(reservation.operator)
    records.check_term(reservation, until)
    reason = required(reason)
    if reservation.wanted_until != until:
        reservation.wanted_until = until
        event = records.record(
            reservation, Kind.EXTENSION_ASKED, actor, text=reason, last_day=until
        )
        people = authorities_for(reservation.operator)
        tell(people, "reservation_to_decide", desk_url(reservation), event=event)


@transaction.atomic
def extend(*, reservation: Reservation, actor: User, last_day: date, reason: str = "") -> None:
    """Move the last day of a reservation in force.

    Every study has gone on counting it, so it needs no new one.
    """
    impartial_authority(actor, reservation.operator)
    records.begin(reservation, State.GRANTED)
    records.require_unaffected(actor, reservation)
    records.check_term(reservation, last_day)
    reservation.last_day, reservation.wanted_until = last_day, None
    records.claims(reservation).update(last_day=last_day)
    records.tell_holder(
        records.record(reservation, Kind.EXTENDED, actor, text=reason.strip(), last_day=last_day)
    )


@transaction.atomic
def refuse_extension(*, reservation: Reservation, actor: User, reason: str) -> None:
    impartial_authority(actor, reservation.operator)
    records.begin(reservation, State.GRANTED)
    records.require_unaffected(actor, reservation)
    if reservation.wanted_until is None:
        raise Refused(_("No extension is awaiting an answer."))
    reason, reservation.wanted_until = required(reason), None
    records.tell_holder(records.record(reservation, Kind.EXTENSION_REFUSED, actor, text=reason))


@transaction.atomic
def release(*, reservation: Reservation, actor: User, reason: str = "") -> None:
    """End a reservation or its request: as its holder, or as the authority with a reason."""
    by_authority = actor.is_authority and not is_member(actor, reservation.operator)
    if by_authority:
        reason = required(reason)
    else:
        require_signatory(actor, reservation.operator)
    records.begin(reservation, *Reservation.UNDECIDED, State.GRANTED)
    if by_authority:
        records.require_unaffected(actor, reservation)
    records.tell_holder(records.close(reservation, State.RELEASED, actor, reason.strip()))


def mark_taken_up(reservation: Reservation, actor: User, protocol: str) -> None:
    """Close a reservation whose project is being approved. The caller holds the band's lock."""
    records.close(reservation, State.TAKEN_UP, actor, protocol)


def expire_overdue() -> None:
    """Close the reservations past their last day, and tell their holders.

    Studies leave them out from that day on, whether or not this has run.
    """
    overdue = Reservation.objects.filter(state=State.GRANTED, last_day__lt=timezone.localdate())
    for pk in overdue.values_list("pk", flat=True):
        with transaction.atomic():
            lock_band(patiently=True)
            reservation = overdue.filter(pk=pk).first()  # It may have been released meanwhile.
            if reservation:
                records.tell_holder(records.close(reservation, State.EXPIRED, None))
