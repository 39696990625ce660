"""A test message, which takes the same way as any other: outbox, broker, worker, mail server."""

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.mail import queue_mail
from accounts.models import OutgoingMail, User

TEMPLATE = "accounts/mail/test_message.html"


@transaction.atomic
def send_test_message(*, by: User) -> None:
    require_authority(by)
    if not settings.VISADA_SENDS_MAIL:
        raise Refused(_("No mail server is set (EMAIL_URL), so nothing can be sent."))
    queue_mail(TEMPLATE, to=[by], link="/")


def latest_test_message() -> OutgoingMail | None:
    return _test_messages().first()


def has_passed() -> bool:
    sent = _test_messages().filter(state=OutgoingMail.State.SENT)
    return settings.VISADA_SENDS_MAIL and sent.exists()


def _test_messages() -> QuerySet[OutgoingMail]:
    return OutgoingMail.objects.filter(template=TEMPLATE)
