"""The register as staff see it: to be read here, and changed only by the acts on a link."""

from datetime import date
from functools import partial
from typing import Any

from django.contrib import admin
from django.db.models import Exists, F, FilteredRelation, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from channels.design import LinkDesign
from channels.models import RegisterEvent
from channels.pictures import maps
from channels.register import design_of
from channels.register.large_exports import file_or_progress
from projects import licences
from projects.desk.acts import holdings
from projects.desk.acts import licences as acts
from projects.desk.base import (
    LONGEST_SEARCH,
    DeskAdmin,
    DeskList,
    FilterOptions,
    LinkIndex,
    OptionsFilter,
    tag,
)
from projects.desk.exports import WithOwnExport
from projects.desk.selected_links import act_on_selection
from projects.models import Project, ProjectRequest, Renewal
from projects.summaries.comparison import Difference, compare_links
from stations.models import Link, LinkEnd, LinkVersion, Station


class LinkStage(OptionsFilter):
    title = _("state")
    parameter_name = "standing"
    default = "licensed"

    def options(self, request: HttpRequest) -> FilterOptions:
        return {
            "licensed": (_("In the register"), Q(current__isnull=False)),
            "expired": (_("Past its licence's end"), Q(ends_on__lt=timezone.localdate())),
            "gone": (_("No longer in the register"), Q(current__isnull=True)),
        }


class SourceFilter(OptionsFilter):
    title = _("source")
    parameter_name = "origin"

    def options(self, request: HttpRequest) -> FilterOptions:
        return {source.value: (source.label, Q(source=source)) for source in Link.Source}


@admin.register(Link)
class LinkAdmin(WithOwnExport, DeskAdmin):
    list_display = ["reference", "holder", "fistel", "source", "standing", "licence_ends_on"]
    list_filter = [LinkStage, SourceFilter]
    ordering = ["reference"]
    search_fields = ["reference", "holder", "fistel"]
    search_help_text = _("Reference, holder, Fistel number or station.")
    page_template = "admin/desk/link.html"
    acts = [
        acts.Renew,
        acts.RefuseRenewal,
        acts.RequestForLink,
        holdings.Give,
        holdings.Transfer,
        holdings.TakeBack,
        acts.Revoke,
    ]
    list_acts = [holdings.Give, holdings.Transfer, holdings.TakeBack, holdings.RevokeSeveral]

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        actions = {}
        for act in self.list_acts:
            if act.is_open_to(signed_in(request)):
                actions[str(act.prefix)] = (partial(act_on_selection, act), act.prefix, act.title)
        return actions

    def get_queryset(self, request: HttpRequest) -> QuerySet[Link]:
        current = FilteredRelation("versions", condition=Q(versions__valid_to=None))
        links = Link.objects.annotate(current=current)
        return links.annotate(version=F("current__number"), ends_on=F("current__licence_ends_on"))

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Link], search_term: str
    ) -> tuple[QuerySet[Link], bool]:
        """Search as the public register does, so station names match too."""
        text = search_term[:LONGEST_SEARCH].strip()
        if text:
            queryset = queryset.filter(pk__in=LinkVersion.objects.mentioning(text).values("link"))
        return queryset, False

    def export(self, request: HttpRequest, rows: QuerySet[Link], format: str) -> HttpResponseBase:
        """The link table, of each link's last version."""
        versions = LinkVersion.objects.last_of_each_link().filter(link__in=rows.values("pk"))
        list_path = reverse("admin:stations_link_changelist")
        return file_or_progress(
            request, versions.order_by("link__reference"), format, list_path=list_path
        )

    def page_context(self, subject: Link, acts: dict[str, Any]) -> dict[str, Any]:
        versions = list(subject.versions.with_design().order_by("number"))
        designs = {version.number: design_of(version) for version in versions}
        latest = versions[-1]
        renewal = Renewal.objects.pending().filter(link=subject).first()
        return {
            "version": latest,
            "design": designs[latest.number],
            "features": maps.hop(designs[latest.number]),
            "standing": self.standing(subject),
            "history": _history(subject, designs),
            "renewal": renewal,
            "renewed_until": renewal and licences.renewed_until(subject),
            "approval": Project.objects.last_approval_of(subject),
            "change": Project.objects.filed().filter(holds__link=subject).first(),
            "requests": list(ProjectRequest.objects.unanswered().filter(link=subject)),
        }

    @admin.display(description=_("state"))
    def standing(self, link: Any) -> str:
        if link.version is None:
            return tag(_("No longer in the register"))
        if link.ends_on and link.ends_on < timezone.localdate():
            return tag(_("Past its licence's end"), "warn")
        return tag(_("Licensed"), "good")

    @admin.display(description=_("licence ends on"), ordering="ends_on")
    def licence_ends_on(self, link: Any) -> date | None:
        return link.ends_on


def _history(
    link: Link, designs: dict[int, LinkDesign]
) -> list[tuple[RegisterEvent, list[Difference]]]:
    """The link's events, newest first, each with what it changed. `designs` are by version."""
    history = []
    events = link.events.select_related("version", "actor", "from_operator", "to_operator")
    for event in events.reverse():
        differences = []
        if event.version and event.version.number > 1:
            number = event.version.number
            differences = compare_links(designs[number - 1], designs[number])
        history.append((event, differences))
    return history


class EventKind(OptionsFilter):
    title = _("event")
    parameter_name = "event"

    def options(self, request: HttpRequest) -> FilterOptions:
        return {kind.value: (kind.label, Q(kind=kind)) for kind in RegisterEvent.Kind}


@admin.register(RegisterEvent)
class RegisterEventAdmin(LinkIndex):
    list_display = ["reference", "kind", "at", "by", "document"]
    list_filter = [EventKind]
    list_select_related = ["link", "actor"]
    ordering = ["-pk"]
    search_fields = ["link__reference", "link__holder", "document"]
    search_help_text = _("Reference, holder, protocol number or file name.")
    export_columns = [*list_display, "reason"]

    @admin.display(description=_("link"), ordering="link__reference")
    def reference(self, event: RegisterEvent) -> str:
        return event.link.reference

    @admin.display(description=_("done by"))
    def by(self, event: RegisterEvent) -> str | None:
        return str(event.actor) if event.actor else None


@admin.register(Station)
class StationAdmin(DeskList):
    list_display = ["name", "holder", "lat", "lon", "ground_m"]
    export_columns = list_display
    ordering = ["name"]
    search_fields = ["name", "holder"]
    search_help_text = _("Station or holder.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Station]:
        """The stations on which a link was ever licensed. Any other is its operator's business."""
        return Station.objects.filter(Exists(LinkEnd.objects.filter(station=OuterRef("pk"))))

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        station = self.subject(request, object_id)
        versions = LinkVersion.objects.current().filter(ends__station=station)
        context = {
            "title": str(station),
            "station": station,
            "links": list(Link.objects.filter(versions__in=versions).order_by("reference")),
            "features": [maps.site((station.lat, station.lon), "own", str(station))],
        }
        return admin_page(self, request, "admin/desk/station.html", **context)
