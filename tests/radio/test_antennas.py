import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio import antennas
from radio.antennas import (
    Gains,
    Pattern,
    beamwidth_deg,
    coupling_db,
    f699_dbi,
    gains,
    highest_gain_beyond_dbi,
)

ANGLES_DEG = np.linspace(0, 180, 180_001)
LOBED = Pattern((0, 2, 20, 60, 180), (0, -20, -50, -35, -60), (-28, -40, -60, -60, -65))


@pytest.mark.parametrize(
    ("gain_dbi", "expected_dbi"),
    [
        (40.4, {0: 40.4, 1: 35.74, 2: 26.52, 5: 18.18, 20: 3.12, 180: -6.35}),
        (48.5, {0: 48.5, 0.5: 40.99, 1: 32.00, 5: 14.53, 48: -10}),
    ],
)
def test_f699_gives_the_check_figures(gain_dbi, expected_dbi):
    found_dbi = f699_dbi(gain_dbi, list(expected_dbi))
    assert found_dbi == pytest.approx(list(expected_dbi.values()), abs=0.006)


@given(st.floats(15, 55))
def test_the_only_jump_is_the_recommendations_own_at_48_degrees(gain_dbi):
    steps_db = np.abs(np.diff(f699_dbi(gain_dbi, ANGLES_DEG)))
    steepest_db = 0.005 * 10 ** ((gain_dbi - 7.7) / 20) * 90 * 0.001  # the main lobe's foot
    assert np.delete(steps_db, 47_999).max() <= steepest_db
    assert steps_db[47_999] == pytest.approx(25 * np.log10(48) - 42, abs=0.001)


@given(st.floats(0, 70), st.sampled_from([None, LOBED]))
def test_no_wider_angle_has_more_gain_than_the_bound(gain_dbi, pattern):
    angles_deg = ANGLES_DEG[::20]
    co_polar_dbi, cross_polar_dbi = gains(gain_dbi, angles_deg, pattern)
    highest_dbi = np.maximum.accumulate(co_polar_dbi[::-1])[::-1]
    assert np.isfinite(co_polar_dbi + cross_polar_dbi).all()
    assert (highest_gain_beyond_dbi(gain_dbi, angles_deg, pattern) >= highest_dbi).all()
    assert co_polar_dbi.max() == pytest.approx(gain_dbi)


def test_cross_polar_gain_is_30_db_down_or_the_side_lobe():
    assert gains(40.4, [0, 20]).cross_polar_dbi == pytest.approx([10.4, 3.12], abs=0.006)


def test_a_makers_envelope_is_followed_in_both_polarisations():
    assert gains(40, 1, LOBED) == (30, 6)
    assert gains(40, 1, Pattern(LOBED.angles_deg, LOBED.co_polar_db)) == (30, 10)


def test_crossed_antennas_couple_by_both_leaks_and_never_more_than_alike():
    facing, behind = Gains(40, 10), Gains(-6, -6)
    assert coupling_db(facing, facing, True) == 80
    assert coupling_db(facing, facing, False) == pytest.approx(53.01, abs=0.001)
    assert coupling_db(behind, behind, False) == -12


def test_the_beam_is_3_db_down_at_half_its_width():
    assert beamwidth_deg(40.4) == pytest.approx(1.6, abs=0.01)
    assert f699_dbi(40.4, beamwidth_deg(40.4) / 2) == pytest.approx(37.4)


@pytest.mark.parametrize(
    ("angles_deg", "levels_db"),
    [((), ()), ((0, 90), (0, -9)), ((0, 0, 180), (0, 0, 0)), ((0, 180), (0, np.nan))],
)
def test_a_broken_envelope_is_refused(angles_deg, levels_db):
    with pytest.raises(ValueError, match="pattern"):
        Pattern(angles_deg, levels_db)


def test_class_3_lowers_the_reference_pattern_to_its_envelope():
    found = antennas.gains(40.4, [10, 45, 90, 180], antenna_class=3)
    assert found.co_polar_dbi == pytest.approx([10.65, -5.68, -18.33, -25], abs=0.005)
    assert found.cross_polar_dbi == pytest.approx([0, -8, -22.5, -25], abs=0.005)


def test_no_class_applies_under_5_degrees():
    # F.699 gives 52 − 16.35 − 25 log 4.9 = 18.39 dBi there, and class 4 gives 16 at 5°.
    found = antennas.gains(40.4, [4.9, 5], antenna_class=4)
    assert found.co_polar_dbi == pytest.approx([18.39, 16], abs=0.01)
    assert found.cross_polar_dbi == pytest.approx([10.4, 5])


def test_a_front_to_back_ratio_holds_from_140_degrees_and_the_lower_gain_stands():
    angles_deg = [139, 140, 180]
    by_ratio = antennas.gains(34.4, angles_deg, front_to_back_db=60)
    assert by_ratio.co_polar_dbi == pytest.approx([-3.35, -25.6, -25.6])
    assert by_ratio.cross_polar_dbi == pytest.approx([-3.35, -25.6, -25.6])
    by_both = antennas.gains(34.4, angles_deg, antenna_class=2, front_to_back_db=60)
    assert by_both.co_polar_dbi == pytest.approx([-20, -25.6, -25.6])
    assert antennas.gains(34.4, 180, front_to_back_db=25).co_polar_dbi == pytest.approx(-3.35)


def test_a_makers_pattern_comes_before_a_class_and_a_ratio():
    pattern = antennas.Pattern((0, 180), (0, -45))
    found = antennas.gains(40, 180, pattern, antenna_class=4, front_to_back_db=80)
    assert found.co_polar_dbi == pytest.approx(-5)
