"""The ways into a draft."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import operators_of, signed_in
from accounts.forms import refusal_shown_on
from channels.design import LinkDesign
from channels.models import RuleSet
from channels.pictures import maps
from channels.register import design_of
from projects import unsent_text
from projects.filing.first_page.habits import Habits
from projects.filing.forms.project import AspectsForm, StartForm
from projects.filing.one_time_keys import draft_key
from projects.filing.steps import ASPECTS, Step, Steps
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectDesign
from stations.choices import Service
from stations.models import LinkVersion


def new(request: HttpRequest) -> HttpResponse:
    """Start a draft for a new link."""
    user = signed_in(request)
    initial: dict[str, Any] = {
        "rule_set": RuleSet.objects.default().pk,
        "service": Service.PUBLIC_CORRESPONDENCE,
    }
    if "operator" in request.GET:
        initial["operator"] = request.GET["operator"]
    form = StartForm(request.POST or unsent_text.kept(request), user=user, initial=initial)
    if request.method == "POST" and form.is_valid():
        operator, title, rule_set = map(form.value, ("operator", "title", "rule_set"))
        token = draft_key(operator, user.pk, title, rule_set.pk, form.value("service"))
        if Project.objects.filter(token=token).exists():
            message = _("You have just started this draft. To start another, give it a new title.")
            messages.info(request, message)
        design = ProjectDesign.of(LinkDesign(service=form.value("service")))
        project = drafts.create(
            operator=operator,
            actor=user,
            title=title,
            rule_set=rule_set,
            design=replace(design, declaration=Habits(user, operator).declaration),
            token=token,
        )
        unsent_text.forget(request)
        return redirect(Steps(project).url_after(Step.START))
    context = {"form": form, "has_operator": operators_of(user).exists()}
    return render(request, "projects/filing/new.html", context)


def change(request: HttpRequest, pk: int) -> HttpResponse:
    """Start a draft that changes a licensed link, or go to the project that already does."""
    user = signed_in(request)
    own_versions = LinkVersion.objects.current().filter(link__operator__in=operators_of(user))
    version = get_object_or_404(own_versions.with_design(), link=pk)
    open_project = Project.objects.of_member(user).filter(holds__link=pk).first()
    if open_project:
        return redirect("projects:edit", open_project.pk)
    form = AspectsForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        form.require_one()
    if form.is_valid():
        with refusal_shown_on(form):
            project = drafts.start_change(link=version.link, actor=user)
            typed = project.typed | {ASPECTS: form.aspects()}
            declaration = Habits(user, project.operator).declaration
            drafts.save(
                project=project,
                actor=user,
                version=project.version,
                design=replace(project.design, declaration=declaration),
                typed=typed,
            )
            return redirect(Steps(project).url_after(Step.START))
    design = design_of(version)
    context = {"form": form, "link": version.link, "design": design, "features": maps.hop(design)}
    return render(request, "projects/filing/change.html", context)


def resume(request: HttpRequest, pk: int) -> HttpResponse:
    """Go to the page of a draft on which work is left to do."""
    project = get_object_or_404(Project.objects.of_member(request.user), pk=pk)
    if not project.is_editable:
        return redirect(project)
    return redirect(Steps(project).url_to_resume())
