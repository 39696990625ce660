import re

import pytest
import time_machine
from django.urls import reverse

from channels.models import RuleSet
from projects.models import Project
from stations.models import Station
from tests.builders import carrier, hop, licensed
from tests.projects.filing.pages import Page

SITES = {"a_lat": "22 54 00 S", "a_lon": "-47", "b_lat": "-22,8", "b_lon": "-47"}


def answer_of(page):
    return page.response.context["answer"]


def follow(page, words):
    [address] = re.findall(f'href="([^"]+)">{words}', page.html)
    return Page.at(page.client, address.replace("&amp;", "&"))


def test_a_need_is_answered_with_sight_capacity_and_channel_in_that_order(ask, terrain):
    terrain()
    page = ask(capacity_mbps="1000", a_height_m="40", b_height_m="40")
    order = r"Clear line of sight.* 1005.7 Mbit/s at 99.99.* % .*10735/11265 MHz · HV .*Free"
    assert re.search(order, page.text)  # four radios of 176 × 40/28 Mbit/s
    assert "answer-in-sight" in page.html


def test_without_terrain_no_line_of_sight_is_claimed(ask):
    page = ask(capacity_mbps="1000")
    assert "Path not checked" in page.text
    assert "Clear line of sight" not in page.text
    assert "answer-in-sight" not in page.html


@pytest.mark.parametrize("capacity", ["1000", ""])
def test_an_obstructed_path_is_never_green_and_offers_heights(ask, terrain, capacity):
    terrain(ridge_m=60)
    page = ask(capacity_mbps=capacity, a_height_m="30", b_height_m="30")
    # 30 m of ridge over the ray, 1.4 m of bulge and a zone of 7.8 m.
    assert re.search(r"Obstructed With antennas at 30 and 30 m, the ground is (39|40) m", page.text)
    assert "answer-in-sight" not in page.html
    assert "Free," not in page.text.partition("The channel grid")[0]
    assert "Clear line of sight" in follow(page, "It clears at").text


def test_an_empty_height_is_no_taller_than_a_tower(ask, terrain):
    terrain(ridge_m=150)
    assert answer_of(ask(capacity_mbps="100")).is_obstructed
    assert not answer_of(ask(capacity_mbps="100", a_max_height_m="300")).is_obstructed


def test_with_no_design_the_page_says_why_and_leads_to_the_most(ask):
    page = ask(capacity_mbps="9000")
    assert "No design for 9000 Mbit/s at 99.99 %" in page.text
    assert "Four carriers of this radio cannot carry so much" in page.text
    assert answer_of(follow(page, "Design for")).solution


def test_another_of_the_designs_is_chosen_by_its_link(ask):
    first = ask(capacity_mbps="1000")
    solutions = answer_of(first).designs.solutions
    assert len(solutions) > 1
    assert answer_of(ask(capacity_mbps="1000", design="2")).design == solutions[1].design
    assert answer_of(ask(capacity_mbps="1000", design="9")).design == solutions[0].design


def test_a_box_takes_a_town_a_named_position_and_only_my_own_stations(
    ask, client, operator, signatory
):
    Station.objects.create(operator=operator, name="Morro Único", lat=-22.8, lon=-47, ground_m=700)
    assert "is not a position, a town or one of your stations" in ask(b="morro unico").text
    client.force_login(signatory)
    design = answer_of(ask(a="campinas", b="morro unico")).design
    assert (design.a.name, design.b.name, design.b.ground_m) == ("Campinas", "Morro Único", 700)
    assert design.a.position == pytest.approx((-22.91, -47.06), abs=0.01)
    named = answer_of(ask(a="Pico (2) (-22,9; -47)")).design.a
    assert (named.name, named.position) == ("Pico (2)", (-22.9, -47))


