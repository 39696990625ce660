from celery import shared_task
from django.core.management import call_command

from accounts.mail.outbox import send_mail, sweep_outbox

__all__ = ["clear_sessions", "send_mail", "sweep_outbox"]


@shared_task
def clear_sessions() -> None:
    call_command("clearsessions")
