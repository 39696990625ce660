"""File, change, approve, withdraw, reserve and expire, in any order.

In the first test, links lie on one of two paths, 1,100 km apart. On one path they hear each other
at 58 dB I/N, less 43 dB at most of rejection, until 120 MHz apart, where nothing is emitted. So
conflicts are known here without a study.

In the second, two hops stand back to back, 1 km apart, and hear each other at −14.85 dB for 20 dBm.
There a power, an antenna, the catalogue, the terrain or the limit decides whether they conflict.
"""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import combinations

import hypothesis
from django.db import transaction
from django.utils import timezone
from hypothesis import Phase
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from accounts.errors import Refused
from accounts.models import OutgoingMail
from channels.models import Assignment, Claim, Reservation, ReservationEvent, RuleSet
from channels.plans import rule_sets
from projects import licences
from projects.models import Event, Project, Review
from projects.tasks import keep_deadlines
from projects.workflow import annulment, drafts, submission
from projects.workflow.examination import examine
from stations.models import Antenna, Link, LinkVersion
from tests import project_builders as build
from tests.builders import DIGITAL, NORTH, SOUTH, antenna, carrier, equipped, hop, licensed
from tests.radio.tiles import write_tile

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

    quick = hypothesis.settings(max_examples=3, stateful_step_count=20, phases=[Phase.generate])
    run_state_machine_as_test(Regulator, settings=quick)


ANY_WARNING = ["blocked", "under-target", "neighbour-over-limit", "high-low", "excess-power"]
powers = st.sampled_from([0, 30, 30])
flags = st.booleans()


def fitted(design, power_dbm, shielded=False):
    """The design at this power, with plain dishes or those whose class the catalogue may change."""
    radio = replace(DIGITAL, a_power_dbm=power_dbm, b_power_dbm=power_dbm)
    design = equipped(replace(design, systems=hop(carrier(), equipment=radio).systems))
    if not shielded:
        return design
    dish = antenna(model="Blindada").pk
    return replace(
        design, a=replace(design.a, antenna_id=dish), b=replace(design.b, antenna_id=dish)
    )


def figures(assessment):
    """What a reviewer reads of a link's study."""
    verdict = assessment.verdict
    worst_db = verdict.worst_i_n_db and round(verdict.worst_i_n_db, 1)
    return worst_db, verdict.free, verdict.coverage.limit_db, assessment.catalogue


