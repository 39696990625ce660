"""Any file as sheets of numbered rows. What it is is told by its content, never by its name."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import ZipFile

from django.utils.translation import gettext as _

from stations.tables import archives, limits
from stations.tables.delimited import delimited_rows
from stations.tables.problems import Unreadable

Cell = str | float
Line = tuple[int, Sequence[Cell]]  # a row's number and its cells
Rows = Iterator[Line]

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


@contextmanager
def open_sheets(
    file: IO[bytes], header_score: Callable[[Sequence[Cell]], int], most_rows: int
) -> Iterator[dict[str, Rows]]:
    """A workbook's sheets by name. A text file, zipped or not, is one sheet with no name."""
    if archives.starts_with(file, _OLD_EXCEL):
        yield _workbook_sheets(file, most_rows)
    elif not archives.is_archive(file):
        yield {"": delimited_rows(file, header_score)}
    else:
        archive = archives.open_archive(file)
        if _WORKBOOK_PARTS & set(archive.namelist()):
            archives.check_unpacked_size(archive.infolist(), limits.UNPACKED_WORKBOOK_BYTES)
            yield _workbook_sheets(file, most_rows)
        else:
            with _only_table(archive) as stream:
                yield {"": delimited_rows(stream, header_score)}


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


def _workbook_sheets(file: IO[bytes], most_rows: int) -> dict[str, Rows]:
    script = Path(__file__).with_name("workbook_process.py")
    # Enough rows for the reader to see that there are too many.
    bounds = (limits.WORKBOOK_MEMORY_BYTES, limits.ROWS_ABOVE_HEADER + most_rows + 1)
    file.seek(0)
    try:
        output = subprocess.run(
            [sys.executable, "-P", script, *map(str, bounds)],
            input=file.read(limits.UNPACKED_WORKBOOK_BYTES),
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
    return {name: iter(rows) for name, rows in json.loads(output).items()}
