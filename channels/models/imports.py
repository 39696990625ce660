import uuid
from functools import cached_property
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from accounts.models import User
from channels.imports.report import Report
from stations.tables.problems import Complaint

REPORT = TypeAdapter(Report)
PROBLEMS = TypeAdapter(tuple[Complaint, ...])


def _stored_name(_upload: "RegisterImport", _file_name: str) -> str:
    return f"imports/{uuid.uuid4().hex}"


class RegisterImportQuerySet(models.QuerySet["RegisterImport"]):
    def undone_with(self, subject: str, *, event_id: Any) -> Self:
        """The undone import that wrote this event, of links or of earth stations."""
        return self.filter(
            subject=subject,
            state=RegisterImport.State.UNDONE,
            first_event_id__lte=event_id,
            last_event_id__gte=event_id,
        )


class RegisterImport(models.Model):
    """A file imported by command, or uploaded in the admin.

    A worker reads an upload twice: to preview, and then to write.
    """

    class State(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        PREVIEWED = "previewed", _("Awaiting confirmation")
        WRITING = "writing", _("Being imported")
        DONE = "done", _("Import finished")
        FAILED = "failed", _("File refused")
        DISCARDED = "discarded", _("Discarded")
        UNDOING = "undoing", _("Being undone")
        UNDONE = "undone", _("Import undone")

    class Subject(models.TextChoices):
        LINKS = "links", _("Links")
        EARTH_STATIONS = "earth-stations", _("Earth stations")

    WORKING = (State.CHECKING, State.WRITING)

    subject = models.CharField(_("content"), max_length=14, choices=Subject, default=Subject.LINKS)
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to=_stored_name, blank=True)  # deleted once it is of no use
    state = models.CharField(_("status"), max_length=9, choices=State, default=State.CHECKING)
    percent_read = models.PositiveSmallIntegerField(default=0)  # of the whole job, writing included
    attempts = models.PositiveSmallIntegerField(default=0)
    report_json = models.JSONField(null=True, blank=True)
    problems_json = models.JSONField(default=list, blank=True)
    skips_duplicates = models.BooleanField(default=False)
    # The uploader, and from its confirmation whoever gave that: the register's events name them.
    # None for a command.
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("responsible"),
    )
    uploaded_at = models.DateTimeField(_("uploaded at"), auto_now_add=True)

    # Set if it changed the register. It held the band's lock, so every event between is its own.
    # The ids are those of its subject's events.
    written_at = models.DateTimeField(null=True, blank=True)
    first_event_id = models.BigIntegerField(null=True, blank=True)
    last_event_id = models.BigIntegerField(null=True, blank=True)

    # Who asked for its undoing and why, from the moment that they ask.
    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    undone_because = models.TextField(blank=True)

    objects = RegisterImportQuerySet.as_manager()

    class Meta:
        verbose_name = _("register import")
        verbose_name_plural = _("register imports")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("admin:channels_registerimport_change", args=[self.pk])

    def mark_undone(self, actor: User, reason: str) -> None:
        self.state = self.State.UNDONE
        self.undone_at, self.undone_by, self.undone_because = timezone.now(), actor, reason
        self.save(update_fields=["state", "undone_at", "undone_by", "undone_because"])

    @property
    def is_of_earth_stations(self) -> bool:
        return self.subject == self.Subject.EARTH_STATIONS

    @property
    def stands(self) -> bool:
        """Whether it changed the register, and has not been undone."""
        return self.written_at is not None and self.state != self.State.UNDONE

    @property
    def is_working(self) -> bool:
        return self.state in (*self.WORKING, self.State.UNDOING)

    @cached_property
    def report(self) -> Report | None:
        return self.report_json and REPORT.validate_python(self.report_json)

    @property
    def problems(self) -> tuple[Complaint, ...]:
        return PROBLEMS.validate_python(self.problems_json)
