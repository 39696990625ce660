from dataclasses import replace

import pytest
import time_machine
from django.urls import reverse

from channels.models import RuleSet
from projects.models import Project
from tests import project_builders as projects
from tests.builders import ANALOG, NORTH, SOUTH, carrier, hop, licensed
from tests.projects.filing.pages import Page, url

SITES = {"a_lat": "22 54 00 S", "a_lon": "-47", "b_lat": "-22,8", "b_lon": "-47"}


@pytest.fixture
def quick(client, signatory):
    client.force_login(signatory)
    return Page.at(client, reverse("projects:quick_study"))


def chosen(design):
    return [each for _, each in design.carriers()]


def test_a_blocked_channel_shows_whom_it_would_hurt_and_the_sum(operator, visit):
    link = licensed()
    page = visit(projects.draft(operator, hop()), "channels", query="?channel=10735-11265-HV")
    assert f"Reaches {link.reference}" in page.text
    assert f"Suffers from {link.reference}" in page.text
    # 20 dBm − 2 dB + 2 × 40.4 dBi − 134.1 dB, over a noise of −93.0 dBm.
    for term in ("+20.0 dBm", "−2.0 dB", "+80.8 dB", "−134.1 dB", "−93.0 dBm", "+57.6 dB"):
        assert term in page.text


def test_channels_are_chosen_added_swapped_and_dropped_by_hand(operator, visit, saved):
    project = projects.draft(operator, hop(equipment=ANALOG))

    def press(label, channel):
        visit(project, "channels", query=f"?channel={channel}").press(label)
        return chosen(saved(project))

    first, second = carrier(10755, "V", go_from="b"), carrier(10835, "H", go_from="b")
    assert press("Choose this channel", "11285-10755-V") == [first]
    assert press("Add it as another", "11365-10835-H") == [first, second]
    assert press("Drop this channel", "11285-10755-V") == [second]
    assert press("Use this channel instead", "10715-11245-H") == [carrier(10715, "H")]


def test_three_analog_carriers_are_one_of_the_norms_groups(operator, visit, saved):
    project = projects.draft(operator, hop(equipment=ANALOG))
    visit(project, "channels", query="?carriers=3").press("Accept this proposal")
    assert [each.go_mhz for each in chosen(saved(project))] == [10715, 10875, 11035]


def test_auxiliary_channels_come_with_the_proposal(operator, visit, saved):
    project = projects.draft(operator, hop(equipment=replace(ANALOG, uses_auxiliary=True)))
    visit(project, "channels").press("Accept this proposal")
    assert [each.go_mhz for each in chosen(saved(project)) if each.auxiliary] == [10715, 11185]


def test_the_later_rule_set_offers_both_polarisations(operator, visit, saved):
    project = projects.draft(operator, hop(), rule_set=RuleSet.objects.get(slug="norma-16-94"))
    visit(project, "channels", query="?carriers=1&both=on").press("Accept this proposal")
    assert chosen(saved(project)) == [carrier(10715, "HV")]


def test_a_full_band_shows_its_nearest_misses(operator, visit, saved):
    licensed(hop(*(carrier(10655 + 40 * n) for n in range(2, 13))))
    project = projects.draft(operator, hop())
    page = visit(project, "channels")
    assert "Nothing is free" in page.text
    assert "0 of 22 options are free" in page.text
    assert "Blocked by" in page.press("Choose anyway").text
    assert len(chosen(saved(project))) == 1


def test_a_way_out_is_applied_with_one_click(operator, visit):
    aside = {"a": replace(SOUTH, lon=-47.02), "b": replace(NORTH, lon=-47.02)}
    licensed(hop(carrier(10715, "H"), equipment=ANALOG, **aside))
    loud = replace(ANALOG, a_power_dbm=30, b_power_dbm=30)
    project = projects.draft(operator, hop(carrier(10715, "H"), equipment=loud))
    page = visit(project, "channels", query="?ways")
    assert not page.response.context["band"].verdict.free
    assert page.press("Apply this change").response.context["band"].verdict.free


def test_an_offer_is_good_only_on_its_own_page(operator, visit, client):
    first, second = (projects.draft(operator, hop()) for _ in range(2))
    page = visit(first, "channels")
    page.address = url(second, "channels")
    assert page.press("Accept this proposal").response.status_code == 400


@pytest.mark.parametrize("query", ["carriers=0", "carriers=²", "system=9", "channel=%00", "both"])
def test_an_odd_address_shows_the_usual_band(operator, visit, query):
    page = visit(projects.draft(operator, hop()), "channels", query=f"?{query}")
    assert "22 of 22 options are free" in page.text


def test_a_quick_study_can_be_shared_with_anyone_signed_in(quick, client, outsider):
    page = quick.press("Study the band", **SITES).press("Accept this proposal")
    client.force_login(outsider)
    shared = Page.at(client, page.address)
    assert chosen(shared.response.context["design"]) == [carrier()]
    assert "Assumed for this link" in shared.text
    assert "Turn into a draft" not in shared.text
    assert not Project.objects.exists()


def test_only_the_demo_offers_an_example_to_study(client, outsider, settings):
    client.force_login(outsider)
    assert "Try an example" not in client.get(reverse("projects:quick_study")).text
    settings.VISADA_DEMO = True
    address = client.get(reverse("projects:quick_study")).context["example_url"]
    assert "92 of 92 options are free" in Page.at(client, address).text


def test_a_quick_study_becomes_one_draft_with_no_assumption_in_it(quick):
    page = quick.press("Study the band", **SITES)
    page.press("Turn into a draft"), page.press("Turn into a draft")
    design = Project.objects.get().design.links[0].design
    assert (design.a.position, chosen(design)) == ((-22.9, -47), [carrier()])
    assert (design.a.height_m, design.a.gain_dbi, design.systems[0].equipment.a_power_dbm) == (
        (None,) * 3
    )


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"b_lat": ""}, "b_lat"),
        ({"b_lat": "-22.9"}, "b_lat"),
        ({"a_lat": "-47", "a_lon": "-22.9"}, "a_lat"),
        ({"a_gain_dbi": "inf"}, "a_gain_dbi"),
        ({"rule_set": "\0"}, "rule_set"),
    ],
)
def test_a_quick_study_names_the_field_that_stops_it(quick, typed, field):
    assert f'href="#id_{field}"' in quick.press("Study the band", **SITES | typed).html


@pytest.mark.parametrize("far", [("22.9", "133"), ("90", "180"), ("-22.900001", "-47")])
def test_absurd_hops_are_studied_with_a_finding(quick, far):
    page = quick.press("Study the band", **SITES | {"b_lat": far[0], "b_lon": far[1]})
    assert "options are free" in page.text
    assert any(finding.level == "error" for finding in page.response.context["findings"])


def test_studies_are_limited_by_the_minute(quick, client, settings):
    settings.VISADA_STUDIES_A_MINUTE = 2
    with time_machine.travel("2027-01-04 12:00:45", tick=False) as clock:
        client.force_login(quick.response.wsgi_request.user)
        address = quick.press("Study the band", **SITES).address
        assert client.get(address).status_code == 200
        refused = client.get(address)
        assert (refused.status_code, refused["Retry-After"]) == (429, "15")
        assert "2 studies a minute" in refused.text
        clock.shift(15)
        assert client.get(address).status_code == 200
