"""From an empty form to a licence that a rival must respect, on the product's real parts."""

import pytest
from django.core.management import call_command
from django.urls import reverse
from playwright.sync_api import expect

from channels.models import Claim
from stations.models import Link
from tests import builders
from tests.browser import steps


def give_the_path(page):
    """Near Invercargill, where real links block some of the channels."""
    steps.give_station(page, "A", "Colina Fictícia", "46°16′33″ S", "168,4665")
    steps.give_station(page, "B", "Torre Fictícia", "-46.1789", "168 28 05 E")
    expect(page.locator("#geometry")).to_contain_text("10.78 km")


@pytest.mark.main_journey
def test_a_link_is_filed_approved_and_then_protected(
    new_page,
    page_of,
    worker,
    smtp,
    reference_dir,
    signatory,
    rival_signatory,
    reviewer,
    assert_accessible,
):
    call_command("import_register", reference_dir / "data/registers/nz-11ghz-links.csv")
    assert Link.objects.count() == 1460
    antenna, radio = builders.antenna(), builders.radio()

    page = new_page(signatory)
    steps.start_project(page)
    give_the_path(page)
    steps.press(page, "Save and continue")
    steps.equip(page, antenna, radio)
    steps.press(page, "Save and continue")
    expect(page.get_by_role("link", name="blocked by").first).to_be_visible()
    assert_accessible(page)
    channel = page.get_by_role("link", name="(proposed)").text_content().partition(":")[0].strip()
    steps.press(page, "Accept this proposal")
    expect(page.locator(".chosen .rating")).to_contain_text("Free")
    for _page in ("channels", "link budget", "route"):
        steps.press(page, "Continue")
    steps.declare(page)
    assert_accessible(page)
    protocol = steps.submit(page)
    smtp.wait_for(signatory.email, f"{protocol} submitted")
    smtp.wait_for(reviewer.email, protocol)

    desk = page_of(reviewer)
    desk.goto(reverse("admin:index"))
    steps.follow(desk, "link", protocol)
    steps.act(desk, "Approve", reason="In order.")
    smtp.wait_for(signatory.email, f"{protocol} approved")
    licence = Claim.objects.get(kind="licensed", operator__isnull=False)

    rival = page_of(rival_signatory)
    steps.start_project(rival)
    give_the_path(rival)
    steps.press(rival, "Save and continue")
    steps.equip(rival, antenna, radio)
    steps.press(rival, "Save and continue")
    rival.get_by_role("link", name=f"{channel}: blocked by").click()
    expect(rival.locator("#working-title")).to_have_text(channel)
    expect(rival.locator(".conflicts").get_by_role("link", name=licence.reference)).to_be_visible()
