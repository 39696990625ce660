"""A study is reused while nothing near it has changed, and never afterwards."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone, translation

from accounts.errors import Refused
from channels import register
from channels.models import Assignment, RegisterEvent, RuleSet
from channels.study import verdict
from projects import reservations
from projects.assessment import ProjectStudy, stored, version
from projects.mail import desk_url
from projects.models import Project, StoredStudy
from projects.workflow import blocks, decisions, study_first, submission
from stations.models import Antenna, Link
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.channels.study.scenes import alongside, moved
from tests.services import another_process

# Reviews, or approves, the project that each line of its input names, as a web process would.
OTHER_PROCESS = """
import sys
from accounts.errors import Refused
from accounts.models import User
from projects.desk.review import docket_of
from projects.models import Project
from projects.workflow.decisions import approve
for line in sys.stdin:
    act, pk = line.split()
    project = Project.objects.get(pk=pk)
    if act == "review":
        print(*[each.party.kind for each in docket_of(project).conflicts] or ["free"], flush=True)
        continue
    try:
        reviewer = User.objects.reviewers().get()
        approve(revision=project.revision, actor=reviewer, reason="Sim.", early_reason="Urgente.")
        print("approved", flush=True)
    except Refused:
        print("refused", flush=True)
"""


class Studies:
    """Counts the verdicts that are worked out, and those under the band's lock."""

    def __init__(self):
        self.made = self.under_the_lock = 0
        self.is_locked = False
        self.after_each = lambda: None

    def during(self, work):
        self.made = self.under_the_lock = 0
        self.is_locked = False
        work()
        return self.made


@pytest.fixture
def studies(monkeypatch):
    counts = Studies()
    work_out, lock_band, stands = verdict._verdict, study_first.lock_band, study_first._stands

    def counted(*arguments):
        result = work_out(*arguments)
        counts.made += 1
        counts.under_the_lock += counts.is_locked
        counts.after_each()
        return result

    def locking():
        lock_band()
        counts.is_locked = True

    def unlocking_unless_it_stands(*arguments):
        counts.is_locked = stands(*arguments)
        return counts.is_locked

    monkeypatch.setattr(verdict, "_verdict", counted)
    monkeypatch.setattr(study_first, "lock_band", locking)
    monkeypatch.setattr(study_first, "_stands", unlocking_unless_it_stands)
    return counts


def assessed(project):
    return ProjectStudy(Project.objects.get(pk=project.pk)).assess_all()


def far_away():
    return hop(carrier(), a=moved(SOUTH, 0, 1500), b=moved(NORTH, 0, 1500))


def test_a_stored_study_is_the_one_that_would_be_made(operator, studies):
    licensed(alongside(carrier()))
    project = build.draft(operator)
    assessed(project)
    assert studies.during(lambda: assessed(project)) == 0

    study = ProjectStudy(project)
    [link] = assessed(project)
    assert link == study.assess(project.design.links[0], study.snapshot)
    assert link.assessment.blocked


@pytest.mark.parametrize(
    ("change", "studies_again"),
    [
        (lambda project: licensed(alongside(carrier())), True),
        (lambda project: Antenna.objects.update(antenna_class=4), True),
        (lambda project: RuleSet.objects.update(max_i_n_db=-10), True),
        (lambda project: project.rule_set.pairs.filter(go_mhz=10_735).delete(), True),
        (lambda project: project.rule_set.deviations.update(deviation_khz=99), True),
        (lambda project: build.edit(project, b=replace(NORTH, height_m=41)), True),
        (lambda project: licensed(far_away()), False),
        (build.ready, False),  # the reasons and the declaration
    ],
)
def test_it_is_made_again_only_after_a_change_that_bears_on_it(
    operator, studies, change, studies_again
):
    project = build.draft(operator)
    assessed(project)
    change(project)
    assert studies.during(lambda: assessed(project)) == studies_again


def test_an_upgrade_reuses_nothing(operator, studies, monkeypatch):
    project = build.draft(operator)
    assessed(project)
    monkeypatch.setattr(version, "CODE_VERSION", "another")
    assert studies.during(lambda: assessed(project)) == 1


def test_reference_equipment_is_named_in_the_readers_language(operator):
    project = build.edit(build.draft(operator), a=replace(SOUTH, antenna_id=-3))
    names = set()
    for language in ("en", "pt-br"):
        with translation.override(language):
            [link] = assessed(project)
        names.add(link.assessment.catalogue.antenna(link.design.a).name)
    assert len(names) == 2


