"""A journey for each reason why a project is due (2.3.1), ending in the register."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from channels.register import design_of
from projects.models import Project
from projects.workflow.requests import request_project
from tests import builders
from tests import project_builders as build
from tests.browser import steps
from tests.builders import NORTH, carrier, equipped, hop, licensed


@pytest.fixture
def link(operator):
    return licensed(equipped(hop(carrier())), operator=operator)


@pytest.fixture
def page(page_of, signatory):
    return page_of(signatory)


@pytest.fixture
def finish(page, reviewer):
    """Declares, submits and approves. Gives the triggers that the project was filed under."""

    def finish():
        steps.declare(page)
        project = Project.objects.get(protocol=steps.submit(page))
        return build.approve(project, reviewer).triggers

    return finish


def as_licensed(link):
    return design_of(link.versions.current().get())


def test_more_carriers_on_a_licensed_link(page, link, finish):
    steps.start_change(page, link, "The channels")
    page.get_by_label("Carriers").select_option("2")
    expect(page.locator(".proposal-carriers li")).to_have_count(2)
    steps.press(page, "Accept this proposal")
    assert finish() == ["assignment"]
    assert len(as_licensed(link).systems[0].carriers) == 3


def test_an_equipment_change(page, link, finish):
    narrower = builders.radio(model="R-28", bandwidth_mhz=28)
    steps.start_change(page, link, "The radios")
    expect(page.get_by_label("Height at A")).to_be_hidden()
    steps.pick(page, "Radio", narrower)
    expect(page.locator("#changes tr", has_text="Bandwidth")).to_contain_text("28 MHz")
    assert finish() == ["equipment"]
    assert as_licensed(link).systems[0].equipment.bandwidth_mhz == 28


def test_a_relocation_carries_every_link_on_the_station(page, link, operator, finish):
    onward = hop(carrier(10895, go_from="b"), a=NORTH, b=replace(NORTH, name="Além", lon=-47.1))
    other = licensed(equipped(onward), operator=operator)
    steps.start_change(page, link, "The place of a station")
    page.get_by_label("Latitude of B").fill("22 47 24 S")
    expect(page.locator("#carried")).to_contain_text(other.reference)
    assert finish() == ["relocation"]
    assert as_licensed(link).b.lat == as_licensed(other).a.lat == pytest.approx(-22.79)


def test_an_antenna_change(page, link, finish, assert_accessible):
    page.set_viewport_size({"width": 390, "height": 800})
    steps.start_change(page, link, "An antenna")
    page.get_by_label("Height at B").fill("55")
    expect(page.locator("#changes")).to_contain_text("Antenna change")
    assert_accessible(page)
    assert finish() == ["antenna"]
    assert as_licensed(link).b.height_m == 55


def test_a_project_that_the_regulator_requests(page, link, operator, reviewer, finish):
    demand = request_project(
        operator=operator,
        actor=reviewer,
        link=link,
        reason="Confirm the antenna heights.",
        deadline=timezone.localdate() + timedelta(days=30),
    )
    page.goto(reverse("projects:edit", args=[demand.project_id]))
    expect(page.get_by_text("Confirm the antenna heights.")).to_be_visible()
    assert finish() == ["request"]
    demand.refresh_from_db()
    assert demand.answered_at
