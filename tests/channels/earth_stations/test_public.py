import json
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from channels.models import EarthStation, VisitorPolicy
from channels.register import map_features
from tests.builders import licensed
from tests.earth_stations import STATION, earth_station, import_stations, protected
from tests.files import table

pytestmark = pytest.mark.django_db

SAO_PAULO = STATION | {"lat": -23.55, "lon": -46.63, "satellite_lon_deg": -70, "high_mhz": 11200}


def test_the_page_says_where_the_dish_points_and_what_is_assumed(client):
    import_stations(table(SAO_PAULO | {"reference": "ET 1/<b>"}))
    page = client.get(EarthStation.url_of("ET 1/<b>"), follow=True).text
    for text in ("ET 1/&lt;b&gt;", "70° W", "312.8°", "52°", "10700–11200 MHz"):
        assert text in page
    for value in ("42 dBi", "5 m", "150 K"):
        assert f'{value} <span class="assumed">' in page
    assert client.get(EarthStation.url_of("\0")).status_code == 404


@pytest.mark.parametrize(("stated_deg", "shown"), [(0, "0°"), (25, "25°"), (None, "5°")])
def test_the_page_of_a_dish_that_tracks_gives_its_least_elevation(client, stated_deg, shown):
    page = client.get(protected(earth_station(min_elevation_deg=stated_deg)).get_absolute_url())
    assert f"<dd>{shown}</dd>" in page.text
    assert ("so this is assumed" in page.text) == (stated_deg is None)


@pytest.mark.parametrize(
    ("query", "is_found"),
    [
        ({}, True),
        ({"q": "satelites"}, True),
        ({"q": "Guarulhos"}, True),
        ({"q": "Manaus"}, False),
        ({"frequency_mhz": 10750}, True),
        ({"frequency_mhz": 11300}, False),
        ({"system": "analog"}, False),
        ({"on": "2020-01-01"}, False),
    ],
)
def test_the_register_s_filters_apply_to_its_lists_and_its_map(client, query, is_found):
    import_stations(table(SAO_PAULO))
    for name in ("channels:register", "channels:earth_stations"):
        assert (">ET1</a>" in client.get(reverse(name), query).text) == is_found
    in_view = client.get(reverse("channels:register_map"), query | {"bbox": "-48,-24,-46,-22"})
    symbols = [each["properties"]["symbol"] for each in in_view.json()["features"]]
    assert symbols == ["earth-station"] * is_found


def test_many_stations_are_counted_on_the_map(client, monkeypatch):
    monkeypatch.setattr(map_features, "MOST_EARTH_STATIONS_DRAWN", 1)
    licensed()
    import_stations(table(STATION, STATION | {"reference": "ET2"}))
    address = reverse("channels:earth_stations_map")
    assert client.get(address).json()["bbox"] == [-47, -22.45, -47, -22.45]
    [cluster] = client.get(address, {"bbox": "-48,-24,-46,-22"}).json()["features"]
    assert cluster["properties"]["label"] == "2 earth stations"


def test_the_register_s_maps_hold_them_and_its_link_table_does_not(client):
    def exported(format):
        return client.get(reverse("channels:register_export", args=[format])).getvalue().decode()

    licensed()
    import_stations(table(SAO_PAULO))
    _link, station = json.loads(exported("geojson"))["features"]
    assert station["geometry"] == {"type": "Point", "coordinates": [-46.63, -23.55]}
    assert station["properties"]["kind"] == "earth-station"
    assert "<coordinates>-46.63,-23.55,0</coordinates>" in exported("kml")
    assert "ET1" not in exported("csv")


def test_downloads_share_the_register_s_limit(client):
    policy = VisitorPolicy.current()
    policy.exports_by_address = 1
    policy.save()
    with time_machine.travel(timezone.now(), tick=False):
        assert client.get(reverse("channels:register_export", args=["csv"])).status_code == 200
        refused = client.get(reverse("channels:earth_stations_export", args=["csv"]))
    assert refused.status_code == 429


def test_the_api_gives_the_list_one_station_and_its_versions(client):
    last_week = timezone.now() - timedelta(days=7)
    with time_machine.travel(last_week):
        station = protected(earth_station())
    import_stations(table(SAO_PAULO))

    [listed] = client.get("/api/v1/earth-stations").json()["items"]
    assert (listed["version"], listed["azimuth_deg"], listed["elevation_deg"]) == (2, 312.76, 51.96)
    assert client.get(f"/api/v1/earth-stations/{station.pk}").json() == listed
    first, second = client.get(f"/api/v1/earth-stations/{station.pk}/versions").json()
    assert (first["design"]["min_elevation_deg"], second) == (10, listed)
    then = client.get("/api/v1/earth-stations", {"on": timezone.localdate(last_week)})
    assert then.json()["items"] == [first]
    assert client.get("/api/v1/earth-stations/0").status_code == 404
