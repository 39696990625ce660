"""The register's imports, with the page that undoes one."""

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext as _

from accounts.access import require_authority, signed_in
from accounts.forms import refusal_shown_on
from channels.admin.imports import RegisterImportAdmin
from channels.models import RegisterImport
from projects.desk.acts.base import reason_field
from projects.keeping import undo


class UndoForm(forms.Form):
    reason = reason_field()


@admin.register(RegisterImport)
class UndoableImportAdmin(RegisterImportAdmin):
    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.undo_view)
        page = path("<int:pk>/undo/", view, name="channels_registerimport_undo")
        return [page, *super().get_urls()]

    def undo_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        require_authority(request.user)
        job = self._job(request, str(pk))
        if job.is_working:
            return redirect(job)
        form = UndoForm(request.POST if request.method == "POST" else None, label_suffix="")
        if form.is_valid():
            with refusal_shown_on(form):
                undo.undo_import(job=job, actor=signed_in(request), **form.cleaned_data)
                if not job.is_working:
                    messages.success(request, _("The import is undone."))
                return redirect(job)
        removed, restored = undo.counts(job)
        return self._page(
            request,
            "undo.html",
            title=_("Undo the import"),
            job=job,
            form=form,
            obstacles=undo.obstacles(job),
            removed=removed,
            restored=restored,
        )
