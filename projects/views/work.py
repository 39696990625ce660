"""An operator's home and its lists. A consultant sees all their operators, or one of them."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db.models import Count, F, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import operators_of
from accounts.models import Operator
from channels.design import LinkDesign
from channels.models import Reservation
from channels.register import design_of
from channels.register.exports import register_response
from projects.models import Notice, Project
from projects.summaries.agenda import agenda
from projects.views.filters import LinkFilter, ProjectFilter, ReservationFilter
from projects.workflow.states import State
from stations.models import LinkVersion
from stations.tables.downloads import table_response

PAGE_ROWS = 25
HOME_ROWS = 5


class Workspace:
    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.mine = list(operators_of(request.user))
        wanted = request.GET.get("operator")
        self.chosen = next((each for each in self.mine if str(each.pk) == wanted), None)
        if wanted and not self.chosen:
            raise Http404
        self.operators: Sequence[Operator] = [self.chosen] if self.chosen else self.mine
        self.query = f"?operator={self.chosen.pk}" if self.chosen else ""

    @property
    def is_mixed(self) -> bool:
        return len(self.operators) > 1

    def projects(self) -> QuerySet[Project]:
        own = Project.objects.for_lists().filter(operator__in=self.operators)
        return own.order_by("-updated_at", "-pk")

    def links(self) -> QuerySet[LinkVersion]:
        versions = LinkVersion.objects.filter(link__operator__in=self.operators)
        return versions.order_by("licence_ends_on", "link__reference")

    def reservations(self) -> QuerySet[Reservation]:
        own = Reservation.objects.filter(operator__in=self.operators)
        return own.select_related("operator").order_by("-pk")

    def render(self, name: str, **context: Any) -> HttpResponse:
        context |= {"work": self, "tab": name, "today": timezone.localdate()}
        return render(self.request, f"projects/work/{name}.html", context)

    def page(self, rows: QuerySet | Sequence[object]) -> Page:
        return Paginator(rows, PAGE_ROWS).get_page(self.request.GET.get("page"))


@login_required
def home(request: HttpRequest) -> HttpResponse:
    work = Workspace(request)
    counts = dict(work.projects().order_by().values_list("state").annotate(Count("pk")))
    links = work.links().filter(valid_to=None)
    live = Reservation.objects.in_force() | Reservation.objects.undecided()
    return work.render(
        "home",
        tasks=work.page(agenda(work.operators)),
        states=[(state, counts[state]) for state in State if state in counts],
        projects=work.projects()[:HOME_ROWS],
        link_count=links.count(),
        links=_with_designs(_for_rows(links)[:HOME_ROWS]),
        reservations=(work.reservations() & live).order_by(F("last_day").asc(nulls_last=True))[
            :HOME_ROWS
        ],
    )


@login_required
def projects(request: HttpRequest) -> HttpResponseBase:
    work = Workspace(request)
    found = ProjectFilter(request.GET, work.projects())
    if format := request.GET.get("format"):
        return _export_projects(found.qs, format)
    return work.render("projects", form=found.form, page=work.page(found.qs))


@login_required
def links(request: HttpRequest) -> HttpResponseBase:
    work = Workspace(request)
    found = LinkFilter(request.GET, work.links())
    if format := request.GET.get("format"):
        return register_response(found.qs, format, _("links"))
    page = work.page(_for_rows(found.qs))
    return work.render("links", form=found.form, page=page, links=_with_designs(page))


@login_required
def reservations(request: HttpRequest) -> HttpResponseBase:
    work = Workspace(request)
    found = ReservationFilter(request.GET, work.reservations())
    if format := request.GET.get("format"):
        return _export_reservations(found.qs, format)
    return work.render("reservations", form=found.form, page=work.page(found.qs))


@login_required
def notices(request: HttpRequest) -> HttpResponse:
    work = Workspace(request)
    rows = Notice.objects.filter(operator__in=work.operators).defer("impacts_json")
    rows = rows.select_related("operator", "project__operator").order_by("-pk")
    return work.render("notices", page=work.page(rows))


def _for_rows(versions: Any) -> QuerySet[LinkVersion]:
    return versions.with_design().select_related("link__hold")


def _with_designs(versions: Iterable[LinkVersion]) -> list[tuple[LinkVersion, LinkDesign]]:
    return [(version, design_of(version)) for version in versions]


def _export_projects(rows: QuerySet[Project], format: str) -> HttpResponseBase:
    headers = [_("Protocol number"), _("Title"), _("Operator"), _("State"), _("Filed for")]
    values = (
        (
            each.protocol,
            each.title,
            each.operator.name,
            each.get_state_display(),
            ", ".join(each.trigger_labels),
            each.submitted_at and timezone.localdate(each.submitted_at),
            each.answer_by,
        )
        for each in rows.iterator()
    )
    return table_response(
        _("projects"), format, [*headers, _("Submitted on"), _("Answer by")], values
    )


def _export_reservations(rows: QuerySet[Reservation], format: str) -> HttpResponseBase:
    """A row for each reserved pair."""
    headers = [_("Reference"), _("Operator"), _("State"), _("Granted on"), _("Last day"), "A", "B"]
    headers += [_("A transmits (MHz)"), _("B transmits (MHz)"), _("Polarisation")]
    values = (
        (
            *(each.reference, each.operator.name, str(each.state_today.label)),
            *(each.granted_on, each.last_day, each.design.a.name, each.design.b.name),
            *(carrier.a_tx_mhz, carrier.b_tx_mhz, str(carrier.polarisation or "")),
        )
        for each in rows.iterator()
        for _equipment, carrier in each.design.carriers()
    )
    return table_response(_("reservations"), format, headers, values)
