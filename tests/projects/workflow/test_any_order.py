"""File, change, approve, withdraw, reserve and expire, in any order.

Links lie on one of two paths, 1,100 km apart. On one path they hear each other at 58 dB I/N, less
43 dB at most of rejection, until 120 MHz apart, where nothing is emitted. So conflicts are known
here without a study.
"""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import combinations

from django.db import transaction
from django.utils import timezone
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from accounts.errors import Refused
from channels.models import Assignment, Claim, Reservation, ReservationEvent
from projects import licences
from projects.models import Event, Project, Review
from projects.tasks import keep_deadlines
from projects.workflow import annulment, drafts, submission
from stations.models import Link, LinkVersion
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, equipped, hop

channels = st.sampled_from([10735, 10775, 10935])
paths = st.sampled_from([0, 0, 0, 10])
picks = st.integers(0, 5)
waivers = st.sampled_from(["", "", "Dispensado."])


def design(path, go_mhz):
    a, b = (replace(end, lat=end.lat + path) for end in (SOUTH, NORTH))
    return hop(carrier(go_mhz), a=a, b=b)


def pick(rows, index):
    rows = list(rows.order_by("pk"))
    return [rows[index % len(rows)]] if rows else []


def holdings():
    """(key, latitude, frequency) of all that is licensed or reserved, from the records."""
    columns = "version__link__reference", "version__ends__lat", "a_tx_mhz"
    assigned = Assignment.objects.filter(version__valid_to=None, version__ends__side="a")
    for reference, lat, mhz in assigned.values_list(*columns):
        yield ("licensed", reference), lat, mhz
    for each in Reservation.objects.filter(state="granted", last_day__gte=timezone.localdate()):
        for _equipment, reserved in each.design.carriers():
            yield ("reserved", each.reference), each.design.a.lat, reserved.a_tx_mhz


def waived_pairs():
    reviews = Review.objects.exclude(waiver="").select_related("revision__project")
    acts = [(review.revision.project, review.waived) for review in reviews]
    acts += [(event.project, event.waived) for event in Event.objects.exclude(waiver="")]
    granted = [(("licensed", build.link_of(project).reference), keys) for project, keys in acts]
    for event in ReservationEvent.objects.exclude(waiver=""):
        granted.append((("reserved", event.reservation.reference), event.waived))
    return {frozenset([holder, tuple(key)]) for holder, keys in granted for key in keys}


