from datetime import datetime
from typing import Self

import pgtrigger
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models.operators import INVITATION_LIFE
from accounts.models.users import User


class IdentityManager(models.Manager["Identity"]):
    def current(self) -> "Identity | None":
        """The identity of today, without the logo's bytes, which have an address of their own."""
        return self.defer("logo_png").order_by("pk").last()

    def at(self, moment: datetime) -> "Identity | None":
        """The identity under which a document of that moment was issued."""
        return self.filter(since__lte=moment).order_by("pk").last()


class Identity(models.Model):
    """Who the authority is. A change adds a row, so that documents keep the one of their day."""

    name = models.CharField(_("name"), max_length=150)
    email = models.EmailField(_("e-mail"))
    phone = models.CharField(_("telephone"), max_length=40, blank=True)
    address = models.CharField(_("address"), max_length=250, blank=True)
    appeal = models.TextField(_("notice of appeal"), max_length=2000)
    # In the row, not in the file storage: no backup or change of storage can part them.
    logo_png = models.BinaryField(default=b"")
    logo_digest = models.CharField(max_length=64, blank=True)
    since = models.DateTimeField(default=timezone.now)
    set_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = IdentityManager()

    class Meta:
        triggers = [
            pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def contact(self) -> str:
        return " · ".join(filter(None, [self.email, self.phone, self.address]))

    @property
    def logo_url(self) -> str:
        if not self.logo_digest:
            return ""
        return reverse("accounts:logo", args=[self.logo_digest])


class PrivacyNotice(models.Model):
    """The authority's own notice in one language, in place of the default."""

    language = models.CharField(max_length=5, unique=True)
    text = models.TextField()
    updated_at = models.DateTimeField(auto_now=True)
    updated_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.language


class SetupMark(models.Model):
    """The authority's word that a line of the set-up checklist needs nothing more."""

    step = models.CharField(max_length=20, unique=True)
    marked_at = models.DateTimeField(default=timezone.now)
    marked_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.step


class StaffInvitationQuerySet(models.QuerySet["StaffInvitation"]):
    def open(self) -> Self:
        """Those in time, from someone who is still an authority."""
        in_time = self.filter(sent_at__gt=timezone.now() - INVITATION_LIFE)
        return in_time.filter(invited_by__in=User.objects.authorities())


class StaffInvitation(models.Model):
    """An offer of a staff role to whoever follows a mailed link. Only its digest is kept."""

    email = models.EmailField(unique=True)
    role = models.CharField(max_length=9, choices=User.Role)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    sent_at = models.DateTimeField(default=timezone.now)

    objects = StaffInvitationQuerySet.as_manager()

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.email
