"""Two people act at the same moment, on two real connections."""

from functools import partial

import pytest

from accounts.errors import Refused
from channels.models import Assignment, Claim, RuleSet
from channels.plans.rule_sets import freeze
from projects import reservations
from projects.models import Project, Revision
from projects.workflow import decisions, drafts, study_first, submission
from tests import project_builders as build
from tests.races import overlapping

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _rule_set_in_use():
    """Otherwise the first act would freeze it, and the lock on its row would hide a missing one."""
    freeze(RuleSet.objects.default())


@pytest.fixture
def approvals(operator, rival, reviewer, authority):
    """The earlier project is approved plainly: the later one does not count in its study.

    The later one is approved with a waiver of the earlier, which its reviewer saw still pending.
    """
    earlier, later = build.submitted(operator), build.submitted(rival, warnings=["blocked"])
    waiver = {"waiver": "O primeiro vai desistir.", "shown": build.conflicts(later)}
    approve = partial(decisions.approve, reason="De acordo.", early_reason="Urgente.")
    return (
        partial(approve, revision=earlier.revision, actor=reviewer),
        partial(approve, revision=later.revision, actor=authority, **waiver),
    )


def test_the_channel_is_granted_once(approvals):
    with pytest.raises(Refused, match="conflicts that you were not shown"):
        overlapping(*approvals)
    assert Assignment.objects.count() == 1


def test_without_the_lock_it_is_granted_twice(approvals, monkeypatch):
    monkeypatch.setattr(study_first, "lock_band", lambda: None)
    overlapping(*approvals)
    assert Assignment.objects.count() == 2


def test_without_the_check_of_its_version_it_is_granted_twice(approvals, monkeypatch):
    """The second approval waits for the lock, but has studied before the first one committed."""
    monkeypatch.setattr(study_first, "_stands", lambda studied, present_version: True)
    assert overlapping(*approvals)
    assert Assignment.objects.count() == 2


def test_the_later_of_two_submissions_meets_the_earlier(operator, rival):
    def submitting(applicant):
        project = build.ready(build.draft(applicant))
        actor = build.signatory_of(applicant)
        return partial(submission.submit, project=project, actor=actor, version=project.version)

    with pytest.raises(Refused, match="needs your reason"):
        overlapping(submitting(operator), submitting(rival))
    assert Revision.objects.get().project.operator == operator


def test_the_channel_is_reserved_once(operator, rival, authority):
    def granting(applicant):
        reservation = build.reservation_requested(applicant)
        reservations.forward(reservation=reservation, actor=authority)
        return partial(reservations.grant, reservation=reservation, actor=authority)

    with pytest.raises(Refused, match="conflicts that you were not shown"):
        overlapping(granting(operator), granting(rival))
    assert Claim.objects.get().operator == operator


def test_the_later_of_two_saves_overwrites_nothing(operator, signatory, drafter):
    project = build.draft(operator)

    def saving(actor, title):
        as_read = Project.objects.get()
        return partial(
            drafts.save, project=as_read, actor=actor, version=as_read.version, title=title
        )

    with pytest.raises(drafts.Stale):
        overlapping(saving(signatory, "Primeiro"), saving(drafter, "Segundo"))
    project.refresh_from_db()
    assert project.title == "Primeiro"
