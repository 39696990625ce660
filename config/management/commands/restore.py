import zlib
from argparse import ArgumentParser
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

from django.core.management import BaseCommand, CommandError

from config.backup import restore


class Command(BaseCommand):
    help = "Load a backup into an installation that holds no data."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            restore(file)
        except (BadZipFile, zlib.error, EOFError):
            raise CommandError(f"{file} is not a Visada backup, or it is damaged.") from None
        except OSError as error:
            raise CommandError(f"Cannot restore {file}: {error.strerror or error}.") from None
        self.stdout.write(f"Restored {file}.")
