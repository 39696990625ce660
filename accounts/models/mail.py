from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class OutgoingMailQuerySet(models.QuerySet["OutgoingMail"]):
    def waiting(self) -> Self:
        return self.filter(state=OutgoingMail.State.WAITING)

    def due(self) -> Self:
        return self.waiting().filter(next_attempt_at__lte=timezone.now())


class OutgoingMail(models.Model):
    """One message to one recipient, written in the transaction that caused it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting to be sent")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Not delivered")
        KEPT = "kept", _("Kept (no mail server)")

    recipient = models.EmailField(_("recipient"), db_index=True)
    template = models.CharField(max_length=200)
    subject = models.TextField(_("subject"))
    text = models.TextField(_("text"))
    html = models.TextField()
    confidential = models.BooleanField(default=False)
    state = models.CharField(_("state"), max_length=7, choices=State, default=State.WAITING)
    created_at = models.DateTimeField(_("written at"), default=timezone.now)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    next_attempt_at = models.DateTimeField(_("next attempt"), default=timezone.now)
    sent_at = models.DateTimeField(_("sent at"), null=True, blank=True)
    error = models.TextField(_("last error"), blank=True)

    objects = OutgoingMailQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("e-mail message")
        verbose_name_plural = _("e-mail messages")
        indexes = [models.Index(name="mail_by_state", fields=["state", "next_attempt_at"])]

    def __str__(self) -> str:
        return f"{self.pk} → {self.recipient}"
