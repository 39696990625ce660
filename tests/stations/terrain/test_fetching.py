from datetime import timedelta

import pytest
import time_machine
from django.core.files.storage import default_storage
from django.utils import timezone

from accounts.errors import Refused
from stations.models import FetchedTile
from stations.terrain import current_terrain, download, fetching
from stations.terrain.source import TerrainSource, choose_source, current_source
from tests.radio.sheets import copernicus_bytes
from tests.radio.tiles import write_tile
from tests.services import wait_until
from tests.terrain_mirror import CUT, SILENCE, TRICKLE

pytestmark = pytest.mark.django_db

LAND, SEA = "S23W044", "S26W041"


def fetch(*names):
    fetching.put_in_line(names)
    fetching.fetch_tiles()
    return FetchedTile.objects.get(name=names[0])


def ground_m(lat=-22.5, lon=-43.5):
    return current_terrain().elevation_m(lat, lon)


def test_nothing_is_fetched_until_a_source_is_on(mirror, settings, authority):
    settings.VISADA_TERRAIN_SOURCE = ""
    assert fetch(SEA).state == "waiting"
    assert mirror.asked == []

    choose_source(value=f"{mirror.url}/", by=authority)
    assert fetch(SEA).state == "sea"


def test_the_setting_stands_over_the_authoritys_choice(settings, authority):
    choose_source(value="http://127.0.0.1:1/chosen", by=authority)
    settings.VISADA_TERRAIN_SOURCE = "http://ana:secret@127.0.0.1:1/set"
    assert current_source().shown_url == "http://127.0.0.1:1/set"
    with pytest.raises(Refused, match="VISADA_TERRAIN_SOURCE decides"):
        choose_source(value="", by=authority)


def test_a_tiles_address_at_copernicus():
    name = "Copernicus_DSM_COG_30_S23_00_W044_00_DEM"
    expected = f"https://copernicus-dem-90m.s3.amazonaws.com/{name}/{name}.tif"
    assert TerrainSource("copernicus").url_of("S23W044") == expected


@pytest.mark.parametrize("value", ["copernico", "file:///srv", "http://", "http://a:b", "http://["])
def test_what_is_no_address_turns_nothing_on(value):
    assert TerrainSource(value).is_mistaken


def test_after_a_503_and_a_cut_body_only_the_rest_is_asked_for(mirror, settings, tmp_path):
    mirror.add(LAND, 812)
    mirror.mishaps = [503, CUT]
    assert fetch(LAND).state == "held"
    assert mirror.ranges == [len(mirror.files[LAND]) // 2]
    assert list((tmp_path / "cache/downloads").iterdir()) == []

    settings.VISADA_HOME = tmp_path / "another machine"
    assert ground_m() == 812


def test_half_a_file_is_not_used_nor_joined_to_half_of_its_successor(mirror):
    mirror.add(LAND, 100)
    mirror.mishaps = [CUT]
    fetching.put_in_line([LAND])
    fetching.fetch_next()
    assert ground_m() is None

    mirror.add(LAND, 200)
    fetching.fetch_next()
    assert (ground_m(), mirror.ranges) == (200, [])


def test_retries_wait_twice_as_long_each_time_and_the_sweep_starts_them(
    mirror, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(fetching, "FIRST_RETRY", timedelta(seconds=20))
    mirror.mishaps = [503] * 9
    waits_s = []
    with time_machine.travel(timezone.now(), tick=False) as clock:
        tile = fetch(LAND)
        while tile.state == "waiting":
            waits_s.append((tile.next_attempt_at - timezone.now()).total_seconds())
            clock.move_to(tile.next_attempt_at)
            with django_capture_on_commit_callbacks(execute=True):
                fetching.sweep_tiles()
            tile.refresh_from_db()
    assert waits_s == [20, 40, 80, 160]
    assert tile.explanation == "The source is out of order or too busy. (HTTP 503)"


def test_an_absent_square_is_sea_only_where_the_outline_has_no_land(mirror):
    noronha = "S04W033"
    fetch(SEA, LAND, noronha)
    states = dict(FetchedTile.objects.values_list("name", "state"))
    assert states == {SEA: "sea", LAND: "absent", noronha: "absent"}
    profile = current_terrain().profile(-25.5, -40.5, -25.4, -40.4)
    assert profile.complete
    assert not profile.heights_m.any()
    assert ground_m() is None


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (lambda: b"<html>Please sign in</html>", "damaged"),
        (lambda: copernicus_bytes("S22W043", 100), "wrong-square"),
        (lambda: copernicus_bytes(LAND, -4000), "not-heights"),
    ],
)
def test_a_wrong_file_is_never_used(mirror, monkeypatch, body, cause):
    monkeypatch.setattr(fetching, "MAX_ATTEMPTS", 1)
    mirror.files[LAND] = body()
    tile = fetch(LAND)
    assert (tile.state, tile.cause, ground_m()) == ("failed", cause, None)
    assert not default_storage.exists("terrain")


