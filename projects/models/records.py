"""What was filed, decided and done. The database lets none of it be changed or deleted."""

import secrets
from functools import cached_property
from typing import TYPE_CHECKING

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from channels.models import RuleSet
from channels.models.append_only import append_only
from projects.models.projects import Project
from projects.workflow.states import Action

if TYPE_CHECKING:
    from projects.dossier import Dossier, Grant, Objection

# 80 bits, without the characters that are misread on paper.
CODE_ALPHABET = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ"
CODE_LENGTH = 16


def new_code() -> str:
    return "".join(secrets.choice(CODE_ALPHABET) for _ in range(CODE_LENGTH))


class Revision(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField(_("revision"))
    draft_version = models.PositiveIntegerField()
    rule_set = models.ForeignKey(RuleSet, models.PROTECT, related_name="+")
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(_("submitted at"), default=timezone.now)
    dossier_json = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(name="revision_number", fields=["project", "number"])
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.project.protocol} r{self.number}"

    @cached_property
    def dossier(self) -> "Dossier":
        from projects.dossier import DOSSIER  # Late: it brings in the whole study.

        return DOSSIER.validate_python(self.dossier_json)

    @property
    def review(self) -> "Review | None":
        """The last decision on it."""
        return max(self.reviews.all(), key=lambda review: review.pk, default=None)


class Review(models.Model):
    """A decision on a revision. Only a rejection may follow another, a request for changes."""

    class Decision(models.TextChoices):
        APPROVED = "approved", _("Project approved")
        REJECTED = "rejected", _("Project rejected")
        CHANGES_REQUESTED = "changes-requested", _("Changes requested")

    revision = models.ForeignKey(
        Revision, models.PROTECT, related_name="reviews", related_query_name="review"
    )
    decision = models.CharField(_("decision"), max_length=17, choices=Decision)
    code = models.CharField(
        _("verification code"), max_length=CODE_LENGTH, unique=True, default=new_code
    )
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")
    reviewer_name = models.CharField(_("reviewer"), max_length=254)
    decided_at = models.DateTimeField(_("decided at"), default=timezone.now)
    reason = models.TextField(_("reason"))
    answer_by = models.DateField(_("answer by"), null=True, blank=True)
    objections_json = models.JSONField(default=list, editable=False)

    # Of a request for changes: the project holds nothing until it is submitted again.
    frees_channels = models.BooleanField(default=False)

    # Of an approval.
    early_reason = models.TextField(_("reason for not awaiting the neighbours"), blank=True)
    waiver = models.TextField(_("waiver"), blank=True)
    waived = models.JSONField(default=list, blank=True)  # [kind, reference] of each conflict
    grants_json = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name = _("decision")
        verbose_name_plural = _("decisions")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(name="decision_taken_once", fields=["revision", "decision"]),
            models.CheckConstraint(name="decision_has_a_reason", condition=~models.Q(reason="")),
            models.CheckConstraint(
                name="waiver_is_written", condition=models.Q(waived=[]) | ~models.Q(waiver="")
            ),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.revision}: {self.get_decision_display()}"

    @cached_property
    def grants(self) -> "tuple[Grant, ...]":
        from projects.dossier import GRANTS  # Late: it brings in the whole study.

        return GRANTS.validate_python(self.grants_json)

    @cached_property
    def objections(self) -> "tuple[Objection, ...]":
        """Those that stood when it was taken."""
        from projects.dossier import OBJECTIONS  # Late: it brings in the whole study.

        return OBJECTIONS.validate_python(self.objections_json)


class Event(models.Model):
    """One thing that happened to a project. A draft has none, and so can be deleted."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="events")
    action = models.CharField(_("event"), max_length=15, choices=Action)
    at = models.DateTimeField(_("when"), default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    revision_number = models.PositiveIntegerField(_("revision"))
    reason = models.TextField(_("reason"), blank=True)
    # Of an annulment that restores a channel given to another since.
    waiver = models.TextField(_("waiver"), blank=True)
    waived = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.project.protocol}: {self.get_action_display()}"
