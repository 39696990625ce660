"""A large download, prepared by a worker for whoever clicked a page's link.

Those links say `?progress=1`. The same address without it answers with the file, however large.
"""

import tempfile
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import Model, QuerySet
from django.http import HttpRequest, StreamingHttpResponse

from accounts.models import Job

PARAMETER = "progress"
MOST_ROWS_IN_A_REQUEST = 5000
_BATCH_ROWS = 1000

Row = TypeVar("Row", bound=Model)


def asks_for_progress(request: HttpRequest) -> bool:
    return PARAMETER in request.GET


def ids_for_a_worker(request: HttpRequest, rows: QuerySet[Any]) -> list[Any]:
    """The rows' ids, if they are too many for a request that can show progress. Otherwise none."""
    if not asks_for_progress(request):
        return []
    ids = list(rows.values_list("pk", flat=True))
    return ids if len(ids) > MOST_ROWS_IN_A_REQUEST else []


def with_filters_of(request: HttpRequest, list_path: str) -> str:
    """The address of the list that a download is of."""
    query = request.GET.copy()
    for name in (PARAMETER, "format"):
        query.pop(name, None)
    return f"{list_path}?{query.urlencode()}".removesuffix("?")


def in_batches(job: Job, ids: Sequence[Any]) -> Iterator[Sequence[Any]]:
    """The ids of the rows to write, some at a time, with the progress shown after each batch."""
    for start in range(0, len(ids), _BATCH_ROWS):
        job.show_percent(100 * start // len(ids))
        yield ids[start : start + _BATCH_ROWS]


def rows_in_order(job: Job, rows: QuerySet[Row], ids: Sequence[Any]) -> Iterator[Row]:
    """The rows with these ids, in batches, without any that has been deleted since."""
    for batch in in_batches(job, ids):
        found = rows.in_bulk(batch)
        yield from (found[pk] for pk in batch if pk in found)


def keep_download(job: Job, download: StreamingHttpResponse) -> None:
    """Store the file that a request would have been answered with."""
    with tempfile.TemporaryFile() as file:
        file.writelines(download)
        file.seek(0)
        default_storage.delete(job.file_name)  # what an interrupted attempt left
        default_storage.save(job.file_name, File(file))
    job.file_headers = dict(download.headers)
