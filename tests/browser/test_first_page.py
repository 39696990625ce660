# Imported fixtures are named again as arguments.
# ruff: noqa: F811
import re

import pytest
from playwright.sync_api import expect

from stations.terrain import fetching
from tests.browser import steps
from tests.builders import licensed
from tests.cast import PASSWORD
from tests.projects.filing.first_page.conftest import modern_equipment, terrain  # noqa: F401
from tests.terrain_mirror import mirror  # noqa: F401


@pytest.fixture
def laptop(page):
    page.set_viewport_size({"width": 1280, "height": 800})
    return page


def test_a_visitor_reads_the_answer_without_scrolling(laptop, terrain, assert_accessible):
    page = laptop
    terrain(ridge_m=20)
    page.goto("/")
    page.get_by_label("Tower A").fill("-22.9, -47")
    page.get_by_label("Tower B").fill("22°48'00\"S 47°00'00\"W")
    page.get_by_label("Capacity").press_sequentially("1000")
    for row, words in [
        ("#sight", "Clear line of sight"),
        ("#capacity", re.compile(r"1005.7\sMbit/s at 99.99")),
        ("#channel", "10735/11265 MHz · HV"),
    ]:
        expect(page.locator(row)).to_contain_text(words)
        expect(page.locator(row)).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("img", name="Path profile")).to_be_in_viewport(ratio=1)
    assert page.evaluate("scrollY") == 0
    assert_accessible(page)

    for side in "AB":
        page.get_by_label(f"Height at {side}").fill("10")
    expect(page.locator("#sight")).to_contain_text("Obstructed")
    expect(page.locator("#profile")).to_contain_text("antenna 10 m")
    page.set_viewport_size({"width": 390, "height": 800})
    assert_accessible(page)


@pytest.mark.journey
def test_an_operator_submits_in_four_pages_and_eight_typed_fields(laptop, signatory, operator):
    page, typed, opened = laptop, [], []
    modern = modern_equipment()
    page.on("load", lambda: opened.append(page.url))

    def fill(field, text):
        typed.append(text)
        field.fill(text)

    page.goto("/accounts/login/?next=/")
    page.fill("[name=login]", signatory.email)
    page.fill("[name=password]", PASSWORD)
    opened.clear()
    with page.expect_navigation():
        page.press("[name=password]", "Enter")

    fill(page.get_by_label("Tower A"), "-22.9, -47")
    fill(page.get_by_label("Tower B"), "-22.8, -47")
    fill(page.get_by_label("Capacity"), "1000")
    steps.press(page, "File this design")
    expect(page.get_by_label("ART number")).to_be_visible()
    page.go_back()
    del opened[1:]
    steps.press(page, "File this design")
    fill(page.get_by_label("Designer's name"), "Projetista Fictícia")
    fill(page.get_by_label("CREA registration"), "0000000000")
    fill(page.get_by_label("ART number"), "ART-1")
    page.get_by_label("is responsible for").check()
    for reason in page.get_by_label("Your reason").all():
        fill(reason, "Justificado.")
    steps.press(page, "Submit the project")

    project = operator.projects.get()
    expect(page.locator(".receipt")).to_contain_text(project.protocol)
    assert project.design.link(1).design.systems[0].equipment.radio_id == modern.pk
    assert len(opened) <= 4, opened
    assert len(typed) <= 8, typed


def test_towers_from_a_search_and_the_map_get_their_terrain(
    laptop, sign_in, outsider, mirror, monkeypatch, settings, tmp_path
):
    page = laptop
    settings.VISADA_TERRAIN_DIR = tmp_path
    monkeypatch.setattr("stations.terrain.for_studies.enqueue", lambda task: None)
    mirror.everywhere = 800
    licensed()
    sign_in(outsider)
    page.goto("/")
    page.get_by_label("Capacity").fill("100")
    page.get_by_label("Tower A").press_sequentially("jaguariu")
    page.get_by_role("option", name="Jaguariúna, SP").click()
    expect(page.locator("#a-note")).to_contain_text("The centre of Jaguariúna")
    page.get_by_label("Go to a town").fill("pedreira sp")
    page.get_by_label("Go to a town").press("Enter")
    expect(page.locator(".map-town", has_text="Pedreira")).to_be_visible()
    page.locator("#first-map").click()
    expect(page.locator("#b-note")).to_contain_text("In the centre of Pedreira")

    expect(page.locator("#sight")).to_contain_text("Path not checked")
    expect(page.get_by_text("Fetching the terrain: 0 of")).to_be_visible()
    fetching.fetch_tiles()
    expect(page.locator("#sight")).to_contain_text("Clear line of sight")
    expect(page.locator("[data-terrain-fetch]")).to_have_count(0)
    assert "S23W047" in mirror.asked
