"""A project as its operator follows it."""

from functools import partial
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from accounts.access import require_signatory, signed_in
from channels.pictures import maps
from channels.register.exports import designs_response
from projects import correspondence
from projects.dossier import AssessedLink
from projects.models import Attachment, Project, Review, Revision
from projects.summaries.comparison import compare_links
from projects.unsent_text import keeps_text, restored
from projects.views.acts import carried_out, confirm, posted
from projects.views.forms import AttachmentForm, MessageForm, OptionalReasonForm
from projects.workflow import drafts, submission
from projects.workflow.transitions import allowed


@keeps_text
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    project = _own(request, pk)
    message = MessageForm(
        request.POST if "text" in request.POST else None, initial=restored(request)
    )
    attachment = AttachmentForm(*(request.POST, request.FILES) if "attach" in request.POST else ())
    write = partial(correspondence.write, project=project)
    attach = partial(correspondence.attach, project=project)
    if carried_out(request, message, write, _("Message sent.")) or carried_out(
        request, attachment, attach, _("File attached.")
    ):
        return redirect(project)
    reviews = Review.objects.filter(revision__project=project).select_related("revision")
    context = {
        "project": project,
        "allowed": allowed(project, signed_in(request)),
        "requests": project.requests.unanswered(),
        "review": reviews.filter(revision=project.revision_id).first()
        if project.protocol
        else None,
        "reviews": reviews.defer("grants_json", "revision__dossier_json").reverse(),
        "revisions": project.revisions.defer("dossier_json").reverse(),
        "last_event": project.events.last(),
        "awaited": project.notices.awaited().order_by("answer_by").last(),
        "message_form": message,
        "attachment_form": attachment,
    }
    return render(request, "projects/detail.html", context | _design(request, project))


@login_required
def export(request: HttpRequest, pk: int, format: str) -> HttpResponseBase:
    project = _own(request, pk)
    revision = _revision(request, project)
    design = revision.dossier.design if revision else project.design
    name = project.protocol or _("draft")
    links = [(f"{name}/{link.key}", project.operator.name, link.design) for link in design.links]
    return designs_response(links, format, name)


@keeps_text
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    project = _own(request, pk)
    require_signatory(request.user, project.operator)
    return confirm(
        request,
        OptionalReasonForm(posted(request), initial=restored(request)),
        partial(submission.withdraw, project=project),
        done=_("The project is withdrawn."),
        back=project.get_absolute_url(),
        subject=project,
        title=_("Withdraw this project?"),
        effect=_("It loses its place in the queue and frees its channels. This cannot be undone."),
        button=_("Withdraw the project"),
        final=True,
    )


@login_required
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    project = _own(request, pk)
    return confirm(
        request,
        forms.Form(posted(request)),
        partial(drafts.delete, project=project),
        done=_("The draft is deleted."),
        back=project.get_absolute_url(),
        then=reverse("projects:home"),
        subject=project,
        title=_("Delete this draft?"),
        effect=_(
            "Its design and its attachments are lost for every member. This cannot be undone."
        ),
        button=_("Delete the draft"),
        final=True,
    )


@login_required
def attachment(request: HttpRequest, pk: int) -> FileResponse:
    """Always a download, so that nothing in a file ever runs as one of our pages."""
    found = get_object_or_404(correspondence.attachments_for(signed_in(request)), pk=pk)
    return FileResponse(
        found.file.open("rb"),
        as_attachment=True,
        filename=found.name,
        content_type="application/octet-stream",
    )


@login_required
def detach(request: HttpRequest, pk: int) -> HttpResponse:
    own = Attachment.objects.filter(project__in=Project.objects.of_member(request.user))
    found = get_object_or_404(own, pk=pk)
    back = request.GET.get("next", "")
    return confirm(
        request,
        forms.Form(posted(request)),
        partial(correspondence.detach, attachment=found),
        done=_("The attachment is removed."),
        back=back
        if url_has_allowed_host_and_scheme(back, None)
        else found.project.get_absolute_url(),
        subject=found.project,
        title=_("Remove this attachment?"),
        effect=found.name,
        button=_("Remove the attachment"),
        final=True,
    )


def _own(request: HttpRequest, pk: int) -> Project:
    return get_object_or_404(Project.objects.of_member(request.user), pk=pk)


def _revision(request: HttpRequest, project: Project) -> Revision | None:
    number = request.GET.get("revision", "")
    if not number:
        return project.revision
    if not (number.isdecimal() and len(number) < 9):
        raise Http404
    return get_object_or_404(project.revisions, number=number)


def _design(request: HttpRequest, project: Project) -> dict[str, Any]:
    """A revision as it was frozen, or else the draft; and one of its links in full."""
    revision = _revision(request, project)
    links = (revision.dossier.design if revision else project.design).links
    wanted = [link for link in links if str(link.key) == request.GET.get("link")]
    shown = next(iter(wanted or links), None)
    differences = None
    if isinstance(shown, AssessedLink) and shown.licensed:
        differences = compare_links(shown.licensed, shown.design)
    return {
        "revision": revision,
        "links": links,
        "shown": shown,
        "differences": differences,
        "features": [feature for link in links for feature in maps.hop(link.design)],
    }
