"""The study of the band, with no capacity, and the way to it from a design."""

import re
from html import unescape

import pytest

from tests.builders import carrier, hop, licensed, radio
from tests.projects.filing.first_page.test_answer import answer_of, follow
from tests.projects.filing.pages import Page


@pytest.fixture
def designed(ask, client, signatory, modern):
    """A design on the modern radio, for an operator who would start with a faster one."""
    radio(model="Outro", capacity_mbps=5000)
    client.force_login(signatory)
    return ask(capacity_mbps="1000", radio=modern.pk, rule_set="digital-530", a_max_height_m="70")


def heights_m(page):
    design = answer_of(page).design
    return design.a.height_m, design.b.height_m


def studied_radio_id(page):
    return answer_of(page).design.systems[0].equipment.radio_id


def test_the_radio_and_the_limits_stay_when_channels_are_chosen_by_hand(designed, modern):
    page = follow(designed, "Inspect or choose")
    for shown in (page, page.press("Drop")):
        question = shown.response.context["question"]
        assert (question.value("radio"), studied_radio_id(shown)) == (modern, modern.pk)
        assert question.value("a_max_height_m") == 70


def test_the_radios_box_and_the_study_never_name_two_radios(ask, designed, modern):
    assert ask(s0_radio=modern.pk).response.context["question"].value("radio") == modern
    other = radio(model="Terceiro")
    assert studied_radio_id(ask(s0_radio=modern.pk, radio=other.pk)) == other.pk


def test_a_cell_of_a_designs_grid_leads_to_its_working(designed, client):
    address = re.search(r'href="([^"]+channel=11285-10755-HV#working)"', designed.html)[1]
    page = Page.at(client, unescape(address))
    inspected = page.response.context["band"].inspected.carrier
    assert (inspected.a_tx_mhz, inspected.b_tx_mhz) == (11285, 10755)
    assert 'id="working"' in page.html


def test_empty_heights_are_the_least_that_clear_with_or_without_a_capacity(ask, terrain):
    terrain(ridge_m=60)
    page = ask()
    assert "Clear line of sight Only just" in page.text
    assert "Obstruction" not in page.text
    # 60 m of ridge, 1.4 m of bulge and a zone of 7.8 m.
    assert max(heights_m(page)) == pytest.approx(70, abs=1)
    assert heights_m(page) == heights_m(ask(capacity_mbps="100"))
    assert answer_of(ask(a_max_height_m="30", b_max_height_m="30")).is_obstructed


def test_without_terrain_the_assumed_height_is_drawn_and_said(ask):
    page = ask(b="-22.3, -47", b_height_m="20")  # so long that the earth's bulge reaches the ray
    assert "The antennas are taken to be at 50 and 20 m." in page.text
    assert "antenna 50 m" in page.text
    assert "Obstruction" not in page.text


def test_an_applied_change_is_listed_and_can_be_undone(ask, client, outsider, terrain):
    terrain()
    licensed(hop(carrier(10775)))
    client.force_login(outsider)
    first = ask()
    assert "The change is applied" not in first.text

    applied = first.press("Accept this proposal")
    assert re.search(r"The change is applied\. .*Carriers: — → A \d+", applied.text)
    assert "height_m" not in applied.address
    assert applied.response.redirect_chain[-1][0].endswith("#applied")

    undone = applied.press("Undo")
    assert "chosen=" not in undone.address
    assert "The change is applied" not in undone.text
