"""The ways in which reviewers slice the filed projects, for the queue and the dashboard alike."""

from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import ExtractDay, TruncDate
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import User
from projects.models import Notice, Project, Revision
from projects.workflow.states import UNDECIDED

AWAITING_DECISION = Q(state__in=UNDECIDED)


def queue() -> QuerySet[Project]:
    """Filed projects, with what a row shows of them."""
    projects = (
        Project.objects.filed().for_lists().select_related("reviewer").order_by("queue_place")
    )
    return projects.annotate(
        age_days=ExtractDay(Value(timezone.localdate()) - TruncDate("submitted_at")),
        is_resubmitted=Exists(Revision.objects.filter(project=OuterRef("pk"), number=2)),
        has_objection=Exists(Notice.objects.objections().filter(project=OuterRef("pk"))),
        awaits_neighbours=Exists(Notice.objects.awaited().filter(project=OuterRef("pk"))),
    )


def slices(user: User) -> dict[str, tuple[StrOrPromise, Q]]:
    return {
        "mine": (_("Mine"), Q(reviewer=user)),
        "untaken": (_("Not yet taken"), Q(reviewer=None)),
        "resubmitted": (_("Resubmitted"), Q(is_resubmitted=True)),
        "objections": (_("With an objection"), Q(has_objection=True)),
        "neighbours": (_("Awaiting neighbours"), Q(awaits_neighbours=True)),
    }
