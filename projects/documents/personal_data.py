"""A person's data: their account, and what they did in projects."""

from typing import Any

from django.db.models import F

from accounts.models import User
from accounts.personal_data.export import account_data
from channels.models import ReservationEvent
from projects.models import Attachment, Message, Notice, Project, Review, Revision


def personal_data(user: User) -> dict[str, Any]:
    """Only what the person wrote or signed: an operator's designs are not theirs to take."""
    protocol = F("project__protocol")
    started = Project.objects.filter(created_by=user).order_by("pk")
    signed = Revision.objects.filter(submitted_by=user).order_by("pk")
    decided = Review.objects.filter(reviewer=user)
    messages = Message.objects.filter(author=user)
    if not user.is_reviewer:
        messages = messages.filter(internal=False)
    answered = Notice.objects.filter(answered_by=user)
    attached = Attachment.objects.filter(added_by=user)
    reservation_acts = ReservationEvent.objects.filter(actor=user)
    return account_data(user) | {
        "projects_started": list(started.values("id", "protocol", "created_at")),
        "filings_signed": list(
            signed.values(
                "number", "submitted_at", protocol=protocol, title=F("dossier_json__title")
            )
        ),
        "decisions": list(
            decided.values(
                "decision", "decided_at", "reason", protocol=F("revision__project__protocol")
            )
        ),
        "messages": list(messages.values("at", "text", protocol=protocol)),
        "answers_to_notices": list(
            answered.values("answered_at", "answer", "comment", protocol=protocol)
        ),
        "attachments": list(attached.values("name", "added_at", protocol=protocol)),
        "reservations": list(
            reservation_acts.values("kind", "at", reference=F("reservation__reference"))
        ),
    }
