from celery import shared_task

from channels.catalogue import effects
from projects import reminders, reservations
from projects.assessment import stored
from projects.assessment.long_routes import study_route
from projects.catalogue import imports
from projects.desk.catalogue.exports import export_catalogue
from projects.desk.exports import export_rows
from projects.filing.route_jobs import propose_channels, submit_route
from projects.filing.spreadsheet.drafting import give_channels_to_a_table
from projects.keeping.undo import finish_undoing, sweep_undoings
from projects.workflow import blocks, pending_changes, submission

__all__ = ["finish_undoing", "keep_deadlines", "sweep_undoings"]

# Importing them is what makes these kinds of job known to a worker.
WORKS = [
    export_catalogue,
    export_rows,
    give_channels_to_a_table,
    propose_channels,
    study_route,
    submit_route,
]


@shared_task
def sweep_catalogue() -> None:
    """Restart the catalogue's imports and studies that a dead worker or broker dropped."""
    imports.resume_unfinished()
    effects.resume_unfinished()


@shared_task
def keep_deadlines() -> None:
    """Expire reservations, lapse unanswered projects, send reminders and tell of new blocks.

    Each part works from the calendar and the tables, so a missed or repeated run is harmless.
    """
    reservations.expire_overdue()
    submission.lapse_unanswered()
    reminders.send_due()
    pending_changes.release_stranded()
    stored.sweep()
    blocks.tell_newly_blocked()
