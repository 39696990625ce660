from projects.models.correspondence import Attachment, Message, Notice
from projects.models.licences import Renewal
from projects.models.projects import Hold, Project, ProjectRequest
from projects.models.records import Event, Review, Revision
from projects.models.reminders import Reminder
from projects.models.rulings import Ruling
from projects.models.stored_studies import StoredStudy

__all__ = [
    "Attachment",
    "Event",
    "Hold",
    "Message",
    "Notice",
    "Project",
    "ProjectRequest",
    "Reminder",
    "Renewal",
    "Review",
    "Revision",
    "Ruling",
    "StoredStudy",
]
