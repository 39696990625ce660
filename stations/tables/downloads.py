import codecs
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from django.http import Http404, StreamingHttpResponse
from django.utils import translation
from django.utils.formats import get_format
from django.utils.http import content_disposition_header

from stations.tables.writing import csv_chunks, xlsx_chunks

TABLE_FORMATS = ("csv", "xlsx")
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
    "kml": "application/vnd.google-earth.kml+xml",
}


def table_response(
    name: str, format: str, headers: Sequence[object], rows: Iterable[Sequence[object]]
) -> StreamingHttpResponse:
    """The CSV is the kind that a spreadsheet in the user's language opens with a double click."""
    if format == "csv":
        table = csv_chunks(headers, rows, decimal_mark=get_format("DECIMAL_SEPARATOR"))
        return download(name, format, chain([codecs.BOM_UTF8], table))
    if format == "xlsx":
        return download(name, format, xlsx_chunks(headers, rows))
    raise Http404


def download(name: str, format: str, chunks: Iterable[bytes]) -> StreamingHttpResponse:
    language = translation.get_language()

    def in_the_users_language() -> Iterator[bytes]:
        with translation.override(language):
            yield from chunks

    disposition = content_disposition_header(True, f"{name}.{format}".replace("/", "-"))
    return StreamingHttpResponse(
        in_the_users_language(),
        content_type=CONTENT_TYPES[format],
        headers={"Content-Disposition": disposition},
    )
