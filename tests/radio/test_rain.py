import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio import rain
from stations.terrain.climate import climate_at

hops = st.builds(
    rain.RainFading,
    rate_mm_h=st.floats(0.1, 200),
    length_km=st.floats(0.1, 400),
    frequency_ghz=st.floats(10, 12.5),
    tilt_deg=st.sampled_from([rain.HORIZONTAL_DEG, rain.VERTICAL_DEG]),
)


def fading(rate_mm_h, length_km=20, tilt_deg=rain.HORIZONTAL_DEG):
    return rain.RainFading(
        rate_mm_h=rate_mm_h, length_km=length_km, frequency_ghz=11.2, tilt_deg=tilt_deg
    )


def test_specific_attenuation_agrees_with_the_itu_table(reference_dir):
    path = reference_dir / "data/itu/p838/ITURP838-3_rain_specific_attenuation.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=2, encoding="latin-1")
    found = [rain.coefficients(f, tilt, elevation) for elevation, f, _, tilt in table[:, :4]]
    assert len(found) > 50
    assert np.array(found) == pytest.approx(table[:, 4:6], rel=1e-6)


@pytest.mark.parametrize(
    ("lat", "lon", "rate_mm_h", "horizontal_db", "vertical_db"),
    [
        pytest.param(-23.55, -46.63, 63.3, 26.44, 21.88, id="São Paulo"),
        pytest.param(-3.12, -60.02, 98.3, 40.36, 32.67, id="Manaus"),
        pytest.param(-30.03, -51.23, 54.7, 23.04, 19.21, id="Porto Alegre"),
    ],
)
def test_twenty_kilometres_fade_as_itur_says(lat, lon, rate_mm_h, horizontal_db, vertical_db):
    rate = climate_at(lat, lon).rain_mm_h
    assert rate == pytest.approx(rate_mm_h, abs=0.05)
    assert fading(rate).depth_db(0.01) == pytest.approx(horizontal_db, abs=0.01)
    assert fading(rate, tilt_deg=90).depth_db(0.01) == pytest.approx(vertical_db, abs=0.01)


def test_a_thousandth_of_a_per_cent_agrees_with_other_implementations():
    hop = rain.RainFading(rate_mm_h=63.3, length_km=35, frequency_ghz=11.245, tilt_deg=90)
    assert hop.depth_db(0.001) == pytest.approx(60.63, abs=0.01)


def test_one_per_cent_agrees_with_a_hand_calculation():
    # C0 = 0.12 + 0.32 log 1.12 = 0.13575, so C1 = 0.11153, of an unscaled 26.49 dB.
    assert fading(63.3).depth_db(1) == pytest.approx(2.954, abs=0.005)


@given(hops, st.floats(1e-4, 50))
def test_percentage_and_depth_are_inverses(hop, percent):
    assert hop.percent(hop.depth_db(percent)) == pytest.approx(percent, rel=1e-6)


@given(hops, st.floats(-100, 300), st.floats(0, 50))
def test_more_margin_never_means_more_outage(hop, margin_db, more_db):
    assert 0 <= hop.percent(margin_db + more_db) <= hop.percent(margin_db) <= 100


def test_a_short_hop_with_a_huge_margin_never_fades():
    assert fading(63.3, length_km=0.3).percent(70) == 0


def test_a_short_hop_is_stretched_no_more_than_two_and_a_half_times():
    assert fading(63.3, 0.2).depth_db(0.01) == pytest.approx(2 * fading(63.3, 0.1).depth_db(0.01))


def test_where_it_never_rains_any_margin_will_do():
    assert fading(0).depth_db(0.01) == 0
    assert fading(0).percent(0.1) == 0
