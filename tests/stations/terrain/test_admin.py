import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from stations.models import FetchedTile, TerrainSheet
from stations.terrain import current_terrain, squares
from stations.terrain.source import current_source
from tests.builders import licensed
from tests.radio.sheets import sheet_bytes
from tests.radio.tiles import write_tile

pytestmark = pytest.mark.django_db


@pytest.fixture
def admin(client, authority):
    """Opens one of the terrain's pages as the authority, with a POST if fields are given."""
    client.force_login(authority)

    def open_page(name, *arguments, **fields):
        url = reverse(f"admin:stations_terraintile_{name}", args=arguments)
        return client.post(url, fields, follow=True) if fields else client.get(url)

    return open_page


def test_an_uploaded_sheet_is_used_until_it_is_deleted(admin, django_capture_on_commit_callbacks):
    half = 1.5 / 3600
    data = sheet_bytes(-22.4 + half, -43.1 - half, (240, 240), 3, 640)
    page = admin("add", tiles=[SimpleUploadedFile("Serra <1>.TIF", data)])
    assert "Serra &lt;1&gt;.TIF" in page.text
    assert {square["name"]: square["status"] for square in page.context["squares"]} == {
        "S23W043": "partial",
        "S23W044": "partial",
    }
    assert current_terrain().elevation_m(-22.5, -42.95) == 640

    sheet = TerrainSheet.objects.get()
    with django_capture_on_commit_callbacks(execute=True):
        admin("delete_sheet", sheet.pk, post="yes")
    assert current_terrain().elevation_m(-22.5, -42.95) is None
    assert not default_storage.exists(sheet.file.name)


def test_a_sheet_cut_short_is_refused_at_once(admin):
    data = sheet_bytes(-22.4, -43.1, (240, 240), 3, 640)
    page = admin("add", tiles=[SimpleUploadedFile("serra.tif", data[: len(data) // 2])])
    assert "serra.tif: it is damaged, cut short or not a GeoTIFF." in page.text
    assert not TerrainSheet.objects.exists()


def test_the_button_asks_for_what_the_register_lacks_and_the_map_shows_it(admin, mirror, folder):
    licensed()
    write_tile(folder, "S23W047", 700)
    FetchedTile.objects.create(name="S26W045", state="sea")
    admin("fetch", what="register")
    FetchedTile.objects.filter(name="S23W046").update(state="failed", cause="too-slow")
    FetchedTile.objects.filter(name="S23W045").delete()

    shown = {square["name"]: square for square in admin("progress").context["squares"]}
    names = ["S23W047", "S26W045", "S23W048", "S23W046", "S23W045"]
    statuses = [shown[name]["status"] for name in names]
    assert statuses == ["held", "sea", "waiting", "failed", "missing"]
    assert shown["S23W046"]["cause"] == "The download took too long."
    assert not FetchedTile.objects.filter(name="S23W047").exists()

    admin("fetch", what="stop")
    assert admin("progress").headers["HX-Refresh"] == "true"


def test_the_button_says_when_no_source_is_on(admin):
    assert "No terrain source is on. Choose one" in admin("fetch", what="brazil").text
    assert not FetchedTile.objects.exists()


def test_a_mirror_needs_an_address_and_the_setting_overrides_it(admin, settings):
    assert "starts with http://" in admin("source", kind="mirror", address="espelho").text
    admin("source", kind="mirror", address="http://127.0.0.1:1/dem")
    assert current_source().value == "http://127.0.0.1:1/dem"

    settings.VISADA_TERRAIN_SOURCE = "http://127.0.0.1:2"
    assert "VISADA_TERRAIN_SOURCE decides the source" in admin("source", kind="off").text


def test_the_squares_round_a_place_are_those_within_its_reach():
    # From this centre, the sides are 51 and 55 km away and the corners 75 km.
    assert squares.around(-22.5, -43.5, 45) == {"S23W044"}
    assert squares.around(-22.5, -43.5, 60) == {
        "S22W044",
        "S23W043",
        "S23W044",
        "S23W045",
        "S24W044",
    }
    assert squares.around(-16.5, 179.9, 30) == {"S17E179", "S17W180"}


def test_brazil_has_its_extremes_its_islands_and_its_coastal_sea():
    assert {"N05W061", "S34W054", "S08W074", "S08W035", "S04W033", "S25W044"} <= squares.of_brazil()
    assert not {"S35W059", "S17W069", "S30W040"} & squares.of_brazil()
