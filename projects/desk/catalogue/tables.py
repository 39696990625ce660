from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from channels.models import CatalogueImport
from projects.catalogue import imports
from projects.desk.catalogue import exports
from stations.catalogue.tables import LAYOUTS
from stations.uploads import UploadForm, show_remarks, template_response

_JOBS_LISTED = 5


class CatalogueTablesAdmin(admin.ModelAdmin):
    """Lets a catalogue be uploaded as a table, and its filtered list be downloaded as one."""

    change_list_template = "admin/stations/catalogue_list.html"

    def get_urls(self) -> list[URLPattern]:
        view, name = self.admin_site.admin_view, f"stations_{self.opts.model_name}"
        return [
            path("import/", view(self.import_view), name=f"{name}_import"),
            path("import/<int:pk>/", view(self.job_view), name=f"{name}_import_job"),
            path("export.<str:format>", view(self.export_view), name=f"{name}_export"),
            path("template.<str:format>", view(self.template_view), name=f"{name}_template"),
            *super().get_urls(),
        ]

    def import_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = UploadForm(request.POST or None, request.FILES or None)
        if form.is_valid():
            file, user = form.cleaned_data["file"], signed_in(request)
            if file.size > imports.MOST_BYTES_IN_A_REQUEST:
                job = imports.upload(catalogue=self.model, file=file, by=user)
                return redirect(job)
            with form.showing_refusals():
                outcome = imports.import_table(
                    catalogue=self.model, file=file, name=file.name, by=user
                )
                messages.success(request, outcome.summary)
                show_remarks(request, outcome.remarks)
                return redirect(f"admin:stations_{self.opts.model_name}_changelist")
        context = {
            "title": _("Import a table"),
            "form": form,
            "layout": LAYOUTS[self.model],
            "jobs": self._jobs().defer("outcome_json", "problems_json")[:_JOBS_LISTED],
        }
        return admin_page(self, request, "admin/stations/catalogue_import.html", **context)

    def job_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        job = get_object_or_404(self._jobs(), pk=pk)
        context = {"title": job.name, "job": job, "stage": imports.stage_of(job)}
        if "HX-Request" not in request.headers:
            return admin_page(self, request, "admin/stations/catalogue_job.html", **context)
        if job.is_working:
            return render(request, "admin/channels/registerimport/progress.html", context)
        return HttpResponseClientRefresh()

    def export_view(self, request: HttpRequest, format: str) -> HttpResponseBase:
        return exports.file_or_progress(self, request, format)

    def template_view(self, request: HttpRequest, format: str) -> StreamingHttpResponse:
        return template_response(str(self.opts.verbose_name_plural), format, LAYOUTS[self.model])

    def _jobs(self) -> QuerySet[CatalogueImport]:
        return CatalogueImport.objects.filter(catalogue=self.opts.model_name).select_related("by")
