from django.core.management import CommandParser

from channels.imports.command import ImportCommand
from channels.models import RegisterImport


class Command(ImportCommand):
    help = (
        "Import a link table, ANATEL's national file or a Mosaico export. "
        "On any error, nothing is written."
    )
    subject = RegisterImport.Subject.LINKS
    file_help = "CSV, TSV, XLSX, ODS, a ZIP with one CSV, or estacoes_licenciadas.zip"

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--skip-duplicates",
            action="store_true",
            help="leave out links that the register has under another reference",
        )
