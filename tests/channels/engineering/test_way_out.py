from dataclasses import replace
from datetime import timedelta

import pytest
from pydantic import TypeAdapter

from channels.engineering.way_out import WayOut, ways_out
from channels.study import Context
from tests.builders import DIGITAL, NORTH, SOUTH, antenna, carrier, equipped, hop, licensed, radio
from tests.channels.rules.asking import DAY, analog, assessed, norm, with_end, with_radio

pytestmark = pytest.mark.django_db
EVERY_CHANNEL = [carrier(10655 + 40 * n, "HV", end) for n in range(2, 13) for end in "ab"]


def listener(*carriers, loss_db, b_loss_db=None):
    """A link along the same path, too faint to be heard.

    At 20 dBm our hop puts 58.7 dB of I/N into it, less its line loss.
    """
    ends = {"a": replace(SOUTH, loss_db=loss_db), "b": replace(NORTH, loss_db=b_loss_db or loss_db)}
    return licensed(
        hop(*carriers, **ends, equipment=replace(DIGITAL, a_power_dbm=-40, b_power_dbm=-40))
    )


def checked_ways(design, was=None, link=None, **options):
    """The ways out, each of which must pass a full assessment of its own."""
    links = [link] if link else []
    leave_out = frozenset(("licensed", each.reference) for each in links)
    context = Context(rule_set=norm(), leave_out=leave_out)
    ways = ways_out(design, context=context, day=DAY, licensed=was, **options)
    for way in ways:
        assessment = assessed(way.design, was, leave_out=links)
        assert assessment.verdict.free
        assert assessment.verdict.margin_db == way.margin_db
        assert assessment.budget.meets_target is not False
        assert len(assessment.errors) <= len(assessed(design, was, leave_out=links).errors)
    return ways


def remedies(ways):
    return [[step.remedy for step in way.steps] for way in ways]


def test_a_free_channel_needs_no_way_out():
    assert checked_ways(equipped(hop(carrier()))) == []
    assert checked_ways(equipped(hop())) == []


def test_swapping_the_ends_and_less_power_are_each_offered_alone():
    listener(carrier(), loss_db=55)
    antenna(model="A-24", gain_dbi=46.4)
    swap, lower = checked_ways(equipped(hop(carrier())))[::-1]
    assert remedies([swap, lower]) == [["swap"], ["less-power", "less-power"]]
    assert [caution.code for caution in swap.cautions] == ["high-low", "high-low"]
    assert str(lower.steps[0]) == "At A, lower the power from 20 to 0 dBm."
    assert TypeAdapter(WayOut).validate_json(TypeAdapter(WayOut).dump_json(swap)) == swap


def test_the_other_polarisation_frees_an_analog_channel():
    listener(carrier(10755, "H"), loss_db=45)
    first, *_ = checked_ways(equipped(analog(carrier(10755, "H"))))
    assert remedies([first]) == [["polarisation"]]
    assert first.carriers == (carrier(10755, "V"),)


def test_no_way_out_breaks_the_rule_of_adjacent_polarisations():
    listener(carrier(10755, "H"), loss_db=45)
    was = equipped(analog(carrier(10795, "V")))
    design = equipped(analog(carrier(10795, "V"), carrier(10755, "H")))
    ways = checked_ways(design, was, licensed(was))
    assert not any({"polarisation", "swap"} & set(each) for each in remedies(ways))


class TestWithEveryChannelTaken:
    @pytest.fixture
    def design(self):
        return with_radio(equipped(hop()), radio_id=radio(model="Fina", min_power_dbm=-30).pk)

    def test_less_power_frees_one(self, design):
        listener(*EVERY_CHANNEL, loss_db=50)
        (way,) = checked_ways(design)
        assert remedies([way]) == [["less-power", "less-power"]]
        assert way.design.systems[0].carriers == way.carriers != ()

    def test_several_are_freed_together(self, design):
        listener(*EVERY_CHANNEL, loss_db=50)
        assert len(checked_ways(design, carriers=3)[0].carriers) == 3

    def test_the_smallest_dish_that_works_is_fitted_where_it_helps(self, design):
        # Only B's neighbour is hurt, and only a larger dish at B lets A radiate less.
        listener(*EVERY_CHANNEL, loss_db=60, b_loss_db=38)
        antenna(model="Vencida", gain_dbi=46, homologated_until=DAY - timedelta(days=1))
        antenna(model="Proposta", gain_dbi=46, accepted=False)
        antenna(model="A-14", gain_dbi=41.5)
        antenna(model="A-24", gain_dbi=46.4)
        antenna(model="A-30", gain_dbi=48.5)
        (way,) = checked_ways(design)
        assert remedies([way]) == [["dish", "less-power", "less-power"]]
        assert (way.design.a.gain_dbi, way.design.b.gain_dbi) == (40.4, 46.4)
        assert "Fictícia A-24" in str(way.steps[0])

    def test_without_a_radio_a_larger_dish_keeps_the_received_level(self):
        listener(*EVERY_CHANNEL, loss_db=60)
        antenna(model="A-24", gain_dbi=46.4)
        (way,) = checked_ways(hop())
        assert (way.design.a.gain_dbi, way.design.b.gain_dbi) == (46.4, 46.4)
        assert way.design.systems[0].equipment.a_power_dbm == 8

    def test_availability_is_never_given_up(self, design):
        listener(*EVERY_CHANNEL, loss_db=25)
        assert checked_ways(design) == []


def test_a_blocked_change_that_adds_no_carrier_has_a_way_out():
    listener(carrier(), loss_db=55)
    was = equipped(hop(carrier()))
    ways = checked_ways(with_radio(was, a_power_dbm=28), was, licensed(was))
    assert remedies(ways) == [["less-power", "less-power"]]


def test_an_incomplete_design_has_none():
    assert checked_ways(with_end(hop(carrier()), "b", lat=None)) == []
