import hashlib
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from accounts.access import operators_of, signed_in
from channels.imports.report import Outcome
from channels.models import RuleSet
from projects.assessment import long_routes
from projects.filing.one_time_keys import draft_key
from projects.filing.spreadsheet.drafting import (
    Drafted,
    Message,
    draft_from_hops,
    give_channels,
    give_channels_to_a_table,
)
from projects.filing.spreadsheet.table import HOP_TEMPLATE
from stations.choices import Service, System
from stations.tables.remarks import listing
from stations.uploads import OperatorChoiceForm, UploadForm, template_response


class HopsForm(UploadForm, OperatorChoiceForm):
    title = forms.CharField(label=_("Project title (optional)"), max_length=200, required=False)
    rule_set = forms.ModelChoiceField(RuleSet.objects.open(), label=_("Rule set"), empty_label=None)
    system = forms.TypedChoiceField(
        label=_("System, where the table does not say"),
        choices=System,
        coerce=System,
        initial=System.DIGITAL,
    )
    service = forms.TypedChoiceField(label=_("Service"), choices=Service, coerce=Service)


@login_required
def import_hops(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if not operators_of(user).exists():
        messages.info(request, _("A project belongs to an operator. Register yours first."))
        return redirect("accounts:operators")
    initial = {"operator": request.GET.get("operator"), "rule_set": RuleSet.objects.default()}
    form = HopsForm(request.POST or None, request.FILES or None, user=user, initial=initial)
    if form.is_valid():
        values = form.cleaned_data
        values["title"] = values["title"] or PurePath(values["file"].name).stem[:200]
        with form.showing_refusals():
            drafted = draft_from_hops(**values, actor=user, token=_key(values))
            return _on_to_the_route(request, drafted)
    return render(request, "projects/import_hops.html", {"form": form, "layout": HOP_TEMPLATE})


@login_required
def hops_template(request: HttpRequest, format: str) -> StreamingHttpResponse:
    return template_response(str(_("hops")), format, HOP_TEMPLATE)


def _key(values: dict[str, Any]) -> UUID:
    """The same file, sent again with the same choices, makes no second draft."""
    digest = hashlib.sha256()
    for chunk in values["file"].chunks():
        digest.update(chunk)
    values["file"].seek(0)
    choices = [values["title"], values["rule_set"].pk, values["system"], values["service"]]
    return draft_key(values["operator"], digest.hexdigest(), choices)


def _on_to_the_route(request: HttpRequest, drafted: Drafted) -> HttpResponse:
    """Propose the channels, or have a worker do it if the route is long."""
    project, remarks = drafted.project, list(_remarks(drafted))
    route_url = reverse("projects:filing_route", args=[project.pk])
    if long_routes.is_long(len(drafted.wanted)):
        return give_channels_to_a_table.start(
            request,
            route_url,
            project_id=project.pk,
            version=project.version,
            hops=list(drafted.wanted.items()),
            remarks=remarks,
        )
    for level, text in [*remarks, *give_channels(project, signed_in(request), drafted.wanted)]:
        messages.add_message(request, level, text)
    return redirect(route_url)


def _remarks(drafted: Drafted) -> Iterator[Message]:
    count = len(drafted.project.design.links)
    made = ngettext(
        "The draft has %(count)d link. Check it before you submit.",
        "The draft has %(count)d links. Check them before you submit.",
        count,
    )
    yield messages.SUCCESS, made % {"count": count}
    if drafted.radios_were_set:
        chosen = _(
            "Where the table gave no capacity or power, the hop has the fastest mode that meets "
            "the availability target, at the least power."
        )
        yield messages.INFO, str(chosen)
    for section in drafted.report.sections():
        if section.outcome == Outcome.UNKNOWN_MODEL:
            models = dict.fromkeys(item.subject for item in section.items)
            warning = _(
                "These match no single model in the catalogue: %(models)s. Choose or propose them "
                "in the draft."
            )
            yield messages.WARNING, warning % {"models": ", ".join(models)}
        elif section.items:
            yield messages.WARNING, listing(section.outcome.label, section.items)