@pytest.mark.parametrize(
    ("mishap", "limit", "cause"),
    [
        (TRICKLE, ("DEADLINE_S", 0.1), "too-slow"),
        (SILENCE, ("SILENCE_S", 0.1), "no-answer"),
        (None, ("MOST_BYTES", 1000), "too-large"),
        (302, None, "refused"),
        (403, None, "refused"),
    ],
)
def test_a_source_that_misbehaves_is_given_up(mirror, monkeypatch, mishap, limit, cause):
    monkeypatch.setattr(fetching, "MAX_ATTEMPTS", 1)
    if limit:
        monkeypatch.setattr(download, *limit)
    mirror.files[SEA] = bytes(100_000)
    mirror.mishaps = [mishap]
    tile = fetch(SEA)
    assert (tile.state, tile.cause) == ("failed", cause)


def test_a_dead_source_fails_the_whole_line_in_five_attempts(mirror, monkeypatch):
    monkeypatch.setattr(download, "SILENCE_S", 0.1)
    mirror.mishaps = [SILENCE] * 100
    fetch(*(f"S30W0{west}" for west in range(10, 30)))
    assert len(mirror.asked) <= 5
    assert set(FetchedTile.objects.values_list("state", "cause")) == {("failed", "no-answer")}


def test_one_tile_that_never_answers_fails_alone(mirror, monkeypatch):
    monkeypatch.setattr(download, "SILENCE_S", 0.5)
    monkeypatch.setattr(fetching, "MAX_ATTEMPTS", 2)
    mirror.mishaps_of["S30W010"] = [SILENCE] * 100
    assert fetch("S30W010", "S30W011", "S30W012").state == "failed"
    assert FetchedTile.objects.filter(state="sea").count() == 2


def test_a_storage_that_fails_leaves_no_tile(mirror, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("No space left on device")

    monkeypatch.setattr(fetching, "MAX_ATTEMPTS", 1)
    monkeypatch.setattr("django.core.files.storage.InMemoryStorage.save", refuse)
    mirror.add(LAND, 100)
    assert (fetch(LAND).cause, ground_m()) == ("not-stored", None)


def test_a_tiles_last_column_and_row_come_from_its_neighbours(mirror):
    def slope(lat, lon):
        return 1200 * (lat + 24) + 2400 * (lon + 44)

    mirror.everywhere = slope
    east_edge, south_edge = (-22.5, -43.0001), (-22.9999, -43.5)
    fetch(LAND)
    assert current_terrain().is_whole(LAND)
    assert ground_m(*east_edge) == pytest.approx(4198)  # that of the column before

    fetch("S23W043", "S24W044")
    assert ground_m(*east_edge) == pytest.approx(4199.76, abs=0.01)
    assert ground_m(*south_edge) == pytest.approx(2400.12, abs=0.01)


def test_a_fetched_tile_fills_only_what_the_folders_tile_lacks(mirror, folder):
    write_tile(folder, LAND, lambda lat, lon: 100 - 32868 * (lat > -22.5) + 0 * lon)
    assert not current_terrain().is_whole(LAND)
    mirror.add(LAND, 700)
    fetch(LAND)
    assert (ground_m(lat=-22.7), ground_m(lat=-22.3)) == (100, 700)

    default_storage.delete(FetchedTile.objects.get().file.name)
    fetching.forget_lost([LAND])
    assert not FetchedTile.objects.exists()


@pytest.mark.faults
def test_a_real_worker_fetches_and_retries(worker, mirror, settings, authority):
    settings.VISADA_TERRAIN_SOURCE = ""
    choose_source(value=mirror.url, by=authority)
    mirror.add(LAND, 812)
    mirror.mishaps = [503, CUT]
    fetching.fetch_in_background(names=[LAND], by=authority)
    wait_until(FetchedTile.objects.filter(state="held").exists, "the tile")
    assert mirror.asked == [LAND] * 3
