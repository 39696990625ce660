from dataclasses import replace

import pytest

from channels.models import Claim
from channels.register.claims import stake
from channels.study import OtherLink, judge
from tests.builders import SOUTH, carrier, hop, licensed
from tests.channels.study.scenes import alongside, lone, moved, powered

ANSWERING = carrier(go_from="b")
MUTE = powered(-40)


def listener(reference, i_n_db):
    """A mute terminal 50 km ahead, that our 20 dBm on 10735 MHz reaches at this level."""
    end = moved(SOUTH, 0, 50, loss_db=44.897 - i_n_db)
    design = lone(end, 180, ANSWERING, equipment=MUTE)
    return licensed(design, reference=reference, holder="Outra Titular Fictícia")


def talker(reference, i_n_db):
    """A terminal in the same place, that reaches our end A at this level."""
    end, deaf = moved(SOUTH, 0, 50, loss_db=25), replace(ANSWERING, b_tx_mhz=11_000)
    design = lone(end, 180, deaf, equipment=powered(i_n_db + 0.52))
    return licensed(design, reference=reference)


def changing(context, design):
    licensed(design, reference="ours")
    return replace(context, leave_out=frozenset({("licensed", "ours")}))


@pytest.mark.parametrize(("i_n_db", "status"), [(-6.01, "free"), (-5.99, "blocked")])
def test_the_limit_is_minus_6_db(context, i_n_db, status):
    listener("L1", i_n_db)
    verdict = judge(hop(carrier()), context)
    assert (verdict.status, bool(verdict.conflicts)) == (status, status == "blocked")
    assert verdict.margin_db == pytest.approx(-6 - i_n_db, abs=0.011)


def test_carriers_that_are_free_alone_may_be_blocked_together(context):
    listener("L1", -8)
    pair = carrier(polarisation="H"), carrier(polarisation="V")
    assert all(judge(hop(each), context).free for each in pair)
    (conflict,) = judge(hop(*pair), context).conflicts
    assert (conflict.key, conflict.suffered_i_n_db) == (("licensed", "L1"), None)
    assert conflict.caused_i_n_db == pytest.approx(-4.99, abs=0.02)


def test_a_sum_over_the_limit_is_blamed_on_the_strongest(context):
    for reference, i_n_db in {"loud": -3, "middling": -7, "soft": -9, "faint": -20}.items():
        talker(reference, i_n_db)
    conflicts = judge(hop(carrier()), context).conflicts
    assert [each.party.reference for each in conflicts] == ["loud", "middling"]


def test_taking_a_neighbours_total_over_the_limit_warns_and_does_not_block(context):
    listener("L1", -8)
    licensed(lone(SOUTH, 0, carrier(), equipment=powered(19)), reference="already there")
    verdict = judge(hop(carrier()), context)
    (neighbour,) = (each for each in verdict.neighbours if each.party.reference == "L1")
    levels_db = neighbour.i_n_db, neighbour.total_before_db, neighbour.total_after_db
    assert levels_db == pytest.approx((-8, -9, -5.46), abs=0.02)
    assert (neighbour.taken_over_limit, neighbour.blocks) == (True, False)


def test_a_total_counts_transmitters_that_are_out_of_our_own_reach(context):
    theirs = moved(SOUTH, 0, 300)
    licensed(lone(theirs, 90, ANSWERING, equipment=MUTE), reference="L1")
    licensed(lone(moved(theirs, 0, 390), 180, carrier(), equipment=powered(40)))
    (neighbour,) = judge(hop(carrier(), equipment=powered(40)), context).neighbours
    # 40 − 2 + 40.4 − 6.35 − 171.13 − 0.04 + 92.98
    assert neighbour.total_before_db == pytest.approx(-6.14, abs=0.02)


def test_a_total_leaves_out_the_receivers_own_link_and_the_change_filed_for_it(context):
    theirs = alongside(carrier())
    link = licensed(theirs)
    stake([(Claim(kind="submitted", reference="P1", link=link, queue_place=1), theirs)])
    neighbours = judge(hop(carrier()), context).neighbours
    assert len(neighbours) == 4
    assert {each.total_before_db for each in neighbours} == {None}


def test_a_total_before_has_the_licensed_links_of_the_project(context):
    listener("L1", -8)
    was = hop(carrier(), equipment=powered(17))
    other = OtherLink("hop 2", hop(carrier()), baseline=was)
    verdict = judge(hop(carrier()), replace(context, other_links=(other,)), baseline=was)
    (neighbour,) = (each for each in verdict.neighbours if each.party.reference == "L1")
    totals_db = neighbour.total_before_db, neighbour.total_after_db
    assert totals_db == pytest.approx((-7.99, -4.99), abs=0.02)


@pytest.mark.parametrize(
    ("change", "free"),
    [
        (hop(carrier()), True),
        (hop(carrier(), equipment=powered(15)), True),
        (hop(carrier(polarisation="V")), True),
        (hop(carrier(), carrier(11_135)), True),
        (hop(carrier(), equipment=powered(20.1)), False),
        (hop(carrier(), a=replace(SOUTH, loss_db=0), equipment=powered(15)), False),
        (hop(carrier(), carrier(10_775), equipment=powered(15)), False),
    ],
    ids=["same", "softer", "turned", "clean carrier", "louder", "hears more", "harmed carrier"],
)
def test_a_change_is_blocked_only_where_it_leaves_a_receiver_worse_off(context, change, free):
    licensed(alongside(carrier(), east_km=0.3))
    was = hop(carrier())
    context = changing(context, was)
    verdict = judge(change, context, baseline=was)
    assert not judge(change, context).free
    assert (verdict.free, verdict.inherited) == (free, free)


def test_a_second_carrier_on_a_harmed_frequency_inherits_nothing(context):
    talker("L1", 0)
    was = hop(carrier(polarisation="H"))
    doubled = hop(carrier(polarisation="V"), carrier(polarisation="H"))
    assert not judge(doubled, changing(context, was), baseline=was).free


def test_links_that_move_together_inherit_their_conflict(context):
    was, other_was = hop(carrier()), alongside(carrier())
    other = OtherLink("hop 2", alongside(carrier(), east_km=21.1), baseline=other_was)
    now = alongside(carrier(), east_km=20)
    assert judge(now, replace(context, other_links=(other,)), baseline=was).inherited


def test_a_licensed_terminal_without_a_far_end_is_a_baseline_too(context):
    listener("L1", 0)
    was = lone(SOUTH, 0, carrier())
    assert judge(hop(carrier()), changing(context, was), baseline=was).inherited


def test_a_design_without_carriers_harms_nobody(context):
    licensed(hop(carrier()))
    assert judge(hop(), context, baseline=hop()).free
