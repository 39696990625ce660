"""An earth station blocks a channel, its holder objects, and the reviewer waives the conflict."""

from django.urls import reverse
from playwright.sync_api import expect

from projects.mail import desk_url
from tests import project_builders as build
from tests.browser.steps import act, declare, follow, submit
from tests.earth_stations import earth_station, protected


def test_a_channel_blocked_by_an_earth_station_is_objected_to_and_waived(
    page_of, operator, signatory, rival, rival_signatory, reviewer, assert_accessible
):
    protected(earth_station(low_mhz=10_700, high_mhz=10_800), operator=rival)
    project = build.draft(operator)

    page = page_of(signatory)
    page.goto(reverse("projects:filing_channels", args=[project.pk, 1]))
    expect(page.locator(".chosen .rating")).to_contain_text("Blocked")
    case = page.locator("details.case", has_text="Reaches the earth station ET1").first
    case.locator("summary").click()
    for words in ("for 20 per cent", "for 0.0015 per cent", "least elevation of 10°"):
        expect(case).to_contain_text(words)
    expect(page.locator(".map .map-dish-conflict")).to_be_visible()
    follow(page, "link", "ET1")
    expect(page.get_by_role("heading", name="Where the dish points")).to_be_visible()
    assert_accessible(page)
    page.go_back()
    declare(page)
    submit(page)

    holder = page_of(rival_signatory)
    holder.goto(reverse("projects:home"))
    follow(holder, "link", "Consent or object to a neighbour's project")
    expect(holder.get_by_role("row", name="Teleporto Fictício")).to_contain_text("over the limit")
    holder.get_by_label("We object").check()
    holder.get_by_label("Comment").fill("This downlink carries emergency traffic.")
    follow(holder, "button", "Send the answer")

    desk = page_of(reviewer)
    desk.goto(desk_url(project))
    expect(desk.get_by_text("This downlink carries emergency traffic.").first).to_be_visible()
    act(desk, "Approve", reason="The route is essential.")
    expect(desk.locator(".error-summary")).to_contain_text("waiver")
    act(desk, "Approve", waiver="The applicant will build a shield.")
    expect(desk.get_by_text("Waiver: ET1")).to_be_visible()

    holder.reload()
    expect(holder.get_by_text("The applicant will build a shield.")).to_be_visible()
