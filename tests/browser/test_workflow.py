"""Journeys that pass between an operator, its neighbour and the regulator."""

from django.urls import reverse
from playwright.sync_api import expect

from channels.models import Reservation
from projects.mail import desk_url
from tests import project_builders as build
from tests.browser.steps import act, declare, follow, submit
from tests.builders import licensed


def test_a_reservation_from_request_to_take_up(
    new_page, operator, signatory, reviewer, authority, assert_accessible
):
    page = new_page(signatory)
    page.goto(reverse("projects:filing_channels", args=[build.draft(operator).pk, 1]))
    follow(page, "link", "Reserve these channels")
    page.get_by_label("Why you need the channels").fill("The tower is ready next year.")
    assert_accessible(page)
    follow(page, "button", "Request the reservation")
    expect(page.locator("h1")).to_contain_text("Requested")

    for official, step in ((reviewer, "Forward to the authority"), (authority, "Grant")):
        desk = new_page(official)
        desk.goto(desk_url(Reservation.objects.get()))
        act(desk, step)

    page.goto(reverse("projects:home"))
    assert_accessible(page)
    follow(page, "link", Reservation.objects.get().reference)
    expect(page.get_by_role("heading", name="Held for you through")).to_be_visible()
    assert_accessible(page)
    reservation_page = page.url
    follow(page, "button", "Take it up in a project")
    declare(page)
    protocol = submit(page)

    desk.goto(desk_url(operator.projects.get(protocol=protocol)))
    act(desk, "Approve", reason="In order.")
    page.goto(reservation_page)
    expect(page.locator("h1")).to_contain_text("Taken up")
    follow(page, "link", "Open the project that takes it up")
    follow(page, "link", "licensed until")
    expect(page.get_by_role("link", name="Change this link")).to_be_visible()
    assert_accessible(page)


def test_a_neighbour_objects(
    new_page, operator, signatory, rival, rival_signatory, reviewer, assert_accessible
):
    licensed(build.back_to_back(km=1), operator=rival)
    project = build.submitted(operator)

    neighbour = new_page(rival_signatory, width=390)
    follow(neighbour, "link", "Consent or object to a neighbour's project")
    expect(neighbour.get_by_role("row", name="Vizinha")).to_contain_text("−14.")
    neighbour.get_by_label("We object").check()
    follow(neighbour, "button", "Send the answer")
    expect(neighbour.get_by_role("alert")).to_contain_text("Say why you object.")
    assert_accessible(neighbour)
    neighbour.get_by_label("Comment").fill("We have no margin to spare.")
    follow(neighbour, "button", "Send the answer")

    desk = new_page(reviewer)
    desk.goto(desk_url(project))
    expect(desk.get_by_text("We have no margin to spare.").first).to_be_visible()
    act(desk, "Approve")
    expect(desk.locator(".error-summary")).to_contain_text("Reason")
    expect(desk.locator("#act-approve")).to_contain_text("A neighbour objects")
    act(desk, "Ask for changes", reason="Lower the power at Torre Sul.")

    page = new_page(signatory, width=390)
    follow(page, "link", "Make the changes that the reviewer asks for")
    expect(page.get_by_text("Rival Exemplo objected")).to_be_visible()
    expect(page.get_by_text("Lower the power at Torre Sul.").first).to_be_visible()
    assert_accessible(page)
