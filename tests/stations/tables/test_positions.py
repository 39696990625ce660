import io

import pytest
from django.utils import translation

from channels.imports.report import Report
from stations.own import read_stations
from stations.tables.problems import Unreadable
from tests.files import as_csv, as_xlsx

# 22°54′36″ S, 47°03′18″ W
TATU = {"name": "Tatu", "lat": -22.91, "lon": -47.055}


def read(text):
    """The values and the remarks of a table written with semicolons."""
    rows, remarks = read_stations(io.BytesIO(text if isinstance(text, bytes) else text.encode()))
    return [row.values for row in rows], [(remark.topic.name, str(remark)) for remark in remarks]


@pytest.mark.parametrize(
    "text",
    [
        "name;lat_degrees;lat_minutes;lat_seconds;lat_direction;long_degrees;long_minutes;"
        "long_seconds;long_direction\nTatu;22;54;36;S;47;3;18;W",
        "Segundos da longitude;Lon min;Lon (graus);Lon L/O;Nome;Lat N/S;Lat seg;Lat min;Lat G\n"
        "18;3;47;O;Tatu;Sul;36;54;22",
        "Nombre;Latitud grados;Latitud minutos;Longitud grados;Longitud minutos\n"
        "Tatu;-22;54,6;-47;3,3",
        "Name;LatDeg;LatMin;LatSec;LonDeg;LonMin;LonSec\nTatu;-22;-54;-36;-47.0;-3.0;-18.0",
        "Nome;Lat (°);Lat (');Lat ('');Lon (°);Lon (');Lon ('')\nTatu;-22;54;36;-47;3;18",
        "Nome;Latitude;Min;Seg;Hem;Longitude;Min;Seg;Hem\nTatu;22;54;36;S;47;3;18;W",
        "Nome;Latitude;;;Longitude;;\n;G;M;S;G;M;S\nTatu;-22;54;36;-47;3;18",
        "Nome;Latitude;;;Longitude;;\nNome;°;';'';°;';''\nTatu;-22;54;36;-47;3;18",
        "Nome;Latitude;N/S;Longitude;E/W\nTatu;22,91;S;47,055;W",
        "Nome;Latitude (S);Longitude (W)\nTatu;22,91;47 03 18",
        "Nome;X;Y\nTatu;-47.055;-22.91",
    ],
)
def test_a_coordinate_in_named_pieces_is_read_whole(text):
    assert read(text) == ([TATU], [])


@pytest.mark.parametrize(
    "rows",
    [
        [["Latitude", "", "", "Longitude", "", ""], [-22, 54, 36, -47, 3, 18]],
        [["Latitude", "", "", "", "Longitude", "", "", ""], [22, 54, 36, "S", 47, 3, 18, "O"]],
        [["Latitude", "", "", "", "Longitude", "", "", ""], ["S", 22, 54, 36, "W", 47, 3, 18]],
        [["Latitude", "", "Longitude", ""], [22.91, "S", 47.055, "W"]],
        [["Latitude", "minuty", "Longitude", "minuty"], [-22, 54.6, -47, 3.3]],
    ],
)
@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_pieces_without_a_known_heading_are_joined_and_mentioned(rows, save):
    values, remarks = read(save(rows))
    assert values == [{"lat": -22.91, "lon": -47.055}]
    assert [topic for topic, _text in remarks] == ["JOINED", "JOINED"]


def test_under_one_degree_the_sign_may_stand_on_the_minutes():
    assert read("lat;;lon;\n0;-30;-51;6")[0] == [{"lat": -0.5, "lon": -51.1}]


def test_empty_seconds_are_zero_with_a_remark():
    assert read("lat;min;seg;lon;min;seg\n-22;54;;-47;3;1.8E+01") == (
        [{"lat": -22.9, "lon": -47.055}],
        [("PIECE_MISSING", "row 2 · lat “-22 54”")],
    )


def test_the_point_in_a_coordinates_seconds_settles_no_doubtful_number():
    with pytest.raises(Unreadable, match="two ways"):
        read("lat;lon;cota\n22 15 00.00 S;045 30 00.00 W;1.210")


def test_decimal_degrees_come_before_the_same_in_pieces():
    text = "name;lat_deg;lat_min;lon_deg;lon_min;latitude;longitude\nTatu;22;54;47;3;-22.91;-47.055"
    values, remarks = read(text)
    assert values == [TATU]
    assert [topic for topic, _text in remarks] == ["IGNORED_COLUMN"] * 4


@pytest.mark.parametrize("lon", ["-47", "-47.055"])
def test_another_column_without_a_heading_is_mentioned_and_not_joined(lon):
    assert read(f"lat;lon;\n-22;{lon};30") == (
        [{"lat": -22, "lon": float(lon)}],
        [("NO_HEADING", "C · row 2 · “30”")],
    )


