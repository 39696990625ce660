import io
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from channels import register
from channels.models import RegisterEvent
from stations.models import Station
from stations.own import read_stations
from stations.tables import limits
from stations.tables.problems import Unreadable
from tests.builders import SOUTH, carrier, hop, licensed
from tests.files import as_zip, table, upload

PEAK = {"name": "Pico São João", "lat": -22.5, "lon": -44.0}


@pytest.fixture
def member(client, drafter):
    client.force_login(drafter)
    return client


def send(client, content, **data):
    return client.post(reverse("stations:import"), {"file": upload(content), **data}, follow=True)


def pin(coordinates, name="A"):
    return (
        f"<Placemark><name>{name}</name><gx:x/><LookAt><longitude>1</longitude></LookAt>"
        f"<Point><coordinates>{coordinates}</coordinates></Point></Placemark>"
    )


def pins(content):
    return [row.values for row in read_stations(io.BytesIO(content))[0]]


def test_a_station_is_added_edited_and_deleted(member, operator):
    typed = {"name": "Pico", "lat": "22°30′ S", "lon": "−44,0", "ground_m": "1.250,5"}
    member.post(reverse("stations:add"), typed)
    assert "already have" in member.post(reverse("stations:add"), typed).text
    station = operator.stations.get(lat=-22.5, lon=-44, ground_m=1250.5)
    member.post(reverse("stations:edit", args=[station.pk]), typed | {"ground_m": ""})
    assert operator.stations.get().ground_m is None
    member.post(reverse("stations:delete", args=[station.pk]))
    assert not Station.objects.exists()


def test_another_operators_stations_are_out_of_reach(member, rival):
    station = Station.objects.create(operator=rival, **PEAK)
    for name in ("stations:edit", "stations:delete"):
        assert member.post(reverse(name, args=[station.pk]), PEAK).status_code == 404
    assert "Pico" not in member.get(reverse("stations:mine"), {"operator": rival.pk}).text
    send(member, table(PEAK | {"name": "Outro"}), operator=rival.pk)
    assert rival.stations.count() == 1


def test_a_station_in_use_changes_only_through_a_project(member, operator, signatory):
    link = licensed(operator=operator)
    station = operator.stations.get(name=SOUTH.name)
    assert (
        "carries a licensed link"
        in member.post(reverse("stations:edit", args=[station.pk]), PEAK).text
    )
    assert member.post(reverse("stations:delete", args=[station.pk])).status_code == 409
    assert (
        "left as they are: Torre Sul"
        in send(member, table(PEAK | {"name": SOUTH.name}), move="on").text
    )
    assert operator.stations.get(name=SOUTH.name).lat == SOUTH.lat

    register.remove(link=link, kind=RegisterEvent.Kind.SURRENDERED, actor=signatory)
    member.post(reverse("stations:delete", args=[station.pk]))
    assert not operator.stations.filter(name=SOUTH.name).exists()


def test_a_draft_whose_station_was_deleted_can_still_be_licensed(operator):
    licensed(hop(carrier(), a=replace(SOUTH, station_id=999_999)), operator=operator)
    assert operator.stations.count() == 2


def test_a_known_name_moves_only_when_asked(member, operator):
    assert "Added: 1." in send(member, table(PEAK, PEAK)).text
    moved = table(PEAK | {"name": "PICO SAO JOAO", "lat": -22.6}, PEAK | {"name": "Novo"})
    assert "at another position" in send(member, moved).text
    assert operator.stations.get().lat == -22.5
    assert "Added: 1. Updated: 1." in send(member, moved, move="on").text


@pytest.mark.parametrize("format", ["csv", "xlsx", "kml"])
def test_the_filtered_list_is_exported_and_imports_unchanged(member, operator, format):
    Station.objects.create(operator=operator, **PEAK, ground_m=1.234)
    Station.objects.create(operator=operator, name="Outra", lat=0, lon=0)
    content = b"".join(member.get(reverse("stations:export", args=[format]), {"q": "sao"}))
    assert pins(content) == [PEAK | {"ground_m": 1.234}]
    assert "Added: 0. Updated: 0. Unchanged: 1." in send(member, content).text


def test_the_list_makes_as_many_queries_for_many_stations(
    member, operator, django_assert_num_queries
):
    licensed(operator=operator)
    with CaptureQueriesContext(connection) as few:
        member.get(reverse("stations:mine"))
    count = len(few)
    Station.objects.bulk_create(Station(operator=operator, **PEAK) for _ in range(60))
    with django_assert_num_queries(count):
        page = member.get(reverse("stations:mine"), {"page": 2}).context["page"]
    assert [station.link_count for station in page][-3:] == [0, 1, 1]


