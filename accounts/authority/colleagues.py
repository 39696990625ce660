"""Inviting reviewers and authorities by e-mail. Each sets a password of their own."""

import secrets

from allauth.account.models import EmailAddress
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import StaffInvitation, User
from accounts.tokens import digest_of


@transaction.atomic
def invite(*, email: str, role: str, by: User) -> None:
    """Mail a link that works once. It replaces any earlier one to that address."""
    require_authority(by)
    email = email.lower()
    user = User.objects.filter(email=email).first()
    if user and not user.is_active:
        raise Refused(_("This account is barred. Let it sign in first, under Users."))
    if user and user.is_reviewer:
        raise Refused(_("This person is already on the staff. Change their role under Users."))
    secret = secrets.token_urlsafe(32)
    values = {
        "role": role,
        "digest": digest_of(secret),
        "invited_by": by,
        "sent_at": timezone.now(),
    }
    invitation, _created = StaffInvitation.objects.update_or_create(email=email, defaults=values)
    queue_mail(
        "accounts/mail/staff_invitation.html",
        to=[user or email],
        context={"invitation": invitation},
        link=reverse("accounts:join_staff", args=[secret]),
        confidential=True,
    )


def cancel(*, email: str, by: User) -> None:
    require_authority(by)
    StaffInvitation.objects.filter(email=email).delete()


def find(secret: str) -> StaffInvitation | None:
    return StaffInvitation.objects.open().filter(digest=digest_of(secret)).first()


def account_of(invitation: StaffInvitation) -> User | None:
    """The account that has proved the invited address to be its own."""
    confirmed = EmailAddress.objects.filter(email=invitation.email, verified=True)
    return User.objects.filter(pk__in=confirmed.values("user")).first()


@transaction.atomic
def accept(*, invitation: StaffInvitation, by: User) -> None:
    """Give the role to a guest who has an account, and is signed in to it."""
    _use_up(invitation)
    if account_of(invitation) != by:
        raise Refused(_("This invitation is for another account."))
    if not by.is_authority:  # The last authority must not demote itself.
        by.role = invitation.role
        by.save(update_fields=["role"])


@transaction.atomic
def join(*, invitation: StaffInvitation, name: str, password: str, language: str) -> User:
    """Make the guest's account.

    Anyone can sign up with another's address and leave it unconfirmed. Such an account becomes
    the guest's, and loses the password that it had.
    """
    _use_up(invitation)
    user = User.objects.filter(email=invitation.email).first() or User(email=invitation.email)
    if account_of(invitation) or not user.is_active:
        raise Refused(_("This invitation is no longer open. Ask for a new one."))
    user.name, user.role, user.language = name, invitation.role, language
    user.set_password(password)
    user.save()
    EmailAddress.objects.filter(user=user).delete()
    EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
    return user


def _use_up(invitation: StaffInvitation) -> None:
    deleted, _kinds = StaffInvitation.objects.open().filter(digest=invitation.digest).delete()
    if not deleted:
        raise Refused(_("This invitation is no longer open. Ask for a new one."))
