import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio import multipath
from radio.multipath import MultipathFading

occurrences = st.floats(-12, 7).map(lambda exponent: 10**exponent)
curves = st.builds(MultipathFading, occurrences, st.floats(1.5, 10.8) | st.just(0))


def test_deep_fades_agree_with_itur():
    occurrence_percent = multipath.occurrence_percent(
        length_km=30,
        frequency_ghz=11.2,
        inclination_mrad=100 / 30,
        lower_altitude_m=800,
        gradient_n_km=-293.0756,
        roughness_m=241.4566,
    )
    assert MultipathFading(occurrence_percent).percent(35) == pytest.approx(2.42522e-4, rel=1e-5)


def test_a_shallow_fade_agrees_with_a_hand_calculation():
    # At = 27.4 dB, pt = 0.18197 %, q′a = 1.99971, qt = −0.33149, and qa = 2.8196 at 10 dB.
    assert MultipathFading(100).percent(10) == pytest.approx(3.8175, abs=0.001)


@pytest.mark.parametrize(
    ("latitude_deg", "length_km", "inclination_mrad", "conversion_db"),
    [(0, 10, 0, 5.996), (-45, 10, 9, 9.268), (60, 100, 0, 6.863), (-30, 0.5, 99, 10.8)],
)
def test_the_year_is_kinder_than_the_worst_month(
    latitude_deg, length_km, inclination_mrad, conversion_db
):
    found_db = multipath.year_conversion_db(
        latitude_deg=latitude_deg, length_km=length_km, inclination_mrad=inclination_mrad
    )
    assert found_db == pytest.approx(conversion_db, abs=0.001)


def test_a_deep_fade_is_rarer_over_the_year_by_the_conversion_factor():
    assert MultipathFading(100, year_conversion_db=10).percent(40) == pytest.approx(0.001)


@given(st.floats(1e-9, 2000), st.floats(0, 10.8))
def test_the_curve_has_no_jump_at_the_transition(occurrence_percent, conversion_db):
    curve = MultipathFading(occurrence_percent, conversion_db)
    shallow, deep = (curve.percent(curve.transition_db + step) for step in (-1e-7, 1e-7))
    assert shallow == pytest.approx(deep, rel=1e-5)


@given(curves)
def test_more_margin_never_means_more_outage(curve):
    percents = np.array([curve.percent(depth_db) for depth_db in np.arange(-1, 90, 0.25)])
    assert ((percents >= 0) & (percents <= 100)).all()
    assert (np.diff(percents) <= 0).all()


@given(curves, st.floats(1e-4, 10))
def test_percentage_and_depth_are_inverses(curve, percent):
    assert curve.percent(curve.depth_db(percent)) == pytest.approx(percent, rel=1e-6)
