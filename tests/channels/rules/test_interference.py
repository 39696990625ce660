from dataclasses import replace

import pytest

from tests.builders import DIGITAL, NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.channels.rules.asking import analog, assessed, having, with_end, with_radio


def test_a_blocked_channel_names_the_carrier_and_the_link():
    licensed(hop(carrier(10735)), reference="L-1")
    assessment = assessed(hop(carrier(10735), carrier(11055)))
    (finding,) = having("blocked", assessment)
    assert assessment.blocked
    assert (finding.clause, finding.level) == ("2.3.2", "warning")
    assert finding.carriers == (carrier(10735),)
    assert "L-1" in finding.message


def test_a_free_channel_on_a_complete_design_has_no_error():
    licensed(hop(carrier(10735)))
    assessment = assessed(equipped(hop(carrier(11055))))
    assert (assessment.blocked, assessment.errors, having("blocked", assessment)) == (False, [], [])


def test_the_reason_for_a_blocked_channel_excuses_no_other_conflict_and_no_more_power():
    def key(design):
        return having("blocked", assessed(design))[0].key

    design = hop(carrier())
    licensed(design)
    first = key(design)
    assert key(with_end(design, "a", name="Outro nome")) == first
    assert key(with_radio(design, a_power_dbm=20.0)) == first
    assert key(with_radio(design, a_power_dbm=30)) != first
    licensed(design)
    assert key(design) != first


def test_a_change_that_leaves_nobody_worse_off_is_not_blocked():
    was = hop(carrier())
    link, _ = licensed(was), licensed(was)
    assert not assessed(with_radio(was, a_power_dbm=15), was, leave_out=[link]).blocked
    assert assessed(with_radio(was, a_power_dbm=25), was, leave_out=[link]).blocked


@pytest.mark.parametrize(("others", "warned"), [(0, False), (1, True)])
def test_taking_a_neighbours_total_over_the_limit_is_a_warning(others, warned):
    # Each faint link puts −33 − 14.2 + 80.8 − 134.1 = −100.5 dBm into L-1, whose noise is
    # −93 dBm: one gives −7.5 dB of I/N, and two give −4.5 dB.
    def faint(design):
        ends = {"a": replace(SOUTH, loss_db=13.2), "b": replace(NORTH, loss_db=13.2)}
        return replace(with_radio(design, a_power_dbm=-33, b_power_dbm=-33), **ends)

    quiet = replace(DIGITAL, a_power_dbm=-40, b_power_dbm=-40)
    licensed(hop(carrier(), equipment=quiet), reference="L-1")
    for _ in range(others):
        licensed(faint(hop(carrier())))
    assessment = assessed(faint(hop(carrier())))
    assert not assessment.blocked
    assert [f.figures["link"] for f in having("neighbour-over-limit", assessment)] == (
        ["L-1"] if warned else []
    )


def test_transmitters_on_one_site_keep_to_one_half():
    licensed(hop(carrier(10735), b=replace(NORTH, lat=-23)), reference="L-1")
    (finding,) = having("high-low", assessed(hop(carrier(11055, go_from="b"))))
    assert (finding.side, finding.figures) == ("a", {"links": "L-1"})
    assert not having("high-low", assessed(hop(carrier(11055))))


def test_interleaved_needs_a_reason_only_while_a_main_channel_is_free():
    code, design = "interleaved-needlessly", analog(carrier(10735, "H"))
    assert having(code, assessed(design))
    assert not having(code, assessed(analog(carrier(10755, "H"))))
    assert not having(code, assessed(design, licensed=design))
    taken = [carrier(10675 + 40 * n, "HV", end) for n in range(1, 13) for end in "ab"]
    licensed(analog(*taken))
    assert not having(code, assessed(design))
