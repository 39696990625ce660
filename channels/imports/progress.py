"""How far an import has got, for whoever shows it."""

import io
from collections.abc import Callable
from typing import IO, Any

from django.db import models
from django.utils.translation import gettext_lazy as _

_BUFFER_BYTES = 1 << 16


class ImportStage(models.TextChoices):
    READING = "reading", _("Reading the file")
    COMPARING = "comparing", _("Comparing it with the register")
    WRITING = "writing", _("Writing the register")
    UNDOING = "undoing", _("Undoing the import")


ShowProgress = Callable[[ImportStage, int], None]  # is given the percent of that stage


def show_nothing(stage: ImportStage, percent: int) -> None:
    """For an import that nobody watches."""


def watched(file: IO[bytes], size: int, show: ShowProgress) -> IO[bytes]:
    """The same file, which shows each further percent that is read of it, up to 99."""
    return io.BufferedReader(_WatchedFile(file, size, show), _BUFFER_BYTES)


class _WatchedFile(io.RawIOBase):
    """It counts the bytes read, not the position, as a ZIP is read from its end."""

    def __init__(self, file: IO[bytes], size: int, show: ShowProgress) -> None:
        self._file = file
        self._size = max(size, 1)
        self._show = show
        self._bytes_read = 0
        self._percent_shown = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._file.seek(offset, whence)
        return self._file.tell()

    def readinto(self, buffer: Any) -> int:
        data = self._file.read(len(buffer))
        buffer[: len(data)] = data
        self._bytes_read += len(data)
        percent = min(100 * self._bytes_read // self._size, 99)
        if percent > self._percent_shown:
            self._percent_shown = percent
            self._show(ImportStage.READING, percent)
        return len(data)
