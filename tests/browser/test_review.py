"""The reviewer's journeys, in the admin."""

import re
from dataclasses import replace

from django.urls import reverse
from playwright.sync_api import expect
from pypdf import PdfReader

from tests import project_builders as build
from tests.browser.steps import act, go_to, press, submit
from tests.builders import NORTH, carrier, hop, licensed
from tests.projects.desk.pages import page_of


def test_changes_are_requested_made_compared_and_approved(
    new_page, operator, signatory, reviewer, assert_accessible
):
    project = build.submitted(operator)
    desk = new_page(reviewer)
    desk.goto(reverse("admin:index"))
    assert_accessible(desk)
    desk.get_by_role("link", name=project.protocol).first.click()
    desk.get_by_role("button", name="Take it").click()
    expect(desk.locator("h1")).to_contain_text("In review")
    act(desk, "Ask for changes", reason="Raise antenna A to 45 m.")
    expect(desk.locator("h1")).to_contain_text("Changes requested")

    page = new_page(signatory)
    page.goto(project.get_absolute_url())
    page.get_by_role("link", name="Make the changes").click()
    expect(page.get_by_text("Raise antenna A to 45 m.")).to_be_visible()
    go_to(page, "Antennas and radios")
    page.get_by_label("Height at A (m)").fill("45")
    press(page, "Save and continue")
    page.goto(reverse("projects:filing_check", args=[project.pk]))
    assert submit(page) == project.protocol

    desk.goto(reverse("admin:index"))
    desk.get_by_role("link", name="1 Resubmitted").click()
    expect(desk.locator("#result_list")).to_contain_text("Resubmitted")
    assert_accessible(desk)
    desk.get_by_role("link", name=project.protocol).first.click()
    change = desk.locator("#resubmission tr", has_text="End A · Antenna height")
    expect(change.locator("td")).to_have_text(["40 m", "45 m"])
    assert_accessible(desk)
    act(desk, "Approve", reason="In order.")
    expect(desk.locator("h1")).to_contain_text("Approved")

    page.goto(project.get_absolute_url())
    with page.expect_download() as download:
        page.get_by_role("link", name="Decision on revision 2").click()
    printed = PdfReader(download.value.path()).pages[0].extract_text()
    page.get_by_role("link", name="Verify a decision").click()
    page.get_by_label("Verification code").fill(re.search(r"(\w{4}-){3}\w{4}", printed)[0])
    page.get_by_role("button", name="Check the code").click()
    expect(page.get_by_text("This decision was issued here, and it stands.")).to_be_visible()
    assert_accessible(page)


def test_a_route_is_read_link_by_link_on_a_phone_and_typed_text_is_kept(
    new_page, operator, signatory, reviewer, assert_accessible
):
    licensed(reference="VIZINHO")
    second = hop(carrier(11015), a=NORTH, b=replace(NORTH, name="Serra", lat=-22.7))
    project = build.submitted(operator, hop(carrier()), second, warnings=["blocked", "high-low"])
    page = new_page(reviewer, width=390)
    page.goto(page_of(project))
    page.click("#links summary:has-text('Serra')")
    expect(page.get_by_role("heading", name="Link budget")).to_be_visible()

    page.click("summary:text-is('Approve')")
    page.get_by_label("Waiver").fill("Agreed in writing.")
    assert_accessible(page)
    act(page, "Add an internal note", text="Called the neighbour.")
    expect(page.locator("#id_note-text")).to_be_empty()
    expect(page.locator("#id_approve-waiver")).to_have_value("Agreed in writing.")
    act(page, "Approve", reason="In order.")
    expect(page.get_by_text("Waiver: VIZINHO")).to_be_visible()


def test_a_token_is_made_and_tried_on_the_api_s_page(
    page, sign_in, operator, signatory, assert_accessible
):
    build.draft(operator, title="Rota da API")
    sign_in(signatory)
    page.goto(reverse("accounts:tokens"))
    page.get_by_label("Token name").fill("Planner")
    page.get_by_role("button", name="Create a token").click()
    secret = page.inner_text("#secret")
    assert_accessible(page)

    page.get_by_role("link", name="API reference").click()
    page.click("button.authorize")
    page.fill(".auth-container input", secret)
    page.click(".auth-container button.authorize")
    page.click(".auth-container button.btn-done")
    page.get_by_text("List your projects").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Rota da API")
    assert_accessible(page)
