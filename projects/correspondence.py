"""Messages between an operator and its reviewer, internal notes, and attachments."""

from datetime import timedelta
from functools import partial

from django.core.files import File
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import is_member, operators_of, require_member
from accounts.errors import Refused
from accounts.models import User
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Attachment, Message, Project
from projects.workflow import impartiality
from projects.workflow.states import State, impartial_reviewer

MAX_ATTACHMENT_MB = 20
MAX_ATTACHMENTS = 100
_DOUBLE_CLICK = timedelta(seconds=15)


@transaction.atomic
def write(*, project: Project, actor: User, text: str, internal: bool = False) -> Message:
    """Add a message and tell the other side, or add an `internal` note, which only staff see."""
    from_staff = internal or not is_member(actor, project.operator)
    if from_staff:
        impartial_reviewer(actor, project.operator)
        impartiality.require_unaffected_by(actor, project)
    project.lock()
    if project.state == State.DRAFT:
        raise Refused(_("Messages can be sent once the project has been submitted."))
    if not text.strip():
        raise Refused(_("Write a message."))

    values = {"author": actor, "from_staff": from_staff, "internal": internal, "text": text.strip()}
    duplicate = project.messages.filter(**values, at__gt=timezone.now() - _DOUBLE_CLICK).first()
    if duplicate:
        return duplicate
    message = project.messages.create(**values)
    if not from_staff:
        tell(_reviewers_to_tell(project), "message", desk_url(project), message=message)
    elif not internal:
        tell(project.operator.members(), "message", project.get_absolute_url(), message=message)
    return message


def _reviewers_to_tell(project: Project) -> QuerySet[User]:
    """The reviewer who has taken the project, or else all who could."""
    reviewers = reviewers_for(project.operator)
    return reviewers.filter(pk=project.reviewer_id or 0) or reviewers


def is_staff_for(user: User, project: Project) -> bool:
    """Whether the user sees the project as staff. A reviewer of its own operator does not."""
    return user.is_reviewer and not is_member(user, project.operator)


def messages_for(user: User, project: Project) -> QuerySet[Message]:
    """The project's messages that the user may read."""
    messages = project.messages.select_related("author")
    if is_staff_for(user, project):
        return messages
    return messages.filter(internal=False)


def attachments_for(user: User) -> QuerySet[Attachment]:
    """The attachments that the user may read: their operators', and for staff all filed ones."""
    readable = Q(project__operator__in=operators_of(user))
    if user.is_reviewer:
        readable |= Q(filed_at__isnull=False)
    return Attachment.objects.filter(readable)


@transaction.atomic
def attach(*, project: Project, actor: User, file: File) -> Attachment:
    """Attach a file. It is filed with the next submission, or at once if a decision is awaited."""
    require_member(actor, project.operator)
    project.lock()
    if not project.is_open:
        raise Refused(_("This project is closed."))
    if not file.size:
        raise Refused(_("The file is empty."))
    if file.size > MAX_ATTACHMENT_MB * 2**20:
        raise Refused(
            _("An attachment can have %(size)s MB at most.") % {"size": MAX_ATTACHMENT_MB}
        )
    printable_name = "".join(filter(str.isprintable, file.name or ""))
    name = printable_name[-255:] or "file"  # A long name keeps its end, with the extension.
    just_added = project.attachments.filter(added_at__gt=timezone.now() - _DOUBLE_CLICK)
    duplicate = just_added.filter(name=name, size_bytes=file.size).first()
    if duplicate:
        return duplicate
    if project.attachments.count() >= MAX_ATTACHMENTS:
        raise Refused(
            _("A project can have %(count)s attachments at most.") % {"count": MAX_ATTACHMENTS}
        )
    return project.attachments.create(
        file=file,
        name=name,
        size_bytes=file.size,
        added_by=actor,
        filed_at=timezone.now() if project.is_undecided else None,
    )


@transaction.atomic
def detach(*, attachment: Attachment, actor: User) -> None:
    """Remove an attachment that has not been filed."""
    require_member(actor, attachment.project.operator)
    attachment.project.lock()
    if Attachment.objects.filter(pk=attachment.pk, filed_at__isnull=False).exists():
        raise Refused(_("An attachment that has been filed stays with the project."))
    discard(attachment)


def discard(attachment: Attachment) -> None:
    """Delete an attachment with no check, and its file once the transaction commits."""
    transaction.on_commit(partial(attachment.file.storage.delete, str(attachment.file)))
    attachment.delete()
