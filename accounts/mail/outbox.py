"""Sending what is in the outbox. A crash between sending and recording may repeat a message."""

import logging
from datetime import timedelta
from urllib.parse import urlsplit

from celery import shared_task
from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_reviewer
from accounts.background import enqueue
from accounts.errors import Refused
from accounts.mail.smtp import is_final
from accounts.models import OutgoingMail, User

logger = logging.getLogger(__name__)

FIRST_RETRY = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=30)
MAX_ATTEMPTS = 200  # About four days.
SWEEP_SIZE = 500


# Queued tasks and the routes in the settings know these two by name.
@shared_task(name="accounts.tasks.send_mail")
def send_mail(mail_id: int) -> None:
    deliver(mail_id)


@shared_task(name="accounts.tasks.sweep_outbox")
def sweep_outbox() -> None:
    """Queue the messages that are due: retries, and whatever the broker lost."""
    due = OutgoingMail.objects.due().order_by("next_attempt_at")
    for mail_id in due.values_list("pk", flat=True)[:SWEEP_SIZE]:
        enqueue(send_mail, mail_id)


@transaction.atomic
def deliver(mail_id: int) -> None:
    # The row stays locked while it is sent, so a repeated task finds nothing to do.
    mail = OutgoingMail.objects.due().select_for_update(skip_locked=True).filter(pk=mail_id).first()
    if mail is None:
        return
    mail.attempts += 1
    try:
        _message(mail).send()
    except (OSError, ValueError) as error:
        mail.error = f"{type(error).__name__}: {error}"
        mail.next_attempt_at = timezone.now() + _wait_after(mail.attempts)
        if is_final(error) or mail.attempts >= MAX_ATTEMPTS:
            mail.state = OutgoingMail.State.FAILED
        elif mail.attempts == 1:
            logger.warning(
                "The server of EMAIL_URL did not take message %d, which will be tried again: %s",
                mail.pk,
                mail.error,
            )
    else:
        mail.state, mail.sent_at, mail.error = OutgoingMail.State.SENT, timezone.now(), ""
    mail.save()


def resend(*, mails: QuerySet[OutgoingMail], by: User) -> int:
    """Put messages back in line for the next sweep."""
    require_reviewer(by)
    if not settings.VISADA_SENDS_MAIL:
        raise Refused(_("No mail server is set (EMAIL_URL), so nothing can be sent."))
    return mails.update(
        state=OutgoingMail.State.WAITING, attempts=0, next_attempt_at=timezone.now()
    )


def _message(mail: OutgoingMail) -> EmailMultiAlternatives:
    host = urlsplit(settings.VISADA_SITE_URL).hostname
    headers = {
        # The same on every attempt, so that mail readers can drop a repeat.
        "Message-ID": f"<{mail.pk}.{mail.created_at:%Y%m%d%H%M%S%f}@{host}>",
        "Auto-Submitted": "auto-generated",
    }
    message = EmailMultiAlternatives(mail.subject, mail.text, to=[mail.recipient], headers=headers)
    message.attach_alternative(mail.html, "text/html")
    return message


def _wait_after(attempts: int) -> timedelta:
    return min(FIRST_RETRY * 2 ** min(attempts - 1, 20), LONGEST_WAIT)
