import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio.clearance import Path

KM = np.linspace(0, 40, 401)


def is_clear(path, a_m, b_m):
    return all(point.clear for point in path.tightest_points(a_m, b_m))


def test_over_a_plain_the_middle_is_tightest():
    # Bulge 23.54 m at k = 4/3 and 47.09 m at k = 2/3; the zone's radius is 16.35 m.
    usual, rare = Path(KM, np.zeros(401), 11.2).tightest_points(50, 50)
    assert (usual.distance_km, rare.distance_km) == (20, 20)
    assert usual.fresnel_radius_m == pytest.approx(16.35, abs=0.01)
    assert usual.clearance_m == pytest.approx(26.46, abs=0.01)
    assert rare.spare_m == pytest.approx(50 - 47.09 - 9.81, abs=0.01)
    assert (usual.clear, rare.clear) == (True, False)


def test_the_least_height_over_a_plain_is_bulge_plus_zone():
    assert Path(KM, np.zeros(401), 11.2).least_rise_m(0, 0) == 57


@given(
    st.lists(st.floats(0, 500), min_size=2, max_size=30),
    st.floats(0.1, 100),
    st.sampled_from([(True, True), (True, False), (False, True)]),
)
def test_the_least_rise_clears_and_a_metre_less_does_not(heights_m, length_km, ends):
    path = Path(np.linspace(0, length_km, len(heights_m)), np.array(heights_m), 11.2)
    at_a, at_b = ends
    rise_m = path.least_rise_m(200, 300, at_a=at_a, at_b=at_b)
    assert is_clear(path, 200 + rise_m * at_a, 300 + rise_m * at_b)
    assert not is_clear(path, 200 + (rise_m - 1.01) * at_a, 300 + (rise_m - 1.01) * at_b)


def test_a_path_of_no_length_is_refused():
    with pytest.raises(ValueError, match="two distinct ends"):
        Path(np.zeros(2), np.zeros(2), 11.2)
