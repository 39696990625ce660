from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Operator, User
from stations.models import Link


class RenewalQuerySet(models.QuerySet["Renewal"]):
    def pending(self) -> Self:
        return self.filter(state=Renewal.State.PENDING)


class Renewal(models.Model):
    """A holder's request to keep a link, as it is, for another term."""

    class State(models.TextChoices):
        PENDING = "pending", pgettext_lazy("renewal", "Awaiting a decision")
        GRANTED = "granted", pgettext_lazy("renewal", "Granted")
        REFUSED = "refused", pgettext_lazy("renewal", "Refused")
        VOID = "void", pgettext_lazy("renewal", "Void: the link left the register")

    link = models.ForeignKey(Link, models.PROTECT, related_name="renewals", verbose_name=_("link"))
    operator = models.ForeignKey(
        Operator, models.PROTECT, related_name="renewals", verbose_name=_("operator")
    )
    state = models.CharField(_("state"), max_length=7, choices=State, default=State.PENDING)
    requested_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", verbose_name=_("requested by")
    )
    requested_at = models.DateTimeField(_("requested at"), default=timezone.now)
    decided_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("decided by")
    )
    decided_at = models.DateTimeField(_("decided at"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    licence_ends_on = models.DateField(_("licence ends on"), null=True, blank=True)

    objects = RenewalQuerySet.as_manager()

    class Meta:
        verbose_name = _("renewal")
        verbose_name_plural = _("renewals")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                name="one_pending_renewal", fields=["link"], condition=models.Q(state="pending")
            )
        ]

    def __str__(self) -> str:
        return str(self.link)
