import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from channels.register.link_table import LINK_TABLE
from projects.filing.spreadsheet.table import HOP_TABLE
from stations.catalogue.tables import LAYOUTS
from stations.own import STATION_TABLE, read_stations
from stations.tables import limits
from stations.tables.problems import Unreadable
from stations.tables.reading import read_table
from stations.tables.writing import csv_chunks, xlsx_chunks
from tests.files import LINK, as_csv, as_ods, as_xlsx, as_zip, grid, table

HEADER = ["name", "lat", "lon", "ground_m"]
CLEAN = [HEADER, ["Morro São João", -21.5, -43.25, 1250.5], ["17", -22.0, -44.0, ""]]
EXPECTED = [
    {"name": "Morro São João", "lat": -21.5, "lon": -43.25, "ground_m": 1250.5},
    {"name": "17", "lat": -22.0, "lon": -44.0},
]
TYPED = [
    ["Estações da rota, rev. 2"],
    [],
    ["", "LONGITUDE", " Nome da Estação ", "Latitude (°)", "Altitude do solo (m)", "Obs."],
    ["", "43º15′00″ O", " Morro São João ", "21S300000", "1.250,5 m", "torre\nnova"],
    ["", "", "", "", "", ""],
    ["", "−44,0", "17", "22 00 00 S"],
]


def read(content, layout=STATION_TABLE):
    reading = read_table(io.BytesIO(content), layout)
    reading.check()
    return [row.values for row in reading.rows]


def problems(content, layout=STATION_TABLE):
    with pytest.raises(Unreadable) as refusal:
        read(content, layout)
    return refusal.value.problems


SAVED = {
    **{
        encoding: as_csv(CLEAN, encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    **{f"separator {s!r}": as_csv(CLEAN, delimiter=s) for s in ";\t|"},
    "sep line": b"sep=:\r\n" + as_csv(CLEAN, delimiter=":"),
    "marked sep line": "\ufeffsep=;\n".encode() + as_csv(CLEAN, delimiter=";"),
    "old Mac lines": as_csv(CLEAN, lineterminator="\r"),
    "all quoted": as_csv(CLEAN, quoting=1),
    "stray byte": as_csv(CLEAN).replace("Sã".encode(), "Sã".encode("cp1252")),
    "no-break spaces": as_csv(CLEAN).replace(b" ", "\xa0".encode()),
    "units row": as_csv([HEADER, ["", "°", "graus", "(m)"], *CLEAN[1:]]),
    "many empty rows": as_csv([*CLEAN[:2], *[["", ""]] * 10_001, CLEAN[2]]),
    "header repeated": as_csv([*CLEAN[:2], HEADER, CLEAN[2]]),
    "zipped": as_zip({"a/b.CSV": as_csv(CLEAN), "__MACOSX/a/._b.CSV": "", "leia.txt": ""}),
    "typed": as_csv(TYPED, delimiter=";"),
    "typed with commas": as_csv(TYPED),
    "typed in a workbook": as_xlsx(TYPED),
    "second sheet": as_xlsx([["Capa"]], [*CLEAN[:2], [17, -22, -44]]),
    "ods": as_ods(CLEAN),
}


@pytest.mark.parametrize("way", SAVED)
def test_an_ordinary_file_reads_like_a_clean_one(way):
    assert read(SAVED[way]) == EXPECTED


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize("layout", [LINK_TABLE, HOP_TABLE, STATION_TABLE, *LAYOUTS.values()])
def test_no_heading_of_one_column_is_taken_for_another(layout, language):
    with translation.override(language):
        for column in layout.columns:
            assert layout.column_headed(column.heading) is column
            assert layout.column_headed(column.key.upper()) is column


@pytest.mark.parametrize(
    ("other_cells", "ground_m"),
    [
        ({"b_ground_m": "850,5"}, 1200),
        ({"b_ground_m": "850.5"}, 1.2),
        ({"a_tx_mhz": "10.835", "a_lat": "-22.9"}, 1200),
        ({"a_lat": "-22,9"}, 1200),
        ({"a_lat": "-22.9"}, 1.2),
    ],
)
def test_the_rest_of_the_file_settles_a_doubtful_number(other_cells, ground_m):
    row = LINK | {"a_lat": -23, "a_lon": -47, "b_lat": -22, "b_lon": -47, "a_ground_m": "1.200"}
    assert read(table(row | other_cells), LINK_TABLE)[0]["a_ground_m"] == ground_m


@pytest.mark.parametrize("others", [[], ["1,5", "1.5"]])
def test_without_consistent_evidence_a_doubtful_number_is_refused(others):
    rows = [["A", -22, -44, ground] for ground in ["1.200", *others]]
    [problem] = problems(as_csv([HEADER, *rows]))
    assert (problem.row, problem.column) == (2, "ground_m")
    assert "two ways" in problem.message


def test_every_problem_is_listed_by_row_and_the_files_own_heading():
    found = problems(
        "Título\n\nNome;Latitude;Longitude;Cota\n"
        "A;x;-44;99999\nB;-43,2;-22,9;\nC;-22;;\nD;-22;-44;5;7\nE\0;-22;-44\n".encode()
    )
    assert [(p.row, p.column) for p in found] == [
        (4, "Latitude"),
        (4, "Cota"),
        (5, "Latitude"),
        (6, "Longitude"),
        (7, ""),
        (8, "Nome"),
    ]
    assert "swapped" in found[2].message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "No header row"),
        (b"%PDF-1.7\n\xff\x00", "No header row"),
        (b"name,lat\nA,1\n", "column lon"),
        (b"lat,Latitude,lon\n1,1,1\n", "mean the same"),
        (b"lat,lon\n", "no rows"),
        (b'lat,lon,notes\n1,1,"open\n2,2,\n', "not closed"),
        (b'lat,lon,notes\n1,1,"open\n2,2,\n3,3,"\n', "not closed"),
        (b"x" * 200_000, "line of more than"),
        (b"lat,lon\n" + b"1,1\n" * 10_001, "more than 10000 rows"),
        (as_xlsx([["lat", "lon"], *[[0, 0]] * 10_300]), "more than 10000 rows"),
        (as_csv(CLEAN, "utf-16")[:-1], "text is damaged"),
        (as_xlsx(CLEAN)[:-50], "damaged"),
        (as_xlsx(CLEAN, CLEAN), "Several sheets"),
        (as_zip({"a.csv": "", "b.csv": ""}), "exactly one"),
        (as_zip({"content.xml": "<"}), "cannot be opened"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_is_refused_with_its_cause(content, cause):
    assert cause in problems(content)[0].message


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("UNPACKED_WORKBOOK_BYTES", as_xlsx(CLEAN)),
        ("UNPACKED_WORKBOOK_BYTES", as_ods(CLEAN)),
        ("UNPACKED_TEXT_BYTES", as_zip({"a.csv": as_csv(CLEAN)})),
        ("UNPACKED_KML_BYTES", as_zip({"doc.kml": "<kml>" + " " * 100 + "</kml>"})),
    ],
    ids=["xlsx", "ods", "zip", "kmz"],
)
def test_a_file_that_unpacks_past_its_limit_is_refused(limit, content, monkeypatch):
    monkeypatch.setattr(limits, limit, 50)
    with pytest.raises(Unreadable, match="Unpacked"):
        read_stations(io.BytesIO(content))


