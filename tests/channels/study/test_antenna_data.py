"""What is known of an antenna counts. `back_to_back(1)` has an I/N of −14.85 dB under F.699."""

from dataclasses import replace

import pytest

from channels import audit as audits
from channels.design import Carrier
from channels.study import find_channels, judge
from channels.study.requests import StudyRequest, answer
from stations.choices import Side
from tests.builders import NORTH, SOUTH, antenna, carrier, hop, licensed
from tests.channels.study.scenes import alongside, fill, lone
from tests.project_builders import back_to_back

# Class 2 has −20 dBi behind, and F.699 has −6.35.
CLASS_2_GAINS_DB = 13.65


def with_b(design, **values):
    return replace(design, b=replace(design.b, **values))


def caused(context, km):
    verdict = judge(hop(carrier()), context, totals=False)
    return next(
        case
        for case in verdict.cases
        if case.direction == "caused" and case.distance_km == pytest.approx(km, abs=0.01)
    )


@pytest.mark.parametrize(
    "values", [{"antenna_class": 2}, {"front_to_back_db": 60.4}], ids=["class", "ratio"]
)
@pytest.mark.parametrize("stated_in", ["register", "catalogue"])
def test_a_neighbours_class_or_ratio_lowers_what_it_hears(context, values, stated_in):
    neighbour = back_to_back(0.2)
    neighbour = replace(neighbour, a=replace(neighbour.a, lon=neighbour.b.lon + 0.1))
    stated = {"antenna_id": antenna(**values).pk} if stated_in == "catalogue" else values
    licensed(with_b(neighbour, **stated))

    case = caused(context, 0.2)

    assert case.i_n_db == pytest.approx(-14.85 + 13.98 - CLASS_2_GAINS_DB, abs=0.05)
    assert case.receiver.gain_dbi == -20
    assert {name: getattr(case.receiver, name) for name in values} == values


def test_on_a_shared_site_neither_is_credited(context):
    licensed(with_b(back_to_back(0.05), antenna_class=4, front_to_back_db=80))

    case = caused(context, 0.05)

    assert (case.receiver.gain_dbi, case.receiver.pattern_name) == (-6.35, "F.699")


@pytest.mark.parametrize(
    ("values", "gain_dbi"), [({"antenna_class": 2}, -6.8), ({"front_to_back_db": 5}, -6.35)]
)
def test_a_requests_end_takes_them_too(db, values, gain_dbi):
    """At 90°, class 2 is 0.4 of the way from 2 to −20 dBi: −6.8. A ratio of 5 dB is unknown."""
    licensed(back_to_back(0.2))
    a = {"lat": SOUTH.lat, "lon": SOUTH.lon, "gain_dbi": 40.4} | values
    request = StudyRequest(system="digital", a=a, b={"lat": NORTH.lat, "lon": NORTH.lon})

    case = answer(request).candidates[0].cases[0]

    assert case.own.gain_dbi == pytest.approx(gain_dbi, abs=0.01)


def test_the_silent_end_of_a_one_way_link_is_protected_and_harms_nobody(context):
    one_way = Carrier(a_tx_mhz=10_735, b_tx_mhz=10_735, one_way_from=Side.A)
    licensed(alongside(one_way))

    cases = []
    for candidate in find_channels(hop(), context).candidates:
        cases += candidate.cases

    roles = {(case.direction, case.other.party.side) for case in cases}
    assert roles == {("caused", "b"), ("suffered", "a")}


def audited_levels(context):
    audit = audits.start(rule_set=context.rule_set, actor=None)
    while audits.study_next_region(audit.pk):
        pass
    return [receiver.i_n_db for receiver in audit.receivers.all()]


def unpaired(back_azimuth_deg=183):
    return lone(SOUTH, 2, carrier()), lone(NORTH, back_azimuth_deg, carrier(go_from="b"))


def test_two_terminals_that_may_be_one_link_do_not_interfere(context):
    fill(unpaired())
    assert audited_levels(context) == [None, None]


def test_terminals_that_do_not_face_each_other_do(context):
    fill(unpaired(back_azimuth_deg=200))
    assert min(audited_levels(context)) > 0


def test_so_do_facing_terminals_of_two_holders(context, operator, rival):
    south, north = unpaired()
    licensed(south, operator=operator)
    licensed(north, operator=rival)
    assert min(audited_levels(context)) > 0


def test_a_lone_terminal_that_is_studied_anew_is_not_blocked_by_its_far_end(context):
    south, _north = unpaired()
    fill(unpaired())

    changing = replace(context, leave_out=frozenset({("licensed", "C0")}))

    assert judge(south, changing).cases == ()
    assert not judge(south, context).free
