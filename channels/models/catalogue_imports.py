import uuid
from dataclasses import dataclass

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from channels.models.catalogue_changes import ModelKind
from channels.models.imports import PROBLEMS
from stations.tables.problems import Complaint
from stations.tables.remarks import Remark, sentences


@dataclass(frozen=True, kw_only=True)
class TableOutcome:
    """What importing a catalogue's table did, counted in models."""

    added: int
    updated: int
    unchanged: int
    remarks: tuple[Remark, ...]

    @property
    def summary(self) -> str:
        return _("Added: %(added)d. Updated: %(updated)d. Unchanged: %(unchanged)d.") % vars(self)

    @property
    def remark_sentences(self) -> list[str]:
        return sentences(self.remarks)


TABLE_OUTCOME = TypeAdapter(TableOutcome)


def _stored_name(_upload: "CatalogueImport", _file_name: str) -> str:
    return f"imports/{uuid.uuid4().hex}"


class CatalogueImport(models.Model):
    """A table of antennas or radios that is too long for a request, and so waits for a worker."""

    class State(models.TextChoices):
        WRITING = "writing", _("Being imported")
        DONE = "done", _("Import finished")
        FAILED = "failed", _("File refused")

    catalogue = models.CharField(max_length=7, choices=ModelKind)
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to=_stored_name, blank=True)  # deleted once it is of no use
    state = models.CharField(_("status"), max_length=7, choices=State, default=State.WRITING)
    percent_read = models.PositiveSmallIntegerField(default=0)  # of the whole job, writing included
    attempts = models.PositiveSmallIntegerField(default=0)
    outcome_json = models.JSONField(null=True, blank=True)
    problems_json = models.JSONField(default=list, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(_("uploaded at"), auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(f"admin:stations_{self.catalogue}_import_job", args=[self.pk])

    @property
    def is_working(self) -> bool:
        return self.state == self.State.WRITING

    @property
    def outcome(self) -> TableOutcome | None:
        return self.outcome_json and TABLE_OUTCOME.validate_python(self.outcome_json)

    @property
    def problems(self) -> tuple[Complaint, ...]:
        return PROBLEMS.validate_python(self.problems_json)
