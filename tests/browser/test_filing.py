"""What the filing pages' scripts add: saving as you go, the map and the band strip."""

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from projects.workflow import drafts
from tests import project_builders as build
from tests.browser import steps
from tests.browser.clipping import clipped_figures
from tests.builders import ANALOG, carrier, hop, licensed
from tests.cast import PASSWORD
from tests.projects.filing.pages import url
from tests.projects.filing.test_equipment import radio_with_modes


@pytest.fixture
def blank(transactional_db, operator, signatory):
    return drafts.create(operator=operator, actor=signatory)


@pytest.fixture
def page(page_of, signatory):
    return page_of(signatory)


def end_a(project):
    project.refresh_from_db()
    return project.design.links[0].design.a


def sign_in_again(page, user):
    page.fill("[name=login]", user.email)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def test_typing_is_saved_with_its_mistakes_and_through_an_outage(page, blank, console_errors):
    page.goto(url(blank, "stations"))
    page.get_by_label("Longitude of A").fill("quarenta")
    page.get_by_label("Name of A").fill("Torre")
    expect(page.locator("#div_id_a_lon")).to_contain_text("is not a coordinate")
    steps.wait_until_saved(page)
    page.reload()
    expect(page.get_by_label("Longitude of A")).to_have_value("quarenta")

    page.context.set_offline(True)
    page.get_by_label("Name of A").fill("Torre Sul")
    expect(page.locator("#save-status")).to_contain_text("Not saved")
    page.context.set_offline(False)
    steps.go_to(page, "Antennas and radios")
    assert end_a(blank).name == "Torre Sul"
    console_errors.clear()


def test_text_survives_an_expired_sign_in_in_either_tab(page, blank, signatory):
    page.goto(url(blank, "stations"))
    Session.objects.all().delete()
    page.get_by_label("Name of A").fill("Primeira")
    steps.follow(page, "link", "Sign in again")
    sign_in_again(page, signatory)
    expect(page.get_by_label("Name of A")).to_have_value("Primeira")
    steps.press(page, "Save my version")
    assert end_a(blank).name == "Primeira"

    Session.objects.all().delete()
    other_tab = page.context.new_page()
    other_tab.goto(reverse("account_login"))
    sign_in_again(other_tab, signatory)
    page.get_by_label("Name of A").fill("Segunda")
    steps.wait_until_saved(page)
    assert end_a(blank).name == "Segunda"


def test_a_refused_page_follows_what_is_mended_and_can_be_returned_to(page, blank):
    page.goto(url(blank, "stations"))
    steps.give_station(page, "A", "Torre", "-22.9", "-47")
    page.get_by_label("Ground altitude at A").fill("888")
    steps.press(page, "Save and continue")
    expect(page.locator(".error-summary li")).to_have_count(2)
    steps.give_station(page, "B", "Morro", "-22.8", "-47")
    expect(page.locator(".error-summary")).to_have_count(0)

    page.get_by_label("Latitude of A").fill("-22.95")
    expect(page.get_by_label("Ground altitude at A")).to_be_empty()
    steps.go_to(page, "Declaration")
    page.go_back()
    expect(page.get_by_label("Name of A")).to_have_value("Torre")


def test_the_second_of_two_editors_is_told(page, page_of, blank, drafter, assert_accessible):
    colleague = page_of(drafter)
    for each in (page, colleague):
        each.goto(url(blank, "stations"))
    colleague.get_by_label("Name of A").fill("Dela")
    steps.wait_until_saved(colleague)
    page.get_by_label("Name of A").fill("Minha")
    expect(page.locator(".kept")).to_contain_text(f"{drafter} has changed this page")
    assert end_a(blank).name == "Dela"
    assert_accessible(page)

    steps.press(page, "Save my version")
    assert end_a(blank).name == "Minha"


def test_a_double_click_submits_once(page, operator):
    project = build.ready(build.draft(operator))
    page.goto(url(project, "check"))
    page.get_by_role("button", name="Submit the project").dblclick()
    expect(page.locator(".receipt")).to_be_visible()
    assert project.revisions.count() == 1


def test_the_fields_follow_the_system_and_the_radio(page, operator, assert_accessible):
    project, radio = build.draft(operator), radio_with_modes()
    page.goto(url(project, "equipment"))
    shown = {
        "Digital": ["Capacity"],
        "Analog telephony": ["Voice channels", "Deviation", "Uses auxiliary"],
        "Analog television": ["Deviation", "Uses auxiliary"],
    }
    for kind, labels in shown.items():
        page.get_by_role("radio", name=kind).check()
        for label in ("Capacity", "Voice channels", "Deviation", "Uses auxiliary"):
            expect(page.get_by_label(label)).to_be_visible(visible=label in labels)

    page.get_by_role("radio", name="Digital").check()
    steps.pick(page, "Radio", radio)
    mode = page.get_by_label("Bandwidth and mode")
    mode.focus()
    mode.select_option(label="28 MHz · 256QAM · 156 Mbit/s")
    expect(page.locator("#hop-capacity")).to_contain_text("312")
    expect(mode).to_be_focused()
    steps.go_to(page, "Link budget")
    assert_accessible(page)


def test_the_check_for_clipping_sees_a_cut_figure(new_page):
    page = new_page()
    box = '<div style="overflow-x: auto"><p style="width: 30rem; text-align: right">{}</p></div>'
    page.set_content(box.format("8,19") + box.format("words"))
    assert clipped_figures(page) == ["390 px: “8,19” in <div> "]


def test_the_band_is_explored_by_keyboard_on_a_phone(page, operator, assert_accessible):
    neighbour = licensed(hop(carrier(10755, "V"), equipment=ANALOG))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(url(build.draft(operator, hop(equipment=ANALOG)), "channels"))
    page.get_by_role("link", name="Channel 1 · 10715/11245 MHz · H · low end A").focus()
    for key in ("ArrowRight", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#working-title")).to_contain_text(
        "Channel 2 · 10755/11285 MHz · V · low end A"
    )
    expect(page.locator(".strip-narrow [aria-current]")).to_be_focused()
    expect(page.locator("#ways-out .ways-link")).to_have_count(0)

    page.locator("summary", has_text=f"Reaches {neighbour.reference}").first.click()
    expect(page.get_by_role("img", name="Path profile from")).to_be_visible()
    assert_accessible(page)
