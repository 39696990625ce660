"""What the accounts hold about a person, as JSON values. No secret is among them."""

from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.db.models import F

from accounts.members import invitations_for
from accounts.models import OutgoingMail, User
from accounts.personal_data.traces import traces_of


def account_data(user: User) -> dict[str, Any]:
    addresses = EmailAddress.objects.filter(user=user)
    authenticators = Authenticator.objects.filter(user=user)
    company = {"operator_name": F("operator__name"), "cnpj": F("operator__cnpj")}
    # Earlier mail may have been for someone who had the address before.
    mail = OutgoingMail.objects.filter(recipient=user.email, created_at__gte=user.joined_at)
    named_in = []
    for trace in traces_of(user):
        ids = list(trace.rows.values_list("pk", flat=True))
        named_in.append({"records": trace.table, "as": trace.column, "ids": ids})
    return {
        "account": {
            "name": user.name,
            "email": user.email,
            "language": user.language,
            "staff_role": user.role,
            "joined_at": user.joined_at,
            "last_sign_in": user.last_login,
        },
        "addresses": list(addresses.values("email", "verified")),
        "second_factors": list(authenticators.values("type", "created_at", "last_used_at")),
        "api_tokens": list(user.api_tokens.values("name", "created_at", "last_used_on")),
        "memberships": list(user.memberships.values("role", **company)),
        "invitations": list(invitations_for(user).values("role", "sent_at", **company)),
        "mail": list(mail.filter(confidential=False).values("created_at", "subject", "text")),
        "named_in": named_in,
    }
