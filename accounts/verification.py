"""A reviewer's word that an operator is who it claims to be, and holds its Fistel numbers."""

from collections.abc import Collection

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_impartial, require_reviewer
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import Operator, User
from accounts.operators import lock_operator, refuse_taken_cnpj, refuse_taken_numbers
from accounts.signals import fistel_numbers_verified, fistel_numbers_withdrawn


def claims_of(operator: Operator) -> str:
    """What a decision is about. The operator may change it while the reviewer reads."""
    pending = operator.fistel_numbers.pending().values_list("number", flat=True)
    return "|".join([operator.name, operator.cnpj, str(operator.is_verified), *pending])


@transaction.atomic
def verify_operator(
    *, operator: Operator, numbers: Collection[str], claims_seen: str, by: User
) -> None:
    """Verify the operator, if it is not yet, and those of its pending numbers that are given."""
    _open_decision(operator, claims_seen, by)
    pending = operator.fistel_numbers.pending()
    confirmed = [claim.number for claim in pending if claim.number in numbers]
    if not operator.is_verified:
        refuse_taken_cnpj(operator.cnpj)
        operator.verified_at, operator.verified_by = timezone.now(), by
        operator.declined_because = ""
    elif not confirmed:
        raise Refused(_("Tick the Fistel numbers that you have checked."))
    refuse_taken_numbers(confirmed)
    try:
        operator.save()
        pending.filter(number__in=confirmed).update(verified_at=timezone.now(), verified_by=by)
    except IntegrityError:
        raise Refused(_("Another operator has just been verified with the same details.")) from None
    if confirmed:
        fistel_numbers_verified.send(Operator, operator=operator, numbers=confirmed, by=by)
    _tell(operator, "accounts/mail/verified.html", numbers=confirmed)


@transaction.atomic
def decline_operator(*, operator: Operator, reason: str, claims_seen: str, by: User) -> None:
    """Send a registration back or, if it is verified, strike out its pending numbers."""
    _open_decision(operator, claims_seen, by)
    require_reason(reason)
    struck_out = []
    if operator.is_verified:
        struck_out = [claim.number for claim in operator.fistel_numbers.pending()]
        if not struck_out:
            raise Refused(_("Nothing awaits verification."))
        operator.fistel_numbers.pending().delete()
    else:
        operator.declined_because = reason
        operator.save()
    _tell(operator, "accounts/mail/declined.html", reason=reason, numbers=struck_out)


@transaction.atomic
def withdraw_verification(*, operator: Operator, reason: str, by: User) -> None:
    """Undo a mistaken verification, freeing the CNPJ and the numbers for their true holder."""
    require_authority(by)
    lock_operator(operator)
    require_impartial(by, operator)
    require_reason(reason)
    if not operator.is_verified:
        raise Refused(_("This operator is not verified."))
    numbers = [claim.number for claim in operator.fistel_numbers.verified()]
    operator.fistel_numbers.update(verified_at=None, verified_by=None)
    operator.verified_at, operator.verified_by, operator.declined_because = None, None, reason
    operator.save()
    fistel_numbers_withdrawn.send(Operator, operator=operator, numbers=numbers, by=by)
    _tell(operator, "accounts/mail/declined.html", reason=reason)


def _open_decision(operator: Operator, claims_seen: str, by: User) -> None:
    require_reviewer(by)
    lock_operator(operator)
    require_impartial(by, operator)
    if claims_seen != claims_of(operator):
        raise Refused(_("The registration changed while you were reading it. Check it again."))


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise Refused(_("Give a reason. The operator will read it."))


def _tell(operator: Operator, template: str, **context: object) -> None:
    queue_mail(
        template,
        to=operator.signatories(),
        context={"operator": operator, **context},
        link=operator.get_absolute_url(),
    )
