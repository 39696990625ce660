"""Reads a workbook on standard input and prints its visible sheets as JSON.

It runs as a process of its own, with its memory capped: a small file can unpack to a huge sheet,
and calamine aborts when it cannot allocate one, which would end a web process.
"""

import contextlib
import io
import json
import resource
import sys
from zipfile import ZipFile

from stations.tables.workbooks.excel import read_excel
from stations.tables.workbooks.grid import Format, Grid, TooLarge
from stations.tables.workbooks.markup import read_excel_xml, read_html
from stations.tables.workbooks.open_document import read_open_document


def grids_in(content: bytes, format: Format, most_rows: int) -> dict[str, Grid]:
    match format:
        case Format.EXCEL:
            return read_excel(content)
        case Format.EXCEL_XML:
            return read_excel_xml(content)
        case Format.HTML:
            return read_html(content)
        case Format.ODS:
            return read_open_document(ZipFile(io.BytesIO(content)).open("content.xml"), most_rows)
        case Format.FLAT_ODS:
            return read_open_document(io.BytesIO(content), most_rows)


def main(format: Format, most_bytes: int, most_rows: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    try:
        grids = grids_in(sys.stdin.buffer.read(), format, most_rows)
        sheets = {name: grid.as_json(most_rows) for name, grid in grids.items()}
    except TooLarge as error:
        sys.stdout.write(json.dumps({"too_large": str(error)}))
    else:
        sys.stdout.write(json.dumps({"sheets": sheets}))


if __name__ == "__main__":
    main(Format(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
