from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from channels.design import Carrier
from channels.study import RouteHop, find_channels, judge, levels, propose_route
from channels.study.context import OtherLink
from channels.study.proposals.search import Search
from tests.builders import ANALOG, DIGITAL, NORTH, SOUTH, carrier, hop, licensed, radio
from tests.channels.study.scenes import crowd, fill, lone, moved, powered

ANALOG_HOP = hop(equipment=ANALOG)
THIN = replace(powered(-40), bandwidth_mhz=1)


def numbers(proposal):
    return [each.channel for each in proposal.carriers]


def merits(proposal):
    return [reason.code for reason in proposal.reasons]


def occupy(*go_mhz, polarisation="HV", power_dbm=-10):
    """Narrow emitters along our path in both directions, which harm their own channel only."""
    ends = moved(SOUTH, 180, 0.5, loss_db=50), moved(NORTH, 0, 0.5, loss_db=50)
    for go_from in "ab":
        carriers = (carrier(each, polarisation, go_from) for each in go_mhz)
        licensed(hop(*carriers, a=ends[0], b=ends[1], equipment=powered(power_dbm, THIN)))


def test_an_empty_band_is_packed_from_its_lowest_main_channel(context):
    proposals = find_channels(ANALOG_HOP, context).proposals
    assert [numbers(each) for each in proposals] == [[1], [2], [3], [4], [5]]
    assert merits(proposals[0]) == ["clear", "preferred", "lowest"]


def test_three_pairs_take_one_of_the_norms_groups(context):
    occupy(10_875)
    best = find_channels(ANALOG_HOP, context, carriers=3).proposals[0]
    assert numbers(best) == [2, 6, 10]
    assert "group" in merits(best)


def test_three_digital_pairs_take_a_group_too(context):
    assert numbers(find_channels(hop(), context, carriers=3).proposals[0]) == [2, 6, 10]


def test_a_set_uses_no_pair_twice(later_norm):
    occupy(*range(10_795, 11_156, 40))
    narrow = hop(equipment=replace(DIGITAL, bandwidth_mhz=20))
    assert numbers(find_channels(narrow, later_norm, carriers=2).proposals[0]) == [1, 2]
    assert find_channels(narrow, later_norm, carriers=3).proposals == ()


def test_interleaved_channels_make_up_for_blocked_main_ones(context):
    occupy(10_715, 11_135)
    best = find_channels(ANALOG_HOP, context, carriers=12).proposals[0]
    accepted = hop(*best.chosen, equipment=ANALOG)
    assert {each.arrangement for each in best.carriers} == {"main", "interleaved"}
    assert judge(accepted, context, totals=False).free
    for one, other in combinations(best.carriers, 2):
        assert other.go_mhz - one.go_mhz > 40 or one.polarisation != other.polarisation


def test_added_pairs_complete_the_group_in_the_links_direction_and_polarisation(context):
    design = hop(carrier(10_795, "V", "b"), equipment=ANALOG)
    best = find_channels(design, context, carriers=2).proposals[0]
    assert best.chosen == (carrier(10_955, "V", "b"), carrier(11_115, "V", "b"))


def test_twelve_pairs_alternate_their_polarisation(context):
    best = find_channels(ANALOG_HOP, context, carriers=12).proposals[0]
    assert numbers(best) == list(range(1, 13))
    assert "".join(each.polarisation for each in best.carriers) == "HV" * 6
    assert find_channels(ANALOG_HOP, context, carriers=13).proposals == ()


def test_a_lawful_set_is_found_where_none_alternates(context):
    large = hop(equipment=replace(ANALOG, voice_channels=2700))
    occupy(10_755, *range(10_835, 11_156, 40))
    occupy(10_715, polarisation="V")
    occupy(10_795, polarisation="H")
    best = find_channels(large, context, carriers=2).proposals[0]
    assert [(each.channel, each.polarisation) for each in best.carriers] == [(1, "H"), (3, "V")]


def test_interleaved_comes_only_after_main(context):
    occupy(*range(10_715, 11_116, 40))
    proposals = find_channels(ANALOG_HOP, context).proposals
    assert [each.carriers[0].go_mhz for each in proposals[:2]] == [11_155, 10_735]


def test_a_site_keeps_transmitting_in_one_half(context):
    licensed(hop(carrier(11_135, go_from="b"), b=moved(SOUTH, 180, 10)))
    best = find_channels(ANALOG_HOP, context).proposals[0]
    assert best.go_from == "b"
    assert "high-low-kept" in merits(best)


@pytest.mark.parametrize(("power_dbm", "channel"), [(-2, 2), (-15, 1)])
def test_margin_counts_up_to_10_db(later_norm, power_dbm, channel):
    end, equipment = moved(SOUTH, 0, 50, loss_db=30), powered(power_dbm, THIN)
    for go_from in "ab":
        licensed(lone(end, 180, carrier(10_715, go_from=go_from), equipment=equipment))
    study = find_channels(hop(equipment=powered(-15)), later_norm)
    assert study.candidates[0].free
    assert study.candidates[0].margin_db is not None
    assert numbers(study.proposals[0]) == [channel]


