from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from accounts.access import Visitor, operators_of
from accounts.errors import Refused
from accounts.models import Operator, User
from channels.models import Claim, RegisterEvent, Reservation, RuleSet
from projects.triggers import Trigger
from projects.workflow.states import EDITABLE, IN_QUEUE, OPEN, UNDECIDED, State
from projects.working_copy import ProjectDesign
from stations.models import Link

_DESIGN = TypeAdapter(ProjectDesign)


class ProjectQuerySet(models.QuerySet["Project"]):
    def of_member(self, user: Visitor) -> Self:
        return self.filter(operator__in=operators_of(user))

    def filed(self) -> Self:
        """What staff may see. They read its revisions, never its working copy."""
        return self.exclude(state=State.DRAFT)

    def undecided(self) -> Self:
        return self.filter(state__in=UNDECIDED)

    def in_queue(self) -> Self:
        return self.filter(state__in=IN_QUEUE)

    def last_approval_of(self, link: Link) -> "Project | None":
        approvals = link.events.filter(kind=RegisterEvent.Kind.APPROVED).values("document")
        standing = self.filter(state=State.APPROVED, protocol__in=approvals)
        return standing.order_by("revision__review").last()

    def for_lists(self) -> Self:
        return self.select_related("operator").defer("design_json", "typed")


class Project(models.Model):
    operator = models.ForeignKey(
        Operator, models.PROTECT, related_name="projects", verbose_name=_("operator")
    )
    title = models.CharField(_("title"), max_length=200, blank=True)
    rule_set = models.ForeignKey(
        RuleSet, models.PROTECT, related_name="+", verbose_name=_("rule set")
    )
    state = models.CharField(
        _("state"), max_length=17, choices=State, default=State.DRAFT, db_index=True
    )
    # From the form that created it, so that sending the form again creates nothing.
    token = models.UUIDField(unique=True, null=True, editable=False)
    created_at = models.DateTimeField(_("created at"), default=timezone.now)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    updated_at = models.DateTimeField(_("last activity"), default=timezone.now)

    # The working copy.
    design_json = models.JSONField(default=dict, editable=False)
    typed = models.JSONField(default=dict, editable=False)  # form text that does not parse yet
    version = models.PositiveIntegerField(default=1)  # each save counts, so none is overwritten
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    # As last submitted.
    protocol = models.CharField(_("protocol number"), max_length=20, blank=True)
    revision = models.OneToOneField(
        "Revision", models.PROTECT, null=True, blank=True, related_name="+"
    )
    submitted_at = models.DateTimeField(_("submitted at"), null=True, blank=True)
    queue_place = models.BigIntegerField(_("place in the queue"), null=True, unique=True)
    triggers = ArrayField(models.CharField(max_length=10, choices=Trigger), default=list)
    # [link key, holder] of each block that the operator knows of. Null: those of the revision.
    known_blocks = models.JSONField(null=True, editable=False)
    # The version of the study that last looked for them.
    known_blocks_version = models.CharField(max_length=64, blank=True, editable=False)

    reviewer = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("reviewer")
    )
    answer_by = models.DateField(_("answer by"), null=True, blank=True)

    objects = ProjectQuerySet.as_manager()

    class Meta:
        verbose_name = _("project")
        verbose_name_plural = _("projects")
        constraints = [
            models.UniqueConstraint(
                name="protocol_given_once", fields=["protocol"], condition=~models.Q(protocol="")
            ),
            models.CheckConstraint(
                name="only_a_draft_is_unfiled",
                condition=models.Q(state=State.DRAFT, protocol="", revision=None, queue_place=None)
                | models.Q(
                    ~models.Q(protocol=""),
                    state__in=State.values[1:],
                    revision__isnull=False,
                    queue_place__isnull=False,
                ),
            ),
            models.CheckConstraint(
                name="requested_changes_have_a_deadline",
                condition=~models.Q(state=State.CHANGES_REQUESTED, answer_by=None),
            ),
        ]

    def __str__(self) -> str:
        return self.title or self.protocol or str(_("Untitled project"))

    def get_absolute_url(self) -> str:
        return reverse("projects:detail", args=[self.pk])

    @property
    def design(self) -> ProjectDesign:
        return _DESIGN.validate_python(self.design_json)

    @design.setter
    def design(self, design: ProjectDesign) -> None:
        self.design_json = _DESIGN.dump_python(design, mode="json")

    @property
    def is_editable(self) -> bool:
        return self.state in EDITABLE

    @property
    def is_undecided(self) -> bool:
        return self.state in UNDECIDED

    @property
    def is_in_queue(self) -> bool:
        return self.state in IN_QUEUE

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def trigger_labels(self) -> list[str]:
        return [str(Trigger(trigger).label) for trigger in self.triggers]

    def claims(self) -> models.QuerySet[Claim]:
        """What its last revision holds. A draft has no place, and no pending claim lacks one."""
        return Claim.objects.filter(kind=Claim.Kind.SUBMITTED, queue_place=self.queue_place)

    def claim_reference(self, link_key: int) -> str:
        return f"{self.protocol}/{link_key}"

    def register_events(self) -> models.QuerySet[RegisterEvent]:
        """What its approval wrote: one event for each link."""
        return RegisterEvent.objects.filter(
            kind=RegisterEvent.Kind.APPROVED, document=self.protocol
        )

    def lock(self) -> None:
        """Hold its row until the transaction ends, and read it afresh."""
        self.read_afresh(Project.objects.select_for_update(no_key=True))

    def read_afresh(self, rows: models.QuerySet["Project"] | None = None) -> None:
        try:
            self.refresh_from_db(from_queryset=rows)
        except Project.DoesNotExist:
            raise Refused(_("This draft has just been deleted.")) from None


