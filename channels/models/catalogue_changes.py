"""The log of changes to the catalogue's models. The database lets none of it be rewritten."""

from dataclasses import dataclass

import pgtrigger
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from channels.models.append_only import append_only
from stations.catalogue.differences import FieldChange, field_changes
from stations.models import Antenna, Radio


class ModelKind(models.TextChoices):
    ANTENNA = "antenna", _("Antenna")
    RADIO = "radio", _("Radio")

    @property
    def catalogue(self) -> type[Antenna] | type[Radio]:
        return Antenna if self == ModelKind.ANTENNA else Radio


@dataclass
class ModelUse:
    """How many of those that hold spectrum, or have asked for it, name one model."""

    licences: int = 0
    reservations: int = 0
    projects: int = 0

    def __bool__(self) -> bool:
        return bool(self.licences or self.reservations or self.projects)

    def __str__(self) -> str:
        counted = [
            (self.licences, ngettext("%d licence", "%d licences", self.licences)),
            (self.reservations, ngettext("%d reservation", "%d reservations", self.reservations)),
            (self.projects, ngettext("%d filed project", "%d filed projects", self.projects)),
        ]
        return ", ".join(words % count for count, words in counted if count)


class CatalogueChange(models.Model):
    """One act: a form saved, a table imported, or models deleted."""

    at = models.DateTimeField(_("when"), default=timezone.now, db_index=True)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("responsible")
    )
    document = models.CharField(_("file"), max_length=255, blank=True)  # an imported table's name

    class Meta:
        verbose_name = _("catalogue change")
        verbose_name_plural = _("catalogue changes")
        ordering = ["-pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return _("Catalogue change %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("admin:channels_cataloguechange_change", args=[self.pk])


class ChangedModel(models.Model):
    """What one act did to one model, and who was using the model then."""

    change = models.ForeignKey(CatalogueChange, models.PROTECT, related_name="changed_models")
    kind = models.CharField(max_length=7, choices=ModelKind)
    model_id = models.BigIntegerField()  # no foreign key: the log outlives a deleted model
    name = models.CharField(max_length=201)
    # Values by field name. Those that differ are always there; a deleted model has no `after`.
    before = models.JSONField(encoder=DjangoJSONEncoder)
    after = models.JSONField(encoder=DjangoJSONEncoder)
    licences = models.PositiveIntegerField(default=0)
    reservations = models.PositiveIntegerField(default=0)
    projects = models.PositiveIntegerField(default=0)
    alters_interference = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["kind", "model_id"], name="changed_model")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.name

    @property
    def use(self) -> ModelUse:
        return ModelUse(self.licences, self.reservations, self.projects)

    @property
    def field_changes(self) -> list[FieldChange]:
        return field_changes(ModelKind(self.kind).catalogue, self.before, self.after)


class CatalogueEffect(models.Model):
    """The receivers within reach of a change's antennas, studied with the old and the new.

    A worker adds one square of a degree at a time. Once it is done, the row cannot be changed.
    """

    change = models.OneToOneField(CatalogueChange, models.PROTECT, related_name="effect")
    squares_left = models.JSONField(null=True, blank=True)  # [south, west]; null until it starts
    receivers = models.PositiveIntegerField(default=0)
    over_before = models.PositiveIntegerField(default=0)
    over_after = models.PositiveIntegerField(default=0)
    # The references of the links with a receiver that went under the limit, and over it.
    cleared = models.JSONField(default=list, blank=True)
    harmed = models.JSONField(default=list, blank=True)
    advanced_at = models.DateTimeField(default=timezone.now)
    done_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="final_once_done",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__done_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.over_before} → {self.over_after}"
