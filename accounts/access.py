"""Who may act for whom. Each `require_` function raises PermissionDenied or returns nothing."""

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts.models import Membership, Operator, User

Visitor = User | AnonymousUser


def signed_in(request: HttpRequest) -> User:
    """The user of a view that is behind `login_required` or the admin."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def operators_of(user: Visitor) -> QuerySet[Operator]:
    if not isinstance(user, User) or not user.is_active:
        return Operator.objects.none()
    return Operator.objects.filter(memberships__user=user)


def is_member(user: Visitor, operator: Operator) -> bool:
    return operators_of(user).filter(pk=operator.pk).exists()


def is_signatory(user: Visitor, operator: Operator) -> bool:
    signatories = operator.memberships.filter(role=Membership.Role.SIGNATORY)
    return isinstance(user, User) and user.is_active and signatories.filter(user=user).exists()


def require_member(user: Visitor, operator: Operator) -> None:
    if not is_member(user, operator):
        raise PermissionDenied(_("Only the operator's members can do this."))


def require_signatory(user: Visitor, operator: Operator) -> None:
    if not is_signatory(user, operator):
        raise PermissionDenied(_("Only a signatory of the operator can do this."))


def require_reviewer(user: Visitor) -> None:
    if not (isinstance(user, User) and user.is_reviewer):
        raise PermissionDenied(_("Only a reviewer can do this."))


def require_authority(user: Visitor) -> None:
    if not (isinstance(user, User) and user.is_authority):
        raise PermissionDenied(_("Only the authority can do this."))


def require_impartial(user: Visitor, operator: Operator | None) -> None:
    if operator is not None and is_member(user, operator):
        raise PermissionDenied(_("Nobody decides for an operator they belong to."))
