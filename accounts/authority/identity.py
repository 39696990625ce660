"""Changing the authority's name, logo, contact and notice of appeal."""

import hashlib

from django.db import transaction

from accounts.access import require_authority
from accounts.models import Identity, User


@transaction.atomic
def set_identity(
    *,
    name: str,
    email: str,
    appeal: str,
    phone: str = "",
    address: str = "",
    logo_png: bytes | None = None,
    by: User,
) -> Identity:
    """Start a new identity. `logo_png` is None to keep the logo, and empty to remove it."""
    require_authority(by)
    if logo_png is None:
        current = Identity.objects.current()
        logo_png = bytes(current.logo_png) if current else b""
    return Identity.objects.create(
        name=" ".join(name.split()),
        email=email,
        phone=phone,
        address=address,
        appeal=appeal,
        logo_png=logo_png,
        logo_digest=hashlib.sha256(logo_png).hexdigest() if logo_png else "",
        set_by=by,
    )
