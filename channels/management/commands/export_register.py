import sys
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from channels.models import EarthStationVersion
from channels.register import exports
from stations.models import LinkVersion


class Command(BaseCommand):
    help = "Write the register to standard output. CSV and XLSX are the link table."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=exports.FORMATS, default="csv")
        parser.add_argument(
            "--earth-stations", action="store_true", help="only the earth stations, or their table"
        )

    def handle(self, *, format: str, **options: Any) -> None:
        if format == "xlsx" and self.stdout.isatty():
            raise CommandError(_("A workbook is not text. Redirect it: > register.xlsx"))
        versions = LinkVersion.objects.current().order_by("link__reference")
        stations = EarthStationVersion.objects.current().for_lists()
        if options["earth_stations"]:
            chunks = exports.earth_station_chunks(stations, format)
        else:
            chunks = exports.chunks(exports.registered(versions), format, earth_stations=stations)
        try:
            self.stdout.buffer.writelines(chunks)
            self.stdout.buffer.flush()
        except BrokenPipeError:  # as with `| head`
            sys.stdout = None
