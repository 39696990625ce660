import io
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from channels.imports.files import import_file, read_file
from channels.imports.report import Outcome
from stations.tables.problems import Unreadable


class Command(BaseCommand):
    help = "Import a link table or an ANATEL (Mosaico) export. On any error, nothing is written."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="CSV, TSV, XLSX, ODS, or a ZIP with one CSV")
        parser.add_argument("--dry-run", action="store_true", help="report, and write nothing")

    def handle(self, *, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            with file.open("rb") as opened:
                read = read_file(opened if opened.seekable() else io.BytesIO(opened.read()))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from error
        except Unreadable as error:
            raise CommandError(f"{_('Nothing was imported.')}\n{error}") from error
        name = file.name.encode(errors="replace").decode()
        report = import_file(file=read, name=name, dry_run=dry_run)
        for section in report.sections():
            self.stdout.write(f"{section.outcome.label}: {section.count}")
            for item in section.items:
                self.stdout.write(f"  {item}")
        if report[Outcome.ROWS] and report[Outcome.ROWS] == report[Outcome.OUT_OF_BAND]:
            self.stdout.write(_("Nothing to import: no row is in the 10.7–11.7 GHz band."))
        if dry_run:
            self.stdout.write(_("This was a dry run: nothing was written."))
