from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from accounts.errors import Refused
from stations.models import TerrainTile
from stations.terrain import current_terrain, tiles


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[File]:
        return [forms.FileField.clean(self, file, initial) for file in data or [None]]


class TilesForm(forms.Form):
    tiles = FilesField(
        label=_("Tiles"),
        allow_empty_file=True,
        widget=FilesInput(attrs={"accept": ".hgt,.zip"}),
        help_text=_(
            "Up to 20 SRTM files of 1″ or 3″, named as S23W044.hgt or S23W044.hgt.zip. "
            "A tile that was uploaded before is replaced."
        ),
    )


@admin.register(TerrainTile)
class TerrainTileAdmin(admin.ModelAdmin[TerrainTile]):
    list_display = ["name", "arc_seconds", "void_cells", "uploaded_at", "uploaded_by"]
    fields = ["name", "arc_seconds", "void_cells", "uploaded_at", "uploaded_by"]
    list_select_related = ["uploaded_by"]
    search_fields = ["name"]

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        terrain = current_terrain()
        context = {
            "folder": settings.VISADA_TERRAIN_DIR,
            "tile_names": sorted(terrain.sources),
            "generated": terrain.generated,
            "faults": [tiles.explain(error) for error in terrain.faults()],
        }
        return super().changelist_view(request, context)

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
                return redirect("admin:stations_terraintile_changelist")
        template = "admin/stations/terraintile/upload.html"
        return admin_page(self, request, template, title=_("Upload terrain tiles"), form=form)

    def delete_model(self, request: HttpRequest, obj: TerrainTile) -> None:
        tiles.remove_tile(tile=obj, by=signed_in(request))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[TerrainTile]) -> None:
        for tile in queryset:
            self.delete_model(request, tile)
