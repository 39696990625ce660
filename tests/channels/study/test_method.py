"""Each part of the sum, against figures worked out by hand."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone
from pydantic import TypeAdapter

from channels.design import Carrier, End, Equipment
from channels.models import Claim
from channels.register.claims import stake
from channels.study import OtherLink, Snapshot, judge
from channels.study.results import Verdict
from radio.antennas import Pattern
from tests.builders import NORTH, SOUTH, antenna, carrier, hop, licensed
from tests.channels.study.scenes import alongside, lone, moved, powered
from tests.radio.tiles import write_tile

OURS = hop(carrier())
ANSWERING = carrier(go_from="b")  # at its end A, it receives what our end A sends


def facing(distance_km, *, off_axis_deg=0, end=SOUTH, chosen=ANSWERING, **values):
    """A link due north of ours, whose end A looks back at it."""
    a = moved(end, 0, distance_km, **values)
    return hop(chosen, a=a, b=moved(a, 180 + off_axis_deg, 2))


def case_at(verdict, direction, own="a", other="a"):
    wanted = (direction, own, other)
    cases = (
        c for c in verdict.cases if (c.direction, c.own.party.side, c.other.party.side) == wanted
    )
    return next(cases, None)


def test_a_case_has_every_term_of_the_sum(context):
    link = licensed(facing(50), reference="L1")

    case = case_at(judge(OURS, context), "caused")

    assert (case.power_dbm, case.line_loss_db, case.coupling_db) == (20, 2, 80.8)
    # 92.45 + 20 log 10.735 + 20 log 50 + 0.016 × 50, and −114 + 10 log 40 + 5
    assert (case.path_loss_db, case.rejection_db, case.noise_dbm) == (147.85, 0.04, -92.98)
    assert (case.interference_dbm, case.i_n_db) == (-49.08, 43.9)
    assert (case.path_model, case.distance_km, case.provisional) == ("line-of-sight", 50, False)
    assert (case.receiver.party.key, case.receiver.party.link_id) == (("licensed", "L1"), link.pk)


def test_a_verdict_survives_json(context):
    licensed(alongside(carrier()))
    verdict, adapter = judge(OURS, context), TypeAdapter(Verdict)
    assert verdict.conflicts
    assert adapter.validate_json(adapter.dump_json(verdict)) == verdict


@pytest.mark.parametrize(("theirs", "coupling_db"), [("H", 80.8), ("HV", 80.8), ("V", 53.81)])
def test_crossed_polarisations_couple_less(context, theirs, coupling_db):
    licensed(facing(50, chosen=carrier(polarisation=theirs, go_from="b")))
    verdict = judge(hop(carrier(polarisation="H")), context)
    assert case_at(verdict, "suffered").coupling_db == coupling_db


@pytest.mark.parametrize(
    ("distance_km", "own_off_deg", "other_off_deg", "counts"),
    [
        (199, 6, 6, True),
        (201, 6, 6, False),
        (399, 4.9, 6, True),
        (399, 6, 4.9, True),
        (401, 0, 0, False),
    ],
)
def test_reach_is_200_km_or_400_near_either_axis(
    context, distance_km, own_off_deg, other_off_deg, counts
):
    licensed(facing(distance_km, off_axis_deg=other_off_deg))
    ours = hop(carrier(), b=moved(SOUTH, own_off_deg, 11), equipment=powered(40))
    assert (case_at(judge(ours, context), "caused") is not None) == counts


@pytest.mark.parametrize(("declared_deg", "off_axis_deg"), [(200, 15), (183, 0)])
def test_a_declared_azimuth_is_doubted_by_5_degrees(context, declared_deg, off_axis_deg):
    licensed(lone(moved(SOUTH, 0, 50), declared_deg, ANSWERING))
    case = case_at(judge(OURS, context), "caused")
    assert (case.receiver.off_axis_deg, case.receiver.party.far_position) == (off_axis_deg, None)


@pytest.mark.parametrize(("apart_km", "path_loss_db"), [(0, 73.07), (0.099, 92.98)])
def test_terminals_on_one_site_are_back_to_back(context, apart_km, path_loss_db):
    licensed(facing(apart_km))
    verdict = judge(OURS, context)
    case = case_at(verdict, "caused")
    assert (case.shared_site, case.coupling_db, case.path_loss_db) == (True, -12.7, path_loss_db)
    assert verdict.coverage.shared_site
    assert [(each.side, each.half) for each in verdict.high_low] == [("a", "lower")]


def test_terminals_just_over_100_m_apart_face_each_other(context):
    licensed(facing(0.101))
    verdict = judge(OURS, context)
    assert case_at(verdict, "caused").coupling_db == 80.8
    assert verdict.high_low == ()


def test_the_antimeridian_hides_nobody(context):
    west = replace(SOUTH, lon=179.9)
    theirs = moved(west, 90, 50)
    licensed(hop(ANSWERING, a=theirs, b=moved(west, 90, 40)))
    verdict = judge(hop(carrier(), a=west, b=moved(west, 90, 5)), context)
    assert theirs.lon < 0
    assert case_at(verdict, "caused").i_n_db == 43.9


def test_unknown_values_are_assumed_and_make_the_result_provisional(context):
    a = moved(End(lat=SOUTH.lat, lon=SOUTH.lon), 0, 50)
    unknown = Carrier(a_tx_mhz=11_265, b_tx_mhz=10_735)
    licensed(hop(unknown, a=a, b=moved(a, 180, 2), equipment=Equipment()))

    verdict = judge(OURS, context)

    suffered, caused = case_at(verdict, "suffered"), case_at(verdict, "caused")
    theirs = suffered.transmitter
    assert (suffered.power_dbm, theirs.gain_dbi, theirs.loss_db) == (30, 38, 0)
    assert (theirs.bandwidth_mhz, theirs.polarisation, theirs.party.height_m) == (40, "HV", 50)
    assert set(theirs.assumed) - set(caused.receiver.assumed) == {"power_dbm"}
    assert verdict.provisional
    assert verdict.coverage.assumed == ()


def test_a_makers_envelope_takes_the_place_of_f699(context):
    dish = antenna()
    dish.envelope = Pattern((0, 10, 180), (0, -50, -70))
    dish.save()
    licensed(facing(50, off_axis_deg=10, antenna_id=dish.pk))
    theirs = case_at(judge(OURS, context), "caused").receiver
    assert (theirs.makers_pattern, theirs.gain_dbi) == (True, -9.6)


def test_a_result_names_the_tiles_that_would_settle_it(context, settings, tmp_path):
    settings.VISADA_TERRAIN_DIR = tmp_path
    high = replace(SOUTH, lon=-46.5, ground_m=900)
    ours = hop(carrier(), a=high, b=moved(high, 0, 11))
    licensed(facing(50, end=high))
    coverage = judge(ours, context).coverage
    assert (set(coverage.paths), coverage.missing_tiles) == ({"smooth-earth"}, ("S23W047",))

    write_tile(tmp_path, "S23W047", 100)

    coverage = judge(ours, context).coverage
    assert (set(coverage.paths), coverage.missing_tiles) == ({"terrain"}, ())


@pytest.mark.parametrize(("power_dbm", "worst_db"), [(-24.9, -19.89), (-25, None)])
def test_entries_under_the_floor_are_left_out_and_the_rest_add(context, power_dbm, worst_db):
    """Each is 43.47 dB at 20 dBm, less 24.5 dB of further line loss; four add 6.02 dB."""
    for _ in range(4):
        end = moved(SOUTH, 0, 50, loss_db=25.5)
        licensed(lone(end, 180, ANSWERING, equipment=powered(power_dbm)))
    own = judge(OURS, context).own_receivers
    assert [each.i_n_db for each in own] == pytest.approx([worst_db] if worst_db else [], abs=0.02)


def claim(kind, reference, **values):
    stake([(Claim(kind=kind, reference=reference, holder="Fictícia", **values), OURS)])


def blocking(context):
    return {each.party.reference for each in judge(OURS, context, totals=False).conflicts}


def test_only_earlier_submissions_and_running_reservations_count(context):
    today = timezone.localdate()
    claim("reserved", "running", last_day=today)
    claim("reserved", "over", last_day=today - timedelta(days=1))
    claim("submitted", "earlier", queue_place=1)
    claim("submitted", "own", queue_place=2)
    claim("submitted", "later", queue_place=3)

    assert blocking(context) == {"running", "earlier", "own", "later"}
    assert blocking(replace(context, before_place=2)) == {"running", "earlier"}
    taken_up = frozenset({("reserved", "running"), ("licensed", "earlier")})
    assert blocking(replace(context, before_place=2, leave_out=taken_up)) == {"earlier"}


def test_the_projects_other_links_and_field_emitters_count(context):
    unfinished = OtherLink("draft", hop(carrier(), b=End()))
    beside = replace(
        context,
        other_links=(unfinished, OtherLink("hop 2", alongside(carrier()))),
        field_emitters=(OtherLink("mast", lone(moved(NORTH, 0, 5), 180, ANSWERING)),),
    )
    keys = {conflict.key for conflict in judge(OURS, beside).conflicts}
    assert keys == {("project", "hop 2"), ("field", "mast")}


def test_a_links_own_transmitters_are_not_counted_at_its_receivers(context):
    verdict = judge(hop(carrier(), carrier(10_775)), context)
    assert (verdict.status, verdict.worst_i_n_db, verdict.cases) == ("free", None, ())


def test_each_study_reads_the_register_anew(context):
    assert judge(OURS, context).free
    licensed(OURS)
    assert not judge(OURS, context).free


def test_a_study_that_a_decision_overtakes_starts_again(context):
    link, snapshot = licensed(OURS), Snapshot()
    snapshot.around([SOUTH.position], 900)
    link.claims.all().delete()
    assert judge(OURS, context, snapshot=snapshot).free
