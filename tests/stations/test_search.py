import pytest

from stations.models import Station

NAMES = ["São João", "SAO JOAO", "Sio Jeio", "Ørsted 5%", "Ørsted 50", "a_b", "axb", "c\\d"]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("sao jo", ["São João", "SAO JOAO"]),
        ("JOÃO", ["São João", "SAO JOAO"]),
        ("ørsted 5%", ["Ørsted 5%"]),
        ("a_b", ["a_b"]),
        ("c\\", ["c\\d"]),
        (".", []),
        ("", NAMES),
    ],
)
def test_a_name_is_found_literally_but_for_case_and_accents(db, text, found):
    Station.objects.bulk_create(Station(name=name, lat=0, lon=0) for name in NAMES)
    stations = Station.objects.filter(name__mentions=text).order_by("pk")
    assert [station.name for station in stations] == found
