"""Accounts, operators, mail and documents."""

from accounts.models import StaffInvitation
from accounts.tokens import digest_of
from channels import register
from channels.models import RegisterEvent
from projects.models import Ruling
from tests.access.roles import (
    AUTHORITY,
    DRAFTER,
    EVERYONE,
    MEMBERS,
    NOBODY,
    OUTSIDER,
    SIGNATORY,
    SIGNED_IN,
    STAFF,
)
from tests.accounts.authority.identities import name_the_authority
from tests.builders import licensed


def scene(operator, rival, people):
    authority = people["authority"]
    link = licensed(operator=operator)
    register.remove(link=link, kind=RegisterEvent.Kind.REVOKED, actor=authority, reason="Desuso.")
    StaffInvitation.objects.create(
        email="guest@example.com", role="reviewer", digest=digest_of("key"), invited_by=authority
    )
    return {
        "staff_secret": "key",
        "ruling": Ruling.objects.issue_revocation(link=link, actor=authority),
        "logo": name_the_authority(authority).logo_digest,
    }


PAGES = {
    EVERYONE: """
        /verify/ /verify/{code}/ /accounts/login/ /accounts/logout/ /accounts/signup/
        /accounts/inactive/ /accounts/confirm-email/ /accounts/confirm-email/{confirmation_key}/
        /accounts/password/reset/ /accounts/password/reset/done/
        /accounts/password/reset/key/{reset_key}/ /accounts/password/reset/key/done/ /admin/logout/
        /admin/password_change/ /privacy/ /staff/join/{staff_secret}/ /authority/
        /authority/logo/{logo}.png
    """,
    SIGNED_IN: """
        /accounts/profile/ /accounts/tokens/ /accounts/email/ /accounts/password/change/
        /accounts/password/set/ /accounts/reauthenticate/ /accounts/login/code/confirm/
        /accounts/2fa/authenticate/ /accounts/2fa/ /accounts/2fa/reauthenticate/
        /accounts/2fa/totp/activate/ /accounts/2fa/totp/deactivate/ /accounts/2fa/recovery-codes/
        /accounts/2fa/recovery-codes/generate/ /accounts/2fa/recovery-codes/download/ /operators/
        /operators/new/ /accounts/close/ /accounts/data.json
    """,
    MEMBERS: """
        /operators/{operator}/
    """,
    SIGNATORY: """
        /operators/{operator}/amend/ /operators/{operator}/invite/
        /operators/{operator}/fistel/{fistel}/remove/ /accounts/tokens/{signatory_token}/revoke/
    """,
    DRAFTER | SIGNATORY: """
        /members/{drafter_membership}/
    """,
    OUTSIDER | SIGNATORY: """
        /invitations/{outsider_invitation}/drop/
    """,
    OUTSIDER: """
        /invitations/{outsider_invitation}/accept/
    """,
    MEMBERS | STAFF: """
        /revisions/{revision}/project.pdf /decisions/{decision}/decision.pdf
        /rulings/{ruling}/ruling.pdf
    """,
    STAFF: """
        /admin/ /admin/login/ /admin/password_change/done/ /admin/jsi18n/ /admin/accounts/operator/
        /admin/accounts/operator/{operator}/ /admin/accounts/operator/{operator}/change/
        /admin/accounts/operator/{operator}/history/ /admin/accounts/operator/export.csv
        /admin/accounts/outgoingmail/export.csv /admin/accounts/outgoingmail/?state__exact=waiting
        /admin/accounts/outgoingmail/{reset_mail}/ /admin/accounts/outgoingmail/{reset_mail}/change/
        /admin/accounts/outgoingmail/{reset_mail}/history/ /admin/accounts/user/{user}/
    """,
    AUTHORITY: """
        /admin/accounts/user/ /admin/accounts/user/{user}/change/
        /admin/accounts/user/{user}/history/ /admin/accounts/user/export.csv /admin/setup/
        /admin/setup/identity/ /admin/setup/privacy/ /admin/setup/mail/ /admin/setup/colleagues/
    """,
    NOBODY: """
        /inbox/ /inbox/{reset_mail}/ /inbox/{reset_mail}/html/ /accounts/reauthenticate/code/
        /accounts/reauthenticate/code/confirm/ /operators/{rival}/fistel/{fistel}/remove/
        /admin/accounts/operator/?projects={draft}
        /admin/accounts/outgoingmail/?text__contains=reset
        /admin/accounts/user/?password__startswith=m /admin/accounts/operator/add/
        /admin/accounts/operator/{operator}/delete/ /admin/accounts/outgoingmail/add/
        /admin/accounts/outgoingmail/{reset_mail}/delete/ /admin/accounts/user/add/
        /admin/accounts/user/{user}/delete/
    """,
}

BUTTONS = {
    "/accounts/confirm-email/{confirmation_key}/": EVERYONE,
    "/invitations/{outsider_invitation}/accept/": OUTSIDER,
    "/invitations/{outsider_invitation}/drop/": OUTSIDER | SIGNATORY,
    "/operators/{operator}/fistel/{fistel}/remove/": SIGNATORY,
    "/accounts/tokens/{signatory_token}/revoke/": SIGNATORY,
}

FORMS = [
    (SIGNATORY, "/operators/{operator}/", "fistel_numbers=00000000002"),
    (SIGNATORY, "/operators/{operator}/invite/", "email=guest@example.com&role=signatory"),
    (SIGNATORY, "/members/{drafter_membership}/", "role=signatory"),
    (AUTHORITY, "/admin/accounts/user/{user}/change/", "role=authority&is_active=on"),
    (AUTHORITY, "/admin/accounts/operator/{operator}/change/", "decision=invite&email=a@b.example"),
    (AUTHORITY, "/admin/accounts/operator/{operator}/change/", "decision=suspend&reason=Fraude"),
    (AUTHORITY, "/admin/setup/", "mark=terrain"),
    (AUTHORITY, "/admin/setup/identity/", "name=Agência&email=a@b.example&appeal=Em dez dias."),
    (AUTHORITY, "/admin/setup/privacy/", "en=Ours."),
    (AUTHORITY, "/admin/setup/mail/", "send=1"),
    (AUTHORITY, "/admin/setup/colleagues/", "email=a@b.example&role=authority"),
    (NOBODY, "/accounts/close/", "close=1"),  # It asks for the password first.
]
