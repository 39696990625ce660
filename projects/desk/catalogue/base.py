"""What the desk's lists of antennas and of radios share."""

from pathlib import PurePosixPath
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.access import signed_in
from projects.catalogue import editing, use
from projects.desk.catalogue.tables import CatalogueTablesAdmin
from stations import ranges
from stations.fields import DateField, NumberField
from stations.models.catalogue import CatalogueItem

_RANGES = {
    "gain_dbi": ranges.GAIN_DBI,
    "front_to_back_db": ranges.FRONT_TO_BACK_DB,
    "diameter_m": ranges.DIAMETER_M,
    "beamwidth_deg": ranges.BEAMWIDTH_DEG,
    "bandwidth_mhz": ranges.BANDWIDTH_MHZ,
    "min_power_dbm": ranges.POWER_DBM,
    "max_power_dbm": ranges.POWER_DBM,
    "threshold_dbm": ranges.THRESHOLD_DBM,
    "capacity_mbps": ranges.CAPACITY_MBPS,
}


class CatalogueAdmin(CatalogueTablesAdmin):
    change_form_template = "admin/stations/catalogue_form.html"
    search_fields = ["manufacturer", "model", "homologation"]
    search_help_text = _("Maker, model or homologation number.")
    list_display_links = ["manufacturer", "model"]
    list_filter = ["accepted"]
    readonly_fields = ["stored_certificate", "proposed_by"]

    def get_queryset(self, request: HttpRequest) -> Any:
        if signed_in(request).is_authority:  # who clears away abandoned proposals
            return super().get_queryset(request)
        return use.known_to_reviewers(self.model)

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        """Django's Portuguese for deleting does not agree with a feminine noun."""
        actions = super().get_actions(request)
        if "delete_selected" in actions:
            delete, name, _label = actions["delete_selected"]
            actions[name] = (delete, name, str(_("Delete the selected models")))
        return actions

    def get_search_results(
        self, request: HttpRequest, queryset: Any, search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return queryset.matching(search_term), False

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        """The model with its `use`, which one page asks about many times."""
        item = super().get_object(request, object_id, from_field)
        if item:
            item.use = use.uses_of(self.model, [item.pk]).get(item.pk)
        return item

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if getattr(obj, "use", None) and not signed_in(request).is_authority:
            return False
        return super().has_change_permission(request, obj)

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        if not self.has_change_permission(request, obj):
            kwargs["form"] = forms.ModelForm  # a page that only shows has no fields to adapt
        return super().get_form(request, obj, change, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        logged = editing.save_model(item=obj, by=signed_in(request))
        if logged and obj.use:
            text = _("The change is in the log, with its effect on the register.")
            link = format_html('<a href="{}">{}</a>', logged.get_absolute_url(), text)
            messages.warning(request, link)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Also protect the models that only a reservation or a project names."""
        deleted, counts, lacking, protected = super().get_deleted_objects(objs, request)
        uses = use.uses_of(self.model, [item.pk for item in objs])
        in_use = [f"{item}: {uses[item.pk]}" for item in objs if item.pk in uses]
        return deleted, counts, lacking, in_use or protected

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        editing.delete_models(catalogue=self.model, ids=[obj.pk], by=signed_in(request))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        ids = list(queryset.values_list("pk", flat=True))
        editing.delete_models(catalogue=self.model, ids=ids, by=signed_in(request))

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        """Numbers and dates take the spellings that the rest of the site does."""
        label, required = capfirst(db_field.verbose_name), not db_field.blank
        if db_field.name in _RANGES:
            return NumberField(_RANGES[db_field.name], label=label, required=required)
        if db_field.name == "homologated_until":
            return DateField(label=label, required=required, help_text=db_field.help_text)
        if db_field.name == "certificate":
            # The admin's own widget links to the file, which has no public address.
            return db_field.formfield(widget=forms.FileInput(attrs={"accept": ".pdf"}))
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download_certificate)
        name = f"stations_{self.opts.model_name}_certificate"
        return [path("<int:pk>/certificate/", view, name=name), *super().get_urls()]

    def download_certificate(self, request: HttpRequest, pk: int) -> FileResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        certificate = get_object_or_404(self.get_queryset(request), pk=pk).certificate
        if not (certificate and certificate.storage.exists(certificate.name)):
            raise Http404
        name = PurePosixPath(certificate.name).name
        return FileResponse(certificate.open("rb"), as_attachment=True, filename=name)

    @admin.display(description=_("Stored certificate"))
    def stored_certificate(self, item: CatalogueItem) -> str:
        if not item.certificate:
            return self.get_empty_value_display()
        url = reverse(f"admin:stations_{self.opts.model_name}_certificate", args=[item.pk])
        return format_html('<a href="{}">{}</a>', url, PurePosixPath(str(item.certificate)).name)

    @admin.display(description=_("Homologation"), ordering="homologation")
    def homologation_number(self, item: CatalogueItem) -> str:
        return item.homologation_display
