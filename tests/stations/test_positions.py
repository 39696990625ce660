import pytest

from stations.spelling import Misspelt
from stations.spelling.positions import looks_like_position, parse_position


@pytest.mark.parametrize(
    "text",
    [
        "-22.91, -47.055",
        "-22.91,-47.055",
        "−22,91 −47,055",
        "-22,91, -47,055",
        "-22,91; -47,055",
        "-22,91,-47,055",
        "(-22.91\t-47.055)",
        "lat: -22.91 long: -47.055",
        "22°54'36\"S 47°03'18\"W",
        "22° 54′ 36,0″ S, 47° 3′ 18,0″ O",
        "S 22 54 36 W 47 03 18",
        "-22 54 36 -47 03 18",
        "47°03'18\"W 22°54'36\"S",
        "22S543600 47W031800",
        "https://www.google.com/maps/@-22.91,-47.055,15z",
        "https://www.google.com/maps/place/Torre/@-22.5,-47.5,9z/data=!3m1!3d-22.91!4d-47.055",
        "https://maps.google.com/?q=-22.91%2C-47.055",
        "https://www.openstreetmap.org/#map=15/-22.91/-47.055",
        "geo:-22.91,-47.055",
    ],
)
def test_a_position_is_read_as_it_was_copied(text):
    assert looks_like_position(text)
    assert parse_position(text) == pytest.approx((-22.91, -47.055))


@pytest.mark.parametrize(
    "text",
    ["23K 500000 7456480", "23 S 500000 mE 7456480 mN", "500.000,00 m E, 7.456.480,00 m S, 23K"],
)
def test_utm(text):
    # On the zone's central meridian, 2,543,520 m south: 0.9996 of the arc to 23° S, 2,544.5 km.
    assert looks_like_position(text)
    assert parse_position(text) == pytest.approx((-23, -45), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("-47.055, -22.91", "swapped"),
        ("500000 7456480", "needs its zone"),
        ("https://maps.example/abc", "holds no coordinates"),
        ("-22.91", "not a position"),
        ("-22,91", "not a position"),
        ("22 54 36 47 03", "not a position"),
        ("-95, -47", "not a position"),
    ],
)
def test_what_is_not_a_position_says_why(text, words):
    with pytest.raises(Misspelt) as refusal:
        parse_position(text)
    assert words in refusal.value.messages[0]


@pytest.mark.parametrize("name", ["Campinas", "Morro 12", "Torre BR-116 km 40"])
def test_a_name_is_no_position(name):
    assert not looks_like_position(name)
