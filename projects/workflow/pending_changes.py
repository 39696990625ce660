"""A filed change holds channels only for as long as the licence that it would change."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import F, Q
from django.dispatch import receiver

from accounts.signals import fistel_numbers_withdrawn
from channels.models import Claim
from channels.register.lock import lock_band
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Hold, Project
from projects.workflow import notices, transitions
from projects.workflow.states import IN_QUEUE, Action
from stations.models import Link


@transaction.atomic
def release(*, link_ids: Iterable[int]) -> None:
    """Free what filed changes of these links hold, and end the objections made for them.

    Call it once their licences have ended, changed hands or gone back to an earlier version.
    The projects stay in the queue, to be withdrawn, rejected or sent back.
    """
    lock_band()
    link_ids = list(link_ids)
    claims = Claim.objects.filter(kind=Claim.Kind.SUBMITTED, link__in=link_ids)
    holds = Hold.objects.filter(link__in=link_ids)
    changing = Q(queue_place__in=claims.values("queue_place")) | Q(pk__in=holds.values("project"))
    for project in Project.objects.in_queue().filter(changing).order_by("pk"):
        project.lock()
        _release_from(project, link_ids)
    notices.lift_groundless_objections()


@receiver(fistel_numbers_withdrawn)
@transaction.atomic
def release_stranded(**signal: Any) -> None:
    """Release each filed change whose link is no longer licensed to its operator.

    The register cannot call `release` itself when an import or a Fistel number takes a link away.
    """
    if _stranded_link_ids():
        lock_band(patiently=True)
        release(link_ids=_stranded_link_ids())
    notices.lift_groundless_objections()


def _stranded_link_ids() -> set[int]:
    licensed = Claim.objects.filter(kind=Claim.Kind.LICENSED)
    claims = Claim.objects.filter(kind=Claim.Kind.SUBMITTED, link__isnull=False)
    sound_claims = claims.filter(link__operator=F("operator"), link__claims__in=licensed)
    holds = Hold.objects.filter(project__state__in=IN_QUEUE, link__isnull=False)
    sound_holds = holds.filter(link__operator=F("project__operator"), link__claims__in=licensed)
    return {
        *claims.exclude(pk__in=sound_claims).values_list("link", flat=True),
        *holds.exclude(pk__in=sound_holds).values_list("link", flat=True),
    }


def _release_from(project: Project, link_ids: list[int]) -> None:
    claims = project.claims().filter(link__in=link_ids)
    holds = project.holds.filter(link__in=link_ids)
    links = Link.objects.filter(Q(pk__in=claims.values("link")) | Q(pk__in=holds.values("link")))
    references = ", ".join(links.order_by("reference").values_list("reference", flat=True))
    if not references:  # It was withdrawn while its row was awaited.
        return
    claims.delete()
    holds.delete()
    transitions.log(project, Action.RELEASE, None, references)
    told = {"project": project, "references": references}
    tell(project.operator.members(), "channels_released", project.get_absolute_url(), **told)
    reviewer = reviewers_for(project.operator).filter(pk=project.reviewer_id or 0)
    tell(reviewer, "channels_released", desk_url(project), **told)
