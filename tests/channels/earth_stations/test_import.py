from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError
from django.urls import reverse

from channels.earth_stations.design import EarthStationDesign
from channels.imports.report import Outcome
from channels.models import (
    Claim,
    EarthStation,
    EarthStationEvent,
    EarthStationVersion,
    RegisterImport,
    RuleSet,
)
from channels.study import Context, judge
from stations.tables.problems import Unreadable
from tests.builders import carrier, hop
from tests.earth_stations import STATION, current_station, import_stations
from tests.files import LINK, as_csv, table, upload

pytestmark = pytest.mark.django_db

FULL = STATION | {
    "name": "Teleporto Fictício",
    "ground_m": 612.5,
    "height_m": 8,
    "gain_dbi": 53.7,
    "satellite_lon_deg": -70,
    "low_mhz": 10950,
    "high_mhz": 12200,
    "noise_k": 110,
}
FULL_DESIGN = EarthStationDesign(
    **{key: value for key, value in FULL.items() if key not in ("reference", "holder")}
)


@pytest.fixture
def run(tmp_path):
    def run(content, *options):
        path, output = tmp_path / "estacoes.csv", StringIO()
        path.write_bytes(content)
        call_command("import_earth_stations", path, *options, stdout=output)
        return output.getvalue()

    return run


def test_a_dry_run_writes_nothing_and_a_second_import_changes_nothing(run):
    assert "Earth stations added: 1" in run(table(FULL), "--dry-run")
    assert not EarthStation.objects.exists()

    assert "The authority can undo it" in run(table(FULL))
    again = run(table(FULL))

    assert "added: 0\nEarth stations updated: 0\nEarth stations unchanged: 1" in again
    assert "Links" not in again
    assert current_station() == FULL_DESIGN
    event = EarthStationEvent.objects.get()
    assert (event.kind, event.document, event.version.number) == ("imported", "estacoes.csv", 1)
    assert RegisterImport.objects.get().subject == "earth-stations"


def test_a_changed_row_makes_a_version_that_studies_then_use(run):
    run(table(FULL))

    output = run(table(STATION | {"height_m": 12, "noise_k": "NA", "min_elevation_deg": 20}))

    assert "ET1 · row 2 · height_m 8 → 12; satellite_lon_deg -70 → –; min_elev" in output
    first, second = EarthStationVersion.objects.order_by("number")
    assert first.valid_to == second.valid_from
    assert (second.gain_dbi, second.ground_m, second.noise_k) == (53.7, 612.5, None)
    terminal = Claim.objects.get().terminals.get()
    assert (terminal.height_m, terminal.azimuth_deg, terminal.elevation_deg) == (12, None, 20)


def test_a_moved_station_leaves_its_ground_behind():
    import_stations(table(FULL))
    import_stations(table(STATION | {"lat": -22.4501}))
    assert current_station().ground_m == 612.5
    import_stations(table(STATION | {"lat": -22.5}))
    assert current_station().ground_m is None


def test_history_cannot_be_rewritten():
    import_stations(table(STATION))
    with pytest.raises(DatabaseError):
        EarthStationEvent.objects.update(reason="Outro.")


def test_a_brazilian_spreadsheet_is_read():
    headings = (
        "Referência;Titular;Estação;Latitude;Longitude;Altitude (m);Altura da antena (m);Ganho;"
        "Posição orbital;Frequência inicial (GHz);Frequência final (GHz);Temperatura de ruído (K)"
    )
    cells = "ET1;Sat;Teleporto Fictício;22°27' S;47° O;612,5;8;53,7;70°O;10,95;12,2;110 K"
    import_stations(f"{headings}\n{cells}\n".encode("cp1252"))
    assert current_station() == FULL_DESIGN


@pytest.mark.parametrize("spelt", ["70 W", "70,0° Oeste", "W70", "−70", "290 E"])
def test_a_satellite_is_read_as_the_trade_writes_it(spelt):
    import_stations(table(STATION | {"satellite_lon_deg": spelt}))
    assert current_station().satellite_lon_deg == -70


def test_a_bare_elevation_is_taken_neither_for_the_ground_nor_for_the_dish():
    report = import_stations(table(STATION | {"Elevação": 52})).report
    assert report[Outcome.IGNORED_COLUMN] == 1
    assert (current_station().ground_m, current_station().min_elevation_deg) == (None, None)


