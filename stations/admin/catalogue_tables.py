from django.contrib import admin, messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext as _

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from stations.catalogue.tables import LAYOUTS, import_catalogue
from stations.tables.downloads import table_response
from stations.uploads import UploadForm, show_remarks, template_response


class CatalogueTablesAdmin(admin.ModelAdmin):
    """Lets a catalogue be uploaded as a table, and its filtered list be downloaded as one."""

    change_list_template = "admin/stations/catalogue_list.html"

    def get_urls(self) -> list[URLPattern]:
        view, name = self.admin_site.admin_view, f"stations_{self.opts.model_name}"
        return [
            path("import/", view(self.import_view), name=f"{name}_import"),
            path("export.<str:format>", view(self.export_view), name=f"{name}_export"),
            path("template.<str:format>", view(self.template_view), name=f"{name}_template"),
            *super().get_urls(),
        ]

    def import_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = UploadForm(request.POST or None, request.FILES or None)
        if form.is_valid():
            with form.showing_refusals():
                counts, ignored = import_catalogue(
                    catalogue=self.model, file=form.cleaned_data["file"], by=signed_in(request)
                )
                summary = _("Added: %(added)d. Updated: %(updated)d. Unchanged: %(unchanged)d.")
                messages.success(request, summary % counts)
                show_remarks(request, ignored)
                return redirect(f"admin:stations_{self.opts.model_name}_changelist")
        context = {"title": _("Import a table"), "form": form, "layout": LAYOUTS[self.model]}
        return admin_page(self, request, "admin/stations/catalogue_import.html", **context)

    def export_view(self, request: HttpRequest, format: str) -> StreamingHttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        try:
            items = self.get_changelist_instance(request).get_queryset(request)
        except IncorrectLookupParameters as error:
            raise Http404 from error
        layout = LAYOUTS[self.model]
        rows = items.values_list(*layout.by_key).iterator()
        return table_response(str(self.opts.verbose_name_plural), format, layout.headings, rows)

    def template_view(self, request: HttpRequest, format: str) -> StreamingHttpResponse:
        return template_response(str(self.opts.verbose_name_plural), format, LAYOUTS[self.model])
