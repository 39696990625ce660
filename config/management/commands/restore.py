from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from config.backup.archive import DamagedBackup, restore
from config.environment.language import cause_of
from config.environment.language import gettext as _


class Command(BaseCommand):
    help = "Load a backup into an installation that holds no data."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            restore(file)
        except DamagedBackup:
            message = _("%(file)s is not a Visada backup, or it is damaged.")
            raise CommandError(message % {"file": file}) from None
        except OSError as error:
            message = _("Cannot restore %(file)s: %(cause)s.")
            raise CommandError(message % {"file": file, "cause": cause_of(error)}) from None
        self.stdout.write(_("Restored %(file)s.") % {"file": file})
