from celery import shared_task
from django.core.management import call_command

from accounts import outbox
from accounts.background import enqueue
from accounts.models import OutgoingMail

SWEEP_SIZE = 500


@shared_task
def send_mail(mail_id: int) -> None:
    outbox.deliver(mail_id)


@shared_task
def sweep_outbox() -> None:
    """Pick up retries, and whatever the broker lost."""
    due = OutgoingMail.objects.due().order_by("next_attempt_at")
    for mail_id in due.values_list("pk", flat=True)[:SWEEP_SIZE]:
        enqueue(send_mail, mail_id)


@shared_task
def clear_sessions() -> None:
    call_command("clearsessions")
