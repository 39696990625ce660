"""The terrain's page: what is covered, where tiles come from, and what was uploaded."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import require_authority, signed_in
from accounts.admin.pages import admin_page
from accounts.errors import Refused
from accounts.forms import refusal_shown_on
from stations.admin.terrain_forms import SourceForm, TilesForm
from stations.models import FetchedTile, TerrainSheet, TerrainTile
from stations.terrain import coverage, current_terrain, fetching, squares, tiles
from stations.terrain.source import COPERNICUS_CREDIT, choose_source, current_source

LIST = "admin:stations_terraintile_changelist"
TEMPLATES = "admin/stations/terraintile"


@admin.register(TerrainTile)
class TerrainTileAdmin(admin.ModelAdmin[Any]):
    """It also looks after the uploaded GeoTIFF sheets, which have no list of their own."""

    list_display = ["name", "arc_seconds", "void_cells", "uploaded_at", "uploaded_by"]
    fields = ["name", "arc_seconds", "void_cells", "uploaded_at", "uploaded_by"]
    list_select_related = ["uploaded_by"]
    search_fields = ["name"]

    def get_urls(self) -> list[URLPattern]:
        views: list[tuple[str, Callable[..., HttpResponse], str]] = [
            ("source/", self.source_view, "source"),
            ("fetch/", self.fetch_view, "fetch"),
            ("progress/", self.progress_view, "progress"),
            ("sheets/<int:pk>/delete/", self.delete_sheet_view, "delete_sheet"),
        ]
        own = [
            path(route, self.admin_site.admin_view(view), name=f"stations_terraintile_{name}")
            for route, view, name in views
        ]
        return own + super().get_urls()

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        terrain = current_terrain()
        context = _coverage_context(request, coverage.coverage_of(terrain)) | {
            "folder": settings.VISADA_TERRAIN_DIR,
            "generated": terrain.generated,
            "faults": [tiles.explain(error) for error in terrain.faults()],
            "sheets": TerrainSheet.objects.select_related("uploaded_by"),
            "credit": COPERNICUS_CREDIT,
        }
        return super().changelist_view(request, context)

    def progress_view(self, request: HttpRequest) -> HttpResponse:
        if not FetchedTile.objects.waiting().exists():
            return HttpResponseClientRefresh()
        context = _coverage_context(request, coverage.coverage_of(current_terrain()))
        return render(request, f"{TEMPLATES}/standing.html", context)

    def source_view(self, request: HttpRequest) -> HttpResponse:
        require_authority(request.user)
        source = current_source()
        if source.from_setting:
            return redirect(LIST)
        form = SourceForm(request.POST or None, initial=SourceForm.initial_for(source))
        if form.is_valid():
            with refusal_shown_on(form):
                choose_source(value=form.value, by=signed_in(request))
                self.message_user(request, _("The terrain source was saved."))
                return redirect(LIST)
        context = {"title": _("Terrain source"), "form": form, "credit": COPERNICUS_CREDIT}
        return admin_page(self, request, f"{TEMPLATES}/source.html", **context)

    def fetch_view(self, request: HttpRequest) -> HttpResponse:
        require_authority(request.user)
        what = request.POST.get("what")
        if what == "stop":
            fetching.stop_fetching(by=signed_in(request))
            self.message_user(request, _("The fetching was stopped. What had arrived stays."))
        elif what in ("register", "brazil", "failed"):
            names = _to_fetch(what)
            try:
                fetching.fetch_in_background(names=names, by=signed_in(request))
            except Refused as refusal:
                self.message_user(request, str(refusal), messages.ERROR)
            else:
                self.message_user(request, _asked_for(len(names)))
        return redirect(LIST)

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = TilesForm(request.POST, request.FILES) if request.method == "POST" else TilesForm()
        if form.is_valid():
            try:
                added = tiles.add_tiles(files=form.cleaned_data["tiles"], by=signed_in(request))
            except Refused as refusal:
                form.add_error("tiles", forms.ValidationError(str(refusal).splitlines()))
            else:
                for tile in added:
                    self.log_addition(request, tile, [{"added": {}}])
                names = ", ".join(tile.name for tile in added)
                self.message_user(request, _("Studies now use %(tiles)s.") % {"tiles": names})
                return redirect(LIST)
        template = f"{TEMPLATES}/upload.html"
        return admin_page(self, request, template, title=_("Upload terrain tiles"), form=form)

    def delete_sheet_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        require_authority(request.user)
        sheet = get_object_or_404(TerrainSheet, pk=pk)
        if request.POST.get("post"):
            self.log_deletions(request, TerrainSheet.objects.filter(pk=pk))
            tiles.remove_tile(tile=sheet, by=signed_in(request))
            self.message_user(request, _("Studies no longer use %(file)s.") % {"file": sheet.name})
            return redirect(LIST)
        template = f"{TEMPLATES}/delete_sheet.html"
        return admin_page(self, request, template, title=_("Delete a sheet"), sheet=sheet)

    def delete_model(self, request: HttpRequest, obj: TerrainTile) -> None:
        tiles.remove_tile(tile=obj, by=signed_in(request))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[TerrainTile]) -> None:
        for tile in queryset:
            self.delete_model(request, tile)


def _coverage_context(request: HttpRequest, found: coverage.TerrainCoverage) -> dict[str, Any]:
    return {
        "coverage": found,
        "squares": [asdict(square) | {"label": square.status.label} for square in found.squares],
        "source": current_source(),
        "is_authority": signed_in(request).is_authority,
    }


def _to_fetch(what: str) -> set[str]:
    if what == "failed":
        return set(FetchedTile.objects.unsuccessful().values_list("name", flat=True))
    wanted = set(squares.of_brazil()) if what == "brazil" else coverage.needed_by_register()
    terrain = current_terrain()
    missing = wanted - terrain.seems_whole(wanted)
    fetching.forget_lost(missing)
    return missing


def _asked_for(count: int) -> str:
    if not count:
        return _("No tile is missing there.")
    words = ngettext("%(count)d tile was asked for.", "%(count)d tiles were asked for.", count)
    return words % {"count": count}
