"""Any list of the desk as a table, with its filters and search applied.

A `ModelAdmin` takes part by naming its `export_columns`, or as a `WithOwnExport`.
"""

from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any

from django.apps import apps
from django.contrib.admin import ModelAdmin, site
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import label_for_field, lookup_field
from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy

from accounts.jobs import downloads
from accounts.jobs.running import work
from accounts.models import Job
from stations.tables.downloads import TABLE_FORMATS, table_response


class WithOwnExport:
    """A `ModelAdmin` whose export is another table than its list."""

    def export(self, request: HttpRequest, rows: QuerySet[Any], format: str) -> HttpResponseBase:
        raise NotImplementedError


def is_exported(admin: ModelAdmin[Any]) -> bool:
    return isinstance(admin, WithOwnExport) or hasattr(admin, "export_columns")


def export_list(admin: ModelAdmin[Any], request: HttpRequest, format: str) -> HttpResponseBase:
    if not admin.has_view_permission(request):
        raise PermissionDenied
    rows = listed_rows(admin, request)
    if isinstance(admin, WithOwnExport):
        return admin.export(request, rows, format)
    if format not in TABLE_FORMATS:
        raise Http404
    ids = downloads.ids_for_a_worker(request, rows)
    if ids:
        back_url, model = list_url(admin, request), admin.opts.label
        return export_rows.start(request, back_url, model=model, ids=ids, format=format)
    return _table(admin, rows.iterator(), format)


def list_url(admin: ModelAdmin[Any], request: HttpRequest) -> str:
    """The address of the list that is being exported, with its filters."""
    list_path = reverse(f"admin:{admin.opts.app_label}_{admin.opts.model_name}_changelist")
    return downloads.with_filters_of(request, list_path)


def listed_rows(admin: ModelAdmin[Any], request: HttpRequest) -> QuerySet[Any]:
    """The rows that the list's page has for the same filters."""
    filters = request.GET.copy()
    filters.pop(downloads.PARAMETER, None)  # The admin would take it for a filter.
    for_the_list: Any = copy(request)
    for_the_list.GET = filters
    try:
        return admin.get_changelist_instance(for_the_list).queryset
    except IncorrectLookupParameters as error:
        raise BadRequest from error


@work(gettext_lazy("Preparing your file"))
def export_rows(job: Job, *, model: str, ids: list[int], format: str) -> None:
    assert job.by
    admin = site.get_model_admin(apps.get_model(model))
    request = HttpRequest()  # An admin gives its rows, with their annotations, only to a request.
    request.user = job.by
    if not admin.has_view_permission(request):
        raise PermissionDenied
    listed = admin.get_changelist_instance(request).apply_select_related(
        admin.get_queryset(request)
    )
    rows = downloads.rows_in_order(job, listed, ids)
    downloads.keep_download(job, _table(admin, rows, format))


def _table(admin: Any, rows: Iterable[Model], format: str) -> StreamingHttpResponse:
    names = admin.export_columns
    headers = [capfirst(str(label_for_field(name, admin.model, admin))) for name in names]
    return table_response(str(admin.opts.verbose_name_plural), format, headers, _cells(admin, rows))


def _cells(admin: Any, rows: Iterable[Model]) -> Iterator[list[object]]:
    for row in rows:
        yield [_cell(admin, row, name) for name in admin.export_columns]


def _cell(admin: ModelAdmin[Any], row: Model, name: str) -> object:
    field, _attribute, value = lookup_field(name, row, admin)
    if field is not None and field.choices:
        return getattr(row, f"get_{name}_display")()
    if isinstance(value, Model):
        return str(value)
    return value
