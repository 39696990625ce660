from dataclasses import astuple, fields, replace

import pytest
from django.utils import translation

from channels.catalogue import Catalogue
from channels.design import End, Equipment, RadioSystem
from projects.summaries.comparison import compare_links
from projects.summaries.datasheet import end_entries, system_entries
from tests.builders import ANALOG, DIGITAL, NORTH, SOUTH, antenna, carrier, hop

pytestmark = pytest.mark.django_db


def rows(old, new):
    return [astuple(difference) for difference in compare_links(old, new)]


def test_only_what_differs_is_listed():
    taller = hop(carrier(), b=replace(NORTH, height_m=55.5))
    assert rows(hop(carrier()), taller) == [("End B · Antenna height", "40 m", "55.5 m")]


def test_a_value_that_was_unknown_is_empty():
    surveyed = hop(a=replace(SOUTH, azimuth_deg=0))
    assert rows(hop(), surveyed) == [("End A · Declared azimuth", "", "0°")]


def test_a_ground_that_is_no_longer_declared_is_said_to_be_the_terrain_s():
    [(_, old, new)] = rows(hop(a=replace(SOUTH, ground_m=888)), hop())
    assert old == "888 m"
    assert "terrain" in new


def test_figures_follow_the_reader_s_language():
    with translation.override("pt-br"):
        [(_, old, new)] = rows(hop(), hop(a=replace(SOUTH, lat=-22.900001)))
    assert (old, new) == ("−22,9°", "−22,900001°")


def test_catalogue_models_are_named():
    old, new = (hop(a=replace(SOUTH, antenna_id=antenna(model=name).pk)) for name in ("X", "Y"))
    assert rows(old, new) == [
        ("End A · Antenna", "Fictícia X · 00001-01-00001", "Fictícia Y · 00001-01-00001")
    ]


def test_the_order_of_carriers_is_no_difference():
    assert rows(hop(carrier(10735), carrier(10775)), hop(carrier(10775), carrier(10735))) == []


def test_swapping_the_go_end_is_a_difference():
    assert rows(hop(carrier()), hop(carrier(go_from="b"))) == [
        ("Carriers", "A 10735 / B 11265 MHz · HV", "A 11265 / B 10735 MHz · HV")
    ]


def test_a_system_that_stays_is_not_compared_with_one_that_goes():
    analog, digital = RadioSystem(equipment=ANALOG), RadioSystem(equipment=DIGITAL)
    differences = rows(replace(hop(), systems=(analog, digital)), hop())
    assert ("System 2 · System", "Analog", "") in differences
    assert {new for _, _, new in differences} == {""}


def test_every_field_of_a_design_has_an_entry():
    assert len(end_entries(End(), Catalogue())) == len(fields(End)) - len(["station_id"])
    assert len(system_entries(RadioSystem(), Catalogue())) == len([*fields(Equipment), "carriers"])
