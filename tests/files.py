"""Files as programs save them, made in memory."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile

from channels.imports.files import import_file, read_file
from channels.register import design_of, exports
from stations.models import LinkVersion

LINK = {
    "reference": "L1",
    "holder": "Titular Fictícia",
    "a_lat": -22.9,
    "a_lon": -47.0,
    "a_tx_mhz": 10835,
    "b_lat": -22.8,
    "b_lon": -47.0,
    "b_tx_mhz": 11365,
}


def grid(*rows):
    """Dictionaries as a header and rows."""
    header = list(dict.fromkeys(key for row in rows for key in row))
    return [header, *([row.get(key, "") for key in header] for row in rows)]


def as_csv(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(*sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for y, row in enumerate(rows):
                sheet.write_row(y, 0, row)
    return file.getvalue()


def as_ods(rows):
    def cell(value):
        if isinstance(value, bytes):  # a cell's own XML
            return value.decode()
        if isinstance(value, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    # LibreOffice pads each sheet to its full size.
    padding = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Planilha1">{body}{padding}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": content,
        }
    )


def as_zip(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def table(*rows):
    return as_csv(grid(*rows))


def upload(content, name="tabela.csv"):
    return SimpleUploadedFile(name, content)


def imported(content, **options):
    return import_file(file=read_file(io.BytesIO(content)), name="file.csv", **options)


def exported(format="csv"):
    versions = LinkVersion.objects.current().order_by("link__reference")
    return b"".join(exports.chunks(exports.registered(versions), format))


def current(reference="L1"):
    return design_of(LinkVersion.objects.current().get(link__reference=reference))
