"""The register's earth stations as staff see them."""

from typing import Any

from django.contrib import admin
from django.db.models import F, FilteredRelation, OuterRef, Q, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

from accounts.access import require_authority, signed_in
from accounts.admin.pages import admin_page
from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.table import changed_keys, values_of
from channels.models import EarthStation, EarthStationEvent, EarthStationVersion
from channels.pictures import maps
from channels.register.exports import earth_stations_response
from projects.desk.acts import earth_stations as acts
from projects.desk.base import DeskAdmin, FilterOptions, OptionsFilter, tag
from projects.desk.exports import WithOwnExport
from projects.mail import desk_url
from projects.summaries.comparison import Difference
from stations.spelling import figure


class EarthStationStage(OptionsFilter):
    title = _("state")
    parameter_name = "standing"
    default = "protected"

    def options(self, request: HttpRequest) -> FilterOptions:
        protected = Q(current__isnull=False)
        return {
            "protected": (_("In the register"), protected),
            "no-operator": (_("No operator"), protected & Q(operator=None)),
            "gone": (_("No longer in the register"), Q(current__isnull=True)),
        }


@admin.register(EarthStation)
class EarthStationAdmin(WithOwnExport, DeskAdmin):
    list_display = ["reference", "name", "holder", "operator", "standing"]
    list_filter = [EarthStationStage]
    list_select_related = ["operator"]
    ordering = ["reference"]
    search_fields = ["reference", "holder", "name"]
    search_help_text = _("Reference, holder or name.")
    page_template = "admin/channels/earthstation/station.html"
    acts = [acts.GiveEarthStation, acts.TakeEarthStationBack, acts.RemoveEarthStation]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return True

    def get_queryset(self, request: HttpRequest) -> QuerySet[EarthStation]:
        current = FilteredRelation("versions", condition=Q(versions__valid_to=None))
        latest = EarthStationVersion.objects.filter(station=OuterRef("pk")).order_by("-number")
        return EarthStation.objects.annotate(
            current=current,
            version=F("current__number"),
            name=Subquery(latest.values("name")[:1]),
            holder=Subquery(latest.values("holder")[:1]),
        )

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.edit_view)
        return [
            path("<int:pk>/edit/", view, name="channels_earthstation_edit"),
            *super().get_urls(),
        ]

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return self._form_page(request, acts.EnterEarthStation(None, request.POST or None))

    def edit_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        require_authority(request.user)
        station = self.subject(request, str(pk))
        self.require_impartial(signed_in(request), station)
        return self._form_page(request, acts.ChangeEarthStation(station, request.POST or None))

    def _form_page(self, request: HttpRequest, act: Any) -> HttpResponse:
        if act.is_bound and self.performed(request, act):
            return redirect(desk_url(act.subject))
        template = "admin/channels/earthstation/form.html"
        return admin_page(self, request, template, title=act.title, form=act)

    def export(
        self, request: HttpRequest, rows: QuerySet[EarthStation], format: str
    ) -> HttpResponseBase:
        """The table that an import reads, of each station's last version."""
        versions = EarthStationVersion.objects.last_of_each_station().for_lists()
        return earth_stations_response(versions.filter(station__in=rows.values("pk")), format)

    def page_context(self, subject: EarthStation, acts: dict[str, Any]) -> dict[str, Any]:
        versions = list(subject.versions.order_by("number"))
        design = EarthStationDesign.of(versions[-1])
        return {
            "station": subject,
            "version": versions[-1],
            "design": design,
            "features": maps.dish(design, design.name or subject.reference),
            "standing": self.standing(subject),
            "history": _history(subject, versions),
        }

    @admin.display(description=_("name"), ordering="name")
    def name(self, station: Any) -> str:
        return station.name

    @admin.display(description=_("holder"), ordering="holder")
    def holder(self, station: Any) -> str:
        return station.holder

    @admin.display(description=_("state"))
    def standing(self, station: Any) -> str:
        if station.version is None:
            return tag(_("No longer in the register"))
        return tag(_("Protected"), "good")


def _history(
    station: EarthStation, versions: list[EarthStationVersion]
) -> list[tuple[EarthStationEvent, list[Difference]]]:
    """The station's events, newest first, each with what it changed."""
    values = {version.number: values_of(version) for version in versions}
    history = []
    for event in station.events.select_related("version", "actor", "operator").reverse():
        differences = []
        if event.version and event.version.number > 1:
            before, after = values[event.version.number - 1], values[event.version.number]
            for key in changed_keys(before, after):
                change = Difference(acts.label_of(key), _shown(before[key]), _shown(after[key]))
                differences.append(change)
        history.append((event, differences))
    return history


def _shown(value: Any) -> str:
    return figure(value, 6) if isinstance(value, float) else value or ""
