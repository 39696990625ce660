"""Personal tokens for the API."""

import hashlib
import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import ApiToken, User

MOST_TOKENS = 20


@transaction.atomic
def issue_token(*, user: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if user.api_tokens.filter(name=name).exists():
        raise Refused(_("You already have a token of this name. Revoke it, or choose another."))
    if user.api_tokens.count() >= MOST_TOKENS:
        raise Refused(_("You can have %(most)d tokens. Revoke one first.") % {"most": MOST_TOKENS})
    secret = f"visada_{secrets.token_urlsafe(32)}"
    user.api_tokens.create(name=name, digest=digest_of(secret))
    return secret


def revoke_token(*, token: ApiToken, by: User) -> None:
    if token.user_id != by.pk:
        raise PermissionDenied
    token.delete()


def authenticate(secret: str) -> User | None:
    tokens = ApiToken.objects.filter(digest=digest_of(secret), user__is_active=True)
    token = tokens.select_related("user").first()
    if token is None:
        return None
    if token.last_used_on != timezone.localdate():
        tokens.update(last_used_on=timezone.localdate())
    return token.user


def digest_of(secret: str) -> str:
    # 256 random bits need no slow hash.
    return hashlib.sha256(secret.encode()).hexdigest()
