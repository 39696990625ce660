from channels.imports.command import ImportCommand
from channels.models import RegisterImport


class Command(ImportCommand):
    help = "Import a table of satellite earth stations. On any error, nothing is written."
    subject = RegisterImport.Subject.EARTH_STATIONS
    file_help = "CSV, TSV, XLSX, ODS, or a ZIP with one CSV"
