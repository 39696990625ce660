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
from projects.filing.forms.models import AntennaProposalForm, RadioProposalForm
from projects.filing.steps import Step, Steps
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectLink
from stations.models import Antenna, Radio


def propose(request: HttpRequest, pk: int, key: int) -> HttpResponse:
    """`?for=` names the equipment form's field that is to hold the new model."""
    user = signed_in(request)
    project = get_object_or_404(Project.objects.of_member(user), pk=pk)
    if not project.is_editable:
        return redirect(project)
    link = _link(project, key)
    field = request.GET.get("for", "a_antenna")
    is_radio = field.endswith("_radio")
    form_class = RadioProposalForm if is_radio else AntennaProposalForm
    form = form_class(request.POST or unsent_text.kept(request), request.FILES or None)
    back = Steps(project).url(Step.EQUIPMENT, link)
    if request.method == "POST" and form.is_valid():
        with transaction.atomic():
            project.lock()
            link = _with_model(project, key, field, form.propose(project.operator_id))
            design = project.design.with_link(link)
            drafts.save(project=project, actor=user, version=project.version, design=design)
        unsent_text.forget(request)
        messages.success(request, _("The model is proposed, and your operator can use it now."))
        return redirect(back)
    context = {"form": form, "project": project, "is_radio": is_radio, "back": back}
    return render(request, "projects/filing/propose.html", context)


def _link(project: Project, key: int) -> ProjectLink:
    link = project.design.link(key)
    if link is None:
        raise Http404
    return link


def _with_model(project: Project, key: int, field: str, model: Antenna | Radio) -> ProjectLink:
    """As if it had been picked on the equipment page."""
    link, prefix = _link(project, key), field.rpartition("_")[0]
    shown = EquipmentForm(design=link.design, operator_id=project.operator_id).texts()
    from_catalogue = {f"{prefix}_gain_dbi": "", f"{prefix}_bandwidth_mhz": ""}
    texts = shown | from_catalogue | {field: str(model.pk)}
    form = EquipmentForm(texts, design=link.design, operator_id=project.operator_id)
    form.is_valid()
    return replace(link, design=form.applied())
