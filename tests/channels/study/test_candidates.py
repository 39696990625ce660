from dataclasses import replace

import pytest
from django.utils import timezone

from channels.design import RadioSystem
from channels.rules.assessment import assess_draft
from channels.study import RouteHop, find_channels
from tests.builders import ANALOG, DIGITAL, NORTH, SOUTH, carrier, hop, licensed
from tests.channels.study.scenes import moved

MAIN, INTERLEAVED = list(range(10_715, 11_156, 40)), list(range(10_735, 11_136, 40))
NARROW = replace(DIGITAL, bandwidth_mhz=20)


def offered(study):
    return sorted({candidate.go_mhz for candidate in study.candidates})


def codes(study, go_mhz, go_from="a"):
    candidate = next(c for c in study.candidates if (c.go_mhz, c.go_from) == (go_mhz, go_from))
    return [finding.code for finding in candidate.findings]


def beside_analog(go_mhz, equipment):
    design = hop(carrier(go_mhz, "H"), equipment=ANALOG)
    return replace(design, systems=(RadioSystem(equipment=equipment), *design.systems))


@pytest.mark.parametrize(
    ("values", "go_mhz"),
    [
        ({"voice_channels": 1800}, MAIN + INTERLEAVED),
        ({"voice_channels": 1801}, MAIN),
        ({"voice_channels": 2700, "television": True}, MAIN + INTERLEAVED),
        ({"uses_auxiliary": True}, MAIN[1:11] + INTERLEAVED[:10]),
        ({"uses_auxiliary": True, "duplex_mhz": 490}, MAIN[1:] + INTERLEAVED),
        ({"duplex_mhz": 490}, []),
        ({"bandwidth_mhz": 40}, MAIN + INTERLEAVED),
        ({"bandwidth_mhz": 41}, []),
    ],
)
def test_an_analog_system_is_offered_what_the_norm_allows(context, values, go_mhz):
    study = find_channels(hop(equipment=replace(ANALOG, **values)), context)
    assert offered(study) == sorted(go_mhz)
    assert len(study.candidates) == 4 * len(go_mhz)  # H and V, from either end
    assert all(c.return_mhz - c.go_mhz == values.get("duplex_mhz", 530) for c in study.candidates)


def test_a_digital_channel_takes_both_polarisations(context):
    study = find_channels(hop(), context)
    assert offered(study) == INTERLEAVED
    assert {(c.arrangement, c.polarisation) for c in study.candidates} == {("digital", "HV")}


@pytest.mark.parametrize(("asked", "given"), [(None, {"H", "V"}), ("HV", {"HV"})])
def test_norma_16_94_offers_the_main_pairs(later_norm, asked, given):
    study = find_channels(hop(), later_norm, polarisation=asked)
    assert offered(study) == MAIN
    assert {candidate.polarisation for candidate in study.candidates} == given


def test_norma_16_94_offers_nothing_to_an_analog_system(later_norm):
    study = find_channels(hop(equipment=ANALOG), later_norm)
    assert study.candidates == study.proposals == study.nearest_misses == ()


def test_present_carriers_rule_out_overlap_and_their_polarisation_next_door(context):
    study = find_channels(hop(carrier(10_795, "H"), equipment=ANALOG), context)
    horizontal = {c.go_mhz for c in study.candidates if c.polarisation == "H"}
    assert set(offered(study)) - horizontal == {10_755, 10_775, 10_795, 10_815, 10_835}
    assert codes(study, 10_875, "b") == ["mixed-directions"]


@pytest.mark.parametrize(
    ("analog_mhz", "best_mhz", "warned_mhz"), [(10_715, 10_735, 10_755), (10_735, 10_715, 10_775)]
)
def test_digital_goes_on_the_arrangement_that_the_analog_leaves(
    context, analog_mhz, best_mhz, warned_mhz
):
    study = find_channels(beside_analog(analog_mhz, NARROW), context)
    assert offered(study) == sorted({*MAIN, *INTERLEAVED} - {analog_mhz})
    assert study.proposals[0].chosen == (carrier(best_mhz),)
    assert (codes(study, best_mhz), codes(study, warned_mhz)) == ([], ["digital-among-analog"])


def test_a_candidate_carries_its_findings_and_its_worst_cases(context):
    licensed(hop(carrier(10_715), a=SOUTH, b=moved(NORTH, 90, 0.5)), reference="L1")
    study = find_channels(hop(equipment=ANALOG), context)
    assert codes(study, 10_715) == ["blocked"]
    assert codes(study, 10_955, "b") == ["high-low"]
    assert codes(study, 10_975) == ["interleaved-needlessly"]
    blocked = study.candidates[0]
    assert blocked.findings[0].figures["links"] == "L1"
    assert blocked.cases[0].i_n_db == pytest.approx(blocked.worst_i_n_db, abs=0.011)


@pytest.mark.parametrize(
    "design",
    [
        hop(carrier(10_795, "H"), equipment=ANALOG),
        hop(equipment=replace(ANALOG, uses_auxiliary=True, duplex_mhz=490)),
        beside_analog(10_715, NARROW),
        beside_analog(10_735, DIGITAL),
    ],
    ids=["more carriers", "auxiliaries", "beside main", "beside interleaved"],
)
def test_no_proposal_breaks_a_rule_of_the_norm(context, design):
    proposals = find_channels(design, context, carriers=3).proposals
    assert proposals
    for proposal in proposals:
        accepted = RouteHop("", design).accepting(proposal)
        assessment = assess_draft(accepted, rule_set=context.rule_set, day=timezone.localdate())
        assert not assessment.errors
