"""Two hops off the coast of Rio, 120 km apart and in line: far beyond each other's horizon.

From the first hop's end A to the second's end B is 130 km, all over the sea. Apart from the path,
the I/N there is the power − 2 dB of lines + 80.8 dBi + 92.98 dB of noise.
"""

from dataclasses import replace

import numpy as np
import pytest
from django.template.loader import render_to_string

from radio import p452
from tests.builders import SOUTH, carrier, equipped, hop, licensed
from tests.channels.rules.asking import assessed
from tests.channels.study.scenes import moved, powered

pytestmark = pytest.mark.django_db

AT_SEA = replace(SOUTH, name="Ilha", lat=-23.4, lon=-44.0, ground_m=0, height_m=20)


def eastwards(start, km, power_dbm):
    a, b = moved(start, 90, km), moved(start, 90, km + 10)
    return hop(carrier(), a=a, b=b, equipment=powered(power_dbm))


def power_dbm_for(i_n_db):
    """By the P.452 that is validated against the ITU's cases, on a profile written by hand."""
    loss_db = p452.basic_loss(
        np.linspace(0, 130, 131),
        np.zeros(131),
        zones=[p452.Zone.SEA] * 131,
        tx_coast_km=0,
        rx_coast_km=0,
        frequency_ghz=10.735,
        time_percent=0.01,
        tx_height_m=20,
        rx_height_m=20,
        latitude_deg=-23.4,
        delta_n=50,
        n0=360,
    )
    return i_n_db + loss_db + 2 - 80.8 - 92.98


def test_a_duct_over_the_sea_warns_with_its_path_and_changes_no_status():
    licensed(eastwards(AT_SEA, 120, -20), reference="L1")

    found = assessed(equipped(eastwards(AT_SEA, 0, power_dbm_for(26))))

    (duct,) = found.verdict.ducts
    assert found.verdict.free
    assert (duct.case.receiver.party.reference, duct.fade_margin_db) == ("L1", 25)
    assert duct.margin_assumed
    assert duct.case.i_n_db == pytest.approx(26, abs=0.4)
    (finding,) = (each for each in found.warnings if each.code == "ducting")
    assert "Ilha reaches L1 Ilha over 130 km" in finding.message


def test_an_entry_under_the_assumed_margin_gives_no_warning():
    licensed(eastwards(AT_SEA, 120, -20))
    assert assessed(equipped(eastwards(AT_SEA, 0, power_dbm_for(24)))).verdict.ducts == ()


def test_a_known_fade_margin_takes_the_place_of_the_assumed_one():
    """At 0 dBm over 10 km the neighbour receives −54.4 dBm, which is 19.6 dB over −74."""
    licensed(equipped(eastwards(AT_SEA, 120, 0)))

    (duct,) = assessed(equipped(eastwards(AT_SEA, 0, power_dbm_for(24)))).verdict.ducts

    assert (duct.case.direction, duct.margin_assumed) == ("caused", False)
    assert duct.fade_margin_db == pytest.approx(19.6, abs=0.1)


def test_what_the_licence_already_has_is_not_warned_of_again():
    licensed(eastwards(AT_SEA, 120, -20))
    was = equipped(eastwards(AT_SEA, 0, power_dbm_for(30)))

    assert assessed(was, was, leave_out=[licensed(was)]).verdict.ducts == ()


def test_the_warning_comes_with_its_sum_and_its_path():
    licensed(eastwards(AT_SEA, 120, -20), reference="L1")
    design = equipped(eastwards(AT_SEA, 0, power_dbm_for(26)))

    page = render_to_string("channels/study/ducts.html", {"ducts": assessed(design).verdict.ducts})

    for expected in ("Reaches L1", "130.0 km", "fade margin is 25.0 dB", "See the path"):
        assert expected in page