def test_an_upload_over_the_limit_is_refused(member):
    assert "over the limit of 20 MB" in send(member, b"x" * (limits.UPLOAD_BYTES + 1)).text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_pins_are_read_whatever_the_declaration_claims(encoding):
    body = pin("\n -44.0, -22.5,812\n", "<![CDATA[Pico São João]]>")
    content = f'\n<?xml version="1.0" encoding="UTF-8"?><kml><Folder>{body}</Folder></kml>'.encode(
        encoding
    )
    assert pins(content) == pins(as_zip({"doc.kml": content})) == [PEAK]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"<kml>{pin('-22.5,-44')}</kml>", "swapped"),
        (f"<kml>{pin('-44,1,-22,5')}</kml>", "longitude,latitude"),
        ("<kml><Placemark><LineString/></Placemark></kml>", "no pins"),
        ("<kml><Placemark>", "not valid KML"),
        ("<kml>" + "<Folder>" * 200, "nested more than 100"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
    ],
    ids=lambda text: text[:12],
)
def test_unusable_kml_is_refused_with_its_cause(text, cause):
    with pytest.raises(Unreadable, match=cause):
        pins(text.encode())


def test_files_saved_by_google_earth(reference_dir):
    kml, kmz = (
        pins((reference_dir / f"data/kml/google-earth.{e}").read_bytes()) for e in ("kml", "kmz")
    )
    assert [each["name"] for each in kml] == ["P1", "P2"]
    assert kml[0] == {"name": "P1", "lat": pytest.approx(-7.230131), "lon": -35.897411}
    assert kmz[0] == {
        "name": "PR2 (lots of boat traffic)",
        "lat": 21.43317773404073,
        "lon": -157.7943346066261,
    }


@pytest.mark.parametrize(
    ("declaration", "name", "encoding"),
    [
        ('version="1.0"\n encoding="ANSI"', "Açaí", "cp1252"),
        ("version='1.0' encoding='windows-1251'", "Москва", "cp1251"),
        ('version="1.0"\n encoding="Shift_JIS"', "東京", "shift_jis"),
    ],
)
def test_pins_are_read_in_a_declared_or_misnamed_encoding(declaration, name, encoding):
    text = f"<?xml {declaration}?><kml>{pin('-51.0712,.0345,20', name)}{pin('-51,-.0562')}</kml>"
    assert pins(text.encode(encoding)) == [
        {"name": name, "lat": 0.0345, "lon": -51.0712},
        {"name": "A", "lat": -0.0562, "lon": -51},
    ]


def test_a_small_kmz_of_countless_elements_is_refused():
    with pytest.raises(Unreadable, match="XML tags"):
        pins(as_zip({"doc.kml": "<kml>" + "<a/>" * limits.KML_TAGS + "</kml>"}))


def test_remarks_on_a_file_are_shown_as_text(member):
    page = send(member, b"name,lat,lon,\n<b>,21.5,47.5,x\n<b>,21.5,47.5,\nTotal,,,\n").text
    for told in ("with other signs (2): &lt;b&gt; · row 2", "no heading", "totals", "repeat"):
        assert told in page
    path = "<Placemark><name>Rota</name><LineString/></Placemark>"
    page = send(member, f"<kml>{pin('44,22')}{path}</kml>".encode()).text
    assert "with other signs" in page
    assert "only pins are stations (1): “Rota”" in page


def test_stations_without_names_are_known_again_by_their_places(member):
    rows = [{"lat": -22 - step / 1000, "lon": -47} for step in range(50)]
    assert "Added: 50." in send(member, table(*rows)).text
    rounded = [row | {"lat": row["lat"] + 2e-6, "lon": -47 - 2e-6} for row in rows]
    assert "Added: 0. Updated: 0. Unchanged: 50." in send(member, table(*rounded)).text


def test_a_moved_station_leaves_its_ground_behind(member, operator):
    station = Station.objects.create(operator=operator, **PEAK, ground_m=888)
    member.post(reverse("stations:edit", args=[station.pk]), PEAK | {"lat": -22.6, "ground_m": 888})
    assert operator.stations.get().ground_m is None

    operator.stations.update(ground_m=859)
    send(member, table(PEAK), move="on")
    assert operator.stations.values_list("lat", "ground_m").get() == (-22.5, None)
