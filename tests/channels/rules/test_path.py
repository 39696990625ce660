from dataclasses import replace

import numpy as np
import pytest

from channels.engineering.clearance import with_least_heights
from stations.choices import Service, Side
from tests.builders import carrier, hop
from tests.channels.rules.asking import drafted, found, with_end
from tests.radio.tiles import write_tile

HOP = hop(carrier())


@pytest.fixture
def terrain(settings, tmp_path):
    settings.VISADA_TERRAIN_DIR = tmp_path
    return lambda heights: write_tile(tmp_path, "S23W047", heights)


@pytest.fixture
def ridge(terrain):
    """A plain at 600 m, crossed at a quarter of the hop by a ridge 60 m high."""
    terrain(lambda lat, lon: np.where(abs(lat + 22.875) < 0.002, 660, 600))


def test_a_service_other_than_public_correspondence_needs_a_reason():
    private = replace(HOP, service=Service.PRIVATE)
    (finding,) = found("other-service", private)
    assert (finding.clause, finding.level) == ("1.1", "warning")
    assert not found("other-service", HOP)
    assert not found("other-service", private, licensed=private)
    assert not found("other-service", private, slug="norma-16-94")


@pytest.mark.parametrize("lat", [-22.9, -22.9005])
def test_both_ends_on_one_spot_are_an_error(lat):
    assert found("one-spot", with_end(HOP, "b", lat=lat))
    assert not found("one-spot", with_end(HOP, "b", lat=-22.901))


def test_a_lost_minus_sign_puts_a_station_abroad_and_out_of_reach():
    astray = with_end(HOP, "b", lat=22.8)
    assert found("beyond-reach", astray)
    assert [finding.side for finding in found("outside-brazil", astray)] == [Side.B]
    assert not found("beyond-reach", HOP)


@pytest.mark.parametrize(
    ("lat", "lon", "outside"),
    [
        pytest.param(-15.79, -47.88, False, id="Brasília"),
        pytest.param(-22.986, -43.19, False, id="Copacabana"),
        pytest.param(-3.85, -32.42, False, id="Fernando de Noronha"),
        pytest.param(-17.965, -38.69, False, id="Abrolhos"),
        pytest.param(-33.69, -53.455, False, id="Chuí"),
        pytest.param(-4.25, -69.938, False, id="Tabatinga"),
        pytest.param(-31.71, -55.98, True, id="Tacuarembó"),
        pytest.param(-25.28, -57.63, True, id="Asunción"),
        pytest.param(-22.9, 47.0, True, id="Madagascar"),
        pytest.param(-28, -40, True, id="open sea"),
    ],
)
def test_brazil_includes_its_coast_islands_and_border_towns(lat, lon, outside):
    assert bool(found("outside-brazil", with_end(HOP, "a", lat=lat, lon=lon))) == outside


def test_an_authority_can_set_a_least_path_length():
    (finding,) = found("short-path", HOP, min_path_km=12)
    assert "11.07 km" in finding.message
    assert not found("short-path", HOP, min_path_km=11)
    assert not found("short-path", HOP, licensed=HOP, min_path_km=12)


def test_a_ground_far_from_the_terrain_is_questioned(terrain):
    assert not found("ground-off-terrain", with_end(HOP, "a", ground_m=60))
    terrain(600)
    (finding,) = found("ground-off-terrain", with_end(HOP, "a", ground_m=60))
    assert finding.figures == {"ground_m": 60, "terrain_m": 600}
    assert not found("ground-off-terrain", with_end(HOP, "a", ground_m=625))


def test_without_terrain_clearance_is_never_passed():
    design = with_end(with_end(HOP, "a", ground_m=900), "b", ground_m=900)
    clearance = drafted(design).clearance
    assert (clearance.clear, clearance.least) == (None, None)
    assert with_least_heights(design, clearance) == design
    assert "S23W047" in found("clearance-unchecked", design)[0].message


def test_terrain_under_part_of_the_hop_checks_nothing(terrain):
    terrain(600)
    assert drafted(HOP).clearance.clear
    assert not found("clearance-unchecked", HOP)
    assert drafted(with_end(HOP, "b", lon=-47.1)).clearance.clear is None


@pytest.mark.usefixtures("ridge")
def test_a_ridge_obstructs_the_path():
    # At its far edge, 2.9 km out, the ridge needs 60 m, 1.4 m of bulge and 7.8 m of zone.
    (finding,) = found("obstructed", HOP)
    assert finding.figures["lacking_m"] == pytest.approx(69.2 - 40, abs=0.3)
    assert finding.figures["a_height_m"] == 70
    assert not found("obstructed", HOP, licensed=HOP)


@pytest.mark.usefixtures("ridge")
@pytest.mark.parametrize(("only", "lowered"), [(None, "a"), (None, "b"), ("a", "a"), ("b", "b")])
def test_the_least_heights_clear_with_no_metre_to_spare(only, lowered):
    raised = with_least_heights(HOP, drafted(HOP).clearance, only and Side(only))
    assert not found("obstructed", raised)
    lower_m = getattr(raised, lowered).height_m - 1
    assert found("obstructed", with_end(raised, lowered, height_m=lower_m))


@pytest.mark.usefixtures("ridge")
def test_the_least_heights_are_offered_before_any_is_typed():
    clearance = drafted(with_end(HOP, "a", height_m=None)).clearance
    assert (clearance.clear, clearance.least.a_m) == (None, 70)
