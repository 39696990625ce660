import io
import re
import zipfile

import pytest
import xlsxwriter

from stations.own import read_stations
from stations.tables import limits
from stations.tables.problems import Unreadable
from tests.files import as_csv, as_ods, as_zip

HEADER = ["name", "lat", "lon", "ground_m"]
EXPECTED = [
    {"name": "São João", "lat": -22.5, "lon": -47, "ground_m": 700},
    {"name": "Sul", "lat": -23, "lon": -48, "ground_m": 700},
]
HTML = """<!DOCTYPE html><html><head><meta charset="windows-1252"><style>td {}</style></head><body>
<table><tr><td>Menu<td><table border=1><tr><td colspan=4>Estações
<tr><th>Nome<th>Latitude<th>Longitude<th>Cota
<tr><td>São<br>Jo&atilde;o<td x:num="-22.5">-23<td>-47<td rowspan=2>700
<tr><td><b>Sul</b><td>23S000000<td>-48,0
</table></table></body></html>"""
EXCEL_XML = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>
<Row ss:Index="3"><Cell ss:MergeAcross="1"><Data>name</Data></Cell><Cell><Data>cota</Data></Cell>
<Cell><Data>lat</Data></Cell><Cell><Data>lon</Data></Cell></Row>
<Row><Cell><Data>São João</Data></Cell>
<Cell ss:Index="3" ss:MergeDown="1"><Data ss:Type="Number">700.000</Data></Cell>
<Cell><Data ss:Type="Number">-22.5</Data></Cell><Cell><Data>-47</Data></Cell></Row>
<Row><Cell><Data>Sul</Data></Cell>
<Cell ss:Index="4"><Data>-23</Data></Cell><Cell><Data>-48</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
MERGED_ODS = as_ods(
    [
        HEADER,
        [
            "<table:table-cell><office:annotation><text:p>nota</text:p></office:annotation>"
            "<text:p>São<text:s/><text:span>João</text:span></text:p></table:table-cell>".encode(),
            -22.5,
            -47,
            b'<table:table-cell table:number-rows-spanned="2" office:value="700"/>',
        ],
        ["Sul", -23, -48, b"<table:covered-table-cell/>"],
    ]
)


def read(content):
    rows, remarks = read_stations(io.BytesIO(content))
    return [row.values for row in rows], [str(remark) for remark in remarks]


@pytest.mark.parametrize(
    "content", [HTML.encode("cp1252"), EXCEL_XML.encode(), MERGED_ODS], ids=["html", "xml", "ods"]
)
def test_every_kind_of_sheet_is_read_with_its_merged_cells(content):
    assert read(content) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [(HTML[:-40], "cut short"), ("<html><p>Sign in</html>", "save it as XLSX"),
     (HTML.replace("Sul", "\0" * 9), "zero bytes"), (EXCEL_XML[:-40], "damaged")],
    ids=["short", "no table", "hole", "short xml"],
)  # fmt: skip
def test_a_web_table_that_is_not_whole_is_refused(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text.encode())


def workbook(write):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for row in range(1, 2001):
            sheet.write_row(row, 0, [f"n{row}", -22, -47])
        write(sheet)
    return file.getvalue()


def with_column_renamed(content, old, new):
    """xlsxwriter visits every cell up to the last column, so a far one is written near."""
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return as_zip(parts | {sheet: re.sub(rf'{old}(?=\d+")', new, parts[sheet])})


@pytest.mark.parametrize(
    ("column", "row", "remark"),
    [("XFD", 2, "XFD · row 2 · “x”"), ("AZ", 1048576, "AZ · row 1048576 · “x”")],
)
def test_a_far_stray_cell_takes_no_memory_and_is_mentioned(column, row, remark, monkeypatch):
    def write(sheet):
        sheet.write(f"Z{row}", "x")
        sheet.merge_range("D3:D4", 700)

    monkeypatch.setattr(limits, "WORKBOOK_MEMORY_BYTES", 300 * limits.MB)
    values, remarks = read(with_column_renamed(workbook(write), "Z", column))
    assert (len(values), remarks) == (2000, [remark])
    assert [each.get("ground_m") for each in values[:4]] == [None, 700, 700, None]


def test_a_formula_that_failed_is_mentioned():
    content = workbook(lambda sheet: sheet.write_formula("D2", "1/0", None, "#DIV/0!"))
    values, remarks = read(content)
    assert "ground_m" not in values[0]
    assert remarks == ["n1 · row 2 · ground_m “#DIV/0!”"]


@pytest.mark.parametrize("size", [2, 512, 200_000])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_run_of_zero_bytes_is_refused_by_its_row(size, encoding):
    text = "name,lat,lon\nA,-22,-47\nB" + "\0" * size + ",-23,-48\n"
    with pytest.raises(Unreadable, match="Row 3: The file is damaged"):
        read(as_zip({"a.csv": text.encode(encoding)}))


@pytest.mark.parametrize(
    ("name", "encoding", "called"),
    [
        ("Гора Высокая", "cp1251", "Windows-1251"),
        ("Москва", "koi8_r", "KOI8-R"),
        ("東京タワー", "cp932", "Shift JIS"),
        ("北京站", "gbk", "GBK"),
        ("台北車站", "big5", "Big5"),
        ("서울타워", "cp949", "EUC-KR"),
        ("Estação Paraíso", "cp850", "CP850"),
        ("Estação Paraíso", "mac_roman", "Mac Roman"),
        ("Białystok", "cp1250", "Windows-1250"),
    ],
)
def test_another_code_page_is_refused_by_name(name, encoding, called):
    with pytest.raises(Unreadable, match=called):
        read(as_csv([HEADER, [name, -22, -47, 1]], encoding))


@pytest.mark.parametrize("name", ["CONCEIÇÃO", "“Açú” – nº 1ª", "Müller Peña d´Água", "5 m³ ± ½"])
def test_western_text_is_not_taken_for_another_code_page(name):
    [values], _remarks = read(as_csv([HEADER, [name, "22º30´S", -47, 1]], "cp1252"))
    assert values["name"] == name