class Hold(models.Model):
    """An open project's sole right to change a link, or to take up a reservation."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="holds")
    link = models.OneToOneField(Link, models.PROTECT, null=True, related_name="hold")
    reservation = models.OneToOneField(Reservation, models.PROTECT, null=True, related_name="hold")

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="hold_is_on_one_thing",
                condition=models.Q(link__isnull=False, reservation=None)
                | models.Q(link=None, reservation__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return str(self.link or self.reservation)


class ProjectRequestQuerySet(models.QuerySet["ProjectRequest"]):
    def standing(self) -> Self:
        return self.filter(cancelled_at=None)

    def unanswered(self) -> Self:
        return self.standing().filter(answered_at=None)


class ProjectRequest(models.Model):
    """The regulator's demand for a project (2.3.1 e). Staff see this, and not the draft."""

    operator = models.ForeignKey(
        Operator, models.PROTECT, related_name="project_requests", verbose_name=_("operator")
    )
    link = models.ForeignKey(
        Link, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("link")
    )
    project = models.ForeignKey(
        Project, models.SET_NULL, null=True, related_name="requests", verbose_name=_("project")
    )
    reason = models.TextField(_("reason"))
    deadline = models.DateField(_("deadline"))
    requested_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", verbose_name=_("requested by")
    )
    requested_at = models.DateTimeField(_("requested at"), default=timezone.now)
    answered_at = models.DateTimeField(_("answered at"), null=True, blank=True)
    cancelled_at = models.DateTimeField(_("cancelled at"), null=True, blank=True)

    objects = ProjectRequestQuerySet.as_manager()

    class Meta:
        verbose_name = _("request for a project")
        verbose_name_plural = _("requests for projects")
        ordering = ["deadline", "pk"]

    def __str__(self) -> str:
        return f"{self.operator} · {self.link}" if self.link else str(self.operator)

    @property
    def is_overdue(self) -> bool:
        return not (self.answered_at or self.cancelled_at) and self.deadline < timezone.localdate()
