# An imported fixture is named again as an argument.
# ruff: noqa: F811
import json
from dataclasses import replace
from io import StringIO

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from channels.engineering.clearance import clearance_of
from radio.terrain import Terrain
from stations.models import FetchedTile
from stations.terrain import current_terrain
from tests.builders import NORTH, SOUTH, hop, licensed
from tests.radio.tiles import write_tile
from tests.terrain_mirror import CUT, mirror  # noqa: F401

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _own_home(settings, tmp_path):
    settings.VISADA_HOME = settings.MEDIA_ROOT = tmp_path / "home"
    settings.VISADA_TERRAIN_DIR = tmp_path / "terrain"


def run(*arguments):
    output = StringIO()
    call_command(*arguments, stdout=output)
    return output.getvalue()


@pytest.mark.parametrize("mishaps", [[], [503, CUT]])
def test_an_empty_home_fetches_its_terrain_and_matches_the_reference(
    mirror, reference_dir, mishaps
):
    case = reference_dir / "cases/terrain"
    mirror.folder = reference_dir / "data/copernicus-mirror"
    mirror.mishaps_of["S23W044"] = list(mishaps)
    run("import_register", case / "register.csv")
    assert "Held: 1\n" in run("fetch_terrain")
    assert mirror.asked.count("S23W044") == len(mishaps) + 1

    def key(candidate):
        return [candidate[name] for name in ("go_mhz", "return_mhz", "polarisation", "go_from")]

    results = json.loads(run("study", case / "requests.json"))
    for result, expected in zip(
        results, json.loads((case / "expected.json").read_text()), strict=True
    ):
        assert result["coverage"]["missing_tiles"] == []
        ours, theirs = (sorted(each["candidates"], key=key) for each in (result, expected))
        for found, candidate in zip(ours, theirs, strict=True):
            expected_db = candidate["worst_i_n_db"]
            assert key(found) == key(candidate)
            if expected_db is not None and expected_db > -16:
                assert found["worst_i_n_db"] == pytest.approx(expected_db, abs=0.5)
            if expected_db is None or abs(expected_db + 6) > 0.5:
                assert found["status"] == candidate["status"]


def test_it_says_how_to_turn_a_source_on():
    with pytest.raises(CommandError, match="No terrain source is on"):
        run("fetch_terrain", "--brazil")


@pytest.mark.parametrize("place", ["-23,5,-46,6", "nan,0", "-91,0", "Campinas"])
def test_a_place_must_be_two_coordinates(mirror, place):
    with pytest.raises(CommandError, match="--around takes a latitude and a longitude"):
        run("fetch_terrain", "--around", place)


def test_a_second_run_asks_only_for_what_failed(mirror):
    mirror.mishaps_of["S31W021"] = [403]
    with pytest.raises(CommandError, match="Some tiles were not fetched"):
        run("fetch_terrain", "--around", "-30.5,-20.5")
    mirror.asked.clear()
    assert "Open sea: 1" in run("fetch_terrain", "--around", "-30.5,-20.5")
    assert mirror.asked == ["S31W021"]


def test_a_mistyped_mirror_fails_and_turns_no_land_into_sea(mirror, settings):
    settings.VISADA_TERRAIN_SOURCE = f"{mirror.url}/mistyped"
    licensed()
    with pytest.raises(CommandError, match="Check its address"):
        run("fetch_terrain")
    assert current_terrain().elevation_m(*SOUTH.position) is None
    # The link is near 23° S, and a study reaches 400 km: to 19.3° S and no further.
    rows = {name[:3] for name in FetchedTile.objects.values_list("name", flat=True)}
    assert min(rows) == "S20"


def test_a_hop_over_the_void_half_of_a_tile_is_not_checked(tmp_path):
    write_tile(tmp_path, "S14W044", lambda lat, lon: np.where(lat > -13.5, -32768, 400) + 0 * lon)
    terrain = Terrain.from_folders(tmp_path, cache_dir=tmp_path / ".cache")

    def clearance(a_lat, b_lat):
        a = replace(SOUTH, lat=a_lat, lon=-43.5, ground_m=None, height_m=60)
        b = replace(NORTH, lat=b_lat, lon=-43.5, ground_m=None, height_m=60)
        return clearance_of(hop(a=a, b=b), terrain)

    assert clearance(-13.65, -13.8).clear
    over_the_void = clearance(-13.15, -13.3)
    assert (over_the_void.clear, over_the_void.sketch.missing_tiles) == (None, ("S14W044",))


def test_links_below_sea_level_with_no_tile_still_block_each_other(tmp_path):
    ends = {"ground_m": -25, "height_m": 20, "gain_dbi": 40, "power_dbm": 20}
    link = {"reference": "L1", "holder": "Várzea", "bandwidth_mhz": 40, "polarisation": "H"}
    for side, lat, lon, tx_mhz in (("a", -1.66, -48.61, 10715), ("b", -1.71, -48.41, 11245)):
        end = ends | {"lat": lat, "lon": lon, "tx_mhz": tx_mhz}
        link |= {f"{side}_{name}": value for name, value in end.items()}
    (tmp_path / "links.csv").write_text(",".join(link) + "\n" + ",".join(map(str, link.values())))
    request = {"rule_set": "norma-16-94", "system": "digital", "bandwidth_mhz": 28}
    request["a"] = ends | {"lat": -1.63, "lon": -48.66}
    request["b"] = ends | {"lat": -1.74, "lon": -48.39}
    (tmp_path / "study.json").write_text(json.dumps(request))

    run("import_register", tmp_path / "links.csv")
    result = json.loads(run("study", tmp_path / "study.json"))
    on_its_channel = [each for each in result["candidates"] if each["go_mhz"] == 10715]
    assert "blocked" in {each["status"] for each in on_its_channel}
    assert result["coverage"]["missing_tiles"] == ["S02W049"]
