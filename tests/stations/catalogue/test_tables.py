from datetime import date

import pytest
from django.urls import reverse

from stations.models import Antenna, Radio
from tests.builders import antenna, radio
from tests.files import as_xlsx, table, upload

RADIO = {
    "Fabricante": "Fictícia",
    "Modelo": "R-1",
    "Sistema": "Analógico",
    "Largura de faixa": "20 MHz",
    "Potência mínima (dBm)": "−5",
    "Potência máxima (dBm)": "27,5",
    "Limiar": "-75",
    "Canais de voz": "1.800",
}


@pytest.fixture
def send(client, reviewer):
    client.force_login(reviewer)

    def send(model, content):
        url = reverse(f"admin:stations_{model}_import")
        return client.post(url, {"file": upload(content)}, follow=True).text

    return send


def test_a_table_adds_models_and_updates_those_listed_keeping_what_it_lacks(send):
    antenna(model="A-12", diameter_m=1.2)
    rows = [
        ["Fabricante", "Modelo", "Ganho (dBi)", "Homologação", "Validade"],
        ["FICTICIA", "a-12", "40,6", "", ""],
        ["Fictícia", "A-18", 43.8, 30791200324, "31/12/2030"],
    ]
    assert "Added: 1. Updated: 1. Unchanged: 0." in send("antenna", as_xlsx(rows))
    columns = ("model", "gain_dbi", "diameter_m", "homologation", "homologated_until")
    assert list(Antenna.objects.values_list(*columns)) == [
        ("A-12", 40.6, 1.2, "000010100001", None),
        ("A-18", 43.8, None, "030791200324", date(2030, 12, 31)),
    ]


def test_one_bad_row_stops_them_all(send):
    inverted = RADIO | {"Modelo": "R-2", "Potência mínima (dBm)": 30}
    page = send("radio", table(RADIO, inverted, RADIO | {"Limiar": -70}))
    assert "The least power is above the greatest." in page
    assert "Row 2 gives other values" in page
    assert not Radio.objects.exists()
    send("radio", table(RADIO))
    assert Radio.objects.values_list("system", "max_power_dbm", "voice_channels").get() == (
        "analog",
        27.5,
        1800,
    )


@pytest.mark.parametrize("model", ["antenna", "radio"])
def test_the_filtered_catalogue_is_exported_and_imports_unchanged(send, client, model):
    for name in ("=X", "Y"):
        antenna(model=name, directional=False)
        radio(model=name)
    content = b"".join(
        client.get(reverse(f"admin:stations_{model}_export", args=["csv"]), {"q": "X"})
    )
    assert "Added: 0. Updated: 0. Unchanged: 1." in send(model, content)


def test_an_antennas_class_and_ratio_are_read_and_other_units_converted(send):
    dish = {"Fabricante": "Fictícia", "Ganho (dBd)": "38,25", "Diâmetro (ft)": 4}
    rows = [
        dish | {"Modelo": "A", "Classe": "Classe 3", "F/B (dB)": 67},
        dish | {"Modelo": "B", "Classe": "ETSI class 4", "F/B (dB)": 0},
    ]
    page = send("antenna", table(*rows))
    columns = ("gain_dbi", "diameter_m", "antenna_class", "front_to_back_db")
    assert list(Antenna.objects.values_list(*columns)) == [
        (40.4, 1.2192, 3, 67),
        (40.4, 1.2192, 4, None),
    ]
    assert "dBd → dBi" in page
    assert "taken as unknown (1): B · row 3" in page
