import pytest
from django.urls import reverse

pytestmark = pytest.mark.django_db


def centres(figure, style, polarisation):
    return sorted(
        block.centre_mhz
        for block in figure.blocks
        if (block.style, block.polarisation) == (style, polarisation)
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
