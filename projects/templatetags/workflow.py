"""Parts of a project's or a reservation's page. Each shows what the reader may see."""

from typing import Any

from django import template

from accounts.access import is_member
from channels.models import Reservation, ReservationEvent
from projects import correspondence
from projects.models import Project
from projects.summaries.timeline import timeline as moments_of

register = template.Library()

_TONES = {
    "submitted": "info",
    "in-review": "info",
    "requested": "info",
    "forwarded": "info",
    "changes-requested": "warn",
    "approved": "good",
    "granted": "good",
    "rejected": "bad",
    "refused": "bad",
    "annulled": "bad",
}


@register.inclusion_tag("projects/parts/state_tag.html")
def state_tag(subject: Project | Reservation) -> dict[str, Any]:
    if isinstance(subject, Reservation):
        return {"label": subject.state_today.label, "tone": _TONES.get(subject.state_today)}
    return {"label": subject.get_state_display(), "tone": _TONES.get(subject.state)}


@register.inclusion_tag("projects/parts/timeline.html", takes_context=True)
def timeline(context: template.RequestContext, project: Project) -> dict[str, Any]:
    for_staff = correspondence.is_staff_for(context["user"], project)
    return {"moments": moments_of(project, for_staff=for_staff)}


@register.inclusion_tag("projects/parts/conversation.html", takes_context=True)
def conversation(context: template.RequestContext, project: Project) -> dict[str, Any]:
    return {"conversation": correspondence.messages_for(context["user"], project)}


@register.inclusion_tag("projects/parts/attachments.html", takes_context=True)
def attachments(context: template.RequestContext, project: Project) -> dict[str, Any]:
    files = correspondence.attachments_for(context["user"]).filter(project=project)
    may_remove = project.is_editable and is_member(context["user"], project.operator)
    return {"attachments": files, "may_remove": may_remove, "here": context.request.path}


@register.inclusion_tag("projects/parts/notices.html")
def notices(project: Project) -> dict[str, Any]:
    return {"notices": project.notices.select_related("operator").order_by("superseded", "pk")}


@register.inclusion_tag("projects/parts/reservation_history.html", takes_context=True)
def reservation_history(
    context: template.RequestContext, reservation: Reservation
) -> dict[str, Any]:
    events = list(reservation.events.select_related("actor").defer("verdict").reverse())
    if is_member(context["user"], reservation.operator):  # A forwarding remark is for staff only.
        for event in events:
            if event.kind == ReservationEvent.Kind.FORWARDED:
                event.text = ""
    return {"events": events}
