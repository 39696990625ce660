from itertools import combinations

import pytest
from django.urls import reverse

from channels.models import RuleSet
from channels.plans import rule_sets
from tests.channels.plans.mixed import four_widths

pytestmark = pytest.mark.django_db


def centres(figure, style, polarisation):
    return sorted(
        block.centre_mhz
        for block in figure.blocks
        if (block.style, "HV"[block.row]) == (style, polarisation)
    )


def test_the_page_shows_the_three_tables_and_that_the_norm_is_revoked(client):
    response = client.get(reverse("channels:plan"))
    assert [len(table.pairs) for table in response.context["tables"]] == [12, 11, 11]
    for printed in ("Norma 04/79 (revoked)", "out of band", "11225", "11202.5"):
        assert printed in response.text


def test_figure_1_alternates_polarisation(client):
    figure = client.get(reverse("channels:plan")).context["figures"][0]
    odd = [*range(10715, 11116, 80), *range(11245, 11646, 80)]
    assert centres(figure, "analog", "H") == odd
    assert centres(figure, "analog", "V") == [mhz + 40 for mhz in odd]


def test_figure_2_gives_go_1_and_return_12_to_the_auxiliaries(client):
    figure = client.get(reverse("channels:plan")).context["figures"][1]
    assert centres(figure, "auxiliary", "H") == [10715, 11185, 11215, 11685]
    labels = {block.label: block.centre_mhz for block in figure.blocks if block.label}
    assert set(labels) == {*map(str, range(2, 13)), *(f"{n}′" for n in range(1, 12))}
    assert (labels["2"], labels["1′"]) == (10755, 11245)


def test_another_rule_set_has_its_own_page(client):
    response = client.get(reverse("channels:plan", args=["norma-16-94"]))
    assert [len(table.pairs) for table in response.context["tables"]] == [12]
    assert client.get(reverse("channels:plan", args=["none"])).status_code == 404


@pytest.mark.parametrize("follows_04_79", [False, True])
def test_no_channel_or_label_of_several_widths_is_drawn_over_another(client, follows_04_79):
    four_widths(follows_04_79=follows_04_79)
    response = client.get(reverse("channels:plan", args=["mixed"]))

    (figure,) = response.context["figures"]
    assert len(figure.blocks) == 2 * (16 + 12 + 8 + 11)
    for one, other in combinations(figure.blocks, 2):
        if one.row == other.row:
            assert abs(one.centre_mhz - other.centre_mhz) >= one.width_mhz
    for name in ("28-1", "40-1", "56-1", "80-1"):
        assert f">{name}</th>" in response.text


def test_todays_raster_says_that_it_is_no_regulation(client):
    assert "not a regulation" in client.get(reverse("channels:plan", args=["digital-530"])).text
    assert "not a regulation" not in client.get(reverse("channels:plan")).text


def test_only_staff_see_the_authoritys_draft(client, authority):
    rule_sets.copy(rule_set=RuleSet.objects.default(), slug="own", name="Own", actor=authority)
    assert client.get(reverse("channels:plan", args=["own"])).status_code == 404
    client.force_login(authority)
    assert "Only staff see it" in client.get(reverse("channels:plan", args=["own"])).text
