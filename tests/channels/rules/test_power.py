import pytest

from channels.engineering.budget import with_least_power
from stations.choices import Side
from tests.builders import carrier, equipped, hop, radio
from tests.channels.rules.asking import analog, drafted, found, with_end, with_radio


@pytest.fixture
def design():
    """22 km long, so that the least power is within the radio's range."""
    return with_end(equipped(hop(carrier())), "b", lat=-22.7)


@pytest.fixture
def least_dbm(design):
    return drafted(design).budget.transmitters[0].least_power_dbm


def at_a(code, design, power_dbm, **options):
    findings = found(code, with_radio(design, a_power_dbm=power_dbm), **options)
    return [finding for finding in findings if finding.side == Side.A]


@pytest.mark.parametrize(("power_dbm", "fails"), [(-1, True), (0, False), (30, False), (31, True)])
def test_the_radio_must_be_able_to_give_the_power(design, power_dbm, fails):
    assert bool(at_a("power-out-of-range", design, power_dbm)) == fails


def test_an_authority_can_cap_the_power(design):
    assert at_a("power-over-limit", design, 27.1, max_power_dbm=27)
    assert not at_a("power-over-limit", design, 27, max_power_dbm=27)
    assert not found("power-over-limit", design, licensed=design, max_power_dbm=0)


def test_eirp_above_55_dbw_needs_a_reason(design):
    # 46 dBm − 1 dB + 40.4 dBi is 55.4 dBW.
    (finding,) = at_a("eirp-over-limit", design, 46)
    assert finding.figures == {"eirp_dbw": 55.4, "limit_dbw": 55, "excess_db": 0.4}
    assert not at_a("eirp-over-limit", design, 45.6)
    assert at_a("eirp-over-limit", design, 20, max_eirp_dbw=29)


def test_more_than_3_db_over_the_least_power_needs_a_reason(design, least_dbm):
    (finding,) = at_a("excess-power", design, least_dbm + 3.1)
    assert (finding.clause, finding.level) == ("2.1", "warning")
    assert finding.figures["erp_dbm"] == pytest.approx(least_dbm + 3.1 - 1 + 40.4 - 2.15, abs=0.06)
    assert not at_a("excess-power", design, least_dbm + 3)


def test_a_radio_at_its_lowest_has_no_excess_to_answer_for(design):
    loud = with_radio(design, radio_id=radio(model="Forte", min_power_dbm=20).pk)
    assert not at_a("excess-power", loud, 20)
    assert at_a("excess-power", loud, 21)[0].figures["least_dbm"] == 20


def test_a_licensed_power_is_questioned_only_when_the_budget_changes(design):
    assert not found("excess-power", design, licensed=design)
    assert found("excess-power", with_end(design, "b", gain_dbi=46), licensed=design)


def test_availability_under_the_target_needs_a_reason(design, least_dbm):
    (finding,) = at_a("under-target", design, least_dbm - 2)
    assert "99.99 %" in finding.message
    assert finding.figures["lacking_db"] == 2
    assert not at_a("under-target", design, least_dbm)
    assert at_a("under-target", design, least_dbm, availability_percent=99.999)


def test_the_least_power_leaves_nothing_to_find(design):
    lowered = with_least_power(design, drafted(design).budget)
    assert drafted(lowered).budget.meets_target
    assert not found("excess-power", lowered, max_excess_power_db=0)


def test_a_hop_too_long_for_its_radio_gets_all_the_power_there_is(design):
    long = with_end(design, "b", lat=-22.0)
    raised = with_least_power(long, drafted(long).budget)
    assert raised.systems[0].equipment.b_power_dbm == 30
    assert drafted(raised).budget.meets_target is False


def test_the_budget_is_for_the_highest_frequency_in_each_direction_and_polarisation():
    design = analog(carrier(10715, "H"), carrier(10755, "V"), carrier(10795, "H"))
    ways = drafted(design).budget.directions
    assert [(way.side, way.polarisation, way.budget.frequency_mhz) for way in ways] == [
        ("a", "H", 10795),
        ("a", "V", 10755),
        ("b", "H", 11325),
        ("b", "V", 11285),
    ]


def test_the_least_power_before_a_channel_is_chosen_serves_any_channel():
    undecided = equipped(hop())
    equipment = with_least_power(undecided, drafted(undecided).budget).systems[0].equipment
    assert drafted(hop(carrier(11135), equipment=equipment)).budget.meets_target
