"""A long route's studies are made by a worker, while a page shows the progress."""

from dataclasses import replace

import pytest

from accounts.jobs.running import run_job
from accounts.models import Job
from projects.assessment import long_routes
from projects.mail import desk_url
from projects.models import Project, StoredStudy
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, hop, licensed
from tests.projects.filing.pages import Page, url


@pytest.fixture(autouse=True)
def _two_hops_are_long(monkeypatch, signatory):
    monkeypatch.setattr(long_routes, "MOST_HOPS_IN_A_REQUEST", 1)


def route(*carriers):
    far_away = hop(*carriers, a=replace(SOUTH, lat=-15.9), b=replace(NORTH, lat=-15.8))
    return hop(*carriers), far_away


def after_the_work(page):
    """The page that a job's page leads to."""
    assert "Waiting for a worker" in page.text
    run_job(Job.objects.get(state="working").pk)
    return Page.at(page.client, page.address)


def test_its_channels_are_proposed_by_a_worker(operator, visit, saved):
    project = build.draft(operator, *route())
    waiting = visit(project, "route").press("Propose channels")
    assert not any(saved(project).carriers())

    page = after_the_work(waiting)
    assert "Every hop has its channels." in page.text
    assert any(saved(project, 1).carriers())
    assert any(saved(project, 2).carriers())
    assert Job.objects.get().percent >= 50


def test_a_proposal_overwrites_nothing_that_was_saved_meanwhile(operator, visit, saved):
    project = build.draft(operator, *route())
    waiting = visit(project, "route").press("Propose channels")
    build.edit(project, b=replace(NORTH, height_m=41))

    assert "This project has changed" in after_the_work(waiting).text
    assert saved(project).b.height_m == 41


def test_the_check_page_waits_once_and_then_opens_and_submits_at_once(operator, visit):
    project = build.ready(build.draft(operator, *route(carrier())))
    StoredStudy.objects.all().delete()

    assert "Check your answers" in after_the_work(visit(project, "check")).text
    visit(project, "check").press("Submit the project")
    assert (Project.objects.get().state, Job.objects.get().percent) == ("submitted", 100)


def test_nobody_waits_twice_for_a_register_that_moves_meanwhile(operator, client, visit):
    waiting = visit(build.draft(operator, *route(carrier())), "check")
    run_job(Job.objects.get().pk)
    licensed()
    assert len(Page.at(client, waiting.address).response.context["hops"]) == 2


def test_the_review_page_waits_for_its_first_study(operator, client, reviewer):
    project = build.submitted(operator, *route(carrier()))
    client.force_login(reviewer)
    assert "Before you decide" in after_the_work(Page.at(client, desk_url(project))).text
    assert client.get(desk_url(project)).status_code == 200


@pytest.fixture
def submitting(operator, reviewer, visit):
    """The page that follows a resubmission with a reply, whose stored studies had gone."""
    project = build.changes_requested(operator, reviewer, *route(carrier()))
    build.ready(project)
    page = visit(project, "check")
    StoredStudy.objects.all().delete()
    return page.press("Submit", reply="Segue a ART.")


def test_a_worker_submits_it_and_sends_the_reply(submitting):
    page = after_the_work(submitting)
    project = Project.objects.get()
    assert (project.state, project.revision.number, project.typed) == ("submitted", 2, {})
    assert project.messages.get().text == "Segue a ART."
    assert page.response.context["neighbour_count"] == 0


def test_a_refusal_leads_back_to_the_check_page_with_the_reply(submitting):
    licensed()
    page = after_the_work(submitting)
    project = Project.objects.get()
    assert page.address == url(project, "check")
    assert "needs your reason" in page.text
    assert page.fields["reply"] == "Segue a ART."
    assert (project.state, project.messages.count()) == ("changes-requested", 0)