@pytest.mark.parametrize(
    ("values", "complaint"),
    [
        ({"lat": 95}, "column lat"),
        ({"holder": ""}, "column holder: A value is needed"),
        ({"gain_dbi": 90}, "column gain_dbi: .* not between"),
        ({"noise_k": 0}, "column noise_k: .* not between"),
        ({"min_elevation_deg": 91}, "column min_elevation_deg: .* not between"),
        ({"low_mhz": 11200, "high_mhz": 11200}, "column high_mhz: .* from 11200 to 11200"),
        ({"low_mhz": 11800}, "column low_mhz: .* from 11800 to 11700"),
        ({"low_mhz": 3700, "high_mhz": 11200}, "column low_mhz: .* not between"),
        ({"satellite_lon_deg": 70}, "column satellite_lon_deg: .* 70° E is below the horizon"),
        ({"satellite_lon_deg": -70, "min_elevation_deg": 9}, "column min_elevation_deg: Give eit"),
        ({"reference": "ET1"}, "column reference: Row 2 already has"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_written(run, values, complaint):
    with pytest.raises(CommandError, match=f"Nothing was imported.\nRow 3, {complaint}"):
        run(table(STATION, STATION | {"reference": "ET2"} | values))
    assert not EarthStation.objects.exists()
    assert not RegisterImport.objects.exists()


def test_a_row_is_checked_with_the_values_that_it_keeps():
    import_stations(table(FULL))
    with pytest.raises(Unreadable, match="from 10950 to 10900 MHz"):
        import_stations(table(STATION | {"high_mhz": 10900}))


def test_a_link_table_is_refused():
    with pytest.raises(Unreadable, match="The column lat"):
        import_stations(table(LINK))


@pytest.mark.parametrize(
    ("low_mhz", "high_mhz", "a_tx_mhz", "free"),
    [
        (10_700, 12_750, 11_265, False),
        (11_700, 12_200, 11_685, False),  # The carrier's 40 MHz reach 5 MHz into the range.
        (11_700, 12_200, 11_265, True),
    ],
)
def test_a_range_beyond_the_band_is_protected(low_mhz, high_mhz, a_tx_mhz, free):
    import_stations(table(STATION | {"lat": -22.7, "low_mhz": low_mhz, "high_mhz": high_mhz}))
    design = hop(carrier(a_tx_mhz - 530, go_from="b"))
    assert judge(design, Context(rule_set=RuleSet.objects.default())).free == free


def test_a_dish_of_another_band_is_left_out_with_a_remark():
    report = import_stations(table(STATION | {"low_mhz": 3700, "high_mhz": 4200}, FULL)).report
    assert (report[Outcome.OUT_OF_BAND], report[Outcome.EARTH_STATION_ADDED]) == (1, 1)


@pytest.mark.parametrize(("format", "language"), [("csv", "pt-br"), ("csv", "en"), ("xlsx", "en")])
def test_the_export_imports_again_unchanged(client, format, language):
    import_stations(table(FULL, STATION | {"reference": "=ET2", "min_elevation_deg": 0}))
    address = reverse("channels:earth_stations_export", args=[format])
    exported = client.get(address, headers={"Accept-Language": language}).getvalue()

    assert import_stations(exported).report[Outcome.EARTH_STATION_UNCHANGED] == 2


def test_the_admin_previews_and_then_imports(client, authority, django_capture_on_commit_callbacks):
    def post(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            return client.post(url, data).url

    client.force_login(authority)
    upload_page = reverse("admin:channels_registerimport_earth_stations")
    blank = client.get(f"{upload_page}template.csv").getvalue()
    refused = post(upload_page, file=upload(table(STATION | {"satellite_lon_deg": 70})))
    assert "below the horizon" in client.get(refused).text

    cells = [FULL.get(key, "") for key in ("reference", "holder", "name", "lat", "lon")]
    job = post(upload_page, file=upload(blank + as_csv([cells])))
    assert "Earth stations added" in client.get(job).text
    assert not EarthStation.objects.exists()

    post(job, confirm="")
    event = EarthStationEvent.objects.get()
    assert (event.actor, event.document) == (authority, "tabela.csv")
