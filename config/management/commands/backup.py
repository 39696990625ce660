from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from config.backup import back_up
from config.environment.language import cause_of
from config.environment.language import gettext as _


class Command(BaseCommand):
    help = "Write the database and the uploads to one file. Safe while Visada is serving."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            back_up(file)
        except OSError as error:
            message = _("Cannot write %(file)s: %(cause)s.")
            raise CommandError(message % {"file": file, "cause": cause_of(error)}) from None
        megabytes = f"{file.stat().st_size / 1e6:.1f}"
        self.stdout.write(_("Wrote %(file)s (%(size)s MB).") % {"file": file, "size": megabytes})
