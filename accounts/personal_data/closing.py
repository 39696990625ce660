"""Closing an account. The records keep the person's name, and nothing else of theirs stays."""

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import operators_of
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import Invitation, Operator, OutgoingMail, StaffInvitation, User
from accounts.operators import lock_operator
from accounts.personal_data.traces import traces_of
from accounts.signals import account_closing


def obstacles(user: User) -> list[str]:
    """What must be handed over before the account can close."""
    found = []
    if settings.VISADA_DEMO:
        found.append(_("The demo's accounts are shared, and cannot be closed."))
    if user.is_authority and not User.objects.authorities().exclude(pk=user.pk).exists():
        found.append(_("You are the only authority. Give that role to a colleague first."))
    for operator in operators_of(user):
        is_only_signatory = list(operator.signatories()) == [user]
        if is_only_signatory and operator.members().exclude(pk=user.pk).exists():
            message = _("You are the only signatory of %(name)s. Make another member one first.")
            found.append(message % {"name": operator})
    return found


def left_without_members(user: User) -> list[Operator]:
    """The operators of which the user is the only member."""
    return [operator for operator in operators_of(user) if list(operator.members()) == [user]]


@transaction.atomic
def close_account(*, user: User) -> None:
    # Under these locks two authorities, or two signatories, cannot each leave to the other.
    list(User.objects.authorities().select_for_update(no_key=True).order_by("pk"))
    user = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    for operator in operators_of(user).order_by("pk"):
        lock_operator(operator)
    found = obstacles(user)
    if found:
        raise Refused(" ".join(found))

    account_closing.send(User, user=user)
    for operator in left_without_members(user):
        _leave_without_members(operator)
    _forget_addresses(user)
    _end_access(user)
    if any(traces_of(user)):
        _keep_only_the_name(user)
    else:
        user.delete()


def _leave_without_members(operator: Operator) -> None:
    """Tell the authority of a verified operator, and take any other out of the reviewers' queue."""
    if operator.is_verified:
        queue_mail(
            "accounts/mail/no_members_left.html",
            to=User.objects.authorities(),
            context={"operator": operator},
            link=reverse("admin:accounts_operator_change", args=[operator.pk]),
        )
    else:
        operator.declined_because = _("Its only member closed their account.")
        operator.save(update_fields=["declined_because"])


def _forget_addresses(user: User) -> None:
    addresses = EmailAddress.objects.filter(user=user)
    # An address that was never confirmed may be someone else's.
    own = [user.email, *addresses.filter(verified=True).values_list("email", flat=True)]
    OutgoingMail.objects.filter(recipient__in=own).delete()
    for invitations in (Invitation.objects, StaffInvitation.objects):
        invitations.filter(email__in=own).delete()
        invitations.filter(invited_by=user).delete()
    addresses.delete()


def _end_access(user: User) -> None:
    user.memberships.all().delete()
    user.api_tokens.all().delete()
    Authenticator.objects.filter(user=user).delete()
    # A session's row does not say whose it is until it is decoded.
    keys = []
    for session in Session.objects.iterator():
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            keys.append(session.pk)
    Session.objects.filter(pk__in=keys).delete()


def _keep_only_the_name(user: User) -> None:
    user.email = f"closed-{user.pk}@closed.invalid"
    user.role, user.is_active = User.Role.NONE, False
    user.last_login, user.closed_at = None, timezone.now()
    user.set_unusable_password()
    user.save()
