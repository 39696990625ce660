import pytest

from stations.gazetteer import nearest_town, towns_like, towns_named


@pytest.mark.parametrize("text", ["São Paulo", "sao paulo", "SAO PAULO - SP", "São Paulo/sp"])
def test_a_town_is_found_however_it_is_typed(text):
    [town] = towns_named(text)
    assert (str(town), town.code) == ("São Paulo, SP", "3550308")
    assert (town.lat, town.lon) == pytest.approx((-23.55, -46.63), abs=0.02)


def test_the_state_tells_namesakes_apart():
    assert {town.state for town in towns_named("Bom Jesus")} >= {"PI", "RS", "SC"}
    assert [town.state for town in towns_named("Bom Jesus, RS")] == ["RS"]


def test_the_very_name_comes_before_larger_towns_that_start_with_it():
    assert [town.name for town in towns_like("sao jose", 1)] == ["São José"]
    assert "Poços de Caldas" in [town.name for town in towns_like("caldas", 10)]
    assert towns_like(" ", 5) == []


def test_a_town_is_not_mistaken_for_the_capitals_district_of_its_name():
    [town] = towns_named("Pedreira")
    assert (town.lat, town.lon) == pytest.approx((-22.74, -46.9), abs=0.02)


def test_the_nearest_town():
    town, distance_km = nearest_town(-3.2, -60.02)  # in the river, 11 km south of Manaus
    assert town.name == "Manaus"
    assert distance_km == pytest.approx(11, abs=2)
