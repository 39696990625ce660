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
from channels.earth_stations.design import with_designs
from channels.models import EarthStationVersion, Reservation
from channels.register import design_of
from channels.register.large_exports import file_or_progress
from projects.models import Notice, Project
from projects.summaries.agenda import agenda
from projects.views.exports import export_projects, export_reservations
from projects.views.filters import LinkFilter, ProjectFilter, ReservationFilter
from projects.workflow.states import State
from stations.models import LinkVersion

PAGE_ROWS = 25
HOME_ROWS = 5


class Workspace:
    """The operators whose work a page lists: all the user's, or the one in `?operator=`."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.mine = list(operators_of(request.user))
        self.chosen = _chosen_operator(request, self.mine)
        self.operators: Sequence[Operator] = self.mine
        self.query = ""  # what keeps the choice, in the address of another list
        if self.chosen:
            self.operators = [self.chosen]
            self.query = f"?operator={self.chosen.pk}"

    @property
    def is_mixed(self) -> bool:
        return len(self.operators) > 1

    def projects(self) -> QuerySet[Project]:
        own = Project.objects.for_lists().filter(operator__in=self.operators)
        return own.order_by("-updated_at", "-pk")

    def links(self) -> QuerySet[LinkVersion]:
        versions = LinkVersion.objects.filter(link__operator__in=self.operators)
        return versions.order_by("licence_ends_on", "link__reference")

    def earth_stations(self) -> QuerySet[EarthStationVersion]:
        current = EarthStationVersion.objects.current()
        return current.filter(station__operator__in=self.operators).for_lists()

    def reservations(self) -> QuerySet[Reservation]:
        own = Reservation.objects.filter(operator__in=self.operators)
        return own.select_related("operator").order_by("-pk")

    def render(self, name: str, **context: Any) -> HttpResponse:
        context |= {"work": self, "tab": name, "today": timezone.localdate()}
        # Few operators have any, so the others get no tab for them.
        context["first_earth_stations"] = with_designs(self.earth_stations()[:HOME_ROWS])
        return render(self.request, f"projects/work/{name}.html", context)

    def page(self, rows: QuerySet | Sequence[object]) -> Page:
        return Paginator(rows, PAGE_ROWS).get_page(self.request.GET.get("page"))


def _chosen_operator(request: HttpRequest, operators: list[Operator]) -> Operator | None:
    wanted = request.GET.get("operator")
    if not wanted:
        return None
    for operator in operators:
        if str(operator.pk) == wanted:
            return operator
    raise Http404


@login_required
def home(request: HttpRequest) -> HttpResponse:
    work = Workspace(request)
    counts = dict(work.projects().order_by().values_list("state").annotate(Count("pk")))
    links = work.links().filter(valid_to=None)
    live = Reservation.objects.in_force() | Reservation.objects.undecided()
    ending_first = (work.reservations() & live).order_by(F("last_day").asc(nulls_last=True))
    return work.render(
        "home",
        tasks=work.page(agenda(work.operators)),
        states=[(state, counts[state]) for state in State if state in counts],
        projects=list(work.projects()[:HOME_ROWS]),
        link_count=links.count(),
        links=_with_designs(_for_rows(links)[:HOME_ROWS]),
        reservations=list(ending_first[:HOME_ROWS]),
    )


@login_required
def projects(request: HttpRequest) -> HttpResponseBase:
    work = Workspace(request)
    found = ProjectFilter(request.GET, work.projects())
    format = request.GET.get("format")
    if format:
        return export_projects(found.qs, format)
    return work.render("projects", form=found.form, page=work.page(found.qs))


@login_required
def links(request: HttpRequest) -> HttpResponseBase:
    work = Workspace(request)
    found = LinkFilter(request.GET, work.links())
    format = request.GET.get("format")
    if format:
        return file_or_progress(request, found.qs, format, list_path=request.path, name=_("links"))
    page = work.page(_for_rows(found.qs))
    return work.render("links", form=found.form, page=page, links=_with_designs(page))


@login_required
def earth_stations(request: HttpRequest) -> HttpResponse:
    work = Workspace(request)
    page = work.page(work.earth_stations())
    return work.render("earth_stations", page=page, earth_stations=with_designs(page))


@login_required
def reservations(request: HttpRequest) -> HttpResponseBase:
    work = Workspace(request)
    found = ReservationFilter(request.GET, work.reservations())
    format = request.GET.get("format")
    if format:
        return export_reservations(found.qs, format)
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
