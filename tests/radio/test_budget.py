import json
from dataclasses import asdict, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio.budget import Chain, HopPath, Outage, budget
from radio.climate import Climate

SAO_PAULO = Climate(rain_mm_h=63.3, gradient_n_km=-293, roughness_m=241)
HOP = HopPath(
    length_km=20, latitude_deg=-23.55, inclination_mrad=2, lower_altitude_m=800, climate=SAO_PAULO
)
CHAIN = Chain(
    power_dbm=20, tx_loss_db=1, tx_gain_dbi=40, rx_gain_dbi=43, rx_loss_db=2, threshold_dbm=-75
)
hops = st.builds(
    HopPath,
    length_km=st.floats(0.1, 400),
    latitude_deg=st.floats(-90, 90),
    inclination_mrad=st.floats(0, 1e5),
    lower_altitude_m=st.floats(-500, 10_000),
    climate=st.builds(Climate, st.floats(0, 162), st.floats(-1382, -42), st.floats(0, 1845)),
)


def worked(hop=HOP, target_percent=99.99, **changes):
    chain = replace(CHAIN, **changes)
    return budget(hop, chain, frequency_mhz=11200, tilt_deg=0, target_percent=target_percent)


def test_a_budget_agrees_with_a_hand_calculation():
    # Free space takes 139.45 dB and gases 0.32 dB; rain fades 26.44 dB.
    found = worked()
    assert (found.chain.eirp_dbm, found.chain.erp_dbm) == (59, 56.85)
    assert found.received_dbm == pytest.approx(-39.77, abs=0.02)
    assert found.fade_margin_db == pytest.approx(35.23, abs=0.02)
    assert found.least_power_dbm == pytest.approx(
        20 - 35.23 + found.needed_margin_db + 0.05, abs=0.07
    )
    assert 26.44 < found.needed_margin_db < 26.7  # multipath adds little to rain here
    assert found.meets_target


def test_a_hundredth_of_a_per_cent_is_fifty_three_minutes_a_year():
    assert Outage(0.01).availability_percent == 99.99
    assert Outage(0.01).minutes_a_year == pytest.approx(52.6, abs=0.01)


def test_in_a_dry_and_flat_land_multipath_sets_the_least_power():
    found = worked(replace(HOP, length_km=50, climate=Climate(5, -600, 5)))
    assert found.needed_margin_db == pytest.approx(found.multipath_fade_db)
    assert found.multipath_fade_db > found.rain_fade_db


def test_two_outages_that_are_each_within_the_target_may_miss_it_together():
    hop = replace(HOP, length_km=35, climate=Climate(63.3, -500, 20))
    unset = worked(hop, power_dbm=0)
    just_enough_for_each_db = max(unset.rain_fade_db, unset.multipath_fade_db) + 0.01

    found = worked(hop, power_dbm=just_enough_for_each_db - unset.fade_margin_db)

    assert max(found.rain.percent, found.multipath.percent) < 0.01 < found.total.percent
    assert found.meets_target is False


def test_interference_costs_its_degradation_in_margin_and_in_power():
    clean, interfered = worked(), worked(interference_db=3)
    assert interfered.fade_margin_db == pytest.approx(clean.fade_margin_db - 3)
    assert interfered.least_power_dbm == pytest.approx(clean.least_power_dbm + 3)


def test_the_least_power_is_known_before_the_power():
    found = worked(power_dbm=None)
    assert found.least_power_dbm == worked().least_power_dbm
    assert (found.received_dbm, found.rain, found.meets_target) == (None, None, None)


def test_without_a_threshold_there_is_a_level_but_no_margin():
    found = worked(threshold_dbm=None)
    assert found.received_dbm == worked().received_dbm
    assert (found.fade_margin_db, found.least_power_dbm) == (None, None)


@given(hops, st.floats(99, 99.999))
def test_the_least_power_meets_the_target_and_less_does_not(hop, target_percent):
    least_dbm = worked(hop, target_percent).least_power_dbm
    enough = worked(hop, target_percent, power_dbm=least_dbm)
    too_little = worked(hop, target_percent, power_dbm=least_dbm - 0.11)
    allowed_percent = 100 - target_percent
    assert (enough.meets_target, too_little.meets_target) == (True, False)
    assert enough.rain.percent + enough.multipath.percent <= allowed_percent * 1.000001
    assert too_little.rain.percent + too_little.multipath.percent > allowed_percent


@given(hops, st.floats(-40, 70), st.floats(50, 99.99999))
def test_every_figure_is_finite(hop, power_dbm, target_percent):
    assert json.dumps(asdict(worked(hop, target_percent, power_dbm=power_dbm)), allow_nan=False)


@pytest.mark.parametrize(("length_km", "target_percent"), [(0, 99.99), (20, 100)])
def test_an_impossible_question_is_refused(length_km, target_percent):
    with pytest.raises(ValueError, match="A budget needs"):
        worked(replace(HOP, length_km=length_km), target_percent)
