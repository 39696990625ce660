from xml.etree import ElementTree

import pytest
from django.utils import translation

from channels.choices import Arrangement, Polarisation
from channels.pictures.band_strip import NARROW, band_strip_svg
from channels.study.results import Candidate, Status
from stations.choices import Side

SVG = "{http://www.w3.org/2000/svg}"


def candidate(go_mhz, margin_db=None, arrangement=Arrangement.MAIN):
    return Candidate(
        arrangement=arrangement,
        channel=1,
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


def cells(*candidates, **options):
    picture = band_strip_svg(candidates, url_of=lambda carrier: "?", **options)
    return list(ElementTree.fromstring(picture).iter(f"{SVG}a"))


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


def test_many_narrow_channels_stay_large_enough_to_tap():
    places = [
        int(c.get("data-x"))
        for c in cells(*(candidate(10710 + 7 * n) for n in range(60)), size=NARROW)
    ]
    assert places[1] - places[0] >= 24


def test_it_needs_no_stylesheet_and_localises_only_its_words():
    with translation.override("pt-br"):
        picture = ElementTree.fromstring(band_strip_svg([candidate(11202.5, 1.5)]))
    assert {"11202,5", "+1,5"} <= set(picture.itertext())
    for element in picture.iter():
        assert "style" not in element.attrib
        assert "," not in "".join(element.get(name, "") for name in ("x", "y", "d", "transform"))
