from dataclasses import replace
from datetime import UTC, datetime

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from channels import register
from channels.design import End
from channels.models import RegisterEvent
from channels.register import map_features
from tests.builders import ANALOG, NORTH, SOUTH, carrier, hop, licensed

pytestmark = pytest.mark.django_db
CAMPINAS = "-47.5,-23.5,-46.5,-22.5"


def listed(client, **query):
    response = client.get(reverse("channels:register"), query)
    return [version.link.reference for version, _ in response.context["rows"]]


def drawn(client, **query):
    return client.get(reverse("channels:register_map"), query).json()


def noon(day):
    return time_machine.travel(datetime(2026, 3, day, 15, tzinfo=UTC))


@pytest.fixture
def two_links():
    licensed(hop(carrier(10735), a=replace(SOUTH, name="Morro São João")), reference="D")
    licensed(hop(carrier(10915, "V"), equipment=ANALOG), reference="A")


@pytest.mark.parametrize(
    ("query", "references"),
    [
        ({}, ["A", "D"]),
        ({"q": "sao joao"}, ["D"]),
        ({"q": "SÃO JOÃO"}, ["D"]),
        ({"q": "titular ficticia"}, ["A", "D"]),
        ({"q": ".*"}, []),
        ({"q": "(\\"}, []),
        ({"system": "analog"}, ["A"]),
        ({"polarisation": "HV"}, ["D"]),
        ({"frequency_mhz": "10.755,0"}, ["D"]),  # the edge of 40 MHz on 10735
        ({"frequency_mhz": "10756"}, []),
        ({"frequency_mhz": "11445"}, ["A"]),
    ],
)
def test_a_visitor_searches_and_filters(client, two_links, query, references):
    assert listed(client, **query) == references


@pytest.mark.parametrize("field", ["on", "frequency_mhz", "system"])
def test_a_bad_filter_is_named_and_finds_nothing(client, two_links, field):
    response = client.get(reverse("channels:register"), {field: "nonsense"})
    assert f'href="#id_{field}"' in response.text
    assert response.context["rows"] == []


def test_the_register_can_be_seen_as_it_stood(client, authority):
    with noon(10):
        link = licensed(reference="L")
    with noon(12):
        entry = register.Entry(link, hop(carrier(10815)))
        register.write(entries=[entry], kind=RegisterEvent.Kind.APPROVED, actor=None)
    with noon(14):
        register.remove(link=link, kind=RegisterEvent.Kind.REVOKED, actor=authority)

    assert listed(client, on="09/03/2026") == []
    assert listed(client, on="11/03/2026", frequency_mhz="10735") == ["L"]
    assert listed(client, on="12/03/2026", frequency_mhz="10735") == []
    assert listed(client, on="12/03/2026", frequency_mhz="10815") == ["L"]
    assert listed(client, on="14/03/2026") == listed(client) == []
    assert "10735" in client.get(link.get_absolute_url(), {"version": 1}).text
    assert "No longer in the register" in client.get(link.get_absolute_url()).text
    assert client.get(link.get_absolute_url(), {"version": 3}).status_code == 404


def test_a_link_page_keeps_names_as_text_and_shows_no_contacts(client, operator, signatory):
    lone = hop(carrier(), a=replace(SOUTH, name="<b>Torre</b>", azimuth_deg=10), b=End())
    page = client.get(licensed(lone, operator=operator).get_absolute_url()).text
    assert "&lt;b&gt;Torre" in page
    assert "<b>Torre" not in page
    assert "far end unknown" in page
    assert signatory.email not in page


def test_the_map_draws_what_is_in_view(client, two_links):
    assert drawn(client)["bbox"] == [SOUTH.lon, SOUTH.lat, NORTH.lon, NORTH.lat]
    features = drawn(client, bbox=CAMPINAS, system="analog")["features"]
    assert [f["geometry"]["type"] for f in features] == ["LineString", "Point", "Point"]
    assert drawn(client, bbox="-40,-10,-39,-9")["features"] == []


def test_a_crowded_map_counts_links_instead(client, two_links, monkeypatch):
    monkeypatch.setattr(map_features, "MOST_LINKS_DRAWN", 1)
    assert [f["properties"]["count"] for f in drawn(client, bbox=CAMPINAS)["features"]] == [2]


@pytest.mark.parametrize("bbox", ["", "1,2,3", "nan,0,1,1", "0,0,inf,1"])
def test_a_bad_view_is_refused(client, bbox):
    assert client.get(reverse("channels:register_map"), {"bbox": bbox}).status_code == 400


def test_the_download_holds_only_the_filtered_links(client, two_links):
    response = client.get(reverse("channels:register_export", args=["csv"]), {"system": "analog"})
    lines = response.getvalue().decode().splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["A"]


@pytest.mark.parametrize("name", ["channels:register", "channels:register_map"])
def test_queries_do_not_grow_with_the_register(client, two_links, name):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(reverse(name), {"bbox": CAMPINAS})
        return len(captured)

    few = queries()
    for _ in range(5):
        licensed()
    assert queries() == few


def test_a_search_finds_all_when_there_are_too_many_to_list(client, db, monkeypatch):
    monkeypatch.setattr("stations.models.links._MOST_LISTED", 2)
    references = [licensed().reference for _ in range(3)]
    assert listed(client, q="torre sul") == listed(client, q="titular") == references


@pytest.mark.parametrize(("town", "count"), [("campinas", 1), ("Valinhos SP", 1), ("Sorocaba", 0)])
def test_a_town_finds_the_links_near_it(client, db, town, count):
    licensed()  # 6 km from Campinas, 8 km from Valinhos and 80 km from Sorocaba
    response = client.get(reverse("channels:register"), {"q": town})
    assert len(response.context["rows"]) == count
    assert "within 25 km of" in response.text


def test_the_total_capacity_is_shown_wherever_the_link_is(client, db):
    link = licensed()  # 34 Mbit/s in each of two polarisations
    for address in (reverse("channels:register"), link.get_absolute_url()):
        assert "68 Mbit/s" in client.get(address).text
    assert client.get("/api/v1/links").json()["items"][0]["total_capacity_mbps"] == 68
    table = client.get(reverse("channels:register_export", args=["csv"])).getvalue().decode()
    assert [line.split(",")[-1] for line in table.splitlines()] == ["total_capacity_mbps", "68"]
