"""Any file as sheets of numbered rows. What it is is told by its content, never by its name."""

import io
import json
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO
from zipfile import ZipFile

from django.utils.translation import gettext as _

from stations.tables import archives, limits, markup
from stations.tables.delimited import damaged_by_zeros, delimited_rows
from stations.tables.problems import Unreadable
from stations.tables.workbooks.grid import Format, column_letters

Cell = str | float
Line = tuple[int, Sequence[Cell]]  # a row's number and its cells
Rows = Iterator[Line]

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FORMAT_BY_PART = {"[Content_Types].xml": Format.EXCEL, "content.xml": Format.ODS}
_FORMAT_BY_ELEMENT = {
    "Workbook": Format.EXCEL_XML,
    "ss:Workbook": Format.EXCEL_XML,
    "office:document": Format.FLAT_ODS,
}


@dataclass(frozen=True)
class Sheet:
    name: str  # empty for a text file
    rows: Rows
    letters: Sequence[str] = ()  # of a workbook's columns, which come without the empty ones

    def letters_of(self, place: int) -> str:
        return self.letters[place] if self.letters else column_letters(place)


@contextmanager
def open_sheets(
    file: IO[bytes], header_score: Callable[[Sequence[Cell]], int], most_rows: int
) -> Iterator[list[Sheet]]:
    """A workbook's visible sheets. A text file, zipped or not, is one sheet with no name."""
    if archives.starts_with(file, _OLD_EXCEL):
        yield _workbook_sheets(_content(file), Format.EXCEL, most_rows)
    elif archives.is_archive(file):
        archive = archives.open_archive(file)
        formats = [_FORMAT_BY_PART[name] for name in archive.namelist() if name in _FORMAT_BY_PART]
        if formats:
            archives.check_unpacked_size(archive.infolist(), limits.UNPACKED_WORKBOOK_BYTES)
            yield _workbook_sheets(_content(file), formats[0], most_rows)
        else:
            with _only_table(archive) as stream:
                yield [Sheet("", delimited_rows(stream, header_score))]
    elif element := markup.first_element(file):
        yield _markup_sheets(file, _FORMAT_BY_ELEMENT.get(element, Format.HTML), most_rows)
    else:
        yield [Sheet("", delimited_rows(file, header_score))]


@contextmanager
def _only_table(archive: ZipFile) -> Iterator[IO[bytes]]:
    tables = archives.members(archive, ".csv", ".tsv") or archives.members(archive, ".txt")
    if len(tables) != 1:
        raise Unreadable.because(
            _("A ZIP must hold exactly one CSV file, and this one holds %(count)d."),
            count=len(tables),
        )
    with archives.unpacking(archive, tables[0], limits.UNPACKED_TEXT_BYTES) as stream:
        yield stream


def _content(file: IO[bytes]) -> bytes:
    if file.seek(0, io.SEEK_END) > limits.UNPACKED_WORKBOOK_BYTES:
        raise Unreadable.because(
            _("Unpacked, the file is over the limit of %(most)d MB."),
            most=limits.UNPACKED_WORKBOOK_BYTES // limits.MB,
        )
    file.seek(0)
    return file.read()


def _markup_sheets(file: IO[bytes], format: Format, most_rows: int) -> list[Sheet]:
    content = markup.as_utf8(_content(file))
    if (hole := content.find(b"\0\0")) >= 0:
        raise damaged_by_zeros(content.count(b"\n", 0, hole) + 1)
    if format == Format.HTML:
        lower_case = content.lower()
        if b"<table" not in lower_case:
            raise Unreadable.because(
                _("This is a web page or XML with no table in it. Open it and save it as XLSX.")
            )
        # A parser of HTML would take half a table without a word.
        if lower_case.rfind(b"<table") > lower_case.rfind(b"</table"):
            raise Unreadable.because(
                _("The file is damaged or cut short. Save or download it again.")
            )
    return _workbook_sheets(content, format, most_rows)


def _workbook_sheets(content: bytes, format: Format, most_rows: int) -> list[Sheet]:
    # Enough rows for the reader to see that there are too many.
    bounds = (limits.WORKBOOK_MEMORY_BYTES, limits.ROWS_ABOVE_HEADER + most_rows + 1)
    try:
        output = subprocess.run(
            [sys.executable, "-m", "stations.tables.workbooks.process", format, *map(str, bounds)],
            cwd=Path(__file__).parents[2],  # where Python then finds this very package
            input=content,
            capture_output=True,
            timeout=limits.WORKBOOK_SECONDS,
            check=True,
        ).stdout
    except subprocess.SubprocessError as error:
        raise Unreadable.because(
            _(
                "The workbook cannot be opened: it is damaged, protected by a password or far "
                "too large. Copy the table to a new one, or save it as CSV."
            )
        ) from error
    answer = json.loads(output)
    if "too_large" in answer:
        raise Unreadable.because(
            _("A sheet is far too large: it reaches cell %(cell)s. Copy the table to a new one."),
            cell=answer["too_large"],
        )
    return [
        Sheet(name, iter(sheet["rows"]), sheet["letters"])
        for name, sheet in answer["sheets"].items()
    ]
