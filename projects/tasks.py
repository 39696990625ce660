from celery import shared_task

from projects import reminders, reservations
from projects.workflow import submission


@shared_task
def keep_deadlines() -> None:
    """Expire reservations, lapse unanswered projects and send reminders.

    Each part works from the calendar and the tables, so a missed or repeated run is harmless.
    """
    reservations.expire_overdue()
    submission.lapse_unanswered()
    reminders.send_due()
