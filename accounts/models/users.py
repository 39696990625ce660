from collections.abc import Iterable
from typing import ClassVar

from allauth.account.models import EmailAddress
from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.hashers import make_password
from django.db import models, transaction
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

# Beyond these, a reviewer views everything and changes things only through the workflow.
REVIEWER_PERMISSIONS = {
    "stations.add_antenna",
    "stations.change_antenna",
    "stations.add_radio",
    "stations.change_radio",
}


class UserManager(BaseUserManager["User"]):
    @transaction.atomic
    def create_superuser(self, email: str, name: str, password: str | None = None) -> "User":
        """An authority whose address needs no confirming: `visada create_authority`."""
        user = self.create(
            email=email.lower(),
            name=name,
            role=User.Role.AUTHORITY,
            password=make_password(password),
        )
        EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
        return user

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)

    def reviewers(self) -> models.QuerySet["User"]:
        """Everyone who may review, the authority included."""
        return self.filter(is_active=True).exclude(role=User.Role.NONE)

    def authorities(self) -> models.QuerySet["User"]:
        return self.filter(is_active=True, role=User.Role.AUTHORITY)


class User(AbstractBaseUser):
    class Role(models.TextChoices):
        NONE = "none", _("No staff role")
        REVIEWER = "reviewer", _("Reviewer")
        AUTHORITY = "authority", _("Authority")

    email = models.EmailField(_("e-mail"), unique=True)
    name = models.CharField(_("name"), max_length=150)
    language = models.CharField(
        _("language"), max_length=5, choices=settings.LANGUAGES, default="pt-br"
    )
    role = models.CharField(_("staff role"), max_length=9, choices=Role, default=Role.NONE)
    is_active = models.BooleanField(_("may sign in"), default=True)
    joined_at = models.DateTimeField(_("joined at"), auto_now_add=True)
    # A closed account stays only to put a name to the records of what it did.
    closed_at = models.DateTimeField(null=True, editable=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")
        constraints = [
            models.CheckConstraint(
                name="user_email_lower_case", condition=models.Q(email=Lower("email"))
            ),
            models.CheckConstraint(
                name="user_role_known",
                condition=models.Q(role__in=["none", "reviewer", "authority"]),
            ),
        ]

    def __str__(self) -> str:
        return self.name or self.email

    def get_short_name(self) -> str:
        return str(self)

    @property
    def is_reviewer(self) -> bool:
        return self.is_active and self.role != self.Role.NONE

    @property
    def is_authority(self) -> bool:
        return self.is_active and self.role == self.Role.AUTHORITY

    # What Django's admin asks of a user.

    @property
    def is_staff(self) -> bool:
        return self.is_reviewer

    def has_perm(self, perm: str, obj: object = None) -> bool:
        if self.is_authority:
            return True
        return self.is_reviewer and (".view_" in perm or perm in REVIEWER_PERMISSIONS)

    def has_perms(self, perms: Iterable[str], obj: object = None) -> bool:
        return all(self.has_perm(perm) for perm in perms)

    def has_module_perms(self, app_label: str) -> bool:
        return self.is_reviewer
