from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import Q
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from channels.models import Reservation
from channels.pictures import maps
from projects import reservations
from projects.desk.acts import reservations as acts
from projects.desk.base import DeskAdmin, FilterOptions, OptionsFilter
from projects.summaries.datasheet import ends_text
from projects.templatetags.workflow import state_tag

State = Reservation.State


class ReservationStage(OptionsFilter):
    title = _("state")
    parameter_name = "stage"

    def options(self, request: HttpRequest) -> FilterOptions:
        undecided = Q(state__in=Reservation.UNDECIDED)
        in_force = Q(state=State.GRANTED, last_day__gte=timezone.localdate())
        return {
            "requested": (_("To forward"), Q(state=State.REQUESTED)),
            "forwarded": (_("To grant"), Q(state=State.FORWARDED)),
            "extension": (_("Extension requested"), in_force & ~Q(wanted_until=None)),
            "in-force": (_("In force"), in_force),
            "closed": (_("Over or refused"), ~undecided & ~in_force),
        }


@admin.register(Reservation)
class ReservationAdmin(DeskAdmin):
    list_display = ["reference", "path", "operator", "tagged", "requested_on", "last_day"]
    list_filter = [ReservationStage]
    list_select_related = ["operator"]
    ordering = ["-pk"]
    search_fields = ["reference", "operator__name", "design_json__a__name", "design_json__b__name"]
    search_help_text = _("Reference, operator or station.")
    export_columns = [
        "reference",
        "path",
        "operator",
        "standing",
        "requested_on",
        "last_day",
        "purpose",
    ]
    page_template = "admin/desk/reservation.html"
    acts = [
        acts.Forward,
        acts.GrantReservation,
        acts.Refuse,
        acts.Extend,
        acts.RefuseExtension,
        acts.Release,
    ]

    def require_impartial(self, user: User, subject: Reservation) -> None:
        super().require_impartial(user, subject)
        reservations.require_unaffected(user, subject)

    def page_context(self, subject: Reservation, acts: dict[str, Any]) -> dict[str, Any]:
        verdict = None
        if subject.is_undecided:
            verdict = reservations.study(subject)
        if "grant" in acts:
            acts["grant"].show(verdict.conflicts if verdict else ())
            if verdict:
                acts["grant"].rest_on(reservations.basis_of(subject, verdict))
        return {"design": subject.design, "verdict": verdict, "features": maps.hop(subject.design)}

    @admin.display(description=_("path"))
    def path(self, reservation: Reservation) -> str:
        return ends_text(reservation.design)

    @admin.display(description=_("state"), ordering="state")
    def tagged(self, reservation: Reservation) -> str:
        return render_to_string("projects/parts/state_tag.html", state_tag(reservation))

    @admin.display(description=_("state"))
    def standing(self, reservation: Reservation) -> str:
        return str(reservation.state_today.label)

    @admin.display(description=_("requested on"), ordering="requested_at")
    def requested_on(self, reservation: Reservation) -> date:
        return timezone.localdate(reservation.requested_at)