def test_the_polarisation_that_meets_the_availability_target_ranks_first(later_norm):
    def best(power_dbm):
        equipment = replace(powered(power_dbm), radio_id=radio().pk)
        return find_channels(hop(equipment=equipment), later_norm).proposals[0]

    barely = next(each for each in map(best, range(-10, 30, 2)) if "available" in merits(each))
    assert barely.carriers[0].polarisation == "V"  # rain fades it less
    assert best(30).carriers[0].polarisation == "H"
    assert "unavailable" in merits(best(-10))


def test_auxiliary_channels_are_proposed_and_protected(context):
    design = hop(equipment=replace(ANALOG, uses_auxiliary=True))
    best = find_channels(design, context).proposals[0]
    assert [(c.go_mhz, c.return_mhz, c.auxiliary) for c in best.chosen] == [
        (10_755, 11_285, False),
        (10_715, 11_215, True),
        (11_185, 11_685, True),
    ]

    on_auxiliary = Carrier(a_tx_mhz=11_185, b_tx_mhz=11_185)
    licensed(lone(moved(SOUTH, 0, 50, loss_db=30), 180, on_auxiliary, equipment=THIN))
    licensed(lone(moved(NORTH, 180, 50, loss_db=30), 0, on_auxiliary, equipment=THIN))

    best = find_channels(design, context).proposals[0]
    assert [each.go_mhz for each in best.auxiliaries] == [10_705, 11_175]


def test_when_nothing_is_free_the_nearest_misses_are_shown(later_norm):
    occupy(*range(10_715, 11_116, 40), power_dbm=40)
    occupy(11_155, power_dbm=20)
    study = find_channels(hop(), later_norm)
    nearest = study.nearest_misses[0]
    assert (study.proposals, numbers(nearest), nearest.status) == ((), [12], "blocked")
    assert str(nearest.reasons[0]).startswith("Blocked, by ")


@pytest.mark.parametrize(("seed", "count"), [(1, 1), (2, 3), (3, 6), (4, 12)])
def test_a_proposal_gets_the_same_verdict_when_it_is_accepted(context, seed, count):
    fill(crowd(seed))
    study = find_channels(ANALOG_HOP, context, carriers=count)
    assert study.proposals or study.nearest_misses
    for proposal in study.proposals + study.nearest_misses:
        verdict = judge(hop(*proposal.chosen, equipment=ANALOG), context, totals=False)
        assert (verdict.status, verdict.worst_i_n_db) == (proposal.status, proposal.worst_i_n_db)


@given(st.integers(0, 10**6), st.integers(1, 9))
def test_the_search_finds_the_set_that_trying_them_all_does(seed, count):
    rng = np.random.default_rng(seed)
    caused = 10 ** rng.uniform(-2.6, -0.8, (9, 6)) * (rng.random((9, 6)) < 0.4)
    clashes = rng.random((9, 9)) < 0.03
    suffered, already = 10 ** rng.uniform(-3, -0.5, 9), rng.choice([0, 0, 0.05], 6)
    search = Search(suffered, caused, already, clashes | clashes.T)
    lawful = (
        (max(levels.level_db(search.worst(chosen)), -16), chosen)
        for chosen in combinations(range(9), count)
        if not any(search.clashes[pair] for pair in combinations(chosen, 2))
    )
    worst_db, best = min(lawful, default=(0, None))

    found = search.best([[each] for each in range(9)], count, ample_db=-16, limit_db=-6)

    assert found == (best if worst_db <= -6 else None)


def route(ends, **values):
    return [
        RouteHop(f"hop {n}", hop(a=a, b=b, equipment=DIGITAL), **values)
        for n, (a, b) in enumerate(ends)
    ]


def verdicts_on(hops, context):
    proposals = propose_route(hops, context)
    links = [OtherLink(h.reference, h.accepting(p)) for h, p in zip(hops, proposals, strict=True)]
    assert None not in proposals
    return [
        judge(
            link.design,
            replace(context, other_links=tuple(each for each in links if each != link)),
            totals=False,
        )
        for link in links
    ]


def test_a_route_is_free_as_a_whole_and_each_site_keeps_to_one_half(context):
    sites = [moved(moved(SOUTH, 0, 11 * n), 90, n % 2 * 5) for n in range(7)]
    ends = list(pairwise(sites))
    # Out of order, one of them backwards, and with a registered link on the last site.
    ends = [ends[0], ends[3], ends[1][::-1], ends[5], ends[2], ends[4]]
    licensed(hop(carrier(11_135, go_from="b"), a=sites[-1], b=moved(sites[-1], 90, 10)))
    verdicts = verdicts_on(route(ends, carriers=2), context)
    assert [(each.status, each.high_low) for each in verdicts] == [("free", ())] * 6


def test_a_ring_of_three_hops_has_one_site_in_both_halves(context):
    third = moved(SOUTH, 60, 11)
    verdicts = verdicts_on(route([(SOUTH, NORTH), (NORTH, third), (third, SOUTH)]), context)
    assert all(verdict.free for verdict in verdicts)
    assert len({breach.party.position for each in verdicts for breach in each.high_low}) == 1


def test_a_hop_with_nothing_free_gets_no_proposal(context):
    occupy(*range(10_735, 11_136, 40), power_dbm=40)
    far = moved(SOUTH, 90, 100)
    first, second = propose_route(route([(SOUTH, NORTH), (far, moved(far, 0, 9))]), context)
    assert first is None
    assert numbers(second) == [2]
