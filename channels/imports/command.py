"""What the commands that import a file into the register share."""

import io
import sys
from contextlib import closing
from pathlib import Path
from typing import Any, ClassVar

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from accounts.mail import absolute_url
from channels.imports.console import ConsoleProgress
from channels.imports.jobs import ReadFile, Subject, import_at_once, read_as
from channels.imports.progress import ShowProgress, show_nothing
from channels.imports.report import Outcome, Report
from stations.tables.problems import Unreadable


class ImportCommand(BaseCommand):
    requires_system_checks = []
    subject: ClassVar[Subject]
    file_help: ClassVar[str]

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help=self.file_help)
        parser.add_argument("--dry-run", action="store_true", help="report, and write nothing")

    def handle(self, *, file: Path, dry_run: bool, verbosity: int, **options: Any) -> None:
        # Not `self.stderr`, which would colour the bar as an error and end each redraw's line.
        with closing(ConsoleProgress(options.get("stderr") or sys.stderr)) as progress:
            show = progress.show if verbosity else show_nothing
            try:
                read = self._read(file, show)
                job = import_at_once(
                    file=read,
                    name=file.name.encode(errors="replace").decode(),
                    dry_run=dry_run,
                    skip_duplicates=options.get("skip_duplicates", False),
                    show_progress=show,
                )
            except Unreadable as error:
                raise CommandError(f"{_('Nothing was imported.')}\n{error}") from error
        self._print(read.report)
        if dry_run:
            self.stdout.write(_("This was a dry run: nothing was written."))
        elif job.stands:
            address = absolute_url(job.get_absolute_url())
            self.stdout.write(_("The authority can undo it at %(address)s") % {"address": address})

    def _read(self, path: Path, show_progress: ShowProgress) -> ReadFile:
        try:
            with path.open("rb") as file:
                if file.seekable():
                    return read_as(self.subject, file, show_progress)
                return read_as(self.subject, io.BytesIO(file.read()), show_progress)
        except OSError as error:
            raise CommandError(f"{path}: {error.strerror}") from error

    def _print(self, report: Report) -> None:
        for section in report.sections():
            self.stdout.write(f"{section.outcome.label}: {section.count}")
            for item in section.items:
                self.stdout.write(f"  {item}")
        if report[Outcome.ROWS] and report[Outcome.ROWS] == report[Outcome.OUT_OF_BAND]:
            self.stdout.write(_("Nothing to import: no row is in the 10.7–11.7 GHz band."))
        if report.duplicates:
            warning = _(
                "Warning: the register already had %(count)d of these links under another "
                "reference. With --skip-duplicates they are left out."
            )
            self.stdout.write(warning % {"count": len(report.duplicates)})