def workbook(write):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for y, row in enumerate(CLEAN):
            sheet.write_row(y, 0, row)
        write(sheet)
    return file.getvalue()


def test_a_stray_cell_in_the_far_corner_is_refused_and_ends_no_process():
    [problem] = problems(workbook(lambda sheet: sheet.write("XFD1048576", 1)))
    assert "far too large" in problem.message


def test_a_cell_merged_downwards_speaks_for_each_row():
    rows = read(workbook(lambda sheet: sheet.merge_range("D2:D3", 700)))
    assert [row["ground_m"] for row in rows] == [700, 700]


def test_a_workbooks_dates_and_numeric_codes_are_read():
    row = LINK | {"licence_ends_on": date(2041, 12, 8), "fistel": 2000000004}
    [values] = read(as_xlsx(grid(row)), LINK_TABLE)
    assert (values["licence_ends_on"], values["fistel"]) == (date(2041, 12, 8), "02000000004")


names = st.builds(
    lambda start, rest: (start + rest).strip(),
    st.sampled_from(["", "=", "+", "-", "@", "'", "'=", "#", '"', "NA", "sep=", '="1"']),
    st.text("aã1 ,;|\t\n\"'=−<&", max_size=8),
).filter(bool)
stations = st.lists(
    st.tuples(names, st.floats(-28, 90), st.floats(-180, 180), st.floats(-500, 9000)),
    min_size=1,
    max_size=4,
)


@given(stations, st.sampled_from(".,"))
def test_a_csv_table_comes_back_as_it_was(rows, decimal_mark):
    content = b"".join(csv_chunks(HEADER, rows, decimal_mark=decimal_mark))
    assert [tuple(values.values()) for values in read(content)] == rows


@settings(max_examples=10)
@given(stations)
def test_a_workbook_comes_back_as_it_was(rows):
    found = read(b"".join(xlsx_chunks(HEADER, rows)))
    assert [tuple(values.values()) for values in found] == [pytest.approx(row) for row in rows]


def test_formulas_are_written_as_text_and_negative_numbers_as_numbers():
    rows = [("=1+1", -21.5), ("-x", None)]
    assert b"".join(csv_chunks(["a", "b"], rows)) == b"a,b\r\n'=1+1,-21.5\r\n'-x,\r\n"
    book = zipfile.ZipFile(io.BytesIO(b"".join(xlsx_chunks(["a", "b"], rows))))
    sheet = book.read("xl/worksheets/sheet1.xml").decode()
    assert "<t>=1+1</t>" in sheet
    assert "<v>-21.5</v>" in sheet
    assert "<f>" not in sheet


KML = b"<kml><Placemark><Point><coordinates>-44,-22</coordinates></Point></Placemark></kml>"


@st.composite
def damaged(draw, *samples):
    sample = draw(st.sampled_from(samples))
    start = draw(st.integers(0, len(sample)))
    patch = draw(st.binary(max_size=4))
    return sample[:start] + patch + sample[start + draw(st.sampled_from([0, len(patch), 999])) :]


def assert_result_or_refusal(content):
    try:
        rows, _ignored = read_stations(io.BytesIO(content))
    except Unreadable as refusal:
        rows, explained = [], str(refusal)
    else:
        explained = ""
    assert rows or explained
    assert all(abs(row.values["lat"]) <= 90 for row in rows)


@settings(max_examples=400)
@given(
    st.binary()
    | damaged(SAVED["typed"], SAVED["utf-16"], SAVED["zipped"], KML, as_zip({"doc.kml": KML}))
)
def test_any_bytes_give_a_result_or_a_refusal(content):
    assert_result_or_refusal(content)


@settings(max_examples=10)
@given(damaged(SAVED["second sheet"], SAVED["ods"]))
def test_a_damaged_workbook_gives_a_result_or_a_refusal(content):
    assert_result_or_refusal(content)
