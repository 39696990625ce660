"""A catalogue's filtered list, as the table that an import reads."""

from collections.abc import Iterable
from typing import Any

from django.apps import apps
from django.contrib.admin import ModelAdmin
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.utils.translation import gettext_lazy as _

from accounts.access import require_reviewer
from accounts.jobs import downloads
from accounts.jobs.running import work
from accounts.models import Job
from projects.desk.exports import list_url, listed_rows
from stations.catalogue.tables import LAYOUTS, Catalogue, row_count, rows_of, without_patterns
from stations.models import Antenna, Radio
from stations.tables.downloads import TABLE_FORMATS, table_response


def file_or_progress(admin: ModelAdmin[Any], request: HttpRequest, format: str) -> HttpResponseBase:
    if not admin.has_view_permission(request):
        raise PermissionDenied
    if format not in TABLE_FORMATS:
        raise Http404
    items = listed_rows(admin, request)
    if downloads.asks_for_progress(request) and row_count(items) > downloads.MOST_ROWS_IN_A_REQUEST:
        ids = list(items.values_list("pk", flat=True))
        back_url, model = list_url(admin, request), admin.opts.label
        return export_catalogue.start(request, back_url, model=model, ids=ids, format=format)
    return _table(admin.model, without_patterns(items).iterator(), format)


@work(_("Preparing your file"))
def export_catalogue(job: Job, *, model: str, ids: list[int], format: str) -> None:
    assert job.by
    require_reviewer(job.by)
    catalogue = apps.get_model(model)
    items = downloads.rows_in_order(job, without_patterns(catalogue.objects.all()), ids)
    downloads.keep_download(job, _table(catalogue, items, format))


def _table(
    catalogue: Catalogue, items: Iterable[Antenna | Radio], format: str
) -> StreamingHttpResponse:
    name = str(catalogue._meta.verbose_name_plural)
    return table_response(name, format, LAYOUTS[catalogue].headings, rows_of(items))
