from functools import cached_property
from typing import TYPE_CHECKING, Self
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Operator, User
from channels.models.append_only import append_only
from projects.models.projects import Project
from projects.models.records import Revision
from projects.workflow.states import IN_QUEUE

if TYPE_CHECKING:
    from projects.dossier import NotifiedLink


class NoticeQuerySet(models.QuerySet["Notice"]):
    def current(self) -> Self:
        return self.filter(superseded=False)

    def awaited(self) -> Self:
        """Not answered since it was sent, while there is still time and a decision to come."""
        unanswered = models.Q(answer="") | models.Q(answered_at__lt=models.F("sent_at"))
        return self.current().filter(
            unanswered, answer_by__gte=timezone.localdate(), project__state__in=IN_QUEUE
        )

    def objections(self) -> Self:
        return self.current().filter(answer=Notice.Answer.OBJECTION)


class Notice(models.Model):
    """Tells one neighbour what a revision would do to its receivers, and holds its answer."""

    class Answer(models.TextChoices):
        CONSENT = "consent", _("Consents")
        OBJECTION = "objection", _("Objects")

    project = models.ForeignKey(Project, models.PROTECT, related_name="notices")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="notices")
    impacts_json = models.JSONField(editable=False)
    sent_at = models.DateTimeField(default=timezone.now)
    answer_by = models.DateField(_("answer by"))
    # A later revision does more to this neighbour, or the project no longer reaches it.
    superseded = models.BooleanField(default=False)

    answer = models.CharField(_("answer"), max_length=9, choices=Answer, blank=True)
    comment = models.TextField(_("comment"), blank=True)
    answered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    answered_at = models.DateTimeField(null=True, blank=True)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                name="one_current_notice_a_neighbour",
                fields=["project", "operator"],
                condition=models.Q(superseded=False),
            ),
            models.CheckConstraint(
                name="objection_says_why", condition=~models.Q(answer="objection", comment="")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.project.protocol} → {self.operator}"

    def get_absolute_url(self) -> str:
        return reverse("projects:notice", args=[self.pk])

    @cached_property
    def impacts(self) -> "tuple[NotifiedLink, ...]":
        from projects.dossier import IMPACTS  # Late: it brings in the whole study.

        return IMPACTS.validate_python(self.impacts_json)

    @property
    def is_open(self) -> bool:
        """Whether it takes an answer. An objection can be withdrawn after the period, too."""
        in_time = timezone.localdate() <= self.answer_by
        return (in_time or self.is_objection) and not self.superseded and self.project.is_in_queue

    @property
    def is_objection(self) -> bool:
        return self.answer == self.Answer.OBJECTION

    @property
    def has_earlier_answer(self) -> bool:
        """Whether its answer is an objection to an earlier revision, which still stands."""
        return self.answered_at is not None and self.answered_at < self.sent_at


class Message(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="messages")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    from_staff = models.BooleanField()
    internal = models.BooleanField(default=False)  # a note that the operator never sees
    text = models.TextField(_("message"))
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                name="only_staff_write_notes", condition=~models.Q(internal=True, from_staff=False)
            )
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.project.protocol}: {self.author}"


def attachment_path(attachment: "Attachment", name: str) -> str:
    return f"attachments/{uuid4().hex}"


class Attachment(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="attachments")
    file = models.FileField(upload_to=attachment_path)
    name = models.CharField(_("name"), max_length=255)
    size_bytes = models.PositiveIntegerField()
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)
    # From then on staff see it, and it can no longer be removed.
    filed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("projects:attachment", args=[self.pk])
