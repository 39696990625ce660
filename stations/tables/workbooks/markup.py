"""The tables that web applications hand out as `.xls`: HTML pages, and Excel 2003's XML."""

import re

from lxml import etree

from stations.tables.workbooks.grid import Grid, Value

_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_excel_xml(content: bytes) -> dict[str, Grid]:
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False)
    grids = {}
    for number, sheet in enumerate(etree.fromstring(content, parser).iter("{*}Worksheet"), 1):
        if "Hidden" not in sheet.findtext("{*}WorksheetOptions/{*}Visible", ""):
            grids[_attribute(sheet, "Name") or str(number)] = _excel_grid(sheet)
    return grids


def _excel_grid(sheet: etree._Element) -> Grid:
    grid, row = Grid(), 0
    for line in sheet.iterfind("{*}Table/{*}Row"):
        row = int(_attribute(line, "Index") or row + 1) - 1
        column = 0
        for cell in line.iterfind("{*}Cell"):
            column = int(_attribute(cell, "Index") or column + 1) - 1
            height = 1 + int(_attribute(cell, "MergeDown") or 0)
            width = 1 + int(_attribute(cell, "MergeAcross") or 0)
            grid.put(row, column, _excel_value(cell), height, width)
            column += width
        row += 1 + int(_attribute(line, "Span") or 0)
    return grid


def _attribute(element: etree._Element, name: str) -> str:
    return element.get(f"{_EXCEL}{name}") or element.get(name, "")


def _excel_value(cell: etree._Element) -> Value:
    data = cell.find("{*}Data")
    if data is None:
        return ""
    text = "".join(data.itertext())
    return _number_or(text, text) if _attribute(data, "Type") == "Number" else text


def read_html(content: bytes) -> dict[str, Grid]:
    """Each table as a sheet, named by its number."""
    page = etree.fromstring(content, etree.HTMLParser(encoding="utf-8", huge_tree=True))
    if page is None:
        return {}
    etree.strip_elements(page, "script", "style", etree.Comment, with_tail=False)
    for element in page.iter("br", "p", "div"):
        element.tail = f" {element.tail or ''}"
    return {str(number): _html_grid(table) for number, table in enumerate(page.iter("table"), 1)}


def _html_grid(table: etree._Element) -> Grid:
    grid = Grid()
    free_from_row: dict[int, int] = {}  # by column, below a cell that spans several rows
    lines = [line for line in table.iter("tr") if next(line.iterancestors("table")) is table]
    for row, line in enumerate(lines):
        column = 0
        for cell in line.iterchildren("td", "th"):
            while free_from_row.get(column, 0) > row:
                column += 1
            height, width = _span(cell, "rowspan"), _span(cell, "colspan")
            grid.put(row, column, _html_value(cell), height, width)
            if height > 1:
                free_from_row.update(dict.fromkeys(range(column, column + width), row + height))
            column += width
    return grid


def _span(cell: etree._Element, name: str) -> int:
    digits = re.match(r"\s*([1-9]\d{0,3})", cell.get(name, ""), re.ASCII)
    return int(digits[1]) if digits else 1


def _html_value(cell: etree._Element) -> Value:
    """Excel and LibreOffice keep a number's every digit in an attribute, and show it rounded."""
    text = " ".join("".join(cell.itertext()).split())
    return _number_or(cell.get("x:num") or cell.get("sdval") or "", text)


def _number_or(digits: str, text: str) -> Value:
    try:
        return float(digits)
    except ValueError:
        return text
