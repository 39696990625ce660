"""Each station's sheet for Mosaico, against hand calculations."""

from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import translation

from channels.catalogue import Catalogue
from channels.design import Carrier
from projects.summaries.mosaico import notation, sheets_today
from stations.choices import Side
from stations.spelling import LATITUDE, LONGITUDE
from tests import project_builders as build
from tests.builders import ANALOG, DIGITAL, NORTH, SOUTH, antenna, carrier, equipped, hop, licensed
from tests.channels.study.scenes import lone


def sheets_of(design):
    return sheets_today(design, Catalogue.used_by(design))


def columns(values):
    return {value.column: value.text for value in values if value.column}


@pytest.mark.parametrize(
    ("degrees", "axis", "text"),
    [
        (-23.595783, LATITUDE, "23°35'44.82\"S"),  # 0.595783 × 60 = 35.74698; 0.74698 × 60 = 44.82
        (2.79944, LATITUDE, "2°47'57.98\"N"),
        (-0.0345, LATITUDE, "0°02'04.20\"S"),
        (-46.9999999, LONGITUDE, "47°00'00.00\"W"),
    ],
)
def test_coordinates_are_in_degrees_minutes_and_seconds(degrees, axis, text):
    assert notation.sexagesimal(degrees, axis) == text


def test_power_is_in_watts():
    shown = [notation.watts(dbm) for dbm in (-20, 0, 27, 30, 33, None)]
    assert shown == ["0.00001", "0.001", "0.5012", "1", "1.995", ""]


@pytest.mark.parametrize(
    ("bandwidth_mhz", "equipment", "modulation", "text"),
    [
        (40, DIGITAL, "256QAM", "40M0D7W"),
        (27.5, DIGITAL, "QPSK", "27M5G7W"),
        (112, DIGITAL, "", "112MD7W"),
        (99.96, DIGITAL, "16APSK", "100MD7W"),
        (3.75, ANALOG, "", "3M75F8E"),
        (0.5, replace(ANALOG, television=True), "", "500KF3F"),
        (None, DIGITAL, "", ""),
    ],
)
def test_an_emission_is_designated(bandwidth_mhz, equipment, modulation, text):
    assert notation.designator(bandwidth_mhz, equipment, modulation) == text


def test_a_sheet_has_every_value_in_the_exports_notation_in_any_language(db):
    dish = antenna(model="F-65", front_to_back_db=65, homologation="030791200324")
    design = equipped(hop(carrier(), equipment=replace(DIGITAL, b_power_dbm=27)))
    design = replace(
        design,
        a=replace(design.a, ground_m=600),
        b=replace(design.b, ground_m=800, antenna_id=dish.pk),
    )
    with translation.override("pt-br"):
        south, north = sheets_of(design)

    # 200 m over 11.074 km is 1.0347°, and an earth of 4/3 × 6371 km takes 0.0373° from each end.
    assert (columns(south.values)["AnguloElevacao"], columns(south.values)["Azimute"]) == ("1", "0")
    assert columns(north.values + north.emissions[0]) == {
        "Latitude": "-22.8",
        "Longitude": "-47",
        "Municipio.NomeMunicipio": "Jaguariúna",
        "SiglaUf": "SP",
        "CodMunicipio": "3524709",
        "Azimute": "180",
        "AnguloElevacao": "-1.07",
        "GanhoAntena": "40.4",
        "FrenteCostaAntena": "65",
        "AnguloMeiaPotenciaAntena": "1.6",
        "AlturaAntena": "40",
        "CodEquipamentoAntena": "030791200324",
        "FreqTxMHz": "11265",
        "FreqRxMHz": "10735",
        "Polarizacao": "X",
        "DesignacaoEmissao": "40M0D7W",
        "PotenciaTransmissorWatts": "0.5012",
        "CodEquipamentoTransmissor": "000010100001",
    }
    assert "Campinas, SP é apenas a sede mais próxima" in south.caution


def test_what_is_unknown_stays_empty_and_what_is_on_record_stands(db):
    end = replace(SOUTH, municipality="Valinhos", municipality_code="3556206")
    one_way = Carrier(a_tx_mhz=10_955, b_tx_mhz=10_955, one_way_from=Side.B)
    (sheet,) = sheets_of(lone(end, 359.999, one_way))

    shown = columns(sheet.values + sheet.emissions[0])
    assert (shown["Municipio.NomeMunicipio"], shown["SiglaUf"], sheet.caution) == (
        "Valinhos",
        "SP",
        "",
    )
    assert (shown["Azimute"], shown["FreqRxMHz"]) == ("0", "10955")
    for unknown in ("AnguloElevacao", "FrenteCostaAntena", "FreqTxMHz", "PotenciaTransmissorWatts"):
        assert shown[unknown] == ""


def test_the_copied_table_has_a_row_for_each_carrier_and_no_formula(db):
    design = hop(carrier(10_815), carrier(), a=replace(SOUTH, municipality="=1+1\tx"), b=NORTH)
    header, *rows = [line.split("\t") for line in sheets_of(design)[0].as_table.split("\n")]
    assert [row[header.index("FreqTxMHz")] for row in rows] == ["10735", "10815"]
    assert rows[0][:3] == ["-22.9", "-47", "'=1+1 x"]


def test_a_draft_a_revision_and_a_licence_show_the_sheets(client, operator, signatory):
    client.force_login(signatory)
    link = licensed(hop(carrier(11_135)), operator=operator)
    addresses = [
        build.draft(operator).get_absolute_url(),
        build.submitted(operator).get_absolute_url(),
        reverse("projects:link", args=[link.pk]),
    ]
    for address in addresses:
        assert 'data-copy="22°54&#x27;00.00&quot;S"' in client.get(address).text
