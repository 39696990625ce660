import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import typst
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter

from channels.design import End, LinkDesign
from channels.engineering.clearance import clearance_of
from radio.antennas import Pattern
from radio.paths import Site
from radio.terrain import Terrain
from stations.pictures import PathSketch, pattern_svg, profile_svg, profile_url, sketch_path
from stations.pictures.chart import NARROW
from stations.pictures.sketch import SketchObstacle
from tests.radio.tiles import write_tile

SVG = "{http://www.w3.org/2000/svg}"
A, B = Site(-22.9, -43.5, None, 30), Site(-22.1, -43.5, None, 30)


@pytest.fixture(scope="module")
def ridge(tmp_path_factory):
    """A plain at 500 m, crossed at 22.5° S by a ridge of 900 m that is three cells wide."""
    folder = tmp_path_factory.mktemp("tiles")
    write_tile(folder, "S23W044", lambda lat, lon: np.where(abs(lat + 22.5) < 0.001, 900, 500))
    return Terrain.from_folders(folder, cache_dir=tmp_path_factory.mktemp("cache"))


def words(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_a_long_paths_sketch_is_small_and_keeps_its_peaks(ridge):
    sketch = sketch_path(ridge, A, B)
    assert len(sketch.ground_m) == 401
    assert (sketch.ground_m[0], sketch.ground_m[200], sketch.ground_m[-1]) == (500, 900, 500)


def test_a_frozen_sketch_draws_the_same_picture(ridge):
    sketch, frozen = sketch_path(ridge, A, Site(-21.9, -43.5, 40, 30)), TypeAdapter(PathSketch)
    stored = json.dumps(frozen.dump_python(sketch, mode="json"), allow_nan=False)
    assert profile_svg(frozen.validate_json(stored)) == profile_svg(sketch)
    assert "Missing terrain tiles: S22W044" in words(profile_svg(sketch))


def test_an_obstruction_is_marked_only_where_there_is_one(ridge):
    assert "Obstruction" in words(profile_svg(sketch_path(ridge, A, B)))
    near = Site(-22.8, -43.5, None, 30)
    assert "Obstruction" not in words(profile_svg(sketch_path(ridge, A, near)))


def test_a_hop_with_no_heights_has_no_ray_to_obstruct(ridge):
    hop = LinkDesign(a=End(lat=A.lat, lon=A.lon), b=End(lat=B.lat, lon=B.lon, height_m=30))
    shown = set(words(profile_svg(clearance_of(hop, ridge).sketch)))
    assert {"no antenna height", "antenna 30 m, ground 500 m"} <= shown
    assert not {"Obstruction", "Direct ray"} & shown


def test_the_bulge_and_the_zone_are_drawn_to_scale(ridge):
    # 11.07 km at 11.2 GHz: the bulge is 1.80 m at k = 4/3, and the zone's radius 8.60 m.
    svg = ElementTree.fromstring(profile_svg(sketch_path(ridge, A, Site(-22.8, -43.5, None, 30))))
    _, bulge, zone = (
        np.ptp([float(point.split(",")[1]) for point in shape.get("points").split()])
        for shape in svg.iter(f"{SVG}polygon")
    )
    assert zone / bulge == pytest.approx(2 * 8.60 / 1.80, rel=0.02)


sites = st.builds(
    Site,
    st.floats(-23.5, -21.5),
    st.sampled_from([-43.5, -43.50001, -42]),
    st.none() | st.floats(-500, 9000),
    st.floats(0, 1000),
)


@given(sites, sites, st.text() | st.just("</text><script>"))
def test_any_path_and_any_name_give_a_well_formed_picture(ridge, a, b, name):
    svg = ElementTree.fromstring(profile_svg(sketch_path(ridge, a, b, a_name=name)))
    shapes = {"svg", "rect", "path", "text", "polygon", "polyline", "circle"}
    assert {element.tag.removeprefix(SVG) for element in svg.iter()} <= shapes
    assert not any("nan" in element.get("points", "") for element in svg.iter())


def test_a_pattern_is_drawn_over_f699_in_the_readers_language():
    assert "40.4 dBi on the axis, 10.7 dBi at 10°, −6.3 dBi at 180°" in pattern_svg(40.4, None)
    with translation.override("pt-br"):
        labels = words(pattern_svg(40.4, Pattern((0, 10, 180), (0, -30, -70))))
    assert "40,4 dBi no eixo; 10,4 dBi a 10°; −29,6 dBi a 180°" in labels
    assert {"Envoltória do fabricante", "ITU-R F.699"} <= set(labels)


def test_a_pdf_can_hold_both_pictures(ridge):
    inputs = {
        "profile": profile_svg(sketch_path(ridge, A, B, a_name='\0<&"')),
        "pattern": pattern_svg(0, None),
    }
    source = b"#for svg in sys.inputs.values() { image(bytes(svg)) }"
    assert typst.compile(source, sys_inputs=inputs).startswith(b"%PDF")


def test_an_obstacle_is_drawn_and_marked_where_it_reaches_the_zone(ridge):
    # At mid-path the zone's floor is 30 − 8.60 − 1.80 = 19.6 m above the ground.
    sketch = sketch_path(ridge, A, Site(-22.8, -43.5, None, 30))

    def legend(*obstacle):
        return set(words(profile_svg(replace(sketch, obstacles=(SketchObstacle(*obstacle),)))))

    assert legend(5.5, 19, False) - set(words(profile_svg(sketch))) == {"Trees"}
    assert {"Building", "Obstruction"} <= legend(5.5, 21, True)
    assert "Building" not in legend(12, 21, True)


def test_a_path_across_guanabara_bay_shows_its_water():
    sketch = sketch_path(Terrain(), Site(-22.78, -43.33, 5, 60), Site(-22.76, -42.98, 5, 60))
    assert 15 < sketch.over_water_km < 28  # of 36 km: the bay is about 24 km wide there
    assert "Water" in words(profile_svg(sketch))
    assert sketch_path(Terrain(), Site(-22.5, -47, 5, 60), Site(-22.6, -47, 5, 60)).water_km == ()


def test_the_narrow_profile_says_all_that_the_wide_one_does_of_its_ends(ridge):
    narrow = profile_svg(sketch_path(ridge, A, B), frame=NARROW)
    assert ElementTree.fromstring(narrow).get("width") == "360"
    assert words(narrow).count("antenna 30 m") == words(narrow).count("ground 500 m") == 2


def test_a_path_with_no_terrain_is_not_called_line_of_sight(client, signatory):
    client.force_login(signatory)
    page = client.get(profile_url(Site(-23, -47, None, 30), Site(-19.85, -47, None, 30))).text
    assert "Free space, with the path unchecked" in page
