from typing import Any

from django import forms
from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from channels import audit as audits
from channels.admin.audit_exports import file_or_progress
from channels.admin.audit_tables import TABLES, AuditFilter
from channels.audit_basis import changes_since
from channels.models import Audit, RuleSet
from channels.study.audited import blocks_of

ROWS_PER_PAGE = 50


class AuditForm(forms.Form):
    rule_set = forms.ModelChoiceField(
        RuleSet.objects.all(),
        empty_label=None,
        label=_("Rule set"),
        help_text=_("Its criterion and its assumptions are used. Its channels play no part."),
    )


@admin.register(Audit)
class AuditAdmin(admin.ModelAdmin[Audit]):
    list_display = ["__str__", "started_at", "started_by", "rule_set", "progress"]
    view_on_site = False
    actions = None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Audit]:
        rows = Audit.objects.select_related("started_by", "rule_set", "compared_with")
        return rows.with_progress().order_by("-pk")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Audit | None = None) -> bool:
        return False

    @admin.display(description=_("progress"))
    def progress(self, audit: Any) -> str:
        if not audit.regions_left:
            return pgettext("audit", "Finished")
        counts = {"done": audit.region_count - audit.regions_left, "total": audit.region_count}
        return _("%(done)s of %(total)s regions") % counts

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download_view)
        download = path("<int:pk>/<slug:table>.<slug:format>", view, name="channels_audit_download")
        return [download, *super().get_urls()]

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = AuditForm(request.POST if request.method == "POST" else None)
        if form.is_valid():
            return redirect(audits.start(actor=signed_in(request), **form.cleaned_data))
        return self._page(request, "start", title=_("Audit the register"), form=form)

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        audit: Any = self.get_object(request, object_id)
        if audit is None:
            raise Http404
        if request.method == "POST":
            audits.resume(audit)
            self.message_user(request, _("The remaining regions were handed to the workers."))
            return redirect(audit)
        progress = {"audit": audit, "regions_done": audit.region_count - audit.regions_left}
        if "HX-Request" in request.headers:
            if not audit.regions_left:
                return HttpResponseClientRefresh()
            return self._page(request, "progress", **progress)

        form = AuditFilter(audit, request.GET)
        table = TABLES.get(request.GET.get("table", ""), TABLES["conflicts"])(audit, form)
        latest = Audit.objects.first()
        return self._page(
            request,
            "results",
            title=str(audit),
            form=form,
            table=table,
            latest=latest,
            changes=changes_since(audit) if audit == latest else [],
            blocks=blocks_of(audit),
            page=Paginator(table.rows, ROWS_PER_PAGE).get_page(request.GET.get("page")),
            may_delete=self.has_delete_permission(request, audit),
            **progress,
        )

    def download_view(
        self, request: HttpRequest, pk: int, table: str, format: str
    ) -> HttpResponseBase:
        audit = get_object_or_404(Audit, pk=pk)
        return file_or_progress(request, audit, table, format)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> tuple[Any, Any, Any, Any]:
        """Lists the audit alone, not its hundred thousand rows."""
        return [str(audit) for audit in objs], {}, set(), []

    def delete_model(self, request: HttpRequest, obj: Audit) -> None:
        list(obj.regions.select_for_update())  # waits for workers that are writing its results
        obj.delete()

    def _page(self, request: HttpRequest, name: str, **context: Any) -> HttpResponse:
        return admin_page(self, request, f"admin/channels/audit/{name}.html", **context)
