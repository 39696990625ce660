from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import Operator, User
from channels.models import RegisterEvent
from channels.models.append_only import append_only
from projects.models.projects import Project
from projects.models.records import CODE_LENGTH, Event, new_code
from projects.workflow.states import Action
from stations.models import Link
from stations.spelling import fold


def _holder_named(link: Link) -> str:
    """The CNPJ is the operator's, so its name comes first where the register has another."""
    if link.operator and fold(link.operator.name) != fold(link.holder):
        return f"{link.operator.name} ({link.holder})"
    return link.holder


class RulingManager(models.Manager["Ruling"]):
    def issue_revocation(self, *, link: Link, actor: User) -> "Ruling":
        """Issue the document of a revocation that has just been written to the register."""
        return self.create(
            revocation=link.events.filter(kind=RegisterEvent.Kind.REVOKED).latest("pk"),
            operator=link.operator,
            holder=_holder_named(link),
            cnpj=link.operator.cnpj_display if link.operator else "",
            signer_name=str(actor),
        )

    def issue_annulment(self, *, project: Project, actor: User) -> "Ruling":
        """Issue the document of an annulment that has just been logged."""
        return self.create(
            annulled_project=project,
            operator=project.operator,
            holder=project.operator.name,
            cnpj=project.operator.cnpj_display,
            signer_name=str(actor),
        )


class Ruling(models.Model):
    """The verifiable document of a revocation or an annulment.

    Its date and reason are those of the event. It adds a code, and the names as they were then.
    """

    revocation = models.OneToOneField(
        RegisterEvent, models.PROTECT, null=True, related_name="ruling"
    )
    annulled_project = models.OneToOneField(
        Project, models.PROTECT, null=True, related_name="ruling"
    )
    code = models.CharField(max_length=CODE_LENGTH, unique=True, default=new_code)
    operator = models.ForeignKey(Operator, models.PROTECT, null=True, related_name="+")
    holder = models.TextField()
    cnpj = models.CharField(max_length=18, blank=True)
    signer_name = models.CharField(max_length=254)

    objects = RulingManager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="ruling_is_on_one_thing",
                condition=models.Q(revocation__isnull=False, annulled_project=None)
                | models.Q(revocation=None, annulled_project__isnull=False),
            )
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.title} · {self.reference}"

    def get_absolute_url(self) -> str:
        return reverse("projects:ruling_pdf", args=[self.pk])

    @property
    def title(self) -> StrOrPromise:
        return _("Revocation") if self.revocation_id else _("Annulment")

    @property
    def event(self) -> RegisterEvent | Event:
        if self.annulled_project:
            return self.annulled_project.events.get(action=Action.ANNUL)
        assert self.revocation
        return self.revocation

    @property
    def reference(self) -> str:
        """The annulled project's protocol number, or the revoked link's reference."""
        if self.annulled_project:
            return self.annulled_project.protocol
        assert self.revocation
        return self.revocation.link.reference

    def register_events(self) -> models.QuerySet[RegisterEvent]:
        """What it wrote to the register: one event for each link."""
        events = RegisterEvent.objects.select_related("link")
        if self.revocation:
            return events.filter(pk=self.revocation.pk)
        return events.filter(kind=RegisterEvent.Kind.ANNULLED, document=self.reference)
