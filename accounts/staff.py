"""What the authority does to accounts."""

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import User


@transaction.atomic
def set_access(*, user: User, role: str, is_active: bool, by: User) -> None:
    # Under this lock two authorities cannot dismiss each other, so one always remains.
    list(User.objects.authorities().select_for_update(no_key=True).order_by("pk"))
    require_authority(User.objects.get(pk=by.pk))
    if user == by:
        raise Refused(_("Only another authority can change your access."))
    confirmed = EmailAddress.objects.filter(user=user, verified=True).exists()
    if role != User.Role.NONE and not confirmed:
        raise Refused(_("This person must confirm their e-mail address before joining the staff."))
    User.objects.filter(pk=user.pk).update(role=role, is_active=is_active)


@transaction.atomic
def reset_second_factor(*, user: User, by: User) -> None:
    """For someone who has lost both their authenticator and their recovery codes."""
    require_authority(by)
    if user == by:
        raise Refused(_("Only another authority can change your access."))
    removed, _kinds = Authenticator.objects.filter(user=user).delete()
    if removed:
        queue_mail("accounts/mail/notice.html", to=[user], context={"event": "totp_deactivated"})
