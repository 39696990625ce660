"""Who belongs to an operator. It always keeps a signatory."""

from allauth.account.models import EmailAddress
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_signatory
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import Invitation, Membership, Operator, User
from accounts.operators import lock_operator


def invitations_for(user: User) -> QuerySet[Invitation]:
    addresses = EmailAddress.objects.filter(user=user, verified=True).values("email")
    return Invitation.objects.open().filter(email__in=addresses)


@transaction.atomic
def invite(*, operator: Operator, email: str, role: str, by: User) -> Invitation:
    """Signatories invite. So may the authority, for an operator whose signatories have all gone."""
    lock_operator(operator)
    if not by.is_authority:
        require_signatory(by, operator)
    email = email.lower()
    if operator.memberships.filter(user__email=email).exists():
        raise Refused(_("%(email)s is already a member.") % {"email": email})
    invitation, _created = operator.invitations.update_or_create(
        email=email, defaults={"role": role, "invited_by": by, "sent_at": timezone.now()}
    )
    queue_mail(
        "accounts/mail/invitation.html",
        to=[User.objects.filter(email=email).first() or email],
        context={"invitation": invitation},
        link=reverse("accounts:operators"),
    )
    return invitation


@transaction.atomic
def accept_invitation(*, invitation: Invitation, by: User) -> None:
    lock_operator(invitation.operator)
    current = invitations_for(by).filter(pk=invitation.pk).first()
    if current is None:
        raise Refused(_("This invitation is no longer open. Ask for a new one."))
    by.memberships.get_or_create(operator=current.operator, defaults={"role": current.role})
    current.delete()


@transaction.atomic
def drop_invitation(*, invitation: Invitation, by: User) -> None:
    """The guest declines, or a signatory cancels."""
    lock_operator(invitation.operator)
    if not invitations_for(by).filter(pk=invitation.pk).exists():
        require_signatory(by, invitation.operator)
    invitation.delete()


@transaction.atomic
def change_role(*, membership: Membership, role: str, by: User) -> None:
    lock_operator(membership.operator)
    require_signatory(by, membership.operator)
    Membership.objects.filter(pk=membership.pk).update(role=role)
    if role != Membership.Role.SIGNATORY:
        _stop_signing(membership)


@transaction.atomic
def remove_member(*, membership: Membership, by: User) -> None:
    """A signatory removes anyone; anyone may leave."""
    lock_operator(membership.operator)
    if membership.user != by:
        require_signatory(by, membership.operator)
    _stop_signing(membership)
    membership.delete()


def _stop_signing(membership: Membership) -> None:
    operator = membership.operator
    if not operator.signatories().exclude(pk=membership.user_id).exists():
        raise Refused(_("An operator needs a signatory. Make another member one first."))
    # Otherwise someone on their way out could leave an invitation to come back by.
    operator.invitations.filter(invited_by=membership.user).delete()
