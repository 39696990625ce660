import csv
import io
import json
import zipfile

import pytest
from django.core import serializers
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st

from channels.imports import console
from channels.imports.files import read_file
from channels.imports.report import Outcome
from channels.models import Claim, Terminal
from stations.models import Link, LinkEnd, Station
from stations.tables.problems import Unreadable
from tests.channels.imports.national_rows import (
    CPF,
    NORTH,
    SOUTH,
    duplex,
    national,
    national_zip,
    receives,
    sends,
)
from tests.files import as_csv, as_xlsx, as_zip, current, grid, imported

pytestmark = pytest.mark.django_db

LINK = "ANATEL-SP-1-000"
OTHER_BAND = sends(SOUTH, 7498)


def carriers(reference=LINK):
    found = [carrier for _equipment, carrier in current(reference).carriers()]
    return sorted((c.a_tx_mhz, c.b_tx_mhz, c.polarisation, c.one_way_from) for c in found)


def as_zip64(*rows):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Estacoes_SMP.csv", "a;b")
        with archive.open("Estacoes_Mosaico_STEL.csv", "w", force_zip64=True) as member:
            member.write(national(*rows))
    return file.getvalue()


def with_cells(cells):
    return lambda *rows: national(*(cells | row | cells for row in rows))


SAVED = {
    "csv": national,
    "zip64": as_zip64,
    "in a folder": lambda *rows: national_zip(national(*rows), "dados/"),
    "renamed in a zip": lambda *rows: as_zip({"estacoes.csv": national(*rows)}),
    "all quoted": lambda *rows: national(*rows, quoting=csv.QUOTE_ALL),
    "columns reversed": lambda *rows: national(*(dict(reversed(r.items())) for r in rows)),
    "decimal points": lambda *rows: national(*rows).replace(b",", b"."),
    "separator and line break": with_cells({"Endereço": 'Rua A; "B"\n7498,000; fundos'}),
    "a second latitude": with_cells({"Latitude": "10S000000"}),
    "commas in utf-16": lambda *rows: as_csv(grid(*rows), "utf-16"),
    "workbook": lambda *rows: as_xlsx(grid(*rows)),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_four_rows_become_one_link(saved):
    report = imported(saved(OTHER_BAND, *duplex()))

    counted = (Outcome.ROWS, Outcome.OUT_OF_BAND, Outcome.PAIRED, Outcome.VALUE_DROPPED)
    assert [report[outcome] for outcome in counted] == [5, 1, 1, 0]
    columns = ("lat", "far_lat", "height_m", "tx_mhz", "rx_mhz", "power_dbm", "front_to_back_db")
    assert list(Terminal.objects.order_by("side").values_list(*columns)) == [
        (-22.9, -22.8, 30, 10835, 11365, 20, 60),
        (-22.8, -22.9, 60, 11365, 10835, 20, 60),
    ]
    end = current(LINK).b
    assert (end.antenna_homologation, end.radio_homologation) == ("000010100001", "000010100002")
    assert end.municipality_code == "3509502"


@pytest.mark.parametrize(
    ("written", "ratio_db"),
    [("20", 20), ("66,5", 66.5), ("90", 90), ("19,9", None), ("91", None), ("N/I", None)],
)
def test_a_front_to_back_ratio_counts_from_20_to_90_db(written, ratio_db):
    imported(national(SOUTH | {"Frente Costa da Antena (dBi)": written}))
    assert current(LINK).a.front_to_back_db == ratio_db


def test_a_value_declared_wrong_is_unknown_and_no_fault():
    report = imported(national(SOUTH | {"Ganho da Antena (dB)": "Usuário informou errado"}))
    assert (current(LINK).a.gain_dbi, report[Outcome.VALUE_DROPPED]) == (None, 0)


def test_only_active_stations_are_kept():
    statuses = [SOUTH | {"Status da Validade da Estação": word} for word in ("Vencido", "Nulo")]
    assert imported(national(*statuses))[Outcome.UNLICENSED] == 2
    assert not Link.objects.exists()


def test_several_carriers_of_one_antenna_are_matched_at_530_mhz_before_490():
    # 10835 and 11325 are 490 MHz apart too.
    rows = [*duplex(10835, 11365), *duplex(10795, 11325), *duplex(10995, 11485)]
    imported(national(*rows))
    assert carriers() == [
        (10795, 11325, "V", None),
        (10835, 11365, "V", None),
        (10995, 11485, "V", None),
    ]
    assert imported(national(*reversed(rows)))[Outcome.UNCHANGED] == Link.objects.count() == 1


def test_each_polarisation_keeps_its_own_rows():
    horizontal = [row | {"Polarização": "H"} for row in duplex()]
    imported(national(*horizontal[:1], *duplex(), *horizontal[1:]))
    assert carriers() == [(10835, 11365, "H", None), (10835, 11365, "V", None)]


def test_an_antenna_whose_gain_differs_by_direction_is_one_antenna():
    rows = duplex()
    rows[1] |= {"Ganho da Antena (dB)": "37,1"}
    assert imported(national(*rows))[Outcome.ADDED] == 1
    assert (current(LINK).a.gain_dbi, carriers()) == (37.1, [(10835, 11365, "V", None)])


@pytest.mark.parametrize(
    ("row", "transmits", "receives_too"),
    [
        (sends(SOUTH, 10835), True, False),
        (receives(SOUTH, 10835), False, True),
        (SOUTH | {"Direção de Comunicação": ""}, True, True),
        (SOUTH | {"Direção de Comunicação": "N/I"}, True, True),
    ],
)
def test_a_row_with_no_match_is_still_protected(row, transmits, receives_too):
    imported(national(row))
    terminals = Terminal.objects.values_list("tx_mhz", "rx_mhz", "transmits", "receives")
    assert list(terminals) == [(10835, 10835, transmits, receives_too)]
    assert not imported(national(row)).changes_register


def test_a_sender_and_the_receiver_that_faces_it_are_a_one_way_link():
    imported(national(receives(SOUTH, 10835), sends(NORTH, 10835)))
    assert carriers() == [(10835, 10835, "V", "b")]
    [(equipment, _carrier)] = current(LINK).carriers()
    assert (equipment.a_power_dbm, equipment.b_power_dbm) == (None, 20)


def test_two_senders_that_face_each_other_are_not_a_link():
    assert imported(national(sends(SOUTH, 10835), sends(NORTH, 10835)))[Outcome.PAIRED] == 0


def test_directionless_rows_that_face_each_other_are_a_link():
    imported(national(*(end | {"Direção de Comunicação": ""} for end in (SOUTH, NORTH))))
    assert carriers() == [(10835, 10835, "V", None)]
    assert Terminal.objects.count() == 2


def test_a_cpf_is_neither_stored_nor_reported():
    sole_trader = SOUTH | {"Nome Entidade": f"PESSOA FICTÍCIA {CPF}"}
    misplaced = NORTH | {"Latitude (graus)": "123.456.789-09"}
    shifted = national(SOUTH).splitlines()[1].replace(b"OPERADORA ", b"OPERADORA;")

    report = imported(national(sole_trader, misplaced) + shifted)

    assert Link.objects.get().holder == "PESSOA FICTÍCIA ***"
    assert [item.row for item in report.items[Outcome.UNUSABLE]] == [3, 4]
    stored = [row for model in (Link, Claim, Station, LinkEnd) for row in model.objects.all()]
    assert "456" not in repr(report)
    assert CPF not in serializers.serialize("json", stored)


FREQUENCIES = {
    "10700": True,
    "11700,000": True,
    "10835.5": True,
    "10.835,00": True,
    " 10 835 ": True,
    "1.0835e4": True,
    "10835 MHz": True,
    "10699,9": False,
    "11700,1": False,
    "110835": False,
    "": False,
}


@given(
    st.lists(st.tuples(st.sampled_from(list(FREQUENCIES)), st.text('a1;"\n\r ', max_size=5))),
    st.permutations([*SOUTH, "Nota"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_no_row_in_the_band_is_ever_dropped(cells, order, quoting):
    rows = [order]
    for station, (frequency, note) in enumerate(cells):
        row = SOUTH | {"Número da Estação": station, "Frequência (MHz)": frequency, "Nota": note}
        rows.append([row[heading] for heading in order])

    read = read_file(io.BytesIO(as_csv(rows, delimiter=";", quoting=quoting)))

    assert read.link_count == sum(FREQUENCIES[frequency] for frequency, _note in cells)
    assert read.report[Outcome.ROWS] == len(cells)


def test_short_wave_with_three_decimals_is_not_taken_for_the_band():
    short_wave = SOUTH | {"Frequência (MHz)": "10,835", "Designação Emissão": "3K00J3E"}
    assert imported(national(short_wave))[Outcome.OUT_OF_BAND] == 1


def in_row_three(old, new):
    lines = national(*[OTHER_BAND] * 4, *duplex()).splitlines(keepends=True)
    lines[2] = lines[2].replace(old, new)
    return b"".join(lines)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (in_row_three(b"Privado", bytes(7)), "Row 3: The file is damaged"),
        (national_zip(in_row_three(b"Privado", bytes(200_000))), "Row 3: The file is damaged"),
        (in_row_three(b"Limitado", b'"Limitado'), "Row 3: A quotation mark is opened"),
        (national(*duplex(), OTHER_BAND)[:-40], "Row 6: The file ends in the middle"),
        (national_zip(national(*duplex()))[:-30], "damaged or cut short"),
        (national(*duplex()).replace(b"Azimute", b"Rumo"), "“Azimute .graus.” of ANATEL"),
        (as_zip({f"{n}/Estacoes_Mosaico_STEL.csv": "" for n in "ab"}), "more than one"),
    ],
    ids=["zeros", "zipped zeros", "open quote", "cut", "cut zip", "no column", "two files"],
)
def test_a_damaged_file_is_refused(content, message):
    with pytest.raises(Unreadable, match=message):
        imported(content)


def test_a_zip_that_fails_its_checksum_is_refused():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_STORED) as archive:
        archive.writestr("Estacoes_Mosaico_STEL.csv", national(*duplex(), *[OTHER_BAND] * 1000))
    with pytest.raises(Unreadable, match=r"Row \d+: The ZIP is damaged"):
        imported(file.getvalue().replace(b"10835", b"10836", 1))


class Screen(io.StringIO):
    def isatty(self):
        return True


def progress_on(stream, tmp_path, monkeypatch):
    monkeypatch.setattr(console, "QUIET_S", 0)
    path = tmp_path / "estacoes_licenciadas.zip"
    path.write_bytes(national_zip(national(*duplex(), *[OTHER_BAND] * 5000)))
    report = io.StringIO()
    call_command("import_register", path, stdout=report, stderr=stream)
    assert "%" not in report.getvalue()
    return stream.getvalue()


def test_the_command_logs_its_progress_in_a_few_lines(tmp_path, monkeypatch):
    assert progress_on(io.StringIO(), tmp_path, monkeypatch).splitlines() == [
        *(f"Reading the file: {percent}%" for percent in (25, 50, 75, 100)),
        *(f"Writing the register: {percent}%" for percent in (75, 100)),
    ]


def test_the_command_draws_a_bar_for_each_stage_on_a_terminal(tmp_path, monkeypatch):
    reading, writing, _end = progress_on(Screen(), tmp_path, monkeypatch).split("\n")
    assert reading.rsplit("\r")[-1].startswith("Reading the file: 100%|")
    assert writing.rsplit("\r")[-1].startswith("Writing the register: 100%|")


def test_the_invented_national_file_holds_the_links_of_its_link_table(reference_dir):
    def terminals(source):
        columns = "lat lon far_lat far_lon tx_mhz rx_mhz height_m gain_dbi power_dbm bandwidth_mhz"
        found = Terminal.objects.filter(claim__link__source=source)
        rows = found.values_list(*columns.split(), "polarisation", "front_to_back_db")
        return sorted(rows, key=json.dumps)

    folder = reference_dir / "cases/national-file"
    content = (folder / "estacoes_licenciadas.zip").read_bytes()
    report = imported(content)
    assert (report[Outcome.ADDED], report[Outcome.PAIRED]) == (200, 200)
    again = imported(content)
    assert (again[Outcome.UNCHANGED], again.changes_register) == (200, False)
    imported((folder / "register.csv").read_bytes())
    assert terminals(Link.Source.MOSAICO) == terminals(Link.Source.TABLE)


def test_studies_of_the_invented_national_file_match_the_reference(reference_dir, settings):
    def by_carrier(study):
        names = ("go_mhz", "return_mhz", "polarisation", "go_from")
        return {tuple(each[name] for name in names): each for each in study["candidates"]}

    settings.VISADA_TERRAIN_DIR = reference_dir / "data/terrain"
    folder, output = reference_dir / "cases/national-file", io.StringIO()
    call_command("import_register", folder / "estacoes_licenciadas.zip", stdout=io.StringIO())

    call_command("study", folder / "requests.json", stdout=output)

    expectations = json.loads((folder / "expected.json").read_text())
    deviations_db = []
    for result, expectation in zip(json.loads(output.getvalue()), expectations, strict=True):
        found, expected = by_carrier(result), by_carrier(expectation)
        assert found.keys() == expected.keys()
        for carrier, candidate in expected.items():
            expected_db = candidate["worst_i_n_db"]
            if expected_db is not None and expected_db > -16:
                deviations_db.append(abs(found[carrier]["worst_i_n_db"] - expected_db))
            if expected_db is None or abs(expected_db + 6) > 0.5:
                assert found[carrier]["status"] == candidate["status"]
    assert max(deviations_db) <= 0.5
