"""Rows as CSV or XLSX, a piece at a time. Text stays text and numbers stay numbers."""

import csv
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from itertools import chain

import xlsxwriter
from django.utils import timezone

from stations import ranges
from stations.spelling import format_number
from stations.tables.formulas import guarded
from stations.tables.limits import SHEET_ROWS

CHUNK_BYTES = 1 << 16


def csv_chunks(
    headers: Sequence[object], rows: Iterable[Sequence[object]], *, decimal_mark: str = "."
) -> Iterator[bytes]:
    """In UTF-8. With a decimal comma the separator is a semicolon, as spreadsheets expect."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=";" if decimal_mark == "," else ",")
    for row in chain([headers], rows):
        writer.writerow([_csv_cell(value, decimal_mark) for value in row])
        if buffer.tell() > CHUNK_BYTES:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def xlsx_chunks(headers: Sequence[object], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    with tempfile.TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
            bold = book.add_format({"bold": True})
            day = book.add_format({"num_format": "yyyy-mm-dd"})
            moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})

            def new_sheet() -> xlsxwriter.worksheet.Worksheet:
                sheet = book.add_worksheet()
                sheet.freeze_panes(1, 0)
                for x, header in enumerate(map(str, headers)):
                    sheet.set_column(x, x, max(len(header) + 2, 14))
                    sheet.write_string(0, x, header, bold)
                return sheet

            sheet, y = new_sheet(), 0
            for row in rows:
                if (y := y + 1) == SHEET_ROWS:
                    sheet, y = new_sheet(), 1
                for x, value in enumerate(row):
                    if isinstance(value, bool):
                        sheet.write_boolean(y, x, value)
                    elif isinstance(value, int | float):
                        sheet.write_number(y, x, value)
                    elif isinstance(value, datetime):
                        sheet.write_datetime(y, x, timezone.make_naive(value), moment)
                    elif isinstance(value, date):
                        sheet.write_datetime(y, x, value, day)
                    elif value:
                        sheet.write_string(y, x, str(value))
        file.seek(0)
        while chunk := file.read(CHUNK_BYTES):
            yield chunk


def _csv_cell(value: object, decimal_mark: str) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # An altitude is the one quantity whose range holds both 1.234 and 1234.
        return format_number(value, ranges.GROUND_M, decimal_mark=decimal_mark)
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    return guarded(str(value))