@pytest.mark.parametrize(
    ("pieces", "cause"),
    [("-22;75;0", "more than 60"), ("-22;;36", "not a coordinate"), ("-22.5;54;36", "not a coor")],
)
def test_pieces_that_make_no_coordinate_are_refused(pieces, cause):
    with pytest.raises(Unreadable, match=f"Row 3, column lat: .*{cause}"):
        read(f"lat;;;lon;;\n-22;54;36;-47;3;18\n{pieces};-47;3;18")


@pytest.mark.parametrize(
    "content",
    [
        "Fuso;Latitude;Longitude\n23K;7.464.890;289.240",
        "UTM E;UTM N;Zona\n289240,0;7464890,0;23 S",
        "Northing (m);Easting (m);UTM zone\n7464890 m S;289240 m E;23",
        as_xlsx([["E", "N", "Fuso"], [289240, 7464890, 23]]),
    ],
    ids=["as degrees", "named", "with units", "workbook"],
)
def test_utm_is_converted_with_a_remark(content):
    [values], [(topic, _text)] = read(content)
    assert values == pytest.approx({"lat": -22.91074, "lon": -47.05491}, abs=1e-5)
    assert topic == "CONVERTED"


@pytest.mark.parametrize("zone", ["22N", "22"])
def test_utm_north_of_the_equator(zone):
    # On the central meridian, a degree from the equator is 110,574.4 m at a scale of 0.9996.
    [values], _remarks = read(f"zone;E;N\n{zone};500000;110530.2")
    assert values == pytest.approx({"lat": 1, "lon": -51}, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("UTM N;UTM E\n7.464.890;289.240", "looks like UTM"),
        ("Fuso;UTM N;UTM E\n;7464890;289240", "not a UTM zone"),
        ("Fuso;UTM E;UTM N\n23K;7464890;289240", "swapped"),
        ("Fuso;UTM N;UTM E\n22N;9990000;289240", "hemisphere"),
    ],
)
def test_doubtful_utm_is_refused_with_its_cause(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text)


def test_a_zone_beside_degrees_is_only_another_column():
    assert read("Nº;Nome;Zona;Latitude;Longitude\n1;Tatu;Rural;-22,910;-47,055") == (
        [TATU],
        [("IGNORED_COLUMN", "“Nº”"), ("IGNORED_COLUMN", "“Zona”")],
    )


def test_each_position_that_other_signs_would_bring_into_brazil_gets_a_remark():
    rows = ["Arábia;21.5;47.5", "Mar;3.7;-40", "Boa Vista;2.82;-60.67", "Dunedin;-45.9;170.5"]
    values, remarks = read("\n".join(["name;lat;lon", *rows]))
    assert len(values) == 4
    assert remarks == [
        ("OUTSIDE_BRAZIL", "Arábia · row 2 · 21.5, 47.5 → -21.5, -47.5?"),
        ("OUTSIDE_BRAZIL", "Mar · row 3 · 3.7, -40 → -3.7, -40?"),
    ]


def test_a_remark_on_signs_has_the_readers_decimal_mark():
    _rows, remarks = read_stations(io.BytesIO(b"name;lat;lon\nSt. Ana;21.5;47.5"))
    report = Report()
    report.note_remarks(remarks)
    with translation.override("pt-br"):
        shown = [str(remarks[0]), str(report.warnings[0].items[0])]
    assert shown == ["St. Ana · linha 2 · 21,5; 47,5 → -21,5; -47,5?"] * 2


@pytest.mark.parametrize(
    "last",
    ["Total;;;1500", "TOTAL GERAL:;-45;-95;", "Média;-22.5;-47.5;750", "Total: 2 estações;;;",
     ";-45;-95;1500", "Total;2;2;2"],
)  # fmt: skip
def test_a_row_of_totals_is_skipped_with_a_remark(last):
    values, remarks = read(f"name;lat;lon;cota\nA;-22;-47;700\nB;-23;-48;800\n{last}")
    assert [each["name"] for each in values] == ["A", "B"]
    assert [topic for topic, _text in remarks] == ["TOTALS"]


def test_the_totals_of_a_single_row_are_no_station():
    values, _remarks = read("name;lat;;lon;\nA;-22;30;-47;6\nTotal;-22;30;-47;6")
    assert values == [{"name": "A", "lat": -22.5, "lon": -47.1}]


@pytest.mark.parametrize("last", ["Total;-10;-50", "Total Energia;-45.9;170.5", ";-22.5;-47.5"])
def test_a_station_is_not_taken_for_totals(last):
    values, remarks = read(f"name;lat;lon\nA;-22;-47\nB;-23;-48\n{last}")
    assert (len(values), remarks) == (3, [])
