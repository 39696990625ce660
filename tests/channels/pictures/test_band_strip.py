from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from channels.choices import Arrangement, Polarisation
from channels.pictures.band_strip import channel_grid
from channels.pictures.ribbon import RibbonCarrier, ribbon_svg
from channels.study.results import Candidate, Doubt, Status
from stations.choices import Side
from tests.builders import carrier

SVG = "{http://www.w3.org/2000/svg}"


def candidate(go_mhz, margin_db=None, **values):
    plain = Candidate(
        arrangement=Arrangement.MAIN,
        channel=1,
        name="1",
        width_mhz=40,
        go_mhz=go_mhz,
        return_mhz=go_mhz + 530,
        polarisation=Polarisation.H,
        go_from=Side.A,
        status=Status.FREE if (margin_db or 0) >= 0 else Status.BLOCKED,
        worst_i_n_db=None if margin_db is None else -6 - margin_db,
        margin_db=margin_db,
        provisional=False,
        findings=(),
        cases=(),
    )
    return replace(plain, **values)


def drawing(*candidates, size="wide", **options):
    (panel,) = channel_grid(candidates, url_of=lambda carrier: "?", **options).panels
    return ElementTree.fromstring(panel.pictures[size][1])


def cells(*candidates, **options):
    return drawing(*candidates, **options).findall(".//*[@data-x]")


def test_an_interleaved_channel_lies_between_its_main_neighbours():
    between = candidate(10735, arrangement=Arrangement.INTERLEAVED)
    low, high, middle = (
        int(c.get("data-x")) for c in cells(candidate(10715), between, candidate(10755))
    )
    assert middle == pytest.approx((low + high) / 2, abs=1)


@pytest.mark.parametrize(
    ("margin_db", "mark", "words"),
    [(3.24, "+3.2", "free, with 3.2 dB to spare"), (-0.01, "−0.1", "blocked by 0.1 dB")],
)
def test_a_margin_is_written_out_and_a_miss_is_never_zero(margin_db, mark, words):
    (cell,) = cells(candidate(10715, margin_db))
    assert cell.findtext(f".//{SVG}text") == mark
    assert cell.findtext(f"{SVG}title").endswith(words)


@pytest.mark.parametrize(("size", "box_px"), [("wide", 1100), ("narrow", 348)])
@pytest.mark.parametrize(("width_mhz", "step_mhz"), [(1.25, 1.25), (7, 7), (40, 10), (112, 112)])
def test_any_raster_fits_the_box_in_cells_that_can_be_tapped(size, box_px, width_mhz, step_mhz):
    count = min(60, int(480 / step_mhz))
    raster = [candidate(10710 + step_mhz * n, width_mhz=width_mhz) for n in range(count)]
    picture = drawing(*raster, size=size)

    assert picture.get("width") == str(box_px)
    assert len(picture.findall(".//*[@data-x]")) == count
    half_px = int(picture.find(f".//{SVG}rect").get("width")) / 2
    for lane in picture.findall(".//*[@class='strip-lane']"):
        places = [int(cell.get("data-x")) for cell in lane.findall("*[@data-x]")]
        assert places[-1] + half_px <= box_px
        for left, right in pairwise(places):
            assert right - left >= max(24, 2 * half_px)


def test_a_channels_name_stays_whole_on_a_phone():
    picture = drawing(candidate(10755, width_mhz=80, name="80-1"), size="narrow")
    assert [name.text for name in picture.findall(".//*[@class='grid-name']")] == ["80-1"]


def test_two_pairs_with_one_go_channel_do_not_cover_each_other():
    picture = drawing(candidate(10715), candidate(10715, return_mhz=11205))
    assert len(picture.findall(".//*[@class='strip-lane']")) == 2


def test_one_width_is_shown_at_a_time_starting_with_the_proposed_one():
    wide = candidate(10755, width_mhz=80)
    grid = channel_grid([wide, candidate(10715), candidate(10795, -1)], proposed=[wide.carrier])
    counts = [(panel.width_mhz, panel.free_count, panel.count) for panel in grid.panels]
    assert (counts, grid.shown_width_mhz) == ([(40, 1, 2), (80, 1, 1)], 80)
    page = render_to_string("channels/study/grid.html", {"grid": grid})
    assert (page.count('type="radio"'), page.count('id="grid-width-2" checked')) == (2, 1)


def test_a_block_for_want_of_terrain_has_a_sign_of_its_own():
    sure, unsure = cells(candidate(10715, -4), candidate(10755, -4, rests_on=(Doubt.TERRAIN,)))
    assert "?" in list(unsure.itertext())
    assert "?" not in list(sure.itertext())
    assert "terrain is missing" in unsure.findtext(f"{SVG}title")


def test_a_visitor_gets_whole_decibels_and_no_link():
    grid = channel_grid(
        [candidate(10715, 3.96), candidate(10755, -12.04)],
        url_of=lambda carrier: "?case",
        for_visitor=True,
    )
    page = render_to_string("channels/study/grid.html", {"grid": grid})
    for shown in (">+3<", ">−13<", "free, with 3 dB to spare", "blocked by 13 dB"):
        assert shown in page
    for hidden in ("+4", "4.0 dB", "−12", "12.0 dB", "?case"):
        assert hidden not in page


def test_only_words_are_localised():
    with translation.override("pt-br"):
        grid = drawing(candidate(11202.5, 1.5))
        ribbon = ribbon_svg([RibbonCarrier(carrier(), 27.5, True)], width_px=800)
    assert {"11202,5", "+1,5"} <= set(grid.itertext())
    for element in [*grid.iter(), *ElementTree.fromstring(ribbon).iter()]:
        assert "style" not in element.attrib
        for name in ("x", "y", "d", "width", "transform"):
            assert "," not in element.get(name, "")


def test_the_ribbon_draws_a_carrier_as_wide_as_it_is():
    ribbon = ribbon_svg([RibbonCarrier(carrier(10755), 80, True)], width_px=1040)
    # 1 px is 1 MHz from 10700 at x = 20, and a mark leaves 1 px to its neighbour.
    marks = ElementTree.fromstring(ribbon).iter(f"{SVG}rect")
    assert [(float(m.get("x")), float(m.get("width"))) for m in marks] == [(35.5, 79), (565.5, 79)]
