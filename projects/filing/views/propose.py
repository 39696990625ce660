"""Proposing an antenna or a radio that the catalogue lacks."""

from dataclasses import replace

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import signed_in
from projects import unsent_text
from projects.filing.forms.equipment import EquipmentForm
from projects.filing.forms.proposed_models import ProposedAntennaForm, ProposedRadioForm
from projects.filing.steps import Step, Steps
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectLink
from stations.models import Antenna, Radio


def propose(request: HttpRequest, pk: int, key: int) -> HttpResponse:
    """Add a proposed model, and put it in the equipment form's field that `?for=` names."""
    user = signed_in(request)
    project = get_object_or_404(Project.objects.of_member(user), pk=pk)
    if not project.is_editable:
        return redirect(project)
    link = _link_or_404(project, key)
    field = request.GET.get("for", "a_antenna")
    is_radio = field.endswith("_radio")
    form_class = ProposedRadioForm if is_radio else ProposedAntennaForm
    form = form_class(request.POST or unsent_text.kept(request), request.FILES or None)
    back = Steps(project).url(Step.EQUIPMENT, link)
    if request.method == "POST" and form.is_valid():
        with transaction.atomic():
            project.lock()
            model = form.propose(project.operator_id)
            link = _with_model(project, key, field, model)
            design = project.design.with_link(link)
            drafts.save(project=project, actor=user, version=project.version, design=design)
        unsent_text.forget(request)
        messages.success(request, _("The model is proposed, and your operator can use it now."))
        return redirect(back)
    context = {"form": form, "project": project, "is_radio": is_radio, "back": back}
    return render(request, "projects/filing/propose.html", context)


def _link_or_404(project: Project, key: int) -> ProjectLink:
    link = project.design.link(key)
    if link is None:
        raise Http404
    return link


def _with_model(project: Project, key: int, field: str, model: Antenna | Radio) -> ProjectLink:
    """The link as it would be had the model been picked in that field of the equipment page."""
    link = _link_or_404(project, key)
    texts = EquipmentForm(design=link.design, operator_id=project.operator_id).texts()
    texts[field] = str(model.pk)
    # Emptied, these figures follow the new model.
    prefix, _underscore, _kind = field.rpartition("_")
    texts[f"{prefix}_gain_dbi"] = ""
    texts[f"{prefix}_bandwidth_mhz"] = ""
    form = EquipmentForm(texts, design=link.design, operator_id=project.operator_id)
    form.is_valid()
    return replace(link, design=form.applied())
