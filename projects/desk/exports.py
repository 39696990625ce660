"""Any list of the desk as a table, with its filters and search applied.

A `ModelAdmin` takes part by naming its `export_columns`, or with an `export(rows, format)`.
"""

from collections.abc import Iterator
from typing import Any

from django.contrib.admin import ModelAdmin
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import label_for_field, lookup_field
from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.text import capfirst

from stations.tables.downloads import table_response


def is_exported(admin: ModelAdmin[Any]) -> bool:
    return hasattr(admin, "export_columns") or hasattr(admin, "export")


def export_list(admin: Any, request: HttpRequest, format: str) -> HttpResponseBase:
    if not admin.has_view_permission(request):
        raise PermissionDenied
    try:
        rows = admin.get_changelist_instance(request).queryset
    except IncorrectLookupParameters as error:
        raise BadRequest from error
    if hasattr(admin, "export"):
        return admin.export(rows, format)
    names = admin.export_columns
    headers = [capfirst(str(label_for_field(name, admin.model, admin))) for name in names]
    return table_response(str(admin.opts.verbose_name_plural), format, headers, _cells(admin, rows))


def _cells(admin: Any, rows: QuerySet[Model]) -> Iterator[list[object]]:
    for row in rows.iterator():
        yield [_cell(admin, row, name) for name in admin.export_columns]


def _cell(admin: ModelAdmin[Any], row: Model, name: str) -> object:
    field, _attribute, value = lookup_field(name, row, admin)
    if field is not None and field.choices:
        return getattr(row, f"get_{name}_display")()
    if isinstance(value, Model):
        return str(value)
    return value
