"""Writing mail to the outbox.

A message is one template that extends `mail/message.html` and fills its blocks: `subject`, `body`
(paragraphs, lists and quotations) and, if a link is given, `action`.
"""

from collections.abc import Iterable, Mapping
from html import unescape
from typing import Any
from urllib.parse import urljoin

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation

from accounts.background import enqueue
from accounts.mail.outbox import send_mail
from accounts.mail.plain_text import plain_text
from accounts.models import Identity, OutgoingMail, User


def absolute_url(path: str) -> str:
    return urljoin(settings.VISADA_SITE_URL, path)


def queue_mail(
    template: str,
    *,
    to: Iterable[User | str],
    context: Mapping[str, Any] | None = None,
    link: str = "",
    confidential: bool = False,
) -> None:
    """Write a message to each recipient, in their language, to be sent after commit.

    A bare address gets the language now active. `link` is the path behind the message's button;
    `confidential` says that it opens an account, so that the admin does not show it.
    """
    values = {
        **(context or {}),
        "identity": Identity.objects.current(),
        "site_url": settings.VISADA_SITE_URL,
        "link": link and absolute_url(link),
    }
    state = OutgoingMail.State.WAITING if settings.VISADA_SENDS_MAIL else OutgoingMail.State.KEPT
    for recipient in dict.fromkeys(to):
        user = recipient if isinstance(recipient, User) else None
        if user and user.closed_at:
            continue
        with translation.override(user.language if user else translation.get_language()):
            subject, text, html = (
                render_to_string(template, {**values, "recipient": user, "part": part})
                for part in ("subject", "text", "html")
            )
        mail = OutgoingMail.objects.create(
            recipient=user.email if user else str(recipient),
            template=template,
            subject=" ".join(unescape(subject).split()),
            text=plain_text(text),
            html=html.strip(),
            confidential=confidential,
            state=state,
        )
        if settings.VISADA_SENDS_MAIL:
            enqueue(send_mail, mail.pk)