def test_no_order_of_acts_gains_a_channel_unseen_or_loses_one_untold(
    operator, rival, reviewer, authority, settings, tmp_path
):
    for name in ("S23W047", "S23W048"):  # a plain, with a wall between the two hops
        write_tile(tmp_path, name, lambda lat, lon: 600 + 150 * (abs(lon + 46.995) < 0.001))
    no_terrain, usual = settings.VISADA_TERRAIN_DIR, RuleSet.objects.default()
    strict = rule_sets.copy(rule_set=usual, slug="strict", name="Strict", actor=authority)
    RuleSet.objects.filter(pk=strict.pk).update(max_i_n_db=-20)
    hops = {operator: hop(), rival: build.back_to_back(km=1)}
    applicants, reached = st.sampled_from([operator, rival]), set()

    class Queue(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            settings.VISADA_TERRAIN_DIR = no_terrain
            self.start = transaction.savepoint()
            self.free, self.pages = set(), {}

        def teardown(self):
            transaction.savepoint_rollback(self.start)

        def newly_blocked(self):
            """The waiting projects that were free before the last act, and are not after it."""
            waiting = Project.objects.in_queue()
            were_free = self.free & set(waiting)
            self.free = {project for project in waiting if not build.conflicts(project)}
            return were_free - self.free

        def submit(self, project, design):
            changes = {"a": design.a, "b": design.b, "systems": design.systems}
            build.submit(build.edit(project, **changes), ANY_WARNING)
            assert self.newly_blocked() <= {project}, "a filing took another's channel"

        def tell_the_losers(self):
            losers = self.newly_blocked()
            OutgoingMail.objects.all().delete()
            keep_deadlines()
            for project in losers:
                reached.add("told")
                assert OutgoingMail.objects.filter(subject__contains=project.protocol).exists()

        @initialize(shielded=flags)
        def begin_with_a_faint_project_and_a_later_one(self, shielded):
            self.file(operator, 0, shielded)
            self.file(rival, 20, shielded=False)

        @rule(who=applicants, power_dbm=powers, shielded=flags)
        def file(self, who, power_dbm, shielded):
            self.submit(build.draft(who), fitted(hops[who], power_dbm, shielded))

        @rule(index=picks, power_dbm=powers, shielded=flags)
        def resubmit(self, index, power_dbm, shielded):
            for project in pick(Project.objects.undecided().filter(holds=None), index):
                if not project.design.link(1).link_id:
                    build.ask_for_changes(project, reviewer)
                    self.submit(project, fitted(hops[project.operator], power_dbm, shielded))
                    self.tell_the_losers()

        @rule(power_dbm=powers)
        def reserve_faintly_and_take_it_up_after_a_rival_files(self, power_dbm):
            with suppress(Refused):
                reservation = build.reserved(operator, authority, fitted(hop(), 0))
                self.file(rival, 20, shielded=False)
                project = drafts.take_up(
                    reservation=reservation, actor=build.signatory_of(operator)
                )
                self.submit(project, fitted(hop(), power_dbm))
                build.approve(project, reviewer)
                assert not self.newly_blocked(), "an approval without a waiver took a channel"

        @rule(power_dbm=powers)
        def change_a_licence(self, power_dbm):
            link = licensed(equipped(hop(carrier(11055))), operator=operator)
            self.submit(build.change(link), fitted(hop(), power_dbm))

        @rule(index=picks)
        def revoke(self, index):
            for link in pick(Link.objects.filter(claims__kind="licensed"), index):
                licences.revoke(link=link, actor=authority, reason="Desativado.")
                self.newly_blocked()

        @rule(antenna_class=st.sampled_from([None, 4]))
        def change_the_catalogue(self, antenna_class):
            Antenna.objects.filter(model="Blindada").update(antenna_class=antenna_class)
            self.tell_the_losers()

        @rule(has_terrain=flags)
        def change_the_terrain(self, has_terrain):
            settings.VISADA_TERRAIN_DIR = tmp_path if has_terrain else no_terrain
            self.tell_the_losers()

        @rule(default=st.sampled_from([usual, strict]))
        def change_the_default_rule_set(self, default):
            rule_sets.make_default(rule_set=default, actor=authority)
            self.tell_the_losers()

        @rule(index=picks)
        def read(self, index):
            for project in pick(Project.objects.undecided(), index):
                page = examine(project.revision)
                shown = {"seen": page.basis(), "shown": build.conflicts(project)}
                self.pages[project.revision_id] = shown, figures(page.links[0].assessment)

        @rule(index=picks)
        def approve_what_was_read(self, index):
            for project in pick(Project.objects.undecided().filter(revision__in=self.pages), index):
                shown, read = self.pages[project.revision_id]
                try:
                    build.approve(project, reviewer, "Dispensado.", **shown)
                except Refused:
                    reached.add("refused")
                else:
                    reached.add("approved")
                    assert figures(project.revision.review.grants[0].assessment) == read
                    self.tell_the_losers()

        @invariant()
        def no_change_outlives_its_licence(self):
            changes = Claim.objects.filter(kind="submitted", link__isnull=False)
            licensed_links = LinkVersion.objects.current().values("link")
            assert not changes.exclude(link__in=licensed_links).exists()

    # Chance may miss the telling orders, so a fixed one has them all.
    fixed = Queue()
    fixed.reserve_faintly_and_take_it_up_after_a_rival_files(power_dbm=30)
    fixed.teardown()
    fixed = Queue()
    fixed.begin_with_a_faint_project_and_a_later_one(shielded=True)
    fixed.resubmit(index=0, power_dbm=30, shielded=True)
    fixed.change_the_catalogue(antenna_class=4)
    fixed.read(index=0)
    fixed.change_the_catalogue(antenna_class=None)
    fixed.approve_what_was_read(index=0)
    fixed.change_the_terrain(has_terrain=True)
    fixed.change_the_default_rule_set(default=strict)
    fixed.read(index=0)
    fixed.approve_what_was_read(index=0)
    fixed.change_the_terrain(has_terrain=False)
    fixed.change_a_licence(power_dbm=0)
    fixed.revoke(index=1)
    fixed.no_change_outlives_its_licence()
    fixed.teardown()
    assert reached == {"told", "refused", "approved"}

    quick = hypothesis.settings(max_examples=2, stateful_step_count=8, phases=[Phase.generate])
    run_state_machine_as_test(Queue, settings=quick)
