"""A licensed link as its holder sees it."""

from functools import partial

from django import forms
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accounts.access import is_signatory, operators_of, require_signatory
from accounts.models import Operator
from channels.catalogue import Catalogue
from channels.pictures import maps
from channels.register import design_of
from projects import licences
from projects.models import Project, Renewal
from projects.summaries.mosaico import sheets_today
from projects.unsent_text import keeps_text, restored
from projects.views.confirmation import confirm, posted
from projects.views.forms import OptionalReasonForm
from stations.models import Link


@login_required
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    link, operator = _own(request, pk)
    version = link.versions.with_design().latest("number")
    design = design_of(version)
    catalogue = Catalogue.used_by(design)
    events = link.events.select_related("actor", "version").reverse()
    projects = Project.objects.filed().filter(
        operator=operator, protocol__in=events.values("document")
    )
    project_ids = dict(projects.values_list("protocol", "pk"))
    context = {
        "link": link,
        "version": version,
        "design": design,
        "catalogue": catalogue,
        "sheets": sheets_today(design, catalogue),
        "features": maps.hop(design),
        "history": [(event, project_ids.get(event.document)) for event in events],
        "open_project": Project.objects.filter(holds__link=link, operator=operator).first(),
        "renewal": Renewal.objects.filter(link=link).last(),
        "renewable_from": licences.renewable_from(version),
        "may_sign": is_signatory(request.user, operator),
        "today": timezone.localdate(),
    }
    return render(request, "projects/link.html", context)


@login_required
def renew(request: HttpRequest, pk: int) -> HttpResponse:
    link, operator = _own(request, pk)
    require_signatory(request.user, operator)
    return confirm(
        request,
        forms.Form(posted(request)),
        partial(licences.request_renewal, link=link),
        done=_("The renewal is requested. We will write when a reviewer decides."),
        back=licences.holder_url(link),
        subject=link,
        title=_("Renew this licence?"),
        effect=_("If a reviewer agrees, the link stays as it is and is licensed until %(day)s.")
        % {"day": date_format(licences.renewed_until(link))},
        button=_("Request the renewal"),
    )


@keeps_text
def give_up(request: HttpRequest, pk: int) -> HttpResponse:
    link, operator = _own(request, pk)
    require_signatory(request.user, operator)
    return confirm(
        request,
        OptionalReasonForm(posted(request), initial=restored(request)),
        partial(licences.give_up, link=link),
        done=_("The link has left the register."),
        back=licences.holder_url(link),
        subject=link,
        title=_("Give up this link?"),
        effect=_(
            "It leaves the register at once, is no longer protected and must stop transmitting. "
            "Having it back takes a new project."
        ),
        button=_("Give up the link"),
        final=True,
    )


def _own(request: HttpRequest, pk: int) -> tuple[Link, Operator]:
    link = get_object_or_404(Link, pk=pk)
    return link, get_object_or_404(operators_of(request.user), pk=link.operator_id)
