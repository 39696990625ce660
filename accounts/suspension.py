"""Suspending an operator from filing. Its licences, drafts and pending filings stay as they are."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_impartial
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import Operator, Suspension, User
from accounts.operators import lock_operator
from accounts.verification import require_reason


def obstacles(operator: Operator) -> list[str]:
    """Why the operator may not file, in words for its members. Empty unless it is suspended."""
    suspension = operator.suspensions.in_force().first()
    if suspension is None:
        return []
    message = _("The authority has suspended %(operator)s from filing. Its reason: %(reason)s")
    return [message % {"operator": operator, "reason": suspension.reason}]


def refuse_if_suspended(operator: Operator) -> None:
    found = obstacles(operator)
    if found:
        raise Refused(" ".join(found))


@transaction.atomic
def suspend(*, operator: Operator, reason: str, by: User) -> Suspension:
    _begin(operator, reason, by)
    if operator.suspensions.in_force().exists():
        raise Refused(_("This operator is already suspended."))
    suspension = operator.suspensions.create(reason=reason.strip(), imposed_by=by)
    _tell(suspension, "accounts/mail/suspended.html")
    return suspension


@transaction.atomic
def lift(*, operator: Operator, reason: str, by: User) -> None:
    _begin(operator, reason, by)
    suspension = operator.suspensions.in_force().first()
    if suspension is None:
        raise Refused(_("This operator is not suspended."))
    suspension.lifted_because = reason.strip()
    suspension.lifted_at, suspension.lifted_by = timezone.now(), by
    suspension.save()
    _tell(suspension, "accounts/mail/suspension_lifted.html")


def _begin(operator: Operator, reason: str, by: User) -> None:
    require_authority(by)
    lock_operator(operator)
    require_impartial(by, operator)
    require_reason(reason)


def _tell(suspension: Suspension, template: str) -> None:
    operator = suspension.operator
    queue_mail(
        template,
        to=operator.members(),
        context={"operator": operator, "suspension": suspension},
        link=operator.get_absolute_url(),
    )
