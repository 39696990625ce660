"""Rows of a text file, in any usual encoding and with any usual separator, as a stream."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import IO

from django.utils.translation import gettext as _

from stations.tables import limits
from stations.tables.encodings import CodePageCheck, wide_encoding
from stations.tables.problems import Unreadable

SEPARATORS = ",;\t|"

_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\r\n])"?[,;\t| ]*\s*', re.IGNORECASE)
_END = "\uffff"  # a non-character, sent after the last line to see whether a quote swallows it


def delimited_rows(
    file: IO[bytes], header_score: Callable[[Sequence[str]], int]
) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line number. The separator is the one that reveals the best header."""
    lines = _lines(file)
    start = list(islice(lines, limits.ROWS_ABOVE_HEADER))
    if start and (declared := _DECLARED_SEPARATOR.fullmatch(start[0])):
        separator, start[0] = declared[1], "\n"
    else:
        separator = max(
            SEPARATORS,
            key=lambda s: max((header_score(line.split(s)) for line in start), default=0),
        )
    return _split(chain(start, lines), separator)


def damaged_by_zeros(row: int) -> Unreadable:
    """An interrupted download leaves zero bytes where its missing pieces should be."""
    message = _(
        "The file is damaged: a run of zero bytes stands here in place of text. Download it "
        "again, or save the table as CSV or XLSX."
    )
    return Unreadable.because(message, row)


def _lines(file: IO[bytes]) -> Iterator[str]:
    encoding = wide_encoding(file.read(200))
    file.seek(0)
    # Latin-1 hands each line over byte for byte, so that a file of mixed origin reads right.
    text = io.TextIOWrapper(file, encoding or "latin-1", newline="")
    code_page = CodePageCheck()
    number = 0
    try:
        while line := text.readline(limits.LINE_CHARACTERS + 1):
            number += 1
            if "\0" in line and "\0\0" in line:  # the first test is much the faster
                raise damaged_by_zeros(number)
            if len(line) > limits.LINE_CHARACTERS:
                raise Unreadable.because(
                    _("This is not a table: it has a line of more than %(most)d characters."),
                    most=limits.LINE_CHARACTERS,
                )
            yield line if encoding or line.isascii() else code_page.decode(line.encode("latin-1"))
        code_page.finish()
    except UnicodeError as error:
        raise Unreadable.because(
            _("The file's text is damaged. Save it again as CSV in UTF-8.")
        ) from error
    finally:
        if not file.closed:
            text.detach()


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if reader.line_num > number and _swallows_rows(cells, separator):
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        pass  # a cell of 128 kB, which only an open quote makes
    raise Unreadable.because(_("A quotation mark is opened here and not closed."), number)


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Tells a quote left open from a cell that has several lines."""
    return cells[-1].endswith(_END) or any(
        len(cell.splitlines()) > 1 and cell.count(separator) >= max(len(cells) - 1, 2)
        for cell in cells
    )
