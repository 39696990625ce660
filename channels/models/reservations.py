from datetime import date
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from pydantic import TypeAdapter

from channels.design import LinkDesign
from channels.models.append_only import append_only
from channels.models.rule_sets import RuleSet
from channels.terms import last_day_of_term

MAX_YEARS = 2  # 2.4

_DESIGN = TypeAdapter(LinkDesign)
_CAP_BEFORE_LAST_DAY = models.Func(
    "last_day",
    template=f"(%(expressions)s - interval '{MAX_YEARS} years')::date",
    output_field=models.DateField(),
)


class ReservationQuerySet(models.QuerySet["Reservation"]):
    def in_force(self) -> Self:
        return self.filter(state=Reservation.State.GRANTED, last_day__gte=timezone.localdate())

    def undecided(self) -> Self:
        return self.filter(state__in=Reservation.UNDECIDED)


class Reservation(models.Model):
    """Channels on a path, kept for an operator's future project (2.4)."""

    class State(models.TextChoices):
        REQUESTED = "requested", pgettext_lazy("reservation", "Requested")
        FORWARDED = "forwarded", pgettext_lazy("reservation", "With the authority")
        GRANTED = "granted", pgettext_lazy("reservation", "Granted")
        REFUSED = "refused", pgettext_lazy("reservation", "Refused")
        TAKEN_UP = "taken-up", pgettext_lazy("reservation", "Taken up")
        RELEASED = "released", pgettext_lazy("reservation", "Released")
        EXPIRED = "expired", pgettext_lazy("reservation", "Expired")

    UNDECIDED = (State.REQUESTED, State.FORWARDED)

    reference = models.CharField(_("reference"), max_length=20, unique=True)
    token = models.UUIDField(unique=True, null=True, editable=False)
    operator = models.ForeignKey(
        "accounts.Operator", models.PROTECT, related_name="reservations", verbose_name=_("operator")
    )
    rule_set = models.ForeignKey(
        RuleSet, models.PROTECT, related_name="+", verbose_name=_("rule set")
    )
    state = models.CharField(_("state"), max_length=9, choices=State, default=State.REQUESTED)
    design_json = models.JSONField(editable=False)
    purpose = models.TextField(_("purpose"))
    requested_at = models.DateTimeField(_("requested at"), default=timezone.now)
    # The day that the holder asks for: at first, or as an extension. Cleared by the answer.
    wanted_until = models.DateField(_("wanted until"), null=True, blank=True)
    granted_on = models.DateField(_("granted on"), null=True, blank=True)
    last_day = models.DateField(_("last day"), null=True, blank=True)
    # Projects submitted from this place on came after the grant, and yield to its take-up.
    queue_place = models.BigIntegerField(null=True, editable=False)

    objects = ReservationQuerySet.as_manager()

    class Meta:
        verbose_name = _("reservation")
        verbose_name_plural = _("reservations")
        constraints = [
            models.CheckConstraint(
                name="reservation_lasts_two_years_at_most",
                condition=models.Q(granted_on__gt=_CAP_BEFORE_LAST_DAY)
                & models.Q(granted_on__lte=models.F("last_day")),
            ),
            models.CheckConstraint(
                name="granted_reservation_has_a_term",
                condition=models.Q(granted_on__isnull=False, last_day__isnull=False)
                | models.Q(state__in=["requested", "forwarded", "refused", "released"]),
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("projects:reservation", args=[self.pk])

    @property
    def design(self) -> LinkDesign:
        return _DESIGN.validate_python(self.design_json)

    @design.setter
    def design(self, design: LinkDesign) -> None:
        self.design_json = _DESIGN.dump_python(design, mode="json")

    @property
    def state_today(self) -> State:
        """A reservation runs out by the calendar, whether or not the scheduler has seen it."""
        over = self.last_day is not None and self.last_day < timezone.localdate()
        state = self.State(self.state)
        return self.State.EXPIRED if state == self.State.GRANTED and over else state

    @property
    def in_force(self) -> bool:
        return self.state_today == self.State.GRANTED

    @property
    def is_undecided(self) -> bool:
        return self.state in self.UNDECIDED

    @property
    def latest_last_day(self) -> date:
        return last_day_of_term(self.granted_on or timezone.localdate(), MAX_YEARS)


class ReservationEvent(models.Model):
    class Kind(models.TextChoices):
        REQUESTED = "requested", _("Reservation requested")
        FORWARDED = "forwarded", _("Forwarded to the authority")
        GRANTED = "granted", _("Reservation granted")
        REFUSED = "refused", _("Reservation refused")
        EXTENSION_ASKED = "extension-asked", _("Extension requested")
        EXTENDED = "extended", _("Reservation extended")
        EXTENSION_REFUSED = "extension-refused", _("Extension refused")
        TAKEN_UP = "taken-up", _("Taken up by a project")
        RELEASED = "released", _("Reservation released")
        EXPIRED = "expired", _("Reservation expired")

    reservation = models.ForeignKey(Reservation, models.PROTECT, related_name="events")
    kind = models.CharField(_("event"), max_length=17, choices=Kind)
    at = models.DateTimeField(_("when"), default=timezone.now)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    # The remark on forwarding is for the authority alone.
    text = models.TextField(blank=True)
    last_day = models.DateField(null=True, blank=True)
    # Of a grant: its study, and the conflicts that the waiver covers.
    verdict = models.JSONField(null=True, blank=True)
    waiver = models.TextField(_("waiver"), blank=True)
    waived = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.reservation}: {self.get_kind_display()}"
