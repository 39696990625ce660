"""Imports a link table or a file of ANATEL's. An import records facts, and studies nothing."""

import gc
import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO

from django.db import transaction

from accounts.models import User
from channels.imports.anatel import national
from channels.imports.anatel.emissions import Export
from channels.imports.anatel.identity import statements_of
from channels.imports.anatel.mosaico import MOSAICO, read_mosaico
from channels.imports.anatel.pairing import pair
from channels.imports.anatel.sieve import first_row
from channels.imports.applying import Importer
from channels.imports.progress import ImportStage, ShowProgress, show_nothing, watched
from channels.imports.report import Report
from channels.imports.statements import Statement
from channels.imports.table import read_link_table
from channels.register.link_table import LINK_TABLE
from channels.register.lock import lock_band
from stations.models import Link
from stations.tables import archives, limits
from stations.tables.header import open_table

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@dataclass(frozen=True)
class RegisterFile:
    """A file that has been read to its end without an error."""

    source: Link.Source
    report: Report
    # Which links an export's rows are depends on the register, so it is asked under the lock.
    statements: Callable[[], Iterable[Statement]]
    link_count: int = 0  # for showing progress


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """An import keeps millions of objects, which the garbage collector would walk in vain."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_collecting_seldom()
def read_file(file: IO[bytes], show_progress: ShowProgress = show_nothing) -> RegisterFile:
    """Reads a whole file, or raises `Unreadable` with every problem.

    It holds no lock, as a large file takes minutes.
    """
    with _content(file, show_progress) as content:
        read = _read(content, Report())
    show_progress(ImportStage.READING, 100)
    return read


@transaction.atomic
@_collecting_seldom()
def import_file(
    *,
    file: RegisterFile,
    name: str,
    actor: User | None = None,
    dry_run: bool = False,
    show_progress: ShowProgress = show_nothing,
    skip_duplicates: bool = False,
) -> Report:
    """Writes what the file changes, or in a dry run only reports it."""
    stage = ImportStage.COMPARING if dry_run else ImportStage.WRITING

    def show_links_done(count: int) -> None:
        show_progress(stage, min(100 * count // max(file.link_count, 1), 99))

    show_progress(stage, 0)
    if not dry_run:
        lock_band(patiently=True)
    importer = Importer(
        source=file.source,
        document=name[-255:],
        actor=actor,
        dry_run=dry_run,
        report=file.report,
        skips_duplicates=skip_duplicates,
    )
    importer.apply(file.statements(), show_links_done)
    show_progress(stage, 100)
    return file.report


@contextmanager
def _content(file: IO[bytes], show_progress: ShowProgress) -> Iterator[IO[bytes]]:
    """The one file that matters in ANATEL's national ZIP. Any other file as it is."""
    if archives.is_archive(file):
        archive = archives.open_archive(file)
        member = national.national_member(archive)
        if member:
            with archives.unpacking(archive, member, limits.UNPACKED_TEXT_BYTES) as stream:
                yield watched(stream, member.file_size, show_progress)
            return
    file.seek(0, io.SEEK_END)
    size = file.tell()
    file.seek(0)
    yield watched(file, size, show_progress)


def _read(content: IO[bytes], report: Report) -> RegisterFile:
    header = first_row(content)
    if national.is_national_header(header):
        return _paired(national.read_as_published(content, header, report), report)
    with open_table(content, LINK_TABLE, MOSAICO, national.NATIONAL) as table:
        if table.layout is MOSAICO:
            return _paired(read_mosaico(table, report), report)
        if table.layout is national.NATIONAL:
            return _paired(national.read_as_saved(table, report), report)
        statements = read_link_table(table, report)
    return RegisterFile(Link.Source.TABLE, report, lambda: statements, len(statements))


def _paired(export: Export, report: Report) -> RegisterFile:
    hops, states = pair(export.emissions, report), export.states
    return RegisterFile(
        Link.Source.MOSAICO, report, lambda: statements_of(hops, states, report), len(hops)
    )