def test_a_link_has_one_row_which_is_swept_the_next_day(operator, travel):
    project = build.draft(operator)
    assessed(project)
    assessed(build.edit(project, b=replace(NORTH, height_m=41)))
    stored.sweep()
    assert StoredStudy.objects.count() == 1
    travel(timezone.localdate() + timedelta(days=1))
    stored.sweep()
    assert not StoredStudy.objects.exists()


def test_the_check_serves_the_submission_and_the_review_page_the_approval(
    operator, signatory, reviewer, client, studies
):
    project = build.ready(build.draft(operator))
    assert studies.during(lambda: build.submit(project)) == 0

    client.force_login(reviewer)
    assert studies.during(lambda: client.get(desk_url(project))) == 1
    assert studies.during(lambda: client.get(desk_url(project))) == 0
    assert studies.during(lambda: client.get(f"/admin/projects/project/{project.pk}/links/1/")) == 0
    assert studies.during(lambda: build.approve(project, reviewer)) == 0
    assert Assignment.objects.count() == 1


def test_a_refused_approval_and_its_page_study_once(operator, reviewer, client, studies):
    project = build.submitted(operator)
    licensed(alongside(carrier()))
    client.force_login(reviewer)
    form = {"act": "approve", "approve-revision": project.revision_id, "approve-reason": "Sim."}
    page = client.post(desk_url(project), form)
    assert "conflicts that you were not shown" in str(page.context["refused"].errors)
    StoredStudy.objects.all().delete()
    assert studies.during(lambda: client.post(desk_url(project), form)) == 1


def test_no_act_studies_under_the_lock_even_with_nothing_stored(
    operator, signatory, authority, studies
):
    project = build.ready(build.draft(operator))
    reservation = build.reservation_requested(operator, hop(carrier(11_055)))
    reservations.forward(reservation=reservation, actor=authority)
    for act in (
        lambda: submission.submit(project=project, actor=signatory, version=project.version),
        lambda: build.approve(project, authority),
        lambda: reservations.grant(reservation=reservation, actor=authority),
    ):
        StoredStudy.objects.all().delete()
        assert (studies.during(act), studies.under_the_lock) == (1, 0)


def test_a_link_licensed_during_the_study_stops_the_approval(operator, reviewer, studies):
    project = build.submitted(operator)
    newcomers = [alongside(carrier())]
    studies.after_each = lambda: newcomers and licensed(newcomers.pop())
    with pytest.raises(Refused, match="conflicts that you were not shown"):
        studies.during(lambda: build.approve(project, reviewer))
    assert (studies.made, studies.under_the_lock) == (2, 0)


def test_where_the_register_never_rests_the_last_study_is_under_the_lock(
    operator, reviewer, studies
):
    project = build.submitted(operator)
    studies.after_each = lambda: licensed(alongside(carrier(11_055), east_km=60))
    studies.during(lambda: build.approve(project, reviewer))
    assert (studies.made, studies.under_the_lock) == (4, 1)
    assert project.state == "approved"


def test_the_hourly_study_skips_a_project_with_nothing_changed_near_it(
    operator, signatory, studies, mails
):
    build.submitted(operator)
    assert studies.during(blocks.tell_newly_blocked) == 1
    licensed(far_away())
    assert studies.during(blocks.tell_newly_blocked) == 0
    mails(signatory)
    licensed(alongside(carrier()))
    assert studies.during(blocks.tell_newly_blocked) == 1
    assert len(mails(signatory)) == 1


@pytest.mark.faults
def test_another_process_never_reviews_or_decides_from_before_the_last_approval(
    transactional_db, operator, rival, reviewer
):
    earlier = build.submitted(operator)
    later = build.submitted(rival, equipped(hop(carrier())), warnings=["blocked"])
    with another_process(OTHER_PROCESS) as other:

        def its_answer(act):
            print(act, earlier.pk, file=other.stdin, flush=True)
            return other.stdout.readline().strip()

        assert its_answer("review") == "free"
        assert ProjectStudy.of_revision(earlier.revision).unstudied_count() == 0  # it is shared

        decisions.approve(
            revision=later.revision,
            actor=reviewer,
            reason="De acordo.",
            early_reason="Urgente.",
            waiver="Dispensado.",
            shown=build.conflicts(later),
        )
        assert [its_answer("approve"), its_answer("review")] == ["refused", "licensed"]

        register.remove(link=Link.objects.get(), kind=RegisterEvent.Kind.REVOKED, actor=reviewer)
        assert [its_answer("review"), its_answer("approve")] == ["free", "approved"]
