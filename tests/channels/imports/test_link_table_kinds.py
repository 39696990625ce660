"""Link tables as other programs and registers write them."""

import json
from datetime import date

import pytest

from channels.design import Carrier
from channels.imports.report import Outcome
from channels.register.link_values import mirrored
from stations.models import Link, LinkVersion
from stations.tables.problems import Unreadable
from tests.files import LINK, as_csv, as_xlsx, current, exported, grid, imported, table

pytestmark = pytest.mark.django_db

PAIR = Carrier(a_tx_mhz=10835, b_tx_mhz=11365)
BACK = mirrored(LINK) | {"reference": "L2"}


def without(row, *keys):
    return {key: value for key, value in row.items() if key not in keys}


def carriers(reference="L1"):
    return [carrier for _equipment, carrier in current(reference).carriers()]


def equipment():
    return current().systems[0].equipment


def listed(report, outcome):
    return [str(item) for item in report.items.get(outcome, [])]


@pytest.mark.parametrize(
    ("heading", "cell", "dbm"),
    [("Potência A (W)", 2, 33.01), ("a_power_mw", "500", 26.99), ("Power A [dBW]", "-3", 27),
     ("PotenciaWatts A", "0,1", 20), ("Potência A", "1 W", 30), ("Potência A (W)", "20 dBm", 20)],
)  # fmt: skip
def test_power_is_read_in_the_unit_of_its_cell_or_heading(heading, cell, dbm):
    imported(table(LINK | {heading: cell}))
    assert equipment().a_power_dbm == dbm


def test_other_units_are_converted_and_mentioned():
    units = {"Ganho A (dBd)": "41,85", "Gain B (dB)": 40, "Altura A (ft)": 300, "BW (Hz)": 8e7}
    report = imported(table(LINK | units))
    assert (current().a.gain_dbi, current().b.gain_dbi, current().a.height_m) == (44, 40, 91.44)
    assert equipment().bandwidth_mhz == 80
    assert listed(report, Outcome.CONVERTED)[0] == "“Ganho A (dBd)” · dBd → dBi"
    assert report[Outcome.CONVERTED] == 4


def test_a_column_in_our_own_unit_comes_before_one_in_another():
    report = imported(table(LINK | {"Potência A (W)": 1, "Potência A (dBm)": 29.9}))
    assert equipment().a_power_dbm == 29.9
    assert listed(report, Outcome.IGNORED_COLUMN) == ["“Potência A (W)”"]


def test_a_header_may_have_groups_above_it_and_units_below():
    rows = [
        ["Enlace", "Titular", "Estação A", "", "", "", "Estação B", "", ""],
        ["", "", "Lat", "Lon", "Freq", "Altura", "Lat", "Lon", "Freq"],
        ["", "", "°", "°", "GHz", "(ft)", "°", "°", "MHz"],
        ["L1", "Titular", -22.9, -47, 10.835, 100, -22.8, -47, 11365],
    ]
    imported(as_csv(rows))
    assert (carriers(), current().a.height_m, current().b.lat) == ([PAIR], 30.48, -22.8)


@pytest.mark.parametrize(
    ("unit", "a", "b"),
    [("GHz", 10.835, 11.365), ("MHz", 10.835, "11,3650"), ("kHz", 10835000, "11.365.000"),
     ("MHz", 10835000, 11365000), ("GHz", 10835, 11365)],
)  # fmt: skip
def test_a_frequency_in_another_unit_is_never_taken_for_another_band(unit, a, b):
    row = without(LINK, "a_tx_mhz", "b_tx_mhz") | {f"Tx A ({unit})": a, f"Tx B ({unit})": b}
    imported(as_xlsx(grid(row)))
    assert carriers() == [PAIR]


def test_rows_of_other_bands_are_counted_whatever_else_they_hold():
    low = LINK | {"reference": "7", "a_tx_mhz": "7747,7", "b_tx_mhz": "", "a_lat": ""}
    high = LINK | {"a_tx_mhz": 73500, "b_tx_mhz": 83500, "bandwidth_mhz": 2000}
    report = imported(table(low, LINK, high))
    assert [report[each] for each in (Outcome.ROWS, Outcome.OUT_OF_BAND)] == [3, 2]
    assert carriers() == [PAIR]


@pytest.mark.parametrize("slip", [{"a_tx_mhz": 1083.5}, {"a_tx_mhz": 0, "b_tx_mhz": 0}])
def test_a_mistyped_frequency_is_not_taken_for_another_band(slip):
    with pytest.raises(Unreadable, match=r"Row 2, column a_tx_mhz: .* is not between"):
        imported(table(LINK | slip))


def test_nan_is_unknown_and_a_serial_number_is_a_date():
    unknown = dict.fromkeys(["a_name", "a_height_m", "polarisation", "radio", "fistel"], "nan")
    report = imported(table(LINK | unknown | {"licence_ends_on": 47848}))
    assert (current().a.name, current().a.height_m, carriers()) == ("", None, [PAIR])
    assert LinkVersion.objects.get().licence_ends_on == date(2030, 12, 31)
    assert not report.items


def test_an_antennas_particulars_are_read_and_exported():
    particulars = {
        "Classe da antena A": "Classe 3",
        "Antenna class B": "Class 2",
        "Relação frente-costa A (dB)": "65,5",
        "b_front_to_back_db": 0,
        "Município A": "Campinas",
        "Código IBGE A": 3509502,
        "Homologação da antena A": "00001-01-00001",
    }
    report = imported(table(LINK | particulars))
    a, b = current().a, current().b
    assert (a.antenna_class, a.front_to_back_db, a.municipality_code) == (3, 65.5, "3509502")
    assert (b.antenna_class, b.front_to_back_db) == (2, None)
    assert listed(report, Outcome.VALUE_DROPPED) == ["L1 · row 2 · b_front_to_back_db “0”"]
    assert b"3,65.5,Campinas,3509502,00001-01-00001" in exported()
    assert imported(exported())[Outcome.UNCHANGED] == 1


