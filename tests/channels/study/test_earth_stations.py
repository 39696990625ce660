"""With no ground known, paths are line of sight, and a sum can be done by hand.

From end A on 10735 MHz to the default station: 20 dBm − 1 + 40.4 dBi + 7 dBi (F.699 at 10°)
− 147.85 dB of path − 16.02 dB (1 MHz of 40) = −97.47 dBm, over a noise of −118.6: I/N 21.13 dB.
"""

from dataclasses import replace

import pytest

from channels import audit as audits
from channels.engineering.designs import Need, Tower, design_link
from channels.engineering.way_out import ways_out
from channels.study import find_channels, judge
from radio.earth_stations import look_angles_deg
from tests.builders import NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.channels.rules.asking import DAY, assessed
from tests.channels.study.scenes import powered
from tests.earth_stations import earth_station, protected

I_N_DB = 21.13


@pytest.mark.parametrize(
    ("lat", "lon", "satellite_deg", "expected_deg"),
    [(-23.55, -46.63, -70, (312.76, 51.96)), (-3.1, -60.02, -43.1, (79.92, 69.82))],
)
def test_look_angles(lat, lon, satellite_deg, expected_deg):
    assert look_angles_deg(lat, lon, satellite_deg) == pytest.approx(expected_deg, abs=0.01)


def test_a_case_agrees_with_a_hand_calculation(context):
    protected(earth_station())

    verdict = judge(hop(carrier()), context)

    case = verdict.cases[0]
    assert case.i_n_db == pytest.approx(I_N_DB, abs=0.03)
    assert (case.receiver.frequency_mhz, case.receiver.bandwidth_mhz) == (10_735, 1)
    assert verdict.margin_db == pytest.approx(-10 - I_N_DB, abs=0.03)
    assert (verdict.status, verdict.worst_i_n_db, verdict.provisional) == ("blocked", None, False)
    (conflict,) = verdict.conflicts
    assert (conflict.key, conflict.caused_i_n_db) == (("earth-station", "ET1"), case.i_n_db)


def test_each_transmitter_is_judged_alone(context):
    protected(earth_station())
    just_under = powered(20 - I_N_DB - 10.5)

    verdict = judge(hop(carrier(10_735), carrier(10_775), equipment=just_under), context)

    assert verdict.free
    assert verdict.margin_db == pytest.approx(0.5, abs=0.05)


def test_only_channels_near_its_range_are_blocked_and_none_is_proposed(context):
    protected(earth_station(low_mhz=10_700, high_mhz=10_800))

    study = find_channels(hop(), context, carriers=2)

    blocked = {(each.go_mhz, each.go_from) for each in study.candidates if not each.free}
    assert blocked == {(10_735, "a"), (10_775, "a"), (10_815, "a")}
    for proposal in study.proposals:
        assert blocked.isdisjoint((each.go_mhz, proposal.go_from) for each in proposal.carriers)
    finding = next(each for each in study.candidates if not each.free).findings[0]
    assert (finding.code, finding.figures["stations"]) == ("blocked-by-earth-station", "ET1")


@pytest.mark.parametrize(
    ("azimuth_deg", "distance_km", "counts"), [(90, 199, True), (90, 201, False), (4, 399, True)]
)
def test_reach_is_200_km_or_400_on_the_links_axis_and_there_is_no_floor(
    context, azimuth_deg, distance_km, counts
):
    protected(earth_station(azimuth_deg, distance_km))
    assert (judge(hop(carrier(), equipment=powered(-30)), context).margin_db is not None) == counts


def test_unknown_values_are_assumed_and_named(context):
    protected(earth_station(height_m=None, gain_dbi=None, noise_k=None, min_elevation_deg=None))

    verdict = judge(hop(carrier()), context)

    case = verdict.cases[0]
    assert set(case.receiver.assumed) == {"height_m", "gain_dbi", "noise_k", "elevation_deg"}
    # F.699 for 42 dBi at 5° is 52 − 17.15 − 17.47.
    assert case.receiver.gain_dbi == pytest.approx(17.38, abs=0.01)
    assert (case.receiver.party.height_m, case.noise_dbm) == (5, -116.84)
    assert verdict.provisional


def test_a_change_that_leaves_it_no_worse_off_is_not_blocked(context):
    protected(earth_station())
    was = hop(carrier())
    assert judge(hop(carrier(), equipment=powered(19)), context, baseline=was).free
    assert not judge(hop(carrier(), equipment=powered(21)), context, baseline=was).free


def test_a_filing_is_warned_and_a_way_out_protects_it(context):
    protected(earth_station(low_mhz=10_700, high_mhz=10_800))
    design = equipped(hop(carrier()))

    assert "blocked-by-earth-station" in [each.code for each in assessed(design).warnings]
    ways = ways_out(design, context=context, day=DAY)
    assert [[step.remedy for step in way.steps] for way in ways] == [["swap"]]


def test_a_design_keeps_out_of_its_range(db):
    protected(earth_station(low_mhz=10_700, high_mhz=11_000))
    protected(earth_station(180, 40, low_mhz=10_700, high_mhz=11_000), "ET2")
    a, b = (Tower(end=replace(end, gain_dbi=None)) for end in (SOUTH, NORTH))

    solutions = design_link(Need(a=a, b=b, capacity_mbps=300), day=DAY).solutions

    assert solutions
    for solution in solutions:
        assert min(pair.go_mhz for pair in solution.pairs) > 11_000


def test_one_added_later_shows_in_the_audit_against_the_links_already_licensed(context):
    licensed(hop(carrier()), reference="L1")
    protected(earth_station())

    audit = audits.start(rule_set=context.rule_set, actor=None)
    while audits.study_next_region(audit.pk):
        pass

    (receiver,) = audit.receivers_over_the_limit()
    assert (receiver.reference, receiver.margin_db) == (
        "ET1",
        pytest.approx(-10 - I_N_DB, abs=0.03),
    )
    assert [conflict.reference for conflict in receiver.conflicts.all()] == ["L1"]


def test_not_studied_says_when_the_register_has_none(context):
    def not_studied():
        return set(judge(hop(carrier()), context).coverage.not_studied)

    assert not_studied() == {"no-earth-stations", "mobile", "reflections", "shared-tower"}
    protected(earth_station(90, 900))
    assert not_studied() == {"mobile", "reflections", "shared-tower"}
