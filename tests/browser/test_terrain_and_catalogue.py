# An imported fixture is named again as an argument.
# ruff: noqa: F811
import pytest
from django.urls import reverse
from playwright.sync_api import expect

from radio.paths import Site
from stations.pictures import profile_url
from stations.terrain import fetching
from tests.builders import licensed
from tests.radio.patterns import adf
from tests.radio.tiles import write_tile
from tests.terrain_mirror import mirror  # noqa: F401


@pytest.fixture(autouse=True)
def _own_home(settings, tmp_path):
    settings.VISADA_HOME = settings.MEDIA_ROOT = tmp_path / "home"


def test_an_uploaded_tile_appears_in_a_paths_profile(
    page, sign_in, authority, assert_accessible, tmp_path
):
    sign_in(authority)
    url = profile_url(Site(-22.5, -43.5, 500, 40), Site(-22.3, -43.4, 500, 40))
    page.goto(url)
    expect(page.get_by_role("img", name="Missing terrain tiles: S23W044")).to_be_visible()

    page.goto(reverse("admin:stations_terraintile_add"))
    assert_accessible(page)
    page.get_by_label("Tiles").set_input_files(write_tile(tmp_path, "S23W044", 480, zipped=True))
    page.get_by_role("button", name="Upload the tiles").click()
    expect(page.get_by_text("Studies now use S23W044.")).to_be_visible()

    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(url)
    expect(page.get_by_text("P.452 over the terrain")).to_be_visible()
    assert_accessible(page)


def test_a_page_fetches_its_terrain_and_updates_without_losing_what_was_typed(
    page,
    sign_in,
    outsider,
    assert_accessible,
    mirror,
    monkeypatch,
):
    monkeypatch.setattr("stations.terrain.for_studies.enqueue", lambda task: None)
    mirror.add("S23W044", 480)
    sign_in(outsider)
    page.goto(profile_url(Site(-22.5, -43.5, 500, 40), Site(-22.3, -43.4, 500, 40)))
    expect(page.get_by_text("Fetching the terrain: 0 of 1.")).to_be_visible()
    assert_accessible(page)
    page.evaluate("document.querySelector('.page-head').append(document.createElement('input'))")
    page.locator(".page-head input").fill("half a thought")

    fetching.fetch_tiles()
    expect(page.get_by_text("P.452 over the terrain")).to_be_visible()
    expect(page.locator("[data-terrain-fetch]")).to_have_count(0)
    expect(page.locator(".page-head input")).to_have_value("half a thought")


def test_the_authority_turns_a_source_on_and_watches_the_terrain_arrive(
    page,
    sign_in,
    authority,
    assert_accessible,
    mirror,
    monkeypatch,
    settings,
):
    settings.VISADA_TERRAIN_SOURCE = ""
    monkeypatch.setattr(fetching, "enqueue", lambda task: None)
    mirror.add("S23W047", 700)
    licensed()
    sign_in(authority)
    page.goto(reverse("admin:stations_terraintile_changelist"))
    page.get_by_role("link", name="Turn a source on").click()
    page.get_by_label("A mirror with the same layout").check()
    page.get_by_label("The mirror's address").fill(mirror.url)
    assert_accessible(page)
    page.get_by_role("button", name="Save the source").click()
    page.get_by_role("button", name="Fetch what the register needs").click()
    expect(page.get_by_text("Fetching: 0 of")).to_be_visible()

    fetching.fetch_next(among=["S23W047"])
    expect(page.get_by_text("Fetching: 1 of")).to_be_visible()
    fetching.fetch_tiles()
    expect(page.get_by_role("button", name="Try the failed tiles again")).to_be_visible()
    expect(page.get_by_text("The source does not have this square")).to_be_visible()
    page.set_viewport_size({"width": 390, "height": 800})
    assert_accessible(page)


def test_an_uploaded_pattern_is_plotted_in_the_public_catalogue(
    page, sign_in, reviewer, assert_accessible
):
    sign_in(reviewer)
    page.goto(reverse("admin:stations_antenna_add"))
    file = {"name": "af-12.adf", "mimeType": "text/plain", "buffer": adf().encode()}
    page.get_by_label("Pattern file").set_input_files(file)
    page.get_by_role("button", name="Save and continue editing").click()
    expect(page.get_by_role("img", name="Maker's envelope: 40.4 dBi")).to_be_visible()

    page.goto(reverse("admin:stations_antenna_changelist"))
    expect(page.get_by_role("link", name="AF-12")).to_be_visible()

    page.goto(reverse("stations:catalogue"))
    assert_accessible(page)
    page.get_by_role("link", name="Antenas Fictícias AF-12").click()
    expect(page.get_by_role("img", name="−29.6 dBi at 180°")).to_be_visible()
    assert_accessible(page)
