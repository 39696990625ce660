"""The demo's fictional operators, and one account for each role."""

from dataclasses import dataclass

from allauth.account.models import EmailAddress
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from stdnum.br.cnpj import calc_check_digits

from accounts.authority.identity import set_identity
from accounts.models import Identity, Membership, Operator, User

PASSWORD = "visada-demo"


@dataclass(frozen=True)
class SignIn:
    label: StrOrPromise
    email: str
    name: str


DRAFTER = SignIn(_("Drafter"), "projetista@example.com", "Projetista Demo")
SIGNATORY = SignIn(_("Signatory"), "signatario@example.com", "Signatário Demo")
RIVAL = SignIn(_("Signatory of another operator"), "vizinho@example.com", "Vizinho Demo")
REVIEWER = SignIn(_("Reviewer"), "analista@example.com", "Analista Demo")
AUTHORITY = SignIn(_("Authority"), "autoridade@example.com", "Autoridade Demo")
SIGN_INS = (DRAFTER, SIGNATORY, RIVAL, REVIEWER, AUTHORITY)


@dataclass(frozen=True)
class Cast:
    operator: Operator
    rival: Operator
    drafter: User
    signatory: User
    rival_signatory: User
    reviewer: User
    authority: User


@transaction.atomic
def create_cast() -> Cast:
    """Create whichever of the demo's accounts and operators are missing."""
    if not settings.VISADA_DEMO:
        raise ImproperlyConfigured("Demo accounts have a public password: they need --demo.")
    reviewer = _user(REVIEWER, User.Role.REVIEWER)
    operator = _operator("Exemplo Telecom Ltda.", "EXEMPLO00001", "00000000001", reviewer)
    rival = _operator("Fictícia Redes S.A.", "FICTICIA0001", "00000000002", reviewer)
    authority = _user(AUTHORITY, User.Role.AUTHORITY)
    if not Identity.objects.exists():
        _name_the_authority(authority)
    return Cast(
        operator=operator,
        rival=rival,
        drafter=_member(DRAFTER, operator, Membership.Role.DRAFTER),
        signatory=_member(SIGNATORY, operator, Membership.Role.SIGNATORY),
        rival_signatory=_member(RIVAL, rival, Membership.Role.SIGNATORY),
        reviewer=reviewer,
        authority=authority,
    )


def _name_the_authority(authority: User) -> None:
    set_identity(
        name="Agência Fictícia do Espectro",
        email="contato@agencia.example",
        appeal="Desta decisão cabe recurso ao Conselho Fictício, por escrito, em dez dias.",
        by=authority,
    )


def _user(sign_in: SignIn, role: str = User.Role.NONE) -> User:
    values = {"name": sign_in.name, "role": role, "password": lambda: make_password(PASSWORD)}
    user, created = User.objects.get_or_create(email=sign_in.email, defaults=values)
    if created:
        EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
    return user


def _operator(name: str, cnpj_stem: str, fistel: str, reviewer: User) -> Operator:
    verified = {"verified_at": timezone.now(), "verified_by": reviewer}
    operator, created = Operator.objects.get_or_create(
        cnpj=cnpj_stem + calc_check_digits(cnpj_stem), defaults={"name": name, **verified}
    )
    if created:
        operator.fistel_numbers.create(number=fistel, **verified)
    return operator


def _member(sign_in: SignIn, operator: Operator, role: str) -> User:
    user = _user(sign_in)
    user.memberships.get_or_create(operator=operator, defaults={"role": role})
    return user
