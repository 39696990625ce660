from datetime import timedelta
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from stdnum.br import cnpj

from accounts.models.users import User

INVITATION_LIFE = timedelta(days=14)


class OperatorQuerySet(models.QuerySet["Operator"]):
    def awaiting_verification(self) -> Self:
        """Those whose registration, or a Fistel number added since, is for a reviewer to check."""
        with_new_numbers = FistelNumber.objects.pending().values("operator")
        return self.filter(
            models.Q(verified_at=None) | models.Q(pk__in=with_new_numbers), declined_because=""
        )


class Operator(models.Model):
    """A company that files projects. Anyone may claim a CNPJ; only one claim is ever verified."""

    name = models.CharField(_("name"), max_length=200)
    cnpj = models.CharField(_("CNPJ"), max_length=14, db_index=True)
    created_at = models.DateTimeField(_("registered at"), auto_now_add=True)
    verified_at = models.DateTimeField(_("verified at"), null=True, blank=True)
    verified_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("verified by")
    )
    declined_because = models.TextField(_("declined because"), blank=True)

    objects = OperatorQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("operator")
        verbose_name_plural = _("operators")
        constraints = [
            models.CheckConstraint(
                name="operator_cnpj_form", condition=models.Q(cnpj__regex=r"^[0-9A-Z]{12}[0-9]{2}$")
            ),
            models.UniqueConstraint(
                name="one_verified_operator_a_cnpj",
                fields=["cnpj"],
                condition=models.Q(verified_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:operator", args=[self.pk])

    @property
    def is_verified(self) -> bool:
        return self.verified_at is not None

    @property
    def cnpj_display(self) -> str:
        return cnpj.format(self.cnpj)

    def members(self) -> models.QuerySet[User]:
        return User.objects.filter(is_active=True, memberships__operator=self)

    def signatories(self) -> models.QuerySet[User]:
        return User.objects.filter(
            is_active=True, memberships__operator=self, memberships__role=Membership.Role.SIGNATORY
        )


class FistelNumberQuerySet(models.QuerySet["FistelNumber"]):
    def verified(self) -> Self:
        return self.filter(verified_at__isnull=False)

    def pending(self) -> Self:
        return self.filter(verified_at=None)


class FistelNumber(models.Model):
    """An operator's claim to a Fistel number. It gives, and excludes, nothing until verified."""

    operator = models.ForeignKey(
        Operator, models.CASCADE, related_name="fistel_numbers", verbose_name=_("operator")
    )
    number = models.CharField(_("Fistel number"), max_length=11)
    verified_at = models.DateTimeField(_("verified at"), null=True, blank=True)
    verified_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("verified by")
    )

    objects = FistelNumberQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        verbose_name = _("Fistel number")
        verbose_name_plural = _("Fistel numbers")
        constraints = [
            models.CheckConstraint(
                name="fistel_number_digits", condition=models.Q(number__regex=r"^[0-9]{11}$")
            ),
            models.UniqueConstraint(name="fistel_claimed_once", fields=["operator", "number"]),
            models.UniqueConstraint(
                name="one_verified_holder_a_fistel",
                fields=["number"],
                condition=models.Q(verified_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def is_verified(self) -> bool:
        return self.verified_at is not None


class Membership(models.Model):
    class Role(models.TextChoices):
        DRAFTER = "drafter", _("Drafter")
        SIGNATORY = "signatory", _("Signatory")

    operator = models.ForeignKey(
        Operator, models.CASCADE, related_name="memberships", verbose_name=_("operator")
    )
    user = models.ForeignKey(
        User, models.CASCADE, related_name="memberships", verbose_name=_("user")
    )
    role = models.CharField(_("role"), max_length=9, choices=Role)

    class Meta:
        verbose_name = _("member")
        verbose_name_plural = _("members")
        constraints = [models.UniqueConstraint(name="member_once", fields=["operator", "user"])]

    def __str__(self) -> str:
        return f"{self.user} ({self.operator})"


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> Self:
        return self.filter(sent_at__gt=timezone.now() - INVITATION_LIFE)


class Invitation(models.Model):
    """An offer of membership to whoever proves that an address is theirs."""

    operator = models.ForeignKey(Operator, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("e-mail"), db_index=True)
    role = models.CharField(_("role"), max_length=9, choices=Membership.Role)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    sent_at = models.DateTimeField(default=timezone.now)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["email"]
        constraints = [models.UniqueConstraint(name="invited_once", fields=["operator", "email"])]

    def __str__(self) -> str:
        return self.email
