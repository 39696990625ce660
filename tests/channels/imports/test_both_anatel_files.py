"""The national file and the Mosaico exports describe the same links, and are imported in turn."""

from datetime import date

import pytest

from channels.imports.report import Outcome
from channels.models import Terminal
from stations.models import Link, LinkVersion
from tests.channels.imports import national_rows
from tests.channels.imports.national_rows import duplex, national, receives, sends
from tests.channels.imports.test_mosaico import FROM_SOUTH, NORTH, SOUTH, export, on_channel
from tests.files import current, imported

pytestmark = pytest.mark.django_db

ACROSS_THE_BORDER = {"SiglaUf": "MG", "NumFistel": "02000000005", "EnderecoEstacao": "Serra"}
NATIONAL_NORTH = national_rows.NORTH | {"UF": "MG", "Fistel do Serviço da Estação": "02000000005"}


def assert_settled(*files):
    """Once each file has been imported, none changes the register again."""
    for content in files:
        imported(content)
    for content in files * 2:
        assert not imported(content).changes_register


@pytest.mark.parametrize("national_first", [True, False])
def test_a_link_keeps_what_only_one_file_knows(national_first):
    files = [export(SOUTH | {"Municipio.NomeMunicipio": "Campinas"}, NORTH), national(*duplex())]
    assert_settled(*(reversed(files) if national_first else files))

    assert Link.objects.get().reference == FROM_SOUTH
    a = current(FROM_SOUTH).a
    assert (a.name, a.municipality, a.front_to_back_db) == ("Morro São João", "Campinas", 60)
    assert LinkVersion.objects.current().get().licence_ends_on == date(2041, 12, 8)


def test_rounding_and_spelling_make_no_new_version():
    finer = {
        "NomeEntidade": "Operadora Ficticia",
        "Longitude": "-47.0000044444",
        "PotenciaTransmissorWatts": "0.1004",
    }
    lone = SOUTH | finer | {"Azimute": "90,45"}
    national_lone = national_rows.SOUTH | {"Azimute (graus)": "90"}
    assert_settled(
        export(SOUTH | finer, NORTH | finer, lone),
        national(*duplex(), sends(national_lone, 10835), receives(national_lone, 11365)),
    )
    assert Terminal.objects.count() == 3


def test_a_real_change_in_either_file_is_written():
    imported(export(SOUTH, NORTH))
    moved = national_rows.NORTH | {"Latitude (graus)": "-22,8001", "Altura da Antena (m)": "65"}
    imported(national(*duplex(10875, 11405, north=moved)))
    link = current(FROM_SOUTH)
    assert (link.b.lat, link.b.height_m) == (-22.8001, 65)
    assert list(Terminal.objects.order_by("side").values_list("tx_mhz", flat=True)) == [
        10875,
        11405,
    ]


def test_a_new_municipality_does_not_keep_the_former_name():
    imported(export(SOUTH | {"CodMunicipio": "3556206", "Municipio.NomeMunicipio": "Valinhos"}))
    imported(national(*duplex()[:2]))
    a = current(FROM_SOUTH).a
    assert (a.municipality_code, a.municipality) == ("3509502", None)


def test_the_exports_of_two_states_become_one_link_that_keeps_both_addresses():
    wider = {"DesignacaoEmissao": "56M0D7W", "Polarizacao": "H"}
    states = [export(SOUTH), export(NORTH | ACROSS_THE_BORDER | wider)]
    north = NATIONAL_NORTH | {"Designação Emissão": "56M0D7W", "Polarização": "H"}
    whole = national(*duplex(north=north))
    for content in states:
        imported(content)

    assert imported(whole)[Outcome.MERGED] == 1

    terminals = Terminal.objects.order_by("lat").values_list("name", "bandwidth_mhz", "far_lat")
    assert list(terminals) == [("Morro São João", 56, -22.8), ("Serra", 56, -22.9)]
    assert not any(imported(content).changes_register for content in [*states, whole])


def test_an_antenna_paired_across_a_border_on_only_one_carrier_is_not_doubled():
    whole = national(*duplex(north=NATIONAL_NORTH), *duplex(10875, 11405)[:2])
    assert_settled(whole, export(SOUTH, on_channel(SOUTH, 40)))
    assert Terminal.objects.count() == 3


def test_carriers_that_an_export_made_two_links_of_are_not_doubled():
    second = [on_channel(SOUTH, 40) | {"GanhoAntena": ""}, on_channel(NORTH, 40)]
    assert_settled(export(SOUTH, NORTH, *second), national(*duplex(), *duplex(10875, 11405)))
    assert Terminal.objects.count() == 4


def test_a_pair_at_an_unusual_spacing_stays_a_pair():
    odd = export(SOUTH | {"FreqRxMHz": "11335"}, NORTH | {"FreqTxMHz": "11335"})
    assert_settled(odd, national(*duplex(10835, 11335)))
    assert Terminal.objects.filter(transmits=True, receives=True).count() == 2


def test_a_one_way_link_stays_one_way_in_an_export_that_cannot_say_so():
    one_way = national(sends(national_rows.SOUTH, 10835), receives(national_rows.NORTH, 10835))
    assert_settled(one_way, export(SOUTH | {"FreqRxMHz": ""}, NORTH | {"FreqTxMHz": ""}))
    assert set(Terminal.objects.values_list("side", "transmits")) == {("a", True), ("b", False)}
