"""Two reviewers approve conflicting projects at the same moment, on two real connections.

The earlier project is approved plainly: the later one does not count in its study. The later one
is approved with a waiver of the earlier, which its reviewer saw still pending.
"""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from accounts.errors import Refused
from channels.models import Assignment
from projects.assessment import ProjectStudy
from projects.models import Revision
from projects.workflow import decisions
from tests import project_builders as build
from tests.services import wait_until

pytestmark = pytest.mark.django_db(transaction=True)


def someone_waits_for_the_band():
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")
        return bool(cursor.fetchone())


@pytest.fixture
def race(operator, rival, reviewer, authority, monkeypatch):
    earlier, later = build.submitted(operator), build.submitted(rival)
    waiver = {"waiver": "O primeiro vai desistir.", "shown": build.conflicts(later)}
    studied, assess_all = [], ProjectStudy.assess_all

    def assess_then_let_the_other_catch_up(study):
        links = assess_all(study)
        studied.append(study)
        wait_until(lambda: len(studied) == 2 or someone_waits_for_the_band(), "the other approval")
        return links

    def approve(project, actor, options):
        try:
            revision = Revision.objects.get(project=project)
            reasons = {"reason": "De acordo.", "early_reason": "Urgente."}
            decisions.approve(revision=revision, actor=actor, **reasons, **options)
        except Refused:
            return "refused"
        finally:
            connection.close()
        return "approved"

    def run():
        monkeypatch.setattr(ProjectStudy, "assess_all", assess_then_let_the_other_catch_up)
        with ThreadPoolExecutor(2) as pool:
            return sorted(pool.map(approve, (earlier, later), (reviewer, authority), ({}, waiver)))

    return run


def test_the_channel_is_granted_once(race):
    assert race() == ["approved", "refused"]
    assert Assignment.objects.count() == 1


def test_without_the_lock_it_is_granted_twice(race, monkeypatch):
    monkeypatch.setattr(decisions, "lock_band", lambda: None)
    assert race() == ["approved", "approved"]
    assert Assignment.objects.count() == 2
