from dataclasses import replace
from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError
from django.utils import timezone

from accounts.errors import Refused
from channels import register
from projects import licences
from projects.assessment import ProjectStudy
from projects.models import Hold, Project, ProjectRequest
from projects.tasks import keep_deadlines
from projects.triggers import triggers_of
from projects.workflow import drafts, requests, submission
from projects.working_copy import ProjectDesign, ProjectLink
from tests import project_builders as build
from tests.builders import ANALOG, DIGITAL, NORTH, SOUTH, carrier, equipped, hop, licensed


def test_sending_the_form_twice_makes_one_draft(operator, drafter):
    token = uuid4()
    first, second = (drafts.create(operator=operator, actor=drafter, token=token) for _ in "12")
    assert first == second == Project.objects.get()


def test_only_members_touch_a_draft(operator, rival_signatory, reviewer):
    project = build.draft(operator)
    for actor in (rival_signatory, reviewer):
        with pytest.raises(PermissionDenied):
            drafts.create(operator=operator, actor=actor)
        with pytest.raises(PermissionDenied):
            drafts.save(project=project, actor=actor, version=1, title="Tomado")
        with pytest.raises(PermissionDenied):
            drafts.delete(project=project, actor=actor)


def test_the_second_of_two_editors_is_told_and_overwrites_nothing(operator, drafter, signatory):
    project = build.draft(operator)
    drafts.save(project=project, actor=drafter, version=1, typed={"stations": {"a_lat": "21 3"}})
    with pytest.raises(drafts.Stale, match=str(drafter)):
        drafts.save(project=project, actor=signatory, version=1, typed={})
    assert Project.objects.get().typed == {"stations": {"a_lat": "21 3"}}


def test_saving_the_same_values_outdates_nobodys_page(operator):
    project = build.draft(operator)
    assert build.save(project, project.design).version == 1


def test_a_submitted_project_is_neither_edited_nor_deleted(operator, signatory):
    project = build.submitted(operator)
    with pytest.raises(Refused, match="no longer be edited"):
        build.edit(project, a=NORTH)
    with pytest.raises(Refused, match="withdrawn"):
        drafts.delete(project=project, actor=signatory)


def test_a_change_starts_from_the_licence_and_is_the_only_one(operator, drafter):
    link = licensed(operator=operator)
    project = drafts.start_change(link=link, actor=drafter)
    assert project.design.links[0].design.systems == hop(carrier()).systems
    assert drafts.start_change(link=link, actor=drafter) == project

    other = build.draft(operator)
    with pytest.raises(Refused, match="already in another open project"):
        build.save(other, project.design)
    drafts.delete(project=project, actor=drafter)
    assert build.save(other, project.design).holds.get().link == link


def test_the_database_lets_one_project_hold_a_link(operator):
    link = licensed(operator=operator)
    build.change(link)
    with pytest.raises(IntegrityError):
        Hold.objects.create(project=build.draft(operator), link=link)


def test_anothers_link_or_reservation_cannot_enter_a_draft(operator, rival, authority):
    theirs = {"link_id": licensed(operator=rival).pk}
    reserved = {"reservation_id": build.reserved(rival, authority, hop(carrier(11015))).pk}
    for held in (theirs, reserved):
        with pytest.raises(Refused, match="another holder"):
            build.save(build.draft(operator), ProjectDesign(links=(ProjectLink(key=1, **held),)))


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        (hop(carrier()), []),
        (hop(carrier(), a=replace(SOUTH, name="Outro nome")), []),
        (hop(carrier(), carrier(10895)), ["assignment"]),
        (hop(carrier(go_from="b")), ["assignment"]),
        (hop(carrier(), equipment=replace(DIGITAL, a_power_dbm=10)), ["equipment"]),
        (hop(carrier(), a=replace(SOUTH, lat=-22.91, ground_m=700)), ["relocation"]),
        (hop(carrier(), b=replace(NORTH, height_m=60)), ["antenna"]),
        (hop(carrier(), b=replace(NORTH, antenna_id=7)), ["antenna"]),
        (
            hop(carrier(10715, "H"), equipment=ANALOG, b=replace(NORTH, lon=-47.1, gain_dbi=44)),
            ["assignment", "equipment", "relocation", "antenna"],
        ),
    ],
)
def test_triggers_come_from_what_differs(design, expected):
    assert list(triggers_of(design, hop(carrier()))) == expected


