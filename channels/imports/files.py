"""Imports a link table or an ANATEL export. An import records facts, and studies nothing."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import IO

from django.db import transaction

from accounts.models import User
from channels.imports.applying import Importer
from channels.imports.mosaico.emissions import MOSAICO, read_emissions
from channels.imports.mosaico.identity import statements_of
from channels.imports.mosaico.pairing import pair
from channels.imports.report import Report
from channels.imports.statements import Statement
from channels.imports.table import read_link_table
from channels.register.link_table import LINK_TABLE
from channels.register.lock import lock_band
from stations.models import Link
from stations.tables.header import open_table


@dataclass(frozen=True)
class RegisterFile:
    """A file that has been read to its end without an error."""

    source: Link.Source
    report: Report
    # Which links an export's rows are depends on the register, so it is asked under the lock.
    statements: Callable[[], Iterable[Statement]]


def read_file(file: IO[bytes]) -> RegisterFile:
    """Raises `Unreadable` with every problem. It holds no lock: a large file takes minutes."""
    report = Report()
    with open_table(file, LINK_TABLE, MOSAICO) as table:
        if table.layout is LINK_TABLE:
            statements = read_link_table(table, report)
            return RegisterFile(Link.Source.TABLE, report, lambda: statements)
        emissions, states = read_emissions(table, report)
    hops = pair(emissions, report)
    return RegisterFile(Link.Source.MOSAICO, report, lambda: statements_of(hops, states, report))


@transaction.atomic
def import_file(
    *, file: RegisterFile, name: str, actor: User | None = None, dry_run: bool = False
) -> Report:
    if not dry_run:
        lock_band()
    importer = Importer(
        source=file.source, document=name[-255:], actor=actor, dry_run=dry_run, report=file.report
    )
    importer.apply(file.statements())
    return file.report