def test_every_suggestion_fills_the_box_with_what_it_names(ask, client):
    licensed()
    [site] = client.get(reverse("projects:suggest_places"), {"q": "torre sul"}).json()["places"]
    end = answer_of(ask(a=site["text"])).design.a
    assert (end.name, end.position) == ("Torre Sul", (-22.9, -47))
    towns = client.get(reverse("projects:suggest_places"), {"q": "jaguari"}).json()["places"]
    assert "Jaguariúna, SP" in [town["text"] for town in towns]


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"b": ""}, "b", "Paste its position"),
        ({"b": "-22.9 -47"}, "b", "same place"),
        ({"b": "22.8 47"}, "b", "lost minus sign"),
        ({"a": "-47, -22.9"}, "a", "swapped"),
        ({"a": "Bom Jesus"}, "a", "Bom Jesus, PI"),
        ({"a": "\0"}, "a", "Null characters"),
        ({"capacity_mbps": "muito"}, "capacity_mbps", "muito"),
        ({"a_max_diameter_m": "inf"}, "a_max_diameter_m", "inf"),
        ({"radio": "99"}, "radio", "not in the catalogue"),
        ({"rule_set": "\0"}, "rule_set", "Rule set"),
    ],
)
def test_a_bad_question_names_its_field_and_keeps_its_text(ask, typed, field, words):
    page = ask(**{"b_height_m": "37"} | typed)
    assert re.search(f'href="#id_{field}">[^<]*{words}', page.html)
    assert page.fields["b_height_m"] == "37"


def test_an_address_may_state_the_link_in_the_fields_of_the_step_pages(client, outsider):
    licensed(hop(carrier(10775)))
    client.force_login(outsider)
    query = SITES | {"a_name": "Sul", "a_gain_dbi": "38", "s0_a_power_dbm": "17"}
    page = Page.at(client, reverse("projects:quick_study", query=query))
    page = page.press("Accept this proposal")
    design = answer_of(page).design
    assert (design.a.name, design.a.position, design.a.gain_dbi) == ("Sul", (-22.9, -47), 38)
    assert design.systems[0].equipment.a_power_dbm == 17
    assert "chosen=" in page.address
    assert (page.fields["a"], page.fields["a_gain_dbi"]) == ("Sul (-22.9; -47)", "38")
    assert not Project.objects.exists()

    refused = client.get(reverse("projects:quick_study"), SITES | {"a_gain_dbi": "inf"})
    assert "Gain at A" in refused.context["question"].non_field_errors()[0]


def test_a_users_studies_are_limited_by_the_minute(ask, client, outsider, settings):
    settings.VISADA_STUDIES_A_MINUTE = 1
    with time_machine.travel("2027-01-04 12:00:45", tick=False) as clock:
        client.force_login(outsider)
        assert ask().response.status_code == 200
        refused = ask().response
        assert (refused.status_code, refused["Retry-After"]) == (429, "15")
        assert "1 studies a minute" in refused.text
        clock.shift(15)
        assert ask().response.status_code == 200


def test_a_question_in_the_home_page_s_address_is_answered(client, db):
    response = client.get("/?a=Campinas&b=Valinhos&capacity_mbps=100")
    assert response.url == "/study/?a=Campinas&b=Valinhos&capacity_mbps=100"
    assert client.get("/?utm_source=mail").status_code == 200


def test_towers_that_both_lost_their_minus_signs_are_questioned(ask):
    assert ask(a="22.9, 47", b="22.8, 47").text.count("Is a minus sign missing?") == 2


def test_the_least_heights_are_said_to_leave_no_room_for_trees(ask, terrain):
    terrain(ridge_m=60)
    assert "Clear line of sight Only just" in ask(capacity_mbps="100").text


def test_a_radio_narrower_than_its_channel_is_told_from_it(ask):
    text = ask(capacity_mbps="30", rule_set=RuleSet.objects.default().slug).text
    assert "28 MHz radio in a 40 MHz channel" in text
    assert "1 channel of 40 MHz" in text


def test_a_tower_at_a_towns_centre_is_not_0_km_from_it(ask):
    lat, lon = answer_of(ask(a="Campinas")).design.a.position
    assert "In the centre of Campinas, SP" in ask(a=f"{lat}; {lon}").text
