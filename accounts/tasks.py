from celery import shared_task
from django.core.management import call_command

from accounts.jobs.running import run_job, sweep_jobs
from accounts.mail.outbox import send_mail, sweep_outbox

__all__ = ["clear_sessions", "run_job", "send_mail", "sweep_jobs", "sweep_outbox"]


@shared_task
def clear_sessions() -> None:
    call_command("clearsessions")
