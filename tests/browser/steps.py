"""Steps that journeys share."""

import re

from django.urls import reverse
from playwright.sync_api import expect


def follow(page, role, name):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()


def press(page, name):
    follow(page, "button", name)


def act(page, title, **typed):
    """One of the forms on a review page in the admin."""
    form = page.locator("details.act", has=page.locator(f"summary:text-is('{title}')"))
    if form.get_attribute("open") is None:
        form.locator("summary").click()
    for name, text in typed.items():
        form.locator(f"[name$='-{name}']").fill(text)
    with page.expect_navigation():
        form.get_by_role("button", name=title).click()


def wait_until_saved(page):
    expect(page.locator("#save-status")).to_contain_text("Saved")


def start_project(page, title="Rota Fictícia"):
    page.goto(reverse("projects:new"))
    page.get_by_label("Title").fill(title)
    press(page, "Start the draft")


def start_change(page, link, *aspects):
    page.goto(reverse("projects:change", args=[link.pk]))
    for aspect in aspects:
        page.get_by_label(aspect).check()
    press(page, "Start the change")


def give_station(page, side, name, lat, lon):
    page.get_by_label(f"Name of {side}").fill(name)
    page.get_by_label(f"Latitude of {side}").fill(lat)
    page.get_by_label(f"Longitude of {side}").fill(lon)


def pick(page, label, model):
    box = page.get_by_role("combobox", name=label, exact=True)
    box.fill(model.model)
    box.press("Enter")
    expect(box).to_have_value(re.compile(f"{model} · "))


def equip(page, antenna, radio):
    for side in "AB":
        pick(page, f"Antenna at {side}", antenna)
        page.get_by_label(f"Height at {side}").fill("40")
    pick(page, "Radio", radio)
    page.get_by_role("button", name="Use the least power").click()
    expect(page.get_by_label("Power at B")).not_to_be_empty()


def go_to(page, step):
    with page.expect_navigation():
        page.locator("#steps").get_by_role("link", name=step).click()


def declare(page):
    go_to(page, "Check and submit")
    page.get_by_label("Designer's name").fill("Projetista Fictícia")
    page.get_by_label("CREA registration").fill("0000000000")
    page.get_by_label("ART number").fill("ART-1")
    page.get_by_label("is responsible for").check()


def submit(page):
    """From the page of answers, with a reason for each warning. Gives the protocol number."""
    for reason in page.get_by_label("Your reason").all():
        reason.fill("Justificado.")
    press(page, "Submit the project")
    return page.locator(".receipt strong").inner_text()
