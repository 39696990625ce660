"""Passes quickly over the national file's rows of other bands, which are nearly all.

A line with no quotation mark and the header's number of separators can be split only one way, so
its frequency is judged from its bytes. Any other line is parsed as CSV first. Either way, a row
is dropped only when its own frequency is known to be outside the band.
"""

import csv
import lzma
import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain
from typing import IO
from zipfile import BadZipFile

from django.utils.translation import gettext as _

from channels.imports.anatel.cells import may_be_in_band
from channels.imports.anatel.rows import cut_short, is_under_headings
from channels.imports.report import Item, Outcome, Report
from stations.tables import limits
from stations.tables.encodings import decode
from stations.tables.problems import Unreadable

_SEPARATOR = ";"
_QUOTE = ord('"')
_ZERO_RUN = b"\0\0"
_DAMAGE = (BadZipFile, EOFError, zlib.error, lzma.LZMAError)


def first_row(file: IO[bytes]) -> list[str]:
    """The first line's cells, if it ends in a line feed as ANATEL's do. It rewinds the file."""
    file.seek(0)
    line = file.readline(limits.LINE_CHARACTERS)
    file.seek(0)
    if not line.endswith(b"\n") or b"\r" in line.rstrip() or b"\0" in line:
        return []
    return next(csv.reader([decode(line).rstrip()], delimiter=_SEPARATOR, skipinitialspace=True))


class Sieve:
    """Reads a file from its header on, and counts its rows in the report."""

    def __init__(
        self, file: IO[bytes], width: int, places: Mapping[str, int], report: Report
    ) -> None:
        self._width = width
        self._frequency_place = places["mhz"]
        self._state_place = places["state"]
        self._last_place = max(places.values())
        self._report = report
        self._lines = self._checked_lines(file)
        self._lines_read = 0
        self._rows_dropped = 0
        self._states: set[bytes | str] = set()

    def states(self) -> set[str]:
        """The states that the rows have named so far."""
        return {_text(cell).strip().upper() for cell in self._states}

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row below the header that may be in the band, with the number of its line."""
        separator = _SEPARATOR.encode()
        next(self._lines)
        for line in self._lines:
            if _QUOTE not in line:
                raw_cells = line.split(separator)
                if len(raw_cells) == self._width and self._drops(raw_cells):
                    continue
            row = self._lines_read
            cells = self._parse(line)
            if not any(cell.strip(" \t\x1a") for cell in cells):
                continue
            if len(cells) < self._width and not line.endswith(b"\n"):
                raise cut_short(row)
            if not is_under_headings(cells, self._width, self._last_place):
                self._leave_out_shifted(row, cells)
            elif not self._drops(cells):
                self._report.count(Outcome.ROWS)
                yield row, cells
        self._report.count(Outcome.ROWS, self._rows_dropped)
        self._report.count(Outcome.OUT_OF_BAND, self._rows_dropped)

    def _leave_out_shifted(self, row: int, cells: list[str]) -> None:
        """Any of the cells may be the frequency, so the row is listed if any is in the band."""
        if any(may_be_in_band(cell) for cell in cells):
            self._report.count(Outcome.ROWS)
            detail = f"{len(cells)} ≠ {self._width}"
            self._report.note(Outcome.UNUSABLE, Item(row=row, detail=detail))
        else:
            self._rows_dropped += 1

    def _drops(self, cells: list[bytes] | list[str]) -> bool:
        """Counts a row as dropped if it is outside the band, and says whether it was."""
        if _may_be_in_band(cells[self._frequency_place]):
            return False
        self._states.add(cells[self._state_place])
        self._rows_dropped += 1
        return True

    def _parse(self, line: bytes) -> list[str]:
        """The cells of the row that starts on this line. A quoted cell may go on to the next."""
        if _QUOTE not in line:
            return decode(line).rstrip("\r\n").split(_SEPARATOR)
        row = self._lines_read
        lines = map(decode, chain([line], self._lines))
        try:
            cells = next(csv.reader(lines, delimiter=_SEPARATOR, skipinitialspace=True))
        except csv.Error as error:
            raise _damaged(row) from error
        if self._lines_read > row and self._swallows_rows(cells):
            raise Unreadable.because(_("A quotation mark is opened here and not closed."), row)
        return cells

    def _swallows_rows(self, cells: list[str]) -> bool:
        """Tells a quotation mark left open from a cell that has several lines."""
        if len(cells) != self._width:
            return True
        return any(cell.count(_SEPARATOR) >= self._width - 1 for cell in cells)

    def _checked_lines(self, file: IO[bytes]) -> Iterator[bytes]:
        while True:
            try:
                line = file.readline(limits.LINE_CHARACTERS)
            except _DAMAGE as error:
                # A ZIP's checksum shows only at its end, wherever the damage is.
                message = _("The ZIP is damaged, near this row or above it. Download it again.")
                raise Unreadable.because(message, self._lines_read + 1) from error
            if not line:
                return
            self._lines_read += 1
            # Looking for one byte is many times faster than looking for two.
            has_hole = 0 in line and _ZERO_RUN in line
            if has_hole or len(line) == limits.LINE_CHARACTERS:
                raise _damaged(self._lines_read)
            yield line


@lru_cache(maxsize=50_000)  # millions of rows share some thousands of frequencies
def _may_be_in_band(cell: bytes | str) -> bool:
    return may_be_in_band(_text(cell).strip())


def _text(cell: bytes | str) -> str:
    return decode(cell) if isinstance(cell, bytes) else cell


def _damaged(row: int) -> Unreadable:
    return Unreadable.because(_("The file is damaged in this row. Download it again."), row)
