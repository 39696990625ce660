"""The privacy notice: plain text in each language, with a default."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from accounts.access import require_authority
from accounts.models import PrivacyNotice, User

DEFAULT_PARAGRAPHS = (
    _(
        "The authority that runs this site keeps your name, e-mail address and language, the "
        "operators that you belong to, what you file or write here, and the e-mail sent to you. "
        "It uses them to receive and decide projects and to keep the register of links."
    ),
    _(
        "Your operator's members and the authority's staff see your name and address. The public "
        "register shows links and their holders, and not the people who filed them."
    ),
    _(
        "Cookies keep you signed in, protect forms and remember your language. Your network "
        "address is used to limit abuse. Nothing is used for advertising."
    ),
    _(
        "Under “My account” you can correct your details, download your data and close your "
        "account. Filings, decisions and their history are official records: they are kept, with "
        "the names of those who made them."
    ),
    _("For any other request about your personal data, write to the authority."),
)


def default_notice(language: str) -> str:
    with translation.override(language):
        return "\n\n".join(str(paragraph) for paragraph in DEFAULT_PARAGRAPHS)


def notice_in(language: str) -> str:
    own = PrivacyNotice.objects.filter(language=language).first()
    return own.text if own else default_notice(language)


@transaction.atomic
def set_notice(*, texts: Mapping[str, str], by: User) -> None:
    """Save the text of each language. An empty one goes back to the default."""
    require_authority(by)
    for language, typed in texts.items():
        text = typed.replace("\r\n", "\n").strip()
        if text in ("", default_notice(language)):
            PrivacyNotice.objects.filter(language=language).delete()
        else:
            values = {"text": text, "updated_by": by}
            PrivacyNotice.objects.update_or_create(language=language, defaults=values)
