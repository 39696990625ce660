from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from channels.models import Reservation
from projects import reservations
from projects.desk.acts.base import Act, StudiedAct, reason_field, remark_field, text_field
from stations.fields import DateField

State = Reservation.State


class Forward(Act[Reservation]):
    prefix = "forward"
    title = _("Forward to the authority")
    done = _("The request is with the authority.")
    style = "primary"

    remark = text_field(_("Remark (optional)"), _("Only staff see it."), required=False)

    def is_offered(self, user: User) -> bool:
        return self.subject.state == State.REQUESTED

    def perform(self, actor: User) -> None:
        reservations.forward(reservation=self.subject, actor=actor, **self.cleaned_data)


class TermAct(Act[Reservation]):
    """An act that sets a reservation's last day."""

    style = "primary"

    last_day = DateField(label=_("Last day"))

    def __init__(self, subject: Reservation, data: Any = None) -> None:
        super().__init__(subject, data)
        latest = subject.latest_last_day
        self.initial["last_day"] = min(subject.wanted_until or latest, latest)
        limit = _("Two years at most, extensions included: up to %(day)s.")
        self.fields["last_day"].help_text = limit % {"day": date_format(latest)}


class GrantReservation(TermAct, StudiedAct[Reservation]):
    prefix = "grant"
    title = _("Grant")
    consequence = _("The study runs again, and the channels are then closed to others.")
    done = _("The reservation is granted. The operator is being told.")

    def is_offered(self, user: User) -> bool:
        return user.is_authority and self.subject.state == State.FORWARDED

    def perform(self, actor: User) -> None:
        reservations.grant(reservation=self.subject, actor=actor, **self.cleaned_data)


class Refuse(Act[Reservation]):
    prefix = "refuse"
    title = _("Refuse")
    done = _("The reservation is refused. The operator is being told.")
    style = "danger"

    reason = reason_field()

    def is_offered(self, user: User) -> bool:
        state = self.subject.state
        return state == State.REQUESTED or (user.is_authority and state == State.FORWARDED)

    def perform(self, actor: User) -> None:
        reservations.refuse(reservation=self.subject, actor=actor, **self.cleaned_data)


class Extend(TermAct):
    prefix = "extend"
    title = _("Extend")
    done = _("The reservation is extended. The operator is being told.")

    reason = remark_field()

    def is_offered(self, user: User) -> bool:
        has_room = self.subject.last_day != self.subject.latest_last_day
        return user.is_authority and self.subject.in_force and has_room

    def perform(self, actor: User) -> None:
        reservations.extend(reservation=self.subject, actor=actor, **self.cleaned_data)


class RefuseExtension(Act[Reservation]):
    prefix = "refuse-extension"
    title = _("Refuse the extension")
    done = _("The extension is refused. The operator is being told.")
    style = "danger"

    reason = reason_field()

    def is_offered(self, user: User) -> bool:
        return user.is_authority and self.subject.in_force and bool(self.subject.wanted_until)

    def perform(self, actor: User) -> None:
        reservations.refuse_extension(reservation=self.subject, actor=actor, **self.cleaned_data)


class Release(Act[Reservation]):
    prefix = "release"
    title = _("End the reservation")
    consequence = _("Its channels become free for others at once.")
    done = _("The reservation is ended. The operator is being told.")
    style = "danger"

    reason = reason_field()

    def is_offered(self, user: User) -> bool:
        return user.is_authority and self.subject.in_force

    def perform(self, actor: User) -> None:
        reservations.release(reservation=self.subject, actor=actor, **self.cleaned_data)
