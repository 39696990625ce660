from dataclasses import astuple
from datetime import date

import pytest
from django.urls import reverse

from channels.models import CatalogueImport
from projects.catalogue import imports
from projects.tasks import sweep_catalogue
from stations.models import Antenna, Radio
from tests.builders import antenna, radio
from tests.files import as_csv, as_xlsx, table, upload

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


SHEET = [
    [
        "Fabricante",
        "Modelo",
        "Potência mínima",
        "Largura",
        "Modulação",
        "Capacidade",
        "Limiar",
        "Potência máxima",
    ],
    ["Fictícia", "M-1", 2, 56, "QPSK", 80, -82, 27],
    ["", "", "", "", "1024QAM", "440,5", "−56,5", 22],
    ["", "", "", 28, "QPSK", 40, -85, 28],
    ["", "M-2", 0, 40, "256 QAM", 260, -63, 24],
]


def modes_of(model):
    return [astuple(mode) for mode in Radio.objects.get(model=model).modes]


def with_cell(row, column, value):
    rows = [list(cells) for cells in SHEET]
    rows[row - 1][SHEET[0].index(column)] = value
    return as_csv(rows)


def test_a_pasted_data_sheet_gives_each_radio_its_modes(send):
    assert "Added: 2. Updated: 0." in send("radio", as_csv(SHEET))
    assert modes_of("M-1") == [
        (28, "QPSK", 40, -85, 28),
        (56, "QPSK", 80, -82, 27),
        (56, "1024QAM", 440.5, -56.5, 22),
    ]
    assert modes_of("M-2") == [(40, "256 QAM", 260, -63, 24)]
    columns = ("manufacturer", "system", "min_power_dbm", "max_power_dbm", "capacity_mbps")
    assert Radio.objects.values_list(*columns).first() == ("Fictícia", "digital", 2, 28, 440.5)


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (3, "Modulação", "qpsk", "Row 2 has the same bandwidth and modulation."),
        (3, "Capacidade", "", "A value is needed here."),
        (3, "Potência mínima", 5, "Row 2 gives other values for this model."),
        (4, "Potência máxima", 1, "The least power is above the greatest."),
        (5, "Largura", "", "A value is needed here."),  # not the last radio's
        (5, "Potência mínima", "", "A value is needed here."),
    ],
)
def test_a_faulty_mode_is_refused_at_its_row_and_column(
    client, reviewer, row, column, value, message
):
    client.force_login(reviewer)
    file = upload(with_cell(row, column, value))
    response = client.post(reverse("admin:stations_radio_import"), {"file": file})
    assert list(map(astuple, response.context["form"].problems)) == [(message, row, column)]
    assert not Radio.objects.exists()


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_exported_modes_come_back_the_same(send, client, format):
    send("radio", as_csv(SHEET))
    send("radio", table(RADIO))
    columns = [field.name for field in Radio._meta.fields if field.name != "id"]
    before = list(Radio.objects.values(*columns))
    content = client.get(reverse("admin:stations_radio_export", args=[format])).getvalue()
    assert "Added: 0. Updated: 0. Unchanged: 3." in send("radio", content)
    Radio.objects.all().delete()
    send("radio", content)
    assert list(Radio.objects.values(*columns)) == before


def test_a_tables_modes_replace_a_radios_and_a_plain_row_may_not_contradict_them(send):
    send("radio", as_csv(SHEET))
    assert "Updated: 1." in send("radio", as_csv(SHEET[:2]))
    assert modes_of("M-1") == [(56, "QPSK", 80, -82, 27)]
    plain = RADIO | {"Modelo": "M-1", "Sistema": "digital"}
    assert "Give a row for each" in send("radio", table(plain))


def test_a_lone_row_that_names_a_modulation_without_a_capacity_is_a_plain_radio(send):
    send("radio", table(RADIO | {"Modulação": "FM"}))
    assert modes_of("R-1") == []


def long_table(*more):
    rows = [["Fictícia", f"Parábola de teste {number}", 40] for number in range(1000)]
    return as_csv([["Fabricante", "Modelo", "Ganho"], *rows, *more])


def test_a_long_table_is_imported_by_a_worker_all_or_nothing(send, tmp_path):
    page = send("antenna", long_table(["Fictícia", "Ruim", 99]))
    assert "Nothing was imported." in page
    assert [problem.row for problem in CatalogueImport.objects.get().problems] == [1002]
    assert not Antenna.objects.exists()

    assert "Added: 1000." in send("antenna", long_table())
    assert Antenna.objects.count() == 1000
    assert list(tmp_path.glob("imports/*")) == []


def test_the_sweep_runs_an_import_that_the_broker_lost(
    send, client, reviewer, django_capture_on_commit_callbacks
):
    job = imports.upload(catalogue=Antenna, file=upload(long_table()), by=reviewer)
    assert "Waiting for a worker" in client.get(job.get_absolute_url()).text
    for _sweep in range(2):
        with django_capture_on_commit_callbacks(execute=True):
            sweep_catalogue()
    job.refresh_from_db()
    assert (job.attempts, job.outcome.added, Antenna.objects.count()) == (1, 1000, 1000)


def test_an_import_that_keeps_killing_its_worker_is_given_up(send, reviewer):
    job = imports.upload(catalogue=Antenna, file=upload(long_table()), by=reviewer)
    CatalogueImport.objects.update(attempts=imports.MOST_ATTEMPTS)
    imports.run_catalogue_import(job.pk)
    job.refresh_from_db()
    assert "interrupted 5 times" in job.problems[0].message
    assert not Antenna.objects.exists()
