from dataclasses import replace

import pytest

from channels.models import RuleSet
from tests import project_builders as projects
from tests.builders import ANALOG, NORTH, SOUTH, carrier, hop, licensed
from tests.projects.filing.pages import url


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
