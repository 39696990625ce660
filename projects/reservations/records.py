"""What every act on a reservation does: lock it, check it, and record what happened."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User
from channels.models import Claim, Reservation, ReservationEvent
from channels.register.lock import lock_band
from projects.mail import tell
from projects.workflow import impartiality

Kind = ReservationEvent.Kind


def begin(reservation: Reservation, *sources: Reservation.State) -> None:
    """Take the band's lock, reload the reservation, and refuse unless it is in a given state."""
    lock_band()
    reservation.refresh_from_db()
    require_state(reservation, *sources)


def require_state(reservation: Reservation, *sources: Reservation.State) -> None:
    if reservation.state_today not in sources:
        raise Refused(
            _("This cannot be done now: the reservation's state is “%(state)s”.")
            % {"state": reservation.state_today.label}
        )


def require_unaffected(actor: User, reservation: Reservation) -> None:
    """Raise `PermissionDenied` if the reservation affects one of the actor's operators."""
    subject = f"reservation {reservation.pk}"
    impartiality.require_unaffected(actor, subject, [reservation.design], reservation.rule_set)


def check_term(reservation: Reservation, last_day: date) -> None:
    """Refuse a last day that is no later than the present one, or beyond the longest term."""
    after = reservation.last_day or timezone.localdate()
    if last_day <= after:
        raise Refused(_("The last day must be after %(day)s.") % {"day": date_format(after)})
    if last_day > reservation.latest_last_day:
        raise Refused(
            _("A reservation lasts two years at most, extensions included: until %(day)s.")
            % {"day": date_format(reservation.latest_last_day)}
        )


def claims(reservation: Reservation) -> QuerySet[Claim]:
    return Claim.objects.filter(kind=Claim.Kind.RESERVED, reference=reservation.reference)


def close(
    reservation: Reservation, state: Reservation.State, actor: User | None, text: str = ""
) -> ReservationEvent:
    """Put the reservation in a final state, and free its channels."""
    reservation.state, reservation.wanted_until = state, None
    claims(reservation).delete()
    return record(reservation, Kind(state), actor, text=text)


def record(
    reservation: Reservation, kind: ReservationEvent.Kind, actor: User | None, **details: Any
) -> ReservationEvent:
    """Save the reservation, and add an event to its history."""
    reservation.save()
    return reservation.events.create(kind=kind, actor=actor, **details)


def tell_holder(event: ReservationEvent) -> None:
    reservation = event.reservation
    tell(reservation.operator.members(), "reservation", reservation.get_absolute_url(), event=event)