def test_no_order_of_acts_grants_a_channel_twice_or_silently(
    operator, rival, reviewer, authority, travel
):
    operators, today, reached = st.sampled_from([operator, rival]), timezone.localdate(), set()

    class Regulator(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            travel(today)
            self.start = transaction.savepoint()

        def teardown(self):
            reached.update(Event.objects.values_list("action", flat=True))
            reached.update(ReservationEvent.objects.values_list("kind", flat=True))
            reached.update("changed" for _ in LinkVersion.objects.filter(number=2))
            reached.update("waived" for _ in waived_pairs())
            transaction.savepoint_rollback(self.start)

        @initialize(go_mhz=channels)
        def begin_with_a_link_and_a_reservation(self, go_mhz):
            build.approved(operator, reviewer, design(0, go_mhz))
            self.reserve(rival, 0, 10735 if go_mhz == 10935 else 10935, waiver="")

        def decide(self, project, waiver):
            with suppress(Refused):
                build.approve(project, reviewer, waiver)

        @rule(who=operators, path=paths, go_mhz=channels, at_once=st.booleans(), waiver=waivers)
        def file(self, who, path, go_mhz, at_once, waiver):
            project = build.submitted(who, design(path, go_mhz), warnings=["blocked"])
            if at_once:
                self.decide(project, waiver)

        @rule(index=picks, go_mhz=channels, at_once=st.booleans(), waiver=waivers)
        def change(self, index, go_mhz, at_once, waiver):
            for link in pick(Link.objects.all(), index):
                with suppress(Refused):
                    systems = equipped(design(0, go_mhz)).systems
                    project = build.submit(
                        build.change(link, systems=systems), warnings=["blocked"]
                    )
                    if at_once:
                        self.decide(project, waiver)

        @rule(index=picks, waiver=waivers)
        def approve(self, index, waiver):
            for project in pick(Project.objects.undecided(), index):
                self.decide(project, waiver)

        @rule(index=picks, go_mhz=st.none() | channels)
        def ask_for_changes(self, index, go_mhz):
            for project in pick(Project.objects.undecided(), index):
                build.ask_for_changes(project, reviewer)
                if go_mhz:
                    with suppress(Refused):
                        systems = equipped(design(0, go_mhz)).systems
                        build.submit(build.edit(project, systems=systems), warnings=["blocked"])

        @rule(index=picks)
        def withdraw(self, index):
            for project in pick(Project.objects.undecided(), index):
                submission.withdraw(project=project, actor=build.signatory_of(project.operator))

        @rule(who=operators, path=paths, go_mhz=channels, waiver=waivers)
        def reserve(self, who, path, go_mhz, waiver):
            with suppress(Refused):
                until = timezone.localdate() + timedelta(days=100)
                build.reserved(who, authority, design(path, go_mhz), waiver, until=until)

        @rule(index=picks, waiver=waivers)
        def take_up(self, index, waiver):
            for reservation in pick(Reservation.objects.in_force().filter(hold=None), index):
                actor = build.signatory_of(reservation.operator)
                self.decide(
                    build.submit(
                        drafts.take_up(reservation=reservation, actor=actor), warnings=["blocked"]
                    ),
                    waiver,
                )

        @rule(scheduler_runs=st.booleans())
        def expire(self, scheduler_runs):
            travel(timezone.localdate() + timedelta(days=70))
            if scheduler_runs:
                keep_deadlines()

        @rule(index=picks, annul=st.booleans(), waiver=waivers)
        def undo(self, index, annul, waiver):
            for project in pick(Project.objects.filter(state="approved"), index):
                act = {"actor": authority, "reason": "Engano."}
                with suppress(Refused):
                    if annul:
                        shown = annulment.conflicts(project)
                        annulment.annul(project=project, waiver=waiver, shown=shown, **act)
                    else:
                        licences.revoke(link=build.link_of(project), **act)

        @invariant()
        def every_conflict_is_waived(self):
            conflicts = {
                frozenset([one, other])
                for (one, lat, mhz), (other, other_lat, other_mhz) in combinations(holdings(), 2)
                if lat == other_lat and abs(mhz - other_mhz) < 120
            }
            assert not conflicts or conflicts <= waived_pairs()

        @invariant()
        def studies_see_exactly_what_is_held(self):
            claims = Claim.objects.in_force().exclude(kind="submitted")
            assert set(claims.values_list("kind", "reference")) == {key for key, *_ in holdings()}

        @invariant()
        def every_change_of_the_register_has_its_event(self):
            for version in LinkVersion.objects.all():
                moments = set(version.link.events.values_list("at", flat=True))
                assert {version.valid_from, version.valid_to} - {None} <= moments

    # Chance may miss the rarer acts, so one fixed order has them all.
    fixed = Regulator()
    fixed.begin_with_a_link_and_a_reservation(go_mhz=10735)
    fixed.change(index=0, go_mhz=10775, at_once=True, waiver="")
    fixed.take_up(index=0, waiver="")
    fixed.file(who=rival, path=0, go_mhz=10735, at_once=True, waiver="Dispensado.")
    fixed.every_conflict_is_waived()
    fixed.studies_see_exactly_what_is_held()
    fixed.every_change_of_the_register_has_its_event()
    fixed.teardown()
    assert reached >= {"changed", "waived", "taken-up"}

    quick = settings(max_examples=5, stateful_step_count=20, phases=[Phase.generate])
    run_state_machine_as_test(Regulator, settings=quick)
