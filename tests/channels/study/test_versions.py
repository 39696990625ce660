"""A process keeps what it has read, and still never answers from an older register."""

import json
from dataclasses import replace

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from channels import register
from channels.models import Claim, RegisterEvent, RuleSet
from channels.register.counts import claims_in_force
from channels.study import judge
from channels.study.surroundings import squares
from channels.study.version import version_near
from stations.models import Antenna, FetchedTile, Link
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, antenna, carrier, equipped, hop, licensed, radio
from tests.channels.study.scenes import alongside, moved
from tests.races import overlapping
from tests.services import another_process

DESIGN = hop(carrier())
# Answers each line of its input with the status of channel 2, as a web process would.
OTHER_PROCESS = """
import json, sys
from channels.study.requests import StudyRequest, answer
for line in sys.stdin:
    found = answer(StudyRequest.model_validate_json(line)).candidates
    print(next(c.status for c in found if (c.go_mhz, c.go_from) == (10_735, "a")), flush=True)
"""


def version():
    return version_near([DESIGN], RuleSet.objects.default())


def far_away():
    return hop(carrier(), a=moved(SOUTH, 0, 1500), b=moved(NORTH, 0, 1500))


def reads_of_terminals(work):
    with CaptureQueriesContext(connection) as queries:
        work()
    return sum("float8send" in query["sql"] for query in queries)


def test_terminals_are_read_again_only_after_a_change_near_them(context):
    def study():
        judge(DESIGN, context, totals=False)

    licensed(alongside(carrier()))
    study()
    licensed(far_away())
    assert reads_of_terminals(study) == 0
    licensed(alongside(carrier(11_055)))
    assert reads_of_terminals(study) == 1


def test_what_was_rolled_back_is_not_kept_and_its_version_never_returns(context):
    versions = [version()]
    for _ in range(2):
        with transaction.atomic():
            licensed(alongside(carrier()))
            assert not judge(DESIGN, context).free
            versions.append(version())
            transaction.set_rollback(True)
        assert judge(DESIGN, context).free
        assert version() == versions[0]
    assert len(set(versions)) == 3


def test_a_changed_antenna_counts_at_once(context):
    licensed(equipped(alongside(carrier())))
    before_db = judge(DESIGN, context).worst_i_n_db

    Antenna.objects.update(antenna_class=4)

    assert judge(DESIGN, context).worst_i_n_db < before_db - 2  # 17.7 dBi at 5.2°, then 15.6


def test_kept_terminals_take_the_assumptions_of_each_study(context):
    neighbour = alongside(carrier())
    licensed(
        replace(
            neighbour, a=replace(neighbour.a, loss_db=None), b=replace(neighbour.b, loss_db=None)
        )
    )
    context.rule_set.assumed_loss_db = 0
    before_db = judge(DESIGN, context).worst_i_n_db

    context.rule_set.assumed_loss_db = 3

    assert judge(DESIGN, context).worst_i_n_db == pytest.approx(before_db - 3, abs=0.011)


def test_the_count_of_claims_follows_the_register(db):
    assert claims_in_force() == {}
    licensed(alongside(carrier()))
    licensed(far_away())
    assert claims_in_force() == {"licensed": 2}
    Claim.objects.first().delete()
    assert claims_in_force() == {"licensed": 1}


@pytest.mark.parametrize(
    ("change", "renews"),
    [
        (lambda: licensed(alongside(carrier())), True),
        (lambda: Claim.objects.update(holder="Outra Fictícia"), True),
        (lambda: Claim.objects.all().delete(), True),
        (antenna, True),
        (radio, True),
        (lambda: FetchedTile.objects.create(name="S23W048", state="sea"), True),
        (lambda: RuleSet.objects.update(max_i_n_db=-10), True),
        (lambda: licensed(far_away()), False),
        (lambda: Antenna.objects.update(gain_dbi=30), False),  # there is none
    ],
)
def test_every_change_near_a_design_renews_its_version(db, change, renews):
    licensed(alongside(carrier()))
    before = version()
    change()
    assert (version() != before) == renews


def test_two_writers_do_not_wait_for_each_other_and_both_renew_the_version(transactional_db):
    antenna()
    seen = []

    def second():
        radio()
        seen.append(version())

    assert not overlapping(lambda: antenna(model="B"), second)
    assert version() != seen[0]


def test_a_link_that_moves_during_a_read_is_not_lost(context, monkeypatch):
    """It moves from a square that is being read into one that is kept."""
    east = alongside(carrier(), east_km=150)
    link = licensed(east)
    judge(DESIGN, context)
    licensed(replace(east, systems=hop(carrier(11_055)).systems))
    read = squares.read_terminals

    def overtaken(terminals, group):
        monkeypatch.undo()
        entry = register.Entry(Link.objects.get(pk=link.pk), alongside(carrier()))
        register.write(entries=[entry], kind=RegisterEvent.Kind.APPROVED, actor=None)
        return read(terminals, group)

    monkeypatch.setattr(squares, "read_terminals", overtaken)
    assert not judge(DESIGN, context, totals=False).free


def test_no_more_terminals_are_kept_than_the_limit(context, monkeypatch):
    monkeypatch.setattr(squares, "MOST_TERMINALS_KEPT", 1)
    licensed(alongside(carrier()))
    for _ in range(2):
        assert reads_of_terminals(lambda: judge(DESIGN, context, totals=False)) == 1


@pytest.mark.faults
def test_another_process_never_answers_from_before_the_last_approval(
    transactional_db, operator, signatory, reviewer
):
    ends = {"height_m": 40, "gain_dbi": 40.4, "power_dbm": 20, "lon": -47.01}
    request = {"system": "digital", "a": ends | {"lat": -22.9}, "b": ends | {"lat": -22.8}}
    with another_process(OTHER_PROCESS) as other:

        def its_answer():
            print(json.dumps(request), file=other.stdin, flush=True)
            return other.stdout.readline().strip()

        for _ in range(3):
            assert [its_answer(), its_answer()] == ["free", "free"]
            build.approved(operator, reviewer)
            assert its_answer() == "blocked"
            link = Link.objects.latest("pk")
            register.remove(link=link, kind=RegisterEvent.Kind.REVOKED, actor=reviewer)
