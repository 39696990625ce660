"""Sums at the edge: a channel is free at the limit itself, and blocked by any excess over it."""

import pytest

from channels.study import find_channels, judge
from tests.builders import SOUTH, carrier, hop, licensed
from tests.channels.study.scenes import lone, moved, powered

# What 20 dBm on 10735 MHz gives a lossless terminal 50 km ahead of the builders' end A.
I_N_WITHOUT_LOSS_DB = 44.897


def license_a_listener(i_n_db):
    end = moved(SOUTH, 0, 50, loss_db=I_N_WITHOUT_LOSS_DB - i_n_db)
    licensed(lone(end, 180, carrier(go_from="b"), equipment=powered(-40)), reference="listener")


@pytest.mark.parametrize(
    ("i_n_db", "reported_db", "status"), [(-6.004, -6.0, "free"), (-5.996, -5.99, "blocked")]
)
def test_exactly_minus_6_db_is_free_and_a_hair_more_is_not(context, i_n_db, reported_db, status):
    license_a_listener(i_n_db)
    verdict = judge(hop(carrier()), context)
    assert (verdict.worst_i_n_db, verdict.status) == (reported_db, status)
    assert len(verdict.conflicts) == (status == "blocked")

    candidates = find_channels(hop(), context).candidates
    [candidate] = [each for each in candidates if each.carrier == carrier()]
    assert (candidate.worst_i_n_db, candidate.status) == (reported_db, status)


def test_a_tenth_of_a_decibel_more_is_a_change_for_the_worse(context):
    license_a_listener(0)
    as_licensed = hop(carrier())
    louder = hop(carrier(), equipment=powered(20.1))
    assert judge(as_licensed, context, baseline=as_licensed).status == "free"
    assert judge(louder, context, baseline=as_licensed).status == "blocked"


def test_a_neighbours_total_adds_everyone_it_hears(context, rival):
    license_a_listener(-10)
    for _twin in range(2):
        licensed(lone(SOUTH, 0, carrier()), operator=rival)
    neighbours = judge(hop(carrier()), context).neighbours
    [listener] = [each for each in neighbours if each.party.reference == "listener"]
    # Two, and then three, equal sources: 3.01 and 4.77 dB over one.
    assert listener.total_before_db == pytest.approx(-6.99, abs=0.02)
    assert listener.total_after_db == pytest.approx(-5.23, abs=0.02)
