from dataclasses import replace

import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from accounts.jobs.running import run_job
from accounts.models import Job
from channels.models import RuleSet
from channels.register import exports
from channels.register.link_values import mirrored
from projects.assessment import ProjectStudy, long_routes
from projects.models import Project
from stations.models import Station
from stations.modes import Mode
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


def mode(bandwidth_mhz, capacity_mbps, threshold_dbm, max_power_dbm=30):
    return Mode(
        bandwidth_mhz=bandwidth_mhz,
        modulation=f"M{capacity_mbps}",
        capacity_mbps=capacity_mbps,
        threshold_dbm=threshold_dbm,
        max_power_dbm=max_power_dbm,
    )


@pytest.mark.parametrize(
    ("stated", "capacity_mbps", "least_dbm", "most_dbm"),
    [
        ({"Potência": 20}, 200, 20, 20),
        ({}, 250, 0, 15),
        ({"Potência": 20, "Capacidade": 300}, 300, 20, 20),
    ],
)
def test_a_radio_gets_its_fastest_workable_mode_at_the_stated_width(
    send, stated, capacity_mbps, least_dbm, most_dbm
):
    """Over 11 km, 20 dBm arrives at −33.6 dBm: 41 dB of margin for M200, and none for M300.

    M250 stops at 15 dBm, which leaves it 35 dB. That is enough, where the power is left open.
    """
    model = radio()
    model.modes = [
        mode(40, 100, -85),
        mode(40, 200, -75),
        mode(40, 250, -74, max_power_dbm=15),
        mode(40, 300, -33),
        mode(80, 600, -70),
    ]
    model.save()
    equipment = {"Ganho": 40.4, "Altura (m)": 40, "Rádio": "R-34", "Largura de faixa": 40}

    send(table(FIRST | equipment | stated))

    found = designs()[0].systems[0].equipment
    assert found.capacity_mbps == capacity_mbps
    assert least_dbm <= found.a_power_dbm <= most_dbm


def test_a_long_tables_channels_are_proposed_by_a_worker(send, client, monkeypatch):
    monkeypatch.setattr(long_routes, "MOST_HOPS_IN_A_REQUEST", 1)
    licensed(hop(*map(carrier, range(10735, 11136, 40))))
    far_away = {"Origem": "X", "Latitude A": "-15,9", "Destino": "Y", "Latitude B": "-15,8"}

    waiting = send(table(FIRST | {"Antena A": "Z-9"}, FIRST | far_away | {"Polarização": "V"}))
    assert not any(designs()[1].carriers())
    run_job(Job.objects.get().pk)

    told = client.get(waiting.url, follow=True).text
    assert "(table rows in brackets): Sul – Centro (2)." in told
    assert "“Z-9”" in told
    # Norma 04/79 gives a digital system both polarisations, whichever the table asks for (3.2).
    assert [carrier.polarisation for _equipment, carrier in designs()[1].carriers()] == ["HV"]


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
