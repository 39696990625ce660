from dataclasses import replace

import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from channels.models import RuleSet
from channels.register import exports
from channels.register.link_values import mirrored
from projects.assessment import ProjectStudy
from projects.models import Project
from stations.models import Station
from tests.builders import DIGITAL, antenna, carrier, equipped, hop, licensed, radio
from tests.files import LINK, table, upload

FIRST = {
    "Origem": "Sul",
    "Latitude A": "22°54′ S",
    "Longitude A": "47 00 00 O",
    "Destino": "Centro",
    "Latitude B": "-22,8",
    "Longitude B": "-47",
}


@pytest.fixture
def send(client, drafter):
    client.force_login(drafter)

    def send(content, **data):
        data = {
            "file": upload(content, "Rota Norte.csv"),
            "rule_set": RuleSet.objects.default().pk,
            "system": "digital",
            "service": "public-correspondence",
        } | data
        return client.post(reverse("projects:import_hops"), data)

    return send


def designs():
    return [link.design for link in Project.objects.get().design.links]


def test_a_route_gets_free_channels_with_each_site_in_one_half_of_the_band(send, operator):
    licensed(hop(carrier(10735)))
    dish, model = antenna(), radio()
    north = Station.objects.create(
        operator=operator, name="Nortão", lat=-22.7, lon=-47, ground_m=700
    )
    equipment = {"Antena": "a12", "Altura (m)": 40, "Rádio": "Fictícia R-34", "Potência": 15}
    second = {"Origem": "centro", "Destino": "NORTAO", "Altura B": 25, "Portadoras": 2}
    response = send(table(FIRST | equipment, second | equipment))

    project = Project.objects.get()
    assert (project.title, response.url) == (
        "Rota Norte",
        reverse("projects:filing_route", args=[project.pk]),
    )
    one, two = designs()
    assert two.a.position == one.b.position == (-22.8, -47)
    assert (two.b.name, two.b.station_id, two.b.ground_m) == ("Nortão", north.pk, 700)
    assert (two.a.height_m, two.b.height_m, two.b.antenna_id, two.b.gain_dbi) == (
        40,
        25,
        dish.pk,
        40.4,
    )
    assert [(e.radio_id, e.bandwidth_mhz) for e, _carrier in two.carriers()] == [(model.pk, 40)] * 2
    at_centre = [c.b_tx_mhz for _e, c in one.carriers()] + [c.a_tx_mhz for _e, c in two.carriers()]
    assert len({mhz > 11_200 for mhz in at_centre}) == 1
    assert all(link.assessment.verdict.free for link in ProjectStudy(project).assess_all())


def test_a_projects_export_keeps_its_frequencies(send):
    design = equipped(
        hop(carrier(10815), carrier(10895), equipment=replace(DIGITAL, duplex_mhz=530))
    )
    send(b"".join(exports.designs_response([("1", "Titular", design)], "xlsx", "rota")))
    assert designs() == [design]


def test_a_hop_with_nothing_free_and_an_unknown_model_are_pointed_out(send):
    licensed(hop(*map(carrier, range(10735, 11136, 40))))
    response = send(table(FIRST | {"Antena A": "Z-9"}))
    told = " ".join(map(str, get_messages(response.wsgi_request)))
    assert "No channel is free on these hops (table rows in brackets): Sul – Centro (2)." in told
    assert "“Z-9”" in told
    assert list(designs()[0].carriers()) == []


def test_every_faulty_hop_is_listed_and_no_draft_is_made(send):
    rows = [
        {"Origem": "Sul", "Destino": "Lugar Nenhum"},
        FIRST | {"Tx A": 10835},
        {"Origem": "Sul", "Destino": "Sul"},
    ]
    problems = send(table(*rows)).context["form"].problems
    assert [(p.row, p.column) for p in problems] == [
        (2, "Destino"),
        (3, "b_tx_mhz"),
        (4, "Latitude B"),
    ]
    assert not Project.objects.exists()


def test_sending_the_form_twice_makes_one_draft(send):
    assert send(table(FIRST)).url == send(table(FIRST)).url
    assert Project.objects.count() == 1


def told_by(response):
    return " ".join(map(str, get_messages(response.wsgi_request)))


def test_a_report_from_pathloss_is_read(send):
    dish, model = antenna(), radio()
    ends = {
        "Site name": ("Anu", "Mico"),
        "Latitude": ("22 15 00.00 S", "22 24 00.00 S"),
        "Longitude": ("045 30 00.00 W", "045 39 00.00 W"),
        "Elevation (m)": (1210, 880),
        "TR Antenna height (m)": (35, 50),
        "TR Antenna gain (dBi)": (40, 41),
        "TR Antenna model": (dish.model, dish.model),
        "#1 Design frequency": (10815, 11345),
        "Radio model": (model.model, model.model),
        "TX power (dBm)": (24, 23),
    }
    row = {f"{name} S{n}": pair[n - 1] for name, pair in ends.items() for n in (1, 2)}
    assert "ignored" not in told_by(send(table(row)))
    [design] = designs()
    [(equipment, pair)] = design.carriers()
    a, b = design.a, design.b
    assert (a.position, a.ground_m, a.height_m, a.gain_dbi) == ((-22.25, -45.5), 1210, 35, 40)
    assert (b.position, b.ground_m, b.height_m, b.antenna_id) == ((-22.4, -45.65), 880, 50, dish.pk)
    assert (equipment.radio_id, equipment.a_power_dbm, equipment.b_power_dbm) == (model.pk, 24, 23)
    assert (pair.a_tx_mhz, pair.b_tx_mhz) == (10815, 11345)


def hops_of_two_carriers(count):
    rows = []
    for number in range(count):
        link = LINK | {"reference": number + 1, "a_lon": -47 - number / 100}
        rows += [link, link | {"a_tx_mhz": 10875, "b_tx_mhz": 11405}]
    return table(*rows)


def test_the_limit_counts_hops_and_not_rows(send):
    assert "more than 100 hops" in send(hops_of_two_carriers(101)).text
    send(hops_of_two_carriers(60))
    assert [len(list(design.carriers())) for design in designs()] == [2] * 60


def test_what_was_converted_joined_or_left_out_is_told(send):
    first = LINK | {"Altura (ft)": 100, "": "nota"}
    back = mirrored(LINK) | {"reference": "L2"}
    other_band = LINK | {"reference": "L3", "a_tx_mhz": 7747.7, "b_tx_mhz": 8059.02}
    told = told_by(send(table(first, back, other_band, {"reference": "Total"})))
    [design] = designs()
    assert design.b.height_m == 30.48
    for remark in ("ft → m", "L2 · row 3 · → L1", "outside the band", "totals", "no heading"):
        assert remark in told
