from dataclasses import replace
from uuid import uuid4

import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from channels.models import RuleSet
from channels.register import exports
from projects.assessment import ProjectStudy
from projects.models import Project
from stations.models import Station
from tests.builders import DIGITAL, antenna, carrier, equipped, hop, licensed, radio
from tests.files import table, upload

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
    token = uuid4()
    assert send(table(FIRST), token=token).url == send(table(FIRST), token=token).url
    assert Project.objects.count() == 1