def test_a_value_that_the_two_ends_give_differently_is_unknown():
    report = imported(table(LINK | {"Polarização A": "H", "Polarização B": "V"}))
    assert (carriers(), report[Outcome.VALUE_DROPPED]) == ([PAIR], 1)


@pytest.mark.parametrize(
    ("row", "sender", "mhz"),
    [
        (LINK | {"b_tx_mhz": ""}, "a", 10835),
        (LINK | {"b_tx_mhz": "nan"}, "a", 10835),
        (without(LINK, "b_tx_mhz"), "a", 10835),
        (LINK | {"a_tx_mhz": ""}, "b", 11365),
    ],
)
def test_a_row_with_one_frequency_is_a_one_way_link_and_exports_as_one(row, sender, mhz):
    assert imported(table(row))[Outcome.ONE_WAY] == 1
    assert carriers() == [Carrier(a_tx_mhz=mhz, b_tx_mhz=mhz, one_way_from=sender)]
    [feature] = json.loads(exported("geojson"))["features"]
    assert feature["properties"]["carriers"] == [{f"{sender}_tx_mhz": mhz}]
    assert ("10835/— MHz" if sender == "a" else "—/11365 MHz") in exported("kml").decode()
    assert imported(exported())[Outcome.UNCHANGED] == 1


def test_a_one_way_link_may_be_listed_from_its_receiver_and_may_gain_its_return():
    one_way = LINK | {"b_tx_mhz": ""}
    imported(table(one_way | {"a_power_dbm": 20}))
    imported(table(mirrored(one_way)))
    assert ([each.one_way_from for each in carriers()], equipment().b_power_dbm) == (["b"], 20)
    imported(table(one_way))
    report = imported(table(LINK))
    assert (carriers(), equipment().a_power_dbm) == ([PAIR], 20)
    assert report.items[Outcome.UPDATED][0].detail == "+ 10835/11365 MHz; − 10835/— MHz"


def test_a_misnamed_frequency_column_does_not_make_links_one_way():
    with pytest.raises(Unreadable, match=r"b_tx_mhz .* is missing"):
        imported(table(without(LINK, "b_tx_mhz") | {"Freq. de volta": 11365}))


@pytest.mark.parametrize("reference", ["L1", "L2"])
@pytest.mark.parametrize("far_end", [{}, {"b_tx_mhz": ""}], ids=["both frequencies", "its own"])
def test_a_row_for_each_direction_is_one_link(reference, far_end):
    out = LINK | far_end | {"a_power_dbm": 20, "a_height_m": 30}
    back = BACK | far_end | {"reference": reference, "a_power_dbm": 23, "a_height_m": 60}
    content = table(out, back | {"a_lat": -22.80004})
    assert imported(content)[Outcome.OTHER_DIRECTION] == 1
    assert (Link.objects.get().reference, carriers()) == ("L1", [PAIR])
    assert (equipment().a_power_dbm, equipment().b_power_dbm) == (20, 23)
    assert (current().a.height_m, current().b.height_m, current().b.lat) == (30, 60, -22.8)
    assert imported(content)[Outcome.UNCHANGED] == 1


def test_one_way_rows_are_paired_by_their_duplex_spacing():
    rows = [LINK | {"reference": mhz, "a_tx_mhz": mhz, "b_tx_mhz": ""} for mhz in (10835, 10875)]
    rows += [BACK | {"reference": mhz, "a_tx_mhz": mhz, "b_tx_mhz": ""} for mhz in (11405, 11365)]
    assert imported(table(*rows))[Outcome.ADDED] == 2
    assert carriers("10835") == [PAIR]


def test_where_the_directions_disagree_the_greater_power_stands_and_is_mentioned():
    report = imported(table(LINK | {"a_power_dbm": 20}, BACK | {"b_power_dbm": 25}))
    assert equipment().a_power_dbm == 25
    assert listed(report, Outcome.OTHER_DIRECTION) == ["L2 · row 3 · → L1; a_power_dbm 25.0 ≠ 20.0"]


@pytest.mark.parametrize(
    "second",
    [LINK | {"reference": "L2"}, BACK | {"holder": "Outra"}, BACK | {"polarisation": "H"}],
    ids=["the same way round", "another holder", "the other polarisation"],
)
def test_any_other_repeat_is_kept_with_a_remark(second):
    report = imported(table(LINK | {"polarisation": "V"}, second))
    assert (report[Outcome.ADDED], listed(report, Outcome.REPEAT)) == (2, ["L2 · row 3 · = L1"])


def test_links_that_the_register_holds_keep_their_references():
    imported(table(BACK))
    imported(table(LINK, BACK))
    assert Link.objects.get().reference == "L2"
    imported(table(LINK))
    report = imported(exported())
    assert (report[Outcome.UNCHANGED], report[Outcome.REPEAT]) == (2, 1)


def test_the_readers_remarks_are_in_the_report():
    unsigned = LINK | {"a_lat": 22.9, "a_lon": 47, "b_lat": 22.8, "b_lon": 47, "": "nota"}
    report = imported(table(unsigned, {"reference": "Total", "holder": "1"}))
    for outcome in (Outcome.ADDED, Outcome.OUTSIDE_BRAZIL, Outcome.NO_HEADING, Outcome.TOTALS):
        assert report[outcome] == 1
