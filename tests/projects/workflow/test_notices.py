from dataclasses import replace
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Refused
from projects.models import Notice, Review
from projects.tasks import keep_deadlines
from projects.workflow import notices
from tests import project_builders as build
from tests.builders import DIGITAL, carrier, equipped, hop, licensed


def answer(actor, answer="objection", comment="Degrada nosso enlace."):
    notice = Notice.objects.current().get()
    notices.answer(notice=notice, actor=actor, answer=answer, comment=comment)


def test_a_neighbour_is_told_above_minus_sixteen_db(
    operator, rival, rival_signatory, travel, mails
):
    travel(date(2030, 3, 1))
    near = licensed(build.back_to_back(km=1), operator=rival)
    licensed(build.back_to_back(km=1.5), operator=rival)
    project = build.submitted(operator)

    notice = Notice.objects.get()
    [receiver] = notice.impacts[0].receivers
    assert (notice.operator, notice.answer_by) == (rival, date(2030, 3, 31))
    assert receiver.party.reference == near.reference
    assert receiver.i_n_db == pytest.approx(-14.85, abs=0.1)
    assert mails(rival_signatory) == [f"Project {project.protocol} would affect your receivers"]


def test_neither_the_operator_itself_nor_a_holder_without_an_account_is_told(operator):
    licensed(operator=operator)
    licensed()
    assert not build.submitted(operator, warnings=["blocked"]).notices.exists()


@pytest.fixture
def project(operator, rival):
    licensed(build.back_to_back(km=1), operator=rival)
    return build.submitted(operator)


def test_deciding_before_the_answers_needs_a_reason(project, reviewer, rival_signatory, mails):
    with pytest.raises(Refused, match="still have time"):
        build.approve(project, reviewer, early_reason="")
    build.approve(project, reviewer, early_reason="Emergência.")
    assert Review.objects.get().early_reason == "Emergência."
    assert mails(rival_signatory)[-1] == f"Outcome of project {project.protocol}: approved"
    with pytest.raises(Refused, match="no longer"):
        answer(rival_signatory)


def test_consent_lets_the_reviewer_decide_at_once(project, reviewer, rival_signatory):
    answer(rival_signatory, "consent", "")
    assert build.approve(project, reviewer, early_reason="").state == "approved"


def test_the_period_ends_by_the_calendar(project, reviewer, rival_signatory, travel, mails):
    last_day = Notice.objects.get().answer_by
    travel(last_day)
    keep_deadlines()
    assert mails(rival_signatory)[-1].startswith("Reminder:")
    assert project.notices.awaited()
    travel(date.fromordinal(last_day.toordinal() + 1))
    with pytest.raises(Refused, match="no longer"):
        answer(rival_signatory)
    assert build.approve(project, reviewer, early_reason="").state == "approved"


def test_an_objection_says_why_and_is_read_before_approving(
    project, reviewer, signatory, rival_signatory, mails
):
    with pytest.raises(Refused, match="Say why you object"):
        answer(rival_signatory, comment=" ")
    answer(rival_signatory)
    assert mails(signatory)[-1] == f"Rival Exemplo objects to project {project.protocol}"
    with pytest.raises(Refused, match="has just objected"):
        build.approve(project, reviewer)
    read = [Notice.objects.get().pk]
    assert build.approve(project, reviewer, objections_shown=read).state == "approved"


def test_only_the_neighbours_signatory_answers(project, signatory, consultant):
    for actor in (signatory, consultant):
        with pytest.raises(PermissionDenied):
            answer(actor)


@pytest.mark.parametrize(("power_dbm", "answers"), [(20, ["consent"]), (23, [""]), (10, [])])
def test_a_consent_stands_unless_a_resubmission_does_more(
    project, reviewer, rival_signatory, power_dbm, answers
):
    answer(rival_signatory, "consent")
    design = equipped(hop(carrier(), equipment=replace(DIGITAL, a_power_dbm=power_dbm)))
    build.submit(build.edit(build.ask_for_changes(project, reviewer), systems=design.systems))
    assert [notice.answer for notice in project.notices.current()] == answers
