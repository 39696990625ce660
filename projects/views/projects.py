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
from channels.catalogue import Catalogue
from channels.pictures import maps
from channels.register.exports import designs_response
from projects import correspondence
from projects.dossier import AssessedLink
from projects.models import Attachment, Project, Review, Revision
from projects.summaries.comparison import compare_links
from projects.summaries.mosaico import sheets_as_assessed, sheets_today
from projects.unsent_text import keeps_text, restored
from projects.views.confirmation import carried_out, confirm, posted
from projects.views.forms import AttachmentForm, MessageForm, OptionalReasonForm
from projects.workflow import drafts, submission
from projects.workflow.transitions import allowed


@keeps_text
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """The project's page. It also takes a message to the reviewer, or an attachment."""
    project = _own(request, pk)
    message_data = request.POST if "text" in request.POST else None
    message_form = MessageForm(message_data, initial=restored(request))
    write = partial(correspondence.write, project=project)
    if carried_out(request, message_form, write, _("Message sent.")):
        return redirect(project)

    attachment_form = AttachmentForm()
    if "attach" in request.POST:
        attachment_form = AttachmentForm(request.POST, request.FILES)
    attach = partial(correspondence.attach, project=project)
    if carried_out(request, attachment_form, attach, _("File attached.")):
        return redirect(project)

    reviews = Review.objects.filter(revision__project=project).select_related("revision")
    last_review = None
    if project.protocol:
        last_review = reviews.filter(revision=project.revision_id).last()
    context = {
        "project": project,
        "allowed": allowed(project, signed_in(request)),
        "requests": list(project.requests.unanswered()),
        "review": last_review,
        "reviews": list(reviews.defer("grants_json", "revision__dossier_json").reverse()),
        "revisions": list(project.revisions.defer("dossier_json").reverse()),
        "last_event": project.events.last(),
        "awaited": project.notices.awaited().order_by("answer_by").last(),
        "message_form": message_form,
        "attachment_form": attachment_form,
        **_design_context(request, project),
    }
    return render(request, "projects/detail.html", context)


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
    """Send an attachment, always as a download: nothing in it may run as one of our pages."""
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
    if not url_has_allowed_host_and_scheme(back, None):
        back = found.project.get_absolute_url()
    return confirm(
        request,
        forms.Form(posted(request)),
        partial(correspondence.detach, attachment=found),
        done=_("The attachment is removed."),
        back=back,
        subject=found.project,
        title=_("Remove this attachment?"),
        effect=found.name,
        button=_("Remove the attachment"),
        final=True,
    )


def _own(request: HttpRequest, pk: int) -> Project:
    return get_object_or_404(Project.objects.of_member(request.user), pk=pk)


def _revision(request: HttpRequest, project: Project) -> Revision | None:
    """The revision that `?revision=` names, or else the last. `None` for a draft."""
    number = request.GET.get("revision", "")
    if not number:
        return project.revision
    if not (number.isdecimal() and len(number) < 9):
        raise Http404
    return get_object_or_404(project.revisions, number=number)


def _design_context(request: HttpRequest, project: Project) -> dict[str, Any]:
    """The links of the revision asked for, or else of the draft, and the one to show in full."""
    revision = _revision(request, project)
    design = revision.dossier.design if revision else project.design
    shown = design.links[0] if design.links else None
    features = []
    for link in design.links:
        features += maps.hop(link.design)
        if str(link.key) == request.GET.get("link"):
            shown = link
    differences = None
    if isinstance(shown, AssessedLink) and shown.licensed:
        differences = compare_links(shown.licensed, shown.design)
    sheets = []
    if isinstance(shown, AssessedLink):
        sheets = sheets_as_assessed(shown.design, shown.assessment)
    elif shown:
        sheets = sheets_today(shown.design, Catalogue.used_by(shown.design))
    return {
        "sheets": sheets,
        "revision": revision,
        "links": design.links,
        "shown": shown,
        "differences": differences,
        "features": features,
    }
