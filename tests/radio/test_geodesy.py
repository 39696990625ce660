import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio import geodesy


def test_a_quarter_meridian_has_the_length_published_for_grs80():
    assert geodesy.inverse(0, 0, 90, 0)[2] == pytest.approx(10_001.965729, abs=1e-6)


def test_azimuths_run_clockwise_from_north_and_each_points_at_the_other_end():
    azimuths, back_azimuths, _ = geodesy.inverse(0, 0, [1, 0, -1, 0], [0, 1, 0, -1])
    assert azimuths.tolist() == [0, 90, 180, 270]
    assert back_azimuths.tolist() == [180, 270, 0, 90]


def test_a_degree_along_the_equator_crosses_the_antimeridian():
    degree_km = 6378.137 * np.pi / 180
    assert geodesy.destination(0, 179.5, 90, degree_km) == pytest.approx((0, -179.5))


@pytest.mark.parametrize("count", [0, 1, 2])
def test_arrays_keep_their_shape(count):
    assert geodesy.inverse(0, 0, np.ones(count), np.ones(count))[2].shape == (count,)


@pytest.mark.parametrize("lat", [91, np.nan, np.inf])
def test_an_impossible_latitude_is_refused(lat):
    with pytest.raises(ValueError, match="latitudes"):
        geodesy.inverse(lat, 0, 0, 0)


def contains(box, lat, lon):
    return box.south <= lat <= box.north and any(w <= lon <= e for w, e in box.lon_ranges)


@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(0.001, 2000))
def test_the_box_holds_the_whole_circle_even_at_the_poles_and_the_antimeridian(lat, lon, km):
    box = geodesy.bounding_box(lat, lon, km)
    circle = geodesy.destination(lat, lon, np.arange(0, 360, 2), km * 0.99999)
    assert all(contains(box, *point) for point in zip(*circle, strict=True))


def test_a_box_across_the_antimeridian_leaves_out_the_rest_of_the_world():
    box = geodesy.bounding_box(-40, 179, 400)
    assert contains(box, -40, -177)
    assert not contains(box, -40, -175)
    assert not contains(box, -40, 0)
