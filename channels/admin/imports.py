from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from accounts.admin.read_only import ReadOnlyAdmin
from channels.earth_stations.table import EARTH_STATION_TABLE
from channels.imports import uploads
from channels.imports.wording import shown_sections
from channels.models import RegisterImport
from channels.register.link_table import LINK_TABLE
from stations.tables import limits
from stations.tables.downloads import table_response
from stations.uploads import LimitedFileField, UploadForm, template_response

Subject = RegisterImport.Subject


class RegisterFileForm(UploadForm):
    file = LimitedFileField(
        limits.REGISTER_UPLOAD_BYTES,
        help_text=_(
            "ANATEL's national file (estacoes_licenciadas.zip), an export from its Mosaico (CSV "
            "or ZIP), or a link table (CSV, TSV, XLSX or ODS). You will see what it would change "
            "before anything is written."
        ),
    )


class EarthStationFileForm(UploadForm):
    file = LimitedFileField(
        help_text=_(
            "CSV, TSV, XLSX or ODS. You will see what it would change before anything is written."
        )
    )


class RegisterImportAdmin(ReadOnlyAdmin):
    """`projects.desk.imports` registers it, with the page that undoes an import."""

    list_display = ["name", "subject", "state", "by", "uploaded_at"]
    list_filter = ["state"]
    list_select_related = ["by"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return getattr(request.user, "is_authority", False)

    def get_queryset(self, request: HttpRequest) -> QuerySet[RegisterImport]:
        return super().get_queryset(request).defer("report_json", "problems_json")

    def get_urls(self) -> list[URLPattern]:
        view, name = self.admin_site.admin_view, "channels_registerimport"
        return [
            path("template.<str:format>", view(self.template_view), name=f"{name}_template"),
            path("<int:pk>/report.<str:format>", view(self.report_view), name=f"{name}_report"),
            path("earth-stations/", view(self.earth_stations_view), name=f"{name}_earth_stations"),
            path(
                "earth-stations/template.<str:format>",
                view(self.earth_stations_template_view),
                name=f"{name}_earth_stations_template",
            ),
            *super().get_urls(),
        ]

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        page = {"title": _("Import links into the register"), "layout": LINK_TABLE}
        return self._upload(request, Subject.LINKS, RegisterFileForm, "upload.html", page)

    def earth_stations_view(self, request: HttpRequest) -> HttpResponse:
        page = {"title": _("Import earth stations"), "layout": EARTH_STATION_TABLE}
        template = "upload_earth_stations.html"
        return self._upload(request, Subject.EARTH_STATIONS, EarthStationFileForm, template, page)

    def _upload(
        self,
        request: HttpRequest,
        subject: Subject,
        form_class: type[UploadForm],
        template: str,
        page: dict[str, Any],
    ) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = form_class(request.POST or None, request.FILES or None)
        if form.is_valid():
            file = form.cleaned_data["file"]
            return redirect(uploads.upload(file=file, by=signed_in(request), subject=subject))
        return self._page(request, template, form=form, **page)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        job = self._job(request, object_id)
        if request.method == "POST":
            if "confirm" in request.POST:
                skip = request.POST["confirm"] == "without-duplicates"
                uploads.confirm(job=job, by=signed_in(request), skip_duplicates=skip)
            else:
                uploads.discard(job=job, by=signed_in(request))
            return redirect("admin:channels_registerimport_change", job.pk)
        stage = uploads.stage_of(job)
        if "HX-Request" not in request.headers:
            may_decide = self.has_add_permission(request)
            sections = shown_sections(job.report) if job.report else []
            return self._page(
                request,
                "job.html",
                title=job.name,
                job=job,
                sections=sections,
                stage=stage,
                may_decide=may_decide,
            )
        if job.is_working:
            return self._page(request, "progress.html", job=job, stage=stage)
        return HttpResponseClientRefresh()

    def report_view(self, request: HttpRequest, pk: int, format: str) -> StreamingHttpResponse:
        if not (report := self._job(request, str(pk)).report):
            raise Http404
        headers = [_("Outcome"), _("Count"), _("Link or station"), _("Row"), _("Detail")]
        rows: list[tuple[object, ...]] = []
        for section in report.sections():
            rows.append((section.outcome.label, section.count))
            rows += [
                (section.outcome.label, None, i.subject, i.row, i.detail) for i in section.items
            ]
        return table_response(str(_("import")), format, headers, rows)

    def template_view(self, request: HttpRequest, format: str) -> StreamingHttpResponse:
        return template_response(str(_("links")), format, LINK_TABLE)

    def earth_stations_template_view(
        self, request: HttpRequest, format: str
    ) -> StreamingHttpResponse:
        return template_response(str(_("earth stations")), format, EARTH_STATION_TABLE)

    def _job(self, request: HttpRequest, pk: str) -> RegisterImport:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if not (job := self.get_object(request, pk)):
            raise Http404
        return job

    def _page(self, request: HttpRequest, template: str, **context: Any) -> HttpResponse:
        return admin_page(self, request, f"admin/channels/registerimport/{template}", **context)
