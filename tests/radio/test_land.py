import pytest

from radio import land


@pytest.mark.parametrize(
    ("lat", "lon", "is_sea"),
    [
        (-23.55, -46.63, False),  # São Paulo
        (-3.85, -32.42, False),  # Fernando de Noronha
        (-22.8, -43.15, True),  # Guanabara Bay
        (-25, -44, True),
        (-25, -20, False),  # at sea, but beyond the grid
    ],
)
def test_a_point_is_on_land_or_at_sea(lat, lon, is_sea):
    assert land.is_sea(lat, lon) == is_sea


def test_a_square_has_land_however_little_and_wherever_it_is():
    trindade, wellington, fiji, pole = (-21, -30), (-42, 174), (-17, -180), (-90, 0)
    assert all(land.square_has_land(*corner) for corner in (trindade, wellington, fiji, pole))
    assert not any(land.square_has_land(*corner) for corner in ((-26, -41), (-17, -120), (89, 179)))
