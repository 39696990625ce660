from dataclasses import replace

import pytest

from channels import register
from channels.catalogue.reference import RADIO_ID, reference_radio
from channels.choices import ObstacleKind
from channels.design import Obstacle
from tests.builders import DIGITAL, carrier, equipped, hop, licensed
from tests.channels.rules.asking import assessed, drafted, with_radio
from tests.channels.study.scenes import alongside, powered

pytestmark = pytest.mark.django_db


def on_reference_radio(*carriers, **values):
    values = {"radio_id": RADIO_ID, "bandwidth_mhz": 28, "capacity_mbps": 156} | values
    return hop(*carriers, equipment=replace(DIGITAL, **values))


def test_the_reference_radio_scales_with_its_bandwidth():
    (mode,) = (each for each in reference_radio().modes_at(80) if each.modulation == "512QAM")
    assert (mode.capacity_mbps, mode.threshold_dbm) == pytest.approx((502.86, -53.94), abs=0.005)


def test_a_link_carries_its_capacity_on_each_carrier_and_twice_on_hv():
    design = on_reference_radio(carrier(10_735, "HV"), carrier(10_815, "H"))
    assert design.total_capacity_mbps == 3 * 156


@pytest.mark.parametrize(("capacity_mbps", "threshold_dbm"), [(137, -67), (138, -63), (156, -63)])
def test_the_declared_capacity_selects_the_lowest_mode_that_carries_it(
    capacity_mbps, threshold_dbm
):
    budget = drafted(on_reference_radio(carrier(), capacity_mbps=capacity_mbps)).budget
    assert budget.directions[0].budget.chain.threshold_dbm == threshold_dbm


def test_a_capacity_beyond_every_mode_is_an_error():
    errors = drafted(on_reference_radio(carrier(), capacity_mbps=216)).errors
    assert "capacity-over-modes" in [error.code for error in errors]


def test_each_mode_has_its_own_availability_at_no_more_than_its_greatest_power():
    def outages(power_dbm):
        design = on_reference_radio(carrier(), a_power_dbm=power_dbm, b_power_dbm=power_dbm)
        return {each.mode.modulation: each.outage.percent for each in drafted(design).budget.modes}

    at_24, at_28 = outages(24), outages(28)

    assert list(at_24.values()) == sorted(at_24.values())
    assert at_28["256QAM"] < at_24["256QAM"]
    assert at_28["256QAM"] == outages(26)["256QAM"]
    assert at_28["2048QAM"] == at_24["2048QAM"]


def test_the_operators_own_target_counts_only_above_the_rule_sets():
    def budget(percent):
        return drafted(on_reference_radio(carrier(), availability_percent=percent)).budget

    assert (budget(99.9).target_percent, budget(99.999).target_percent) == (99.99, 99.999)
    least_dbm = [budget(each).transmitters[0].least_power_dbm for each in (None, 99.999)]
    assert least_dbm[1] > least_dbm[0] + 10


def test_interference_costs_1_db_or_the_real_degradation_if_that_is_more():
    design = equipped(hop(carrier()))
    alone = assessed(design).budget.directions[0].budget
    licensed(alongside(carrier(), equipment=powered(10)))

    found = assessed(design)

    i_n_db = next(each.i_n_db for each in found.verdict.own_receivers if each.party.side == "b")
    lost_db = found.budget.directions[0].budget.chain.interference_db
    assert alone.chain.interference_db == 1
    assert 10 ** (lost_db / 10) == pytest.approx(1 + 10 ** (i_n_db / 10), rel=0.002)
    assert lost_db > 1


def test_the_register_keeps_the_target_and_the_obstacles():
    trees = Obstacle(kind=ObstacleKind.TREES, distance_km=3, height_m=25)
    design = replace(with_radio(hop(carrier()), availability_percent=99.995), obstacles=(trees,))

    stored = register.design_of(licensed(design).versions.get())

    assert (stored.obstacles, stored.systems) == (design.obstacles, design.systems)
