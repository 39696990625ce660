import io
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from accounts.mail import absolute_url
from channels.imports.console import ConsoleProgress
from channels.imports.files import RegisterFile, import_file, read_file
from channels.imports.jobs import import_at_once
from channels.imports.progress import ShowProgress, show_nothing
from channels.imports.report import Outcome, Report
from stations.tables.problems import Unreadable


class Command(BaseCommand):
    help = (
        "Import a link table, ANATEL's national file or a Mosaico export. "
        "On any error, nothing is written."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file",
            type=Path,
            help="CSV, TSV, XLSX, ODS, a ZIP with one CSV, or estacoes_licenciadas.zip",
        )
        parser.add_argument("--dry-run", action="store_true", help="report, and write nothing")
        parser.add_argument(
            "--skip-duplicates",
            action="store_true",
            help="leave out links that the register has under another reference",
        )

    def handle(self, *, file: Path, dry_run: bool, verbosity: int, **options: Any) -> None:
        name = file.name.encode(errors="replace").decode()
        # Not `self.stderr`, which would colour the bar as an error and end each redraw's line.
        with closing(ConsoleProgress(options.get("stderr") or sys.stderr)) as progress:
            show = progress.show if verbosity else show_nothing
            read = _read(file, show)
            how = {"skip_duplicates": options["skip_duplicates"], "show_progress": show}
            if dry_run:
                import_file(file=read, name=name, dry_run=True, **how)
                job = None
            else:
                job = import_at_once(file=read, name=name, **how)
        self._print(read.report)
        if read.report.duplicates:
            warning = _(
                "Warning: the register already had %(count)d of these links under another "
                "reference. With --skip-duplicates they are left out."
            )
            self.stdout.write(warning % {"count": len(read.report.duplicates)})
        if job is None:
            self.stdout.write(_("This was a dry run: nothing was written."))
        elif job.stands:
            address = absolute_url(job.get_absolute_url())
            self.stdout.write(_("The authority can undo it at %(address)s") % {"address": address})

    def _print(self, report: Report) -> None:
        for section in report.sections():
            self.stdout.write(f"{section.outcome.label}: {section.count}")
            for item in section.items:
                self.stdout.write(f"  {item}")
        if report[Outcome.ROWS] and report[Outcome.ROWS] == report[Outcome.OUT_OF_BAND]:
            self.stdout.write(_("Nothing to import: no row is in the 10.7–11.7 GHz band."))


def _read(path: Path, show_progress: ShowProgress) -> RegisterFile:
    try:
        with path.open("rb") as file:
            if file.seekable():
                return read_file(file, show_progress)
            return read_file(io.BytesIO(file.read()), show_progress)
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from error
    except Unreadable as error:
        raise CommandError(f"{_('Nothing was imported.')}\n{error}") from error
