"""Registering an operator, and what it claims: a name, a CNPJ and Fistel numbers."""

from collections.abc import Collection

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import require_signatory
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import FistelNumber, Membership, Operator, User


def lock_operator(operator: Operator) -> None:
    """Re-read the operator, and keep others from changing it, its numbers or its members."""
    operator.refresh_from_db(from_queryset=Operator.objects.select_for_update(no_key=True))


@transaction.atomic
def register_operator(
    *, name: str, cnpj: str, fistel_numbers: Collection[str] = (), by: User
) -> Operator:
    # Makes the second click of a double click wait for the first, and find its operator.
    User.objects.select_for_update(no_key=True).get(pk=by.pk)
    if own := Operator.objects.filter(cnpj=cnpj, memberships__user=by).first():
        raise Refused(_("You already belong to %(name)s, which has this CNPJ.") % {"name": own})
    refuse_taken_cnpj(cnpj)
    operator = Operator.objects.create(name=name, cnpj=cnpj)
    operator.memberships.create(user=by, role=Membership.Role.SIGNATORY)
    _claim(operator, fistel_numbers)
    _ask_for_verification(operator)
    return operator


@transaction.atomic
def amend_operator(*, operator: Operator, name: str, cnpj: str, by: User) -> None:
    """Correct a registration that is not verified. One that was declined is reviewed again."""
    lock_operator(operator)
    require_signatory(by, operator)
    if operator.is_verified:
        raise Refused(_("A verified operator's name and CNPJ cannot be changed."))
    refuse_taken_cnpj(cnpj)
    was_declined = bool(operator.declined_because)
    operator.name, operator.cnpj, operator.declined_because = name, cnpj, ""
    operator.save()
    if was_declined:
        _ask_for_verification(operator)


@transaction.atomic
def add_fistel_numbers(*, operator: Operator, fistel_numbers: Collection[str], by: User) -> None:
    lock_operator(operator)
    require_signatory(by, operator)
    if _claim(operator, fistel_numbers) and operator.is_verified:
        _ask_for_verification(operator)


@transaction.atomic
def remove_fistel_number(*, operator: Operator, number: str, by: User) -> None:
    lock_operator(operator)
    require_signatory(by, operator)
    if operator.fistel_numbers.verified().filter(number=number).exists():
        raise Refused(_("A verified Fistel number cannot be removed."))
    operator.fistel_numbers.filter(number=number).delete()


def refuse_taken_cnpj(cnpj: str) -> None:
    if Operator.objects.filter(cnpj=cnpj, verified_at__isnull=False).exists():
        raise Refused(
            _("A verified operator already has this CNPJ. Its signatories can invite new members.")
        )


def refuse_taken_numbers(numbers: Collection[str]) -> None:
    if taken := FistelNumber.objects.verified().filter(number__in=numbers).first():
        raise Refused(
            _("Fistel number %(number)s is verified for another operator.") % {"number": taken}
        )


def _claim(operator: Operator, numbers: Collection[str]) -> list[FistelNumber]:
    new = set(numbers) - set(operator.fistel_numbers.values_list("number", flat=True))
    refuse_taken_numbers(new)
    return FistelNumber.objects.bulk_create(
        FistelNumber(operator=operator, number=number) for number in new
    )


def _ask_for_verification(operator: Operator) -> None:
    queue_mail(
        "accounts/mail/verification_wanted.html",
        to=User.objects.reviewers().exclude(memberships__operator=operator),
        context={"operator": operator},
        link=reverse("admin:accounts_operator_change", args=[operator.pk]),
    )
