"""An audit's table as a file. A large one is prepared by a worker."""

from collections.abc import Iterable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase, QueryDict, StreamingHttpResponse
from django.utils.translation import gettext_lazy as _

from accounts.access import require_reviewer
from accounts.jobs import downloads
from accounts.jobs.running import work
from accounts.models import Job
from channels.admin.audit_tables import TABLES, AuditFilter, Conflicts, Receivers
from channels.models import Audit
from stations.tables.downloads import TABLE_FORMATS, table_response


def file_or_progress(
    request: HttpRequest, audit: Audit, table_name: str, format: str
) -> HttpResponseBase:
    if table_name not in TABLES or format not in TABLE_FORMATS:
        raise Http404
    table = TABLES[table_name](audit, AuditFilter(audit, request.GET))
    ids = downloads.ids_for_a_worker(request, table.rows)
    if ids:
        back_url = downloads.with_filters_of(request, audit.get_absolute_url())
        return export_audit.start(
            request, back_url, audit_id=audit.pk, table_name=table_name, ids=ids, format=format
        )
    return _file(audit, table, table.rows.iterator(), format)


@work(_("Preparing your file"))
def export_audit(job: Job, *, audit_id: int, table_name: str, ids: list[int], format: str) -> None:
    assert job.by
    require_reviewer(job.by)
    audit = Audit.objects.get(pk=audit_id)
    unfiltered = TABLES[table_name](audit, AuditFilter(audit, QueryDict()))
    rows = downloads.rows_in_order(job, unfiltered.rows, ids)
    downloads.keep_download(job, _file(audit, unfiltered, rows, format))


def _file(
    audit: Audit, table: Receivers | Conflicts, rows: Iterable[Any], format: str
) -> StreamingHttpResponse:
    name = f"audit-{audit.pk}-{table.name}"
    return table_response(name, format, table.headers, table.cells(rows))