def ask(operator, reviewer, **options):
    deadline = timezone.localdate() + timedelta(days=20)
    options = {"reason": "Queixa de interferência.", "deadline": deadline} | options
    return requests.request_project(operator=operator, actor=reviewer, **options)


def test_a_requested_project_may_restate_the_licence(operator, signatory, reviewer, mails):
    asked = ask(operator, reviewer, link=licensed(operator=operator))
    assert "technical project is requested" in mails(signatory)[0]
    assert not Project.objects.filed()
    with pytest.raises(Refused, match="cannot be deleted"):
        drafts.delete(project=asked.project, actor=signatory)

    project = build.approve(build.submit(asked.project), reviewer)
    asked.refresh_from_db()
    assert (project.state, project.triggers) == ("approved", ["request"])
    assert asked.answered_at


def test_a_request_joins_the_draft_that_already_changes_the_link(operator, reviewer):
    link = licensed(operator=operator)
    project = build.change(link)
    asked = ask(operator, reviewer, link=link)
    assert asked.project == project
    assert ask(operator, reviewer, link=link) == asked

    requests.cancel(request=asked, actor=reviewer)
    assert ProjectStudy(project).triggers() == ()


def test_a_request_needs_a_reviewer_a_reason_and_time(operator, rival, signatory, reviewer):
    with pytest.raises(PermissionDenied):
        ask(operator, signatory)
    for wrong in ({"reason": " "}, {"deadline": timezone.localdate()}, {"link": licensed()}):
        with pytest.raises(Refused):
            ask(operator, reviewer, **wrong)
    assert not Project.objects.exists()


def test_a_requested_project_is_reminded_of_and_then_overdue(
    operator, signatory, reviewer, travel, mails
):
    deadline = timezone.localdate() + timedelta(days=20)
    requests.request_project(
        operator=operator, actor=reviewer, reason="Vistoria.", deadline=deadline
    )
    mails(signatory)
    sent = []
    for days in (-20, -7, -6, 1, 2):
        travel(deadline + timedelta(days=days))
        keep_deadlines()
        sent += [days for _mail in mails(signatory)]
    assert sent == [-7, 1]
    assert mails(reviewer) == ["A requested project is overdue"]


def test_saving_a_draft_that_a_colleague_deleted_says_so(operator, drafter):
    project = build.draft(operator)
    drafts.delete(project=Project.objects.get(), actor=drafter)
    with pytest.raises(Refused, match="just been deleted"):
        build.save(project, project.design)


def test_a_cancelled_requests_draft_can_be_deleted(operator, signatory, reviewer, mails):
    asked = ask(operator, reviewer)
    requests.cancel(request=asked, actor=reviewer)
    drafts.delete(project=asked.project, actor=signatory)
    assert mails(signatory)[-1] == "A project is no longer requested"
    assert not Project.objects.exists()


@pytest.mark.parametrize("about_a_link", [True, False])
def test_a_request_stands_again_when_its_project_is_withdrawn_or_lapses(
    operator, signatory, reviewer, travel, about_a_link
):
    first = ask(operator, reviewer, link=licensed(operator=operator) if about_a_link else None)

    def answered(asked):
        design = asked.project.design if asked.link else ProjectDesign.of(equipped(hop(carrier())))
        return build.submit(build.save(asked.project, design))

    submission.withdraw(project=answered(first), actor=signatory)
    second = ProjectRequest.objects.unanswered().get()
    assert (second.link, second.deadline) == (first.link, first.deadline)

    travel(build.ask_for_changes(answered(second), reviewer).answer_by + timedelta(days=1))
    keep_deadlines()
    third = ProjectRequest.objects.unanswered().get()
    assert (third.project.state, third.is_overdue) == ("draft", True)


def test_a_link_with_a_requested_project_can_be_given_up(operator, signatory, reviewer):
    asked = ask(operator, reviewer, link=licensed(operator=operator))
    licences.give_up(link=asked.link, actor=signatory)
    assert not ProjectRequest.objects.unanswered()
    drafts.delete(project=asked.project, actor=signatory)
    assert not Project.objects.exists()


def test_a_former_holders_draft_does_not_tie_up_the_link(operator, rival, signatory):
    changed, given_up = licensed(operator=rival), licensed(hop(carrier(11055)), operator=rival)
    for link in (changed, given_up):
        build.change(link)
    register.hand_over(links=rival.links.all(), operator=operator)

    assert drafts.start_change(link=changed, actor=signatory).operator == operator
    licences.give_up(link=given_up, actor=signatory)
    assert not given_up.versions.current()
