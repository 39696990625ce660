"""Fictional users and operators."""

from allauth.account.models import EmailAddress
from django.contrib.auth.hashers import make_password
from django.utils import timezone
from stdnum.br.cnpj import calc_check_digits

from accounts.models import Operator, User

PASSWORD = "a long test passphrase"


def cnpj(stem):
    return stem + calc_check_digits(stem)


def make_operator(name, cnpj_stem, *, verified=True):
    verified_at = timezone.now() if verified else None
    return Operator.objects.create(name=name, cnpj=cnpj(cnpj_stem), verified_at=verified_at)


def make_user(handle, memberships=None, **values):
    user = User.objects.create(
        email=f"{handle}@example.com",
        password=make_password(PASSWORD),
        **{"name": f"Test {handle.title()}", "language": "en"} | values,
    )
    EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
    for operator, role in (memberships or {}).items():
        user.memberships.create(operator=operator, role=role)
    return user
